# Gives the container test an engine and a base image, where this machine can.
# shellcheck shell=bash

# Exports DOCKER_HOST, and a local image as COVER_TEST_BASE unless that names one already, or says
# why not. Call it in a subshell: what it starts or imports goes when that shell ends.
use_engine() {
  export TESTCONTAINERS_RYUK_DISABLED=true TESTCONTAINERS_CHECKS_DISABLE=true
  if [[ -n ${DOCKER_HOST-} && -n ${COVER_TEST_BASE-} ]]; then
    return
  elif [[ -z ${DOCKER_HOST-} ]] && ! command -v podman >/dev/null; then
    say "the container test is skipped: set DOCKER_HOST, or install podman"
  elif ((EUID != 0)) || ! command -v mmdebstrap >/dev/null; then
    say "the container test is skipped: making its base image needs root and mmdebstrap"
  else
    local archive client=(docker)
    archive=$("$COVER_HOME/docker/test-base.sh")
    export COVER_TEST_BASE=localhost/cover-test-base-$$
    if [[ -z ${DOCKER_HOST-} ]]; then
      start_podman
      client=("${PODMAN[@]}")
    else
      need docker:docker.io
      trap 'docker rmi --force "$COVER_TEST_BASE" >/dev/null' EXIT
    fi
    "${client[@]}" import "$archive" "$COVER_TEST_BASE" >/dev/null
  fi
}

# With its own socket, settings and storage, so that it neither sees nor leaves anything else.
start_podman() {
  PODMAN_FOLDER=$(mktemp -d)
  cat >"$PODMAN_FOLDER/containers.conf" <<'CONF'
[containers]
default_ulimits = ["nofile=1024:1024", "nproc=1024:1024"]
netns = "none"

[engine]
runtime = "runc"
cgroup_manager = "cgroupfs"
events_logger = "file"
CONF
  export DOCKER_HOST=unix://$PODMAN_FOLDER/socket
  PODMAN=(env "CONTAINERS_CONF=$PODMAN_FOLDER/containers.conf" podman --root "$PODMAN_FOLDER/root"
    --runroot "$PODMAN_FOLDER/run" --tmpdir "$PODMAN_FOLDER/tmp")
  "${PODMAN[@]}" system service --time=0 "$DOCKER_HOST" >"$PODMAN_FOLDER/log" 2>&1 &
  PODMAN_PID=$!
  trap stop_podman EXIT
  for _ in {1..100}; do
    [[ ! -S $PODMAN_FOLDER/socket ]] || return 0
    sleep 0.2
  done
  die "podman did not start: $(<"$PODMAN_FOLDER/log")"
}

stop_podman() {
  kill "$PODMAN_PID" || true
  wait "$PODMAN_PID" || true
  umount "$PODMAN_FOLDER/root/overlay" 2>/dev/null || true
  rm -rf --one-file-system "$PODMAN_FOLDER"
}
