# What the scripts in this folder share. Source it; it moves to the root of the checkout.
# shellcheck shell=bash

set -euo pipefail
shopt -s inherit_errexit
cd "$(dirname "${BASH_SOURCE[0]}")/.."

cache=${XDG_CACHE_HOME:-$HOME/.cache}/aplan
mkdir -p "$cache"

# Installs those of the named Debian packages that are missing.
need_packages() {
  local package missing=() as_root=()
  for package; do
    [[ $(dpkg-query -Wf '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] || missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  ((EUID == 0)) || as_root=(sudo)
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}"
}

# once FOLDER COMMAND…: runs the command in a new FOLDER, unless it has already succeeded there.
once() {
  local folder=$1
  shift
  [[ -e $folder/.complete ]] && return
  rm -rf "$folder"
  mkdir -p "$folder"
  (
    cd "$folder"
    "$@"
  )
  touch "$folder/.complete"
}

# from_conda_forge PACKAGE VERSION: prints the folder of its programs, where Debian's are too old.
from_conda_forge() {
  local prefix=$cache/conda-forge/$1-$2
  if [[ ! -e $prefix/.complete ]] && ! command -v micromamba >/dev/null; then
    echo "$0: $1 $2 is installed with micromamba, which is not on PATH" >&2
    return 1
  fi
  once "$prefix" micromamba create --yes --quiet --override-channels --channel conda-forge \
    --prefix "$prefix/env" "$1=$2" >&2
  echo "$prefix/env/bin"
}

# Exports APLAN_BINARY, the server under test, and builds one if none is named.
need_server() {
  if [[ -z ${APLAN_BINARY:-} ]]; then
    cargo build --locked --package aplan
    APLAN_BINARY=${CARGO_TARGET_DIR:-target}/debug/aplan
  fi
  APLAN_BINARY=$(realpath -e "$APLAN_BINARY")
  export APLAN_BINARY
}
