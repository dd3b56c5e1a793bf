#!/bin/sh
# Usage: tools/setup.sh [--check] GROUP...
# Installs what is missing of the groups in packages.txt, on Debian and Ubuntu. With --check, with
# SLIPFEM_INSTALL=no or on another system, it only names the packages, and fails if any is missing.
set -eu

table=$(dirname "$0")/packages.txt
install=${SLIPFEM_INSTALL:-yes}
if [ "${1:-}" = --check ]; then
  install=no
  shift
fi
groups=$*
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# links HEADER FLAG...
links() {
  printf '#include <%s>\nint main(void) { return 0; }\n' "$1" >"$scratch/probe.c"
  shift
  ${CC:-cc} ${CPPFLAGS:-} -I/usr/include/suitesparse -I/usr/include/hdf5/serial "$scratch/probe.c" ${LDFLAGS:-} "$@" -o "$scratch/probe"
}

uses_clang() {
  case ${CC:-cc} in
  *clang*) true ;;
  *) ${CC:-cc} --version | grep -q clang ;;
  esac
}

present() {
  kind=$1
  shift
  case $kind in
  if-clang) ! uses_clang || present "$@" ;;
  unless-clang) uses_clang || present "$@" ;;
  command) command -v "$1" || command -v "${2:-$1}" ;;
  file) test -e "$1" ;;
  compiler) links stdio.h -fopenmp ;;
  library) links "$@" ;;
  pkg-config) pkg-config --exists "$1" ;;
  python) "${PYTHON:-/usr/bin/python3}" -c "import $1" ;;
  fuzzer)
    echo 'int LLVMFuzzerTestOneInput(const char *bytes, unsigned long size) { return 0; }' >"$scratch/probe.c"
    clang -fsanitize=fuzzer,address "$@" "$scratch/probe.c" -o "$scratch/probe"
    ;;
  clang-header)
    printf '#include <%s>\n' "$1" >"$scratch/probe.c"
    clang-tidy --checks='-*,bugprone-sizeof-expression' "$scratch/probe.c" -- -fopenmp
    ;;
  *) false ;;
  esac
}

# Sets `missing` to the names of what is missing, and one list of packages per system.
survey() {
  missing='' debian='' fedora='' arch=''
  sed -e '/^#/d' -e '/^ *$/d' -e 's/ *| */|/g' "$table" >"$scratch/table"
  for wanted in $groups; do
    grep "^$wanted|" "$scratch/table" >"$scratch/rows" || {
      echo "$table has no group '$wanted'" >&2
      exit 2
    }
    while IFS='|' read -r _ what probe for_debian for_fedora for_arch; do
      present $probe </dev/null >/dev/null 2>&1 && continue
      missing="${missing:+$missing, }$what"
      debian="$debian $for_debian" fedora="$fedora $for_fedora" arch="$arch $for_arch"
    done <"$scratch/rows"
  done
}

name_packages_and_fail() {
  {
    echo "Missing: $missing."
    if command -v apt-get >/dev/null; then
      echo "Run:  sudo apt-get install$debian"
      echo "or:   tools/setup.sh $groups"
    else
      echo "Install them with your package manager. Their names are:"
      echo "  Debian, Ubuntu:$debian"
      echo "  Fedora:$fedora"
      echo "  Arch:$arch"
    fi
    echo "For copies in other places, set CC, CPPFLAGS, LDFLAGS or PYTHON."
  } >&2
  exit 1
}

survey
[ -n "$missing" ] || exit 0
[ "$install" = yes ] && command -v apt-get >/dev/null || name_packages_and_fail

as_root=''
if [ "$(id -u)" != 0 ]; then
  command -v sudo >/dev/null || name_packages_and_fail
  as_root=sudo
fi
echo "Missing: $missing."
echo "Installing with ${as_root:+sudo }apt-get:$debian"
echo "(To install nothing, set SLIPFEM_INSTALL=no.)"
# One unreachable source fails the update, yet the packages may come from another.
$as_root apt-get update -qq || true
$as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -q --no-install-recommends --no-remove $debian ||
  name_packages_and_fail

survey
[ -z "$missing" ] || name_packages_and_fail
