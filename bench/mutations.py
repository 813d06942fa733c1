#!/usr/bin/env python3
"""Shows that the tests can fail: removes each safety margin in turn, and runs its tests.

Usage: JAVA_HOME=<a JDK 25> bench/mutations.py [--record] [WORD...]
       bench/mutations.py --check

Each change is made to a copy, and the source stays as it is. With words, it tries only the margins
whose names hold one of them. It exits with 1 if a change goes unnoticed, or no longer applies.

  --record  writes the test that noticed into mutations.txt, so that it is tried first next time
  --check   runs nothing, and only checks that each line still fits the source and names a test
"""

import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple
from xml.etree import ElementTree

ROOT = Path(__file__).resolve().parent.parent
SOURCE = "src/main/java/dev/cover/internal"
TESTS = "src/test/java/dev/cover/internal"
PACKAGE = "dev.cover.internal."
TABLE = Path(__file__).with_suffix(".txt")
DEPENDENCY_PLUGIN = "org.apache.maven.plugins:maven-dependency-plugin:3.8.1"
CONSOLE = "org.junit.platform:junit-platform-console-standalone:6.1.3"
VECTOR = "--add-modules=jdk.incubator.vector"
# Some faults of the node show in one run of a thousand. The simulation ends once it has found one.
CYCLES = "-Dsimulation.cycles=20000"


class Mutation(NamedTuple):
    """In a source file, `old` becomes `new`. White space does not count.

    `test` is a class, or `Class#method` to try that method before the rest of the class.
    """

    margin: str
    file: str
    old: str
    new: str
    test: str


def module_of(name: str) -> Path:
    """The module of a source file or a test, as the table names them."""
    return ROOT / ("cover_ros" if re.match(r"ros[./]", name) else "cover_core")


def source_of(mutation: Mutation) -> Path:
    return module_of(mutation.file) / SOURCE / f"{mutation.file}.java"


def read_mutations() -> list[Mutation]:
    lines = TABLE.read_text().splitlines()
    rows = [line for line in lines if line and not line.startswith("#")]
    return [Mutation(*(field.strip() for field in row.split(" | "))) for row in rows]


def mutate(text: str, mutation: Mutation) -> str | None:
    """The changed text, or None unless the old code is there exactly once."""
    pattern = r"\s*".join(map(re.escape, re.findall(r"\w+|\S", mutation.old)))
    changed, count = re.subn(pattern, lambda _: mutation.new, text)
    return changed if count == 1 else None


def fault(mutation: Mutation) -> str | None:
    """Why a line of the table no longer fits the source, if it does not."""
    source = source_of(mutation)
    if not source.exists() or mutate(source.read_text(), mutation) is None:
        return f"'{mutation.old}' is not in {mutation.file}.java exactly once"
    name, _, method = mutation.test.partition("#")
    test = module_of(name) / TESTS / f"{name.replace('.', '/')}.java"
    if not test.exists() or (method and f" {method}(" not in test.read_text()):
        return f"there is no test {mutation.test}"
    return None


def jdk(tool: str) -> str:
    return str(Path(os.environ["JAVA_HOME"], "bin", tool))


def prepare(folder: Path, module: str) -> str:
    """Compiles the source and its tests as they are, and returns their class path."""
    goals = ["test-compile", f"{DEPENDENCY_PLUGIN}:build-classpath", f"{DEPENDENCY_PLUGIN}:copy"]
    settings = {
        "cover.output": folder,
        "mdep.outputFile": folder / "classpath",
        "artifact": CONSOLE,
        "outputDirectory": folder / "console",
    }
    flags = [f"-D{name}={value}" for name, value in settings.items()]
    subprocess.run(["mvn", "-q", "-B", "-pl", module, "-am", *goals, *flags], cwd=ROOT, check=True)
    built = [folder / module / "classes", folder / module / "test-classes"]
    jars = [*(folder / "console").iterdir(), (folder / "classpath").read_text()]
    return os.pathsep.join(map(str, built + jars))


def first_failure(tests: set[str], classpath: str, reports: Path) -> str | None:
    """Runs whole classes, or `Class#method`s, and names the first that fails in the second form."""
    for module in sorted({module_of(test) for test in tests}):
        own = {test for test in tests if module_of(test) == module}
        if failure := first_failure_in(module, own, classpath, reports):
            return failure
    return None


def first_failure_in(module: Path, tests: set[str], classpath: str, reports: Path) -> str | None:
    command = [jdk("java"), VECTOR, CYCLES, "-XX:+UseSerialGC", "-cp", classpath]
    command += ["org.junit.platform.console.ConsoleLauncher", "execute", "--fail-fast"]
    command += ["--include-engine=junit-jupiter", f"--reports-dir={reports}"]
    for test in sorted(tests):
        name, _, method = test.partition("#")
        command += [f"--select-class={PACKAGE}{name}"]
        command += [f"--include-methodname={PACKAGE}{name}.*#{method or '.*'}"]
    report = reports / "TEST-junit-jupiter.xml"
    report.unlink(missing_ok=True)
    run = subprocess.run(command, cwd=module, capture_output=True, text=True, check=False)
    cases = list(ElementTree.parse(report).iter("testcase")) if report.exists() else []
    if not cases:
        sys.exit(f"{', '.join(sorted(tests))} did not run:\n{run.stderr}")
    for case in cases:
        if case.find("failure") is not None or case.find("error") is not None:
            name = case.attrib["classname"].removeprefix(PACKAGE).split("$")[0]
            return f"{name}#{case.attrib['name'].split('(')[0]}"
    return None


def attempt(mutation: Mutation, classpath: str, folder: Path) -> str | None:
    """The test that notices a change, if one does."""
    original = source_of(mutation)
    text = original.read_text()
    folder.mkdir()
    changed = folder / original.name
    changed.write_text(mutate(text, mutation) or text)
    sources = [changed]
    # The compiler copies a constant into its users, so they must be compiled again too.
    constant = re.match(r"(\w+) =", mutation.old)
    if constant and not re.search(rf"private static final \w+ {constant[1]} =", text):
        use = constant[1]
        others = (module_of(mutation.file) / SOURCE).rglob("*.java")
        sources += [f for f in others if f != original and use in f.read_text()]
    command = [jdk("javac"), "-J-XX:TieredStopAtLevel=1", "-J-XX:+UseSerialGC", VECTOR]
    command += ["-proc:none", "-cp", classpath, "-d", str(folder / "classes"), *map(str, sources)]
    compiled = subprocess.run(command, capture_output=True, text=True, check=False)
    if compiled.returncode != 0:
        sys.exit(f"{mutation.margin}: the change does not compile:\n{compiled.stderr}")
    mutated = f"{folder / 'classes'}{os.pathsep}{classpath}"
    name, _, method = mutation.test.partition("#")
    failure = first_failure({mutation.test}, mutated, folder)
    return failure or (first_failure({name}, mutated, folder) if method else None)


def record(noticed: dict[Mutation, str]) -> None:
    text = TABLE.read_text()
    for mutation, test in noticed.items():
        before, after = (" | ".join(row) + "\n" for row in (mutation, mutation._replace(test=test)))
        text = text.replace(before, after)
    TABLE.write_text(text)


def main(arguments: list[str]) -> int:
    flags = {argument for argument in arguments if argument.startswith("-")}
    words = set(arguments) - flags
    if flags - {"--check", "--record"} or not ("--check" in flags or "JAVA_HOME" in os.environ):
        sys.exit(__doc__)
    chosen = [m for m in read_mutations() if not words or any(word in m.margin for word in words)]
    if not chosen:
        sys.exit(f"no margin's name holds any of {sorted(words)}")
    if faults := [f"{TABLE}: {m.margin}: {why}" for m in chosen if (why := fault(m))]:
        sys.exit("\n".join([*faults, "Change these lines to match the source."]))
    if "--check" in flags:
        return 0
    noticed = {}
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        # The node's module sorts last, and its class path holds the core's.
        classpath = prepare(folder, max(module_of(m.test).name for m in chosen))
        for number, mutation in enumerate(chosen):
            if test := attempt(mutation, classpath, folder / str(number)):
                noticed[mutation] = test
            print(f"{mutation.margin:48} {test or 'UNNOTICED'}", flush=True)
        # A test that always fails notices nothing.
        if noticed and (broken := first_failure(set(noticed.values()), classpath, folder)):
            sys.exit(f"{broken} fails with every margin in place")
    if "--record" in flags:
        record(noticed)
    print(f"{len(noticed)} of {len(chosen)} were caught")
    return 0 if len(noticed) == len(chosen) else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
