#!/usr/bin/env python3
"""Shows that the tests can fail: removes each safety margin in turn, and runs its tests.

Usage: JAVA_HOME=<a JDK 25> bench/mutations.py [WORD...]

Each change is made to a copy, and the source stays as it is. With words, it tries only the margins
whose names hold one of them. It exits with 1 if a change goes unnoticed, or no longer applies.
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple
from xml.etree import ElementTree

CORE = Path(__file__).resolve().parent.parent / "cover_core"
SOURCE = CORE / "src/main/java/dev/cover/internal"
DEPENDENCY_PLUGIN = "org.apache.maven.plugins:maven-dependency-plugin:3.8.1"
CONSOLE = "org.junit.platform:junit-platform-console-standalone:6.1.3"
VECTOR = "--add-modules=jdk.incubator.vector"


class Mutation(NamedTuple):
    """In a source file, `old` becomes `new`. White space does not count."""

    margin: str
    file: str
    old: str
    new: str
    test: str


def read_mutations() -> list[Mutation]:
    lines = Path(__file__).with_suffix(".txt").read_text().splitlines()
    rows = [line for line in lines if line and not line.startswith("#")]
    return [Mutation(*(field.strip() for field in row.split(" | "))) for row in rows]


def mutate(text: str, mutation: Mutation) -> str | None:
    """The changed text, or None unless the old code is there exactly once."""
    pattern = r"\s*".join(map(re.escape, re.findall(r"\w+|\S", mutation.old)))
    changed, count = re.subn(pattern, lambda _: mutation.new, text)
    return changed if count == 1 else None


def jdk(tool: str) -> str:
    return str(Path(os.environ["JAVA_HOME"], "bin", tool))


def prepare(folder: Path) -> str:
    """Compiles the source and its tests as they are, and returns their class path."""
    goals = ["test-compile", f"{DEPENDENCY_PLUGIN}:build-classpath", f"{DEPENDENCY_PLUGIN}:copy"]
    settings = {
        "cover.output": folder,
        "mdep.outputFile": folder / "classpath",
        "artifact": CONSOLE,
        "outputDirectory": folder / "console",
    }
    flags = [f"-D{name}={value}" for name, value in settings.items()]
    subprocess.run(
        ["mvn", "-q", "-B", "-pl", CORE.name, *goals, *flags], cwd=CORE.parent, check=True
    )
    built = [folder / CORE.name / "classes", folder / CORE.name / "test-classes"]
    jars = [*(folder / "console").iterdir(), (folder / "classpath").read_text()]
    return os.pathsep.join(map(str, built + jars))


def failures(tests: set[str], classpath: str, reports: Path) -> list[str]:
    """The first of some classes' tests that fails, if one does."""
    command = [jdk("java"), VECTOR, "-cp", classpath, "org.junit.platform.console.ConsoleLauncher"]
    command += [
        "execute",
        "--fail-fast",
        "--include-engine=junit-jupiter",
        f"--reports-dir={reports}",
    ]
    command += [f"--select-class=dev.cover.internal.{test}" for test in sorted(tests)]
    run = subprocess.run(command, cwd=CORE, capture_output=True, text=True, check=False)
    report = reports / "TEST-junit-jupiter.xml"
    if not report.exists():
        sys.exit(f"the tests did not run:\n{run.stderr}")
    return [
        f"{case.attrib['classname'].split('.')[-1]}.{case.attrib['name'].split('(')[0]}"
        for case in ElementTree.parse(report).iter("testcase")
        if case.find("failure") is not None or case.find("error") is not None
    ]


def attempt(mutation: Mutation, classpath: str, folder: Path) -> tuple[bool, str]:
    """Whether a test noticed, and which or why not."""
    original = SOURCE / f"{mutation.file}.java"
    changed = mutate(original.read_text(), mutation)
    if changed is None:
        return False, "NO LONGER APPLIES"
    # The compiler copies constants into their users, so the whole package is compiled again.
    package = shutil.copytree(original.parent, folder / "source")
    (package / original.name).write_text(changed)
    command = [jdk("javac"), "-J-XX:TieredStopAtLevel=1", VECTOR, "-proc:none", "-cp", classpath]
    command += ["-d", str(folder / "classes"), *map(str, package.glob("*.java"))]
    compiled = subprocess.run(command, capture_output=True, text=True, check=False)
    if compiled.returncode != 0:
        return False, f"DOES NOT COMPILE\n{compiled.stderr}"
    failed = failures({mutation.test}, f"{folder / 'classes'}{os.pathsep}{classpath}", folder)
    return (True, failed[0]) if failed else (False, "UNNOTICED")


def main(words: list[str]) -> int:
    if "JAVA_HOME" not in os.environ or {"-h", "--help"} & set(words):
        sys.exit(__doc__)
    chosen = [m for m in read_mutations() if not words or any(word in m.margin for word in words)]
    if not chosen:
        sys.exit(f"no margin's name holds any of {words}")
    caught = 0
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        classpath = prepare(folder)
        if failed := failures({m.test for m in chosen}, classpath, folder):
            sys.exit(f"{failed[0]} fails with every margin in place")
        for number, mutation in enumerate(chosen):
            noticed, how = attempt(mutation, classpath, folder / str(number))
            print(f"{mutation.margin:44} {how}", flush=True)
            caught += noticed
    print(f"{caught} of {len(chosen)} were caught")
    return 0 if caught == len(chosen) else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
