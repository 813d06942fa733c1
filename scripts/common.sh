# Messages, prerequisites and the cache, for every script. COVER_HOME is the project's folder.
# shellcheck shell=bash

COVER_CACHE=${COVER_CACHE:-${XDG_CACHE_HOME:-${HOME:-/tmp}/.cache}/cover}
[[ $COVER_CACHE == /* ]] || COVER_CACHE=$PWD/$COVER_CACHE
export COVER_CACHE

say() { printf 'cover: %s\n' "$*" >&2; }

die() {
  say "$@"
  exit 2
}

# help_if_asked TEXT ARGUMENT
help_if_asked() {
  if [[ $2 == -h || $2 == --help ]]; then
    printf '%s\n' "$1"
    exit 0
  fi
}

# need COMMAND:PACKAGE...: names every missing command at once, with its Debian package.
need() {
  local pair missing=""
  for pair; do
    command -v "${pair%:*}" >/dev/null || missing+=" ${pair%:*} (package ${pair#*:})"
  done
  [[ -z $missing ]] || die "please install:$missing"
}

# A short name for what is on standard input.
digest() { sha256sum | cut -c1-16; }

# The names and contents of a folder's files, wherever the folder is.
contents() { (cd "$1" && find -L . -type f -print0 | LC_ALL=C sort -z | xargs -0 sha256sum); }

# prepend VARIABLE FOLDER
prepend() { export "$1=$2${!1:+:${!1}}"; }

# locked FILE COMMAND...: runs the command in a subshell, one process at a time. The kernel frees
# the lock when its holders die, so an interrupted run leaves none behind.
locked() {
  need flock:util-linux
  mkdir -p "$(dirname "$1")" || die "cannot write to $(dirname "$1")"
  (
    flock --nonblock 9 || { say "waiting for another set-up to finish" && flock 9; }
    "${@:2}"
  ) 9>"$1"
}

# logged LOG COMMAND...: keeps the command's output in a file, and shows its end on failure.
logged() {
  local log=$1 status
  shift
  set +e
  (
    set -e
    "$@"
  ) >"$log" 2>&1 </dev/null
  status=$?
  set -e
  if ((status)); then
    tail -n 40 "$log" >&2
    die "that failed; the whole log is $log"
  fi
}

# cached FOLDER WHAT COMMAND...: fills the folder by `COMMAND... FOLDER` unless that was done.
# Only a finished folder is marked, so what an interrupted run left is thrown away.
cached() {
  [[ -e $1/.complete ]] || locked "$1.lock" fill_cache "$@"
}

fill_cache() {
  local folder=$1 what=$2
  [[ ! -e $folder/.complete ]] || return 0
  say "$what (first time only)"
  rm -rf "$folder"
  mkdir -p "$folder"
  logged "$folder.log" "${@:3}" "$folder"
  touch "$folder/.complete"
}
