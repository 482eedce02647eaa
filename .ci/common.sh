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

# from_conda_forge PACKAGE VERSION [COMPANION…]: prints the folder of its programs, where Debian's
# are too old. Each companion is another package, installed beside it at the same version.
from_conda_forge() {
  local prefix=$cache/conda-forge/$1-$2 packages=("$1" "${@:3}")
  if [[ ! -e $prefix/.complete ]] && ! command -v micromamba >/dev/null; then
    echo "$0: $1 $2 is installed with micromamba, which is not on PATH" >&2
    return 1
  fi
  once "$prefix" micromamba create --yes --quiet --override-channels --channel conda-forge \
    --prefix "$prefix/env" "${packages[@]/%/=$2}" >&2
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

# Puts the Python tools of requirements.txt on PATH.
need_python_tools() {
  local folder
  folder=$cache/python-$(cat {.ci,scripts}/requirements.txt | sha256sum | head -c 8)
  need_packages python3-venv
  once "$folder" install_python_tools "$PWD/.ci/requirements.txt"
  PATH=$folder/bin:$PATH
}

install_python_tools() {
  python3 -m venv .
  bin/pip install --quiet --disable-pip-version-check --requirement "$1"
}

# try_installed BINARY: it shows an array and answers an editor.
try_installed() {
  local aplan=$1 length reply LC_ALL=C
  local request='{"jsonrpc":"2.0","id":1,"method":"initialize","params":{"capabilities":{}}}'
  diff <(printf '1 2\n3 4\n') <("$aplan" show --style plain -e '[1 2 ⋄ 3 4]')
  coproc server { exec "$aplan" lsp; }
  printf 'Content-Length: %d\r\n\r\n%s' "${#request}" "$request" >&"${server[1]}"
  read -r -t 60 _ length <&"${server[0]}"
  read -r -t 60 -N "$((${length%$'\r'} + 2))" reply <&"${server[0]}"
  kill "$!"
  wait "$!" || true
  [[ $reply == *hoverProvider* ]]
  echo "$aplan: ok"
}

# shellcheck disable=SC2034 # The scripts that source this use it.
windows_target=x86_64-pc-windows-gnu

# Makes cargo able to build for $windows_target. The standard library is built from source, so that
# rustup need not add the target.
need_windows_toolchain() {
  need_packages gcc-mingw-w64-x86-64-posix
  PATH=$(from_conda_forge rust 1.96.0 rust-src):$PATH
  export RUSTC_BOOTSTRAP=1 CARGO_UNSTABLE_BUILD_STD=std CARGO_TARGET_DIR=$cache/windows-target
  # Every checkout shares that folder, so a file's time does not tell whether its build is current.
  export CARGO_UNSTABLE_CHECKSUM_FRESHNESS=true
}
