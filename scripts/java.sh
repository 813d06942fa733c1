# Finds a JDK, keeps the jar fresh, and starts it with the flags that suit each command.
# shellcheck shell=bash

JAVA_RELEASE=25

# Exports JAVA_HOME: the caller's if it is new enough, else the one on the path, else any installed.
use_java() {
  local home on_path
  on_path=$(readlink -f "$(command -v java)" || true)
  for home in "${JAVA_HOME-}" "${on_path%/bin/java}" /usr/lib/jvm/* /usr/java/* /opt/java/* \
    /opt/*jdk* "${HOME-}"/.sdkman/candidates/java/* "${HOME-}"/.jdks/*; do
    [[ -x $home/bin/java && -r $home/release ]] || continue
    # A release archive runs on a bare runtime; a clone has to compile.
    [[ -x $home/bin/javac || ! -e $COVER_HOME/pom.xml ]] || continue
    if [[ $(<"$home/release") =~ JAVA_VERSION=\"([0-9]+) ]] && ((BASH_REMATCH[1] >= JAVA_RELEASE)); then
      export JAVA_HOME=$home
      return
    fi
  done
  die "no JDK $JAVA_RELEASE was found: install one (package openjdk-$JAVA_RELEASE-jdk, or Temurin), or set JAVA_HOME"
}

# Sets JAR: the one that was shipped, or in a clone one that is built from today's sources.
# Sets SAMPLE: a small roadmap to practise on.
use_jar() {
  use_java
  if [[ ! -e $COVER_HOME/pom.xml ]]; then
    JAR=$COVER_HOME/lib/cover.jar SAMPLE=$COVER_HOME/lib/cell.cover
    return
  fi
  JAR=$COVER_HOME/cover_ros/target/cover.jar
  SAMPLE=$COVER_HOME/cover_core/src/test/resources/format-1/cell.cover
  is_fresh "$JAR" || locked "$COVER_HOME/target/jar.lock" build_jars cover_ros "$JAR"
}

# Sets BENCH_JAR: the benchmarks, which a clone builds only when one is asked for.
use_bench_jar() {
  BENCH_JAR=$COVER_HOME/cover_bench/target/bench.jar
  is_fresh "$BENCH_JAR" cover_bench/{pom.xml,src/main} ||
    locked "$COVER_HOME/target/jar.lock" build_jars cover_bench "$BENCH_JAR" "$JAR"
}

# Usage: is_fresh JAR [MORE_SOURCES...]
# Folders count too: that is how a deleted source shows.
is_fresh() {
  [[ -e $1 && -e $1.stamp && -z $(cd "$COVER_HOME" &&
    find pom.xml cover_{core,cli,ros}/{pom.xml,src/main} urdf config/*_limits.yaml "${@:2}" \
      -newer "$1.stamp" -print -quit 2>/dev/null) ]]
}

# Usage: build_jars MODULE ITS_JAR [JARS_OF_THE_MODULES_BELOW...]
build_jars() {
  local jar
  ! is_fresh "$2" "$1"/{pom.xml,src/main} || return 0
  say "building the jar"
  # The stamp is as old as the build's start, so that an edit made meanwhile is not missed.
  # Removing the jar, where Maven would overwrite it, keeps a running node's copy whole.
  for jar in "${@:2}"; do
    mkdir -p "$(dirname "$jar")"
    rm -f "$jar" "$jar.stamp"
    touch "$jar.started"
  done
  logged "$COVER_HOME/target/jar.log" package_module "$1"
  for jar in "${@:2}"; do
    mv "$jar.started" "$jar.stamp"
  done
}

# Usage: package_module MODULE [MAVEN_OPTIONS...]
package_module() {
  maven package --projects ":$1" --also-make -Dmaven.test.skip -Dassembly.skipAssembly "${@:2}"
}

# A build is over before the optimising compiler would pay.
maven() {
  need mvn:maven
  MAVEN_OPTS=${MAVEN_OPTS:--XX:TieredStopAtLevel=1 -XX:+UseSerialGC --sun-misc-unsafe-memory-access=allow} \
    mvn --batch-mode --no-transfer-progress --file "$COVER_HOME/pom.xml" "$@"
}

# Sets JVM_FLAGS for a command line. The vector kernels pay only under the optimising compiler and
# in a long run, so only the commands that check many collisions get them. --add-modules would make
# the JVM print a warning; with this export, KernelChoice loads the vector module by itself.
choose_flags() {
  local vector=--add-exports=java.base/jdk.internal.module=ALL-UNNAMED
  JVM_FLAGS=(--sun-misc-unsafe-memory-access=allow -XX:-UsePerfData -XX:MaxRAMPercentage=50
    -Xlog:disable '-Xlog:all=error,cds*=off,aot*=off:stderr')
  case "${1-}" in
    # A small young generation keeps small builds small; the old one grows only with live data.
    init | build | verify | import | bench) JVM_FLAGS+=("$vector" -XX:+UseParallelGC -Xms256m -Xmn160m) ;;
    # Only ZGC kept its pauses under 1 ms; a limit under 1 GB halves the headroom that it reserves.
    node)
      JVM_FLAGS+=(-XX:+UseZGC -Xms80m -XX:SoftMaxHeapSize=80m -Xmx1000m "$vector")
      # Memory that a burst of messages or a roadmap swap took is given back.
      JVM_FLAGS+=(-XX:ZUncommitDelay=10 -XX:TrimNativeHeapInterval=10000)
      ;;
    *)
      JVM_FLAGS+=(-XX:+UseSerialGC -Xms64m)
      [[ ${1-} == report || $* == *--scratch-timeout* ]] || JVM_FLAGS+=(-XX:TieredStopAtLevel=1)
      ;;
  esac
  # Left alone, the optimising compiler copies the distance search into each of its many callers,
  # and a build runs slow code for much of its time while it waits.
  # The benchmarks of builds hand their flags on.
  if [[ ${1-} =~ ^(build|verify)$ || "${1-} ${2-}" =~ ^bench\ (build|scaling)$ ]]; then
    local method
    JVM_FLAGS+=(-XX:MaxRecursiveInlineLevel=0 -XX:FreqInlineSize=120 -XX:InlineSmallCode=1200
      -XX:CompileCommand=quiet)
    for method in 'VectorKernels::*' Body::support Gjk::iterate; do
      JVM_FLAGS+=("-XX:CompileCommand=dontinline,dev.cover.internal.geometry.$method")
    done
  fi
}

# Adds a class-data archive to JVM_FLAGS, which saves a third of a lookup's start-up. It is made by
# one practice run for each jar and JDK. It is only an aid, so a failure to make it is passed over.
use_class_archive() {
  local stem archive
  stem=$COVER_CACHE/classes/$(digest <<<"$JAR")
  archive=$stem-$(stat -Lc '%n %s %y' "$JAR" "$JAVA_HOME/release" | digest).jsa
  if [[ ! -e $archive && -e $SAMPLE ]]; then
    {
      mkdir -p "${stem%/*}" && rm -f "$stem"-*.jsa && : >"$archive.$$" &&
        "$JAVA_HOME/bin/java" "${JVM_FLAGS[@]}" "-XX:ArchiveClassesAtExit=$archive.$$" -jar "$JAR" \
          plan "$SAMPLE" bottle=0.7,0.3,0.15 carton=absent --json &&
        mv "$archive.$$" "$archive"
    } &>/dev/null </dev/null || rm -f "$archive.$$" 2>/dev/null || true
  fi
  [[ ! -s $archive ]] || JVM_FLAGS+=("-XX:SharedArchiveFile=$archive")
}

# Replaces this process with the JVM, so that signals reach it directly.
run_java() {
  local extra program launcher=()
  use_jar
  program=(-jar "$JAR")
  if [[ ${1-} == bench && ! ${2-} =~ ^(soundness|stopping)$ ]]; then
    if [[ -e $COVER_HOME/pom.xml ]]; then
      use_bench_jar
      program=(-cp "$JAR:$BENCH_JAR" dev.cover.internal.cli.Main)
    elif [[ ${2-} == [a-z]* ]]; then
      die "only bench soundness and bench stopping are shipped: run bench $2 from a clone"
    fi
  fi
  choose_flags "$@"
  if [[ (${1-} =~ ^(node|doctor)$ || "${1-} ${2-}" == "bench ros") && ! " $* " =~ \ (-h|--help)\  ]]; then
    use_ros
    # Fast DDS's shared memory does not pass between users, and a killed peer can stall it.
    export FASTDDS_BUILTIN_TRANSPORTS=${FASTDDS_BUILTIN_TRANSPORTS:-UDPv4}
    # The wheels' message libraries refer to Python's symbols without naming its library.
    [[ -z ${COVER_LIBPYTHON-} ]] || prepend LD_PRELOAD "$COVER_LIBPYTHON"
  fi
  # Java can name files with accents only in a UTF-8 locale.
  export LC_ALL=C.UTF-8
  [[ ${1-} != plan && ${1-} != info ]] || use_class_archive
  read -ra extra <<<"${COVER_JAVA_OPTS-}"
  # A shell starts background commands with SIGINT ignored, and Java would leave it so. Like any
  # ROS node, ours must stop on it all the same.
  [[ ${1-} != node ]] || launcher=(env --default-signal=INT)
  exec "${launcher[@]}" "$JAVA_HOME/bin/java" "${JVM_FLAGS[@]}" "-Dcover.home=$COVER_HOME" "${extra[@]}" \
    "${program[@]}" "$@"
}
