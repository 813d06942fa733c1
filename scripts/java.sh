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
  jar_is_fresh || locked "$COVER_HOME/target/jar.lock" build_jar
}

# Folders count too: that is how a deleted source shows.
jar_is_fresh() {
  [[ -e $JAR && -e $JAR.stamp && -z $(cd "$COVER_HOME" &&
    find pom.xml cover_{core,ros}/{pom.xml,src/main} urdf config/*_limits.yaml \
      -newer "$JAR.stamp" -print -quit 2>/dev/null) ]]
}

build_jar() {
  ! jar_is_fresh || return 0
  say "building the jar"
  # The stamp is as old as the build's start, so that an edit made meanwhile is not missed.
  # Removing the jar, where Maven would overwrite it, keeps a running node's copy whole.
  mkdir -p "$(dirname "$JAR")"
  rm -f "$JAR" "$JAR.stamp"
  touch "$JAR.started"
  logged "$COVER_HOME/target/jar.log" package_jar
  mv "$JAR.started" "$JAR.stamp"
}

package_jar() { maven package -Dmaven.test.skip -Dassembly.skipAssembly "$@"; }

# A build is over before the optimising compiler would pay.
maven() {
  need mvn:maven
  MAVEN_OPTS=${MAVEN_OPTS:--XX:TieredStopAtLevel=1 -XX:+UseSerialGC --sun-misc-unsafe-memory-access=allow} \
    mvn --batch-mode --no-transfer-progress --file "$COVER_HOME/pom.xml" "$@"
}

# Sets JVM_FLAGS for a command line. The vector module makes the JVM print a warning and start more
# slowly, so only the commands that check many collisions get it.
choose_flags() {
  local vector=--add-modules=jdk.incubator.vector
  JVM_FLAGS=(--sun-misc-unsafe-memory-access=allow -XX:-UsePerfData -XX:MaxRAMPercentage=50
    -Xlog:disable '-Xlog:all=error,cds*=off,aot*=off:stderr')
  case "${1-}" in
    # A small young generation keeps small builds small; the old one grows only with live data.
    build | verify | import | bench) JVM_FLAGS+=("$vector" -XX:+UseParallelGC -Xms256m -Xmn160m) ;;
    # Only ZGC kept its pauses under 1 ms; a limit under 1 GB halves the headroom that it reserves.
    # The node's work is mostly in DDS, so the optimising compiler would only steal time from it.
    node)
      JVM_FLAGS+=(-XX:+UseZGC -Xms80m -XX:SoftMaxHeapSize=80m -Xmx1000m -XX:TieredStopAtLevel=1)
      # Memory that a burst of messages or a roadmap swap took is given back.
      JVM_FLAGS+=(-XX:ZUncommitDelay=10 -XX:TrimNativeHeapInterval=10000)
      ;;
    *)
      JVM_FLAGS+=(-XX:+UseSerialGC -Xms64m)
      [[ ${1-} == report || $* == *--scratch-timeout* ]] || JVM_FLAGS+=(-XX:TieredStopAtLevel=1)
      ;;
  esac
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
  choose_flags "$@"
  if [[ (${1-} == node || "${1-} ${2-}" == "bench ros") && ! " $* " =~ \ (-h|--help)\  ]]; then
    use_ros
    # The wheels' message libraries refer to Python's symbols without naming its library.
    [[ -z ${COVER_LIBPYTHON-} ]] || prepend LD_PRELOAD "$COVER_LIBPYTHON"
  fi
  if [[ "${1-} ${2-}" =~ ^bench\ (lookup|kernels)$ ]]; then
    [[ -e ${JAR%/*}/jmh.jar ]] || die "bench $2 needs JMH, which is not shipped: run it from a clone"
    program=(-cp "$JAR:${JAR%/*}/jmh.jar" dev.cover.ros.cli.Main)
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
