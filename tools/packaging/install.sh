#!/bin/sh
# Usage: install.sh install|uninstall, from the root of the repository. tools/make/install.mk sets the variables.
# Every file installed and folder made is recorded in a manifest, which is all that uninstall goes by.
set -eu
umask 022

# Not every shell expands the tilde of PREFIX=~/.local.
absolute() {
  case $1 in
  /*) set -- "$1" ;;
  '~' | '~'/*) set -- "$HOME${1#?}" ;;
  *) set -- "$PWD/$1" ;;
  esac
  realpath -ms -- "$1"
}

prefix=$(absolute "${PREFIX:-/}") bin=$(absolute "$BINDIR") lib=$(absolute "$LIBDIR")
include=$(absolute "$INCLUDEDIR") share=$(absolute "$DATADIR") man=$(absolute "$MANDIR")
root=${DESTDIR:+$(absolute "$DESTDIR")}
data=$share/slipfem
manifest=$root$data/manifest.txt

# The log becomes the manifest even after a failure, so that half an installation can be removed too.
save_manifest() {
  if [ -d "$root$data" ]; then
    [ ! -f "$manifest" ] || cat "$manifest" >>"$log"
    LC_ALL=C sort -ru "$log" >"$manifest"
  fi
  rm -f "$log"
}

make_folder() {
  [ ! -d "$root$1/" ] || return 0
  make_folder "${1%/*}"
  mkdir "$root$1"
  printf '%s/\n' "$1" >>"$log"
}

# The old file is unlinked, not overwritten, because a running program may have it mapped.
make_room() {
  make_folder "${1%/*}"
  if [ -e "$root$1" ] || [ -L "$root$1" ]; then rm -f "$root$1"; fi
  printf '%s\n' "$1" >>"$log"
}

# put MODE TARGET, from standard input
put() {
  make_room "$2"
  cat >"$root$2"
  chmod "$1" "$root$2"
}

put_link() {
  make_room "$2"
  ln -s "$1" "$root$2"
}

# Puts a backslash before each character of $2 that is in the bracket expression $1.
escape() { printf '%s\n' "$2" | sed "s/$1/\\\\&/g"; }
as_word() { escape '[^[:alnum:]/._+@:,=-]' "$1"; }
as_replacement() { escape '[\\&|]' "$1"; }

put_libraries() {
  for library in $LIBRARIES; do
    soname=$(objdump -p "$library" | sed -n 's/^ *SONAME *//p')
    name=${library##*/}
    put 644 "$lib/${soname:-$name}" <"$library"
    [ "${soname:-$name}" = "$name" ] || put_link "$soname" "$lib/$name"
  done
  for header in $HEADERS; do put 644 "$include/slipfem/${header##*/}" <"$header"; done
}

# Outside the system's own folders, a program needs a run path to find the library.
put_pkg_config() {
  case $lib in
  /lib* | /usr/lib*) run_path='' ;;
  *) run_path=' -Wl,-rpath,${libdir}' ;;
  esac
  put 644 "$lib/pkgconfig/slipfem.pc" <<END
prefix=$(as_word "$prefix")
libdir=$(as_word "$lib")
includedir=$(as_word "$include")

Name: slipfem
Description: Finite elements for finite-strain crystal plasticity
Version: $VERSION
Cflags: -I\${includedir}
Libs: -L\${libdir}$run_path -lslipfem
END
}

put_help() {
  in_roff=$(escape - "$data")
  sed "s|@DATADIR@|$(as_replacement "$in_roff")|" "$GENERATED/slipfem.1" | put 644 "$man/man1/slipfem.1"
  put 644 "$share/bash-completion/completions/slipfem" <"$GENERATED/slipfem.bash"
  put 644 "$share/zsh/${ZSH_FOLDER:-site-functions}/_slipfem" <"$GENERATED/slipfem.zsh"
  put 644 "$share/fish/vendor_completions.d/slipfem.fish" <"$GENERATED/slipfem.fish"
}

# The commands in an example's comments are written for a checkout. These work from any folder.
data_in_sed=$(escape , "$(as_replacement "$(as_word "$data")")")
as_installed() {
  sed -E -e 's|build/(slipfem(-mpi)?)([ }])|\1\3|' \
    -e "/#/s,( )(docs|examples|tools)/,\1$data_in_sed/\2/,g" "$1"
}

# The layout is that of the repository, which keeps the manual's links. What was built among the examples stays out.
put_data() {
  find README.md docs examples materials/presets $TOOLS \( -name '.*' -o -name results -o -name __pycache__ \) -prune -o \
    -type f \( -name '*.*' -o -name Makefile \) ! -name '*.so' ! -name '*.o' ! -name '*~' -print |
    while IFS= read -r file; do
      [ -x "$file" ] && mode=755 || mode=644
      case $file in
      examples/*.yaml | tools/*.sh) as_installed "$file" | put $mode "$data/$file" ;;
      *) put $mode "$data/$file" <"$file" ;;
      esac
    done
}

refresh_loader() {
  case $root$lib in
  /lib* | /usr/lib* | /usr/local/lib*) [ "$(id -u)" != 0 ] || PATH=$PATH:/sbin ldconfig || true ;;
  esac
}

install_all() {
  log=$(mktemp)
  trap save_manifest EXIT
  mkdir -p "$root/"
  make_folder "$data"
  for program in $PROGRAMS; do put 755 "$bin/${program##*/}" <"$program"; done
  put_libraries
  put_pkg_config
  put_help
  put_data
  printf 'Installed %s, with its examples and manual in %s\n' "$root$bin/slipfem" "$root$data"
}

# The manifest is in reverse order, so a folder comes after what it holds. One that holds other files stays.
uninstall_all() {
  if [ ! -f "$manifest" ]; then
    printf 'There is no %s; give the PREFIX and DESTDIR that make install had.\n' "$manifest" >&2
    exit 1
  fi
  entries=$(cat "$manifest")
  printf '%s\n' "$entries" | sed '/\/$/d' | while IFS= read -r file; do rm -f "$root$file"; done
  rm "$manifest"
  printf '%s\n' "$entries" | sed '/\/$/!d' | while IFS= read -r folder; do
    rmdir "$root$folder" 2>/dev/null || true
  done
  printf 'Removed slipfem from %s\n' "$root$prefix"
}

case $1 in
install) install_all ;;
uninstall) uninstall_all ;;
*) exit 2 ;;
esac
refresh_loader
