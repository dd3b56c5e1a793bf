#!/bin/sh
# Usage: deb.sh FOLDER, from the root of the repository, with MAKE and VERSION set as tools/make/install.mk does.
# Builds FOLDER/slipfem_VERSION_ARCHITECTURE.deb from what `make install` installs.
set -eu
umask 022

architecture=$(dpkg --print-architecture)
package=$1/slipfem_${VERSION}_$architecture.deb
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
# dpkg-shlibdeps expects the layout of a source package.
tree=$scratch/debian/slipfem
lib=/usr/lib/$(dpkg-architecture -qDEB_HOST_MULTIARCH)
doc=$tree/usr/share/doc/slipfem

name=${DEBFULLNAME:-$(git config user.name 2>/dev/null || id -un)}
address=${DEBEMAIL:-$(git config user.email 2>/dev/null || echo "$(id -un)@$(uname -n)")}
SOURCE_DATE_EPOCH=${SOURCE_DATE_EPOCH:-$(git log -1 --format=%ct 2>/dev/null || date +%s)}
export SOURCE_DATE_EPOCH

binaries() { find "$tree/usr/bin" "$tree$lib" -maxdepth 1 -type f; }

stage() {
  ZSH_FOLDER=vendor-completions $MAKE --no-print-directory -s install DESTDIR="$tree" WITH_MPI= PREFIX=/usr \
    BINDIR=/usr/bin LIBDIR="$lib" INCLUDEDIR=/usr/include DATADIR=/usr/share MANDIR=/usr/share/man >/dev/null
  # Removal is dpkg's job.
  rm "$tree/usr/share/slipfem/manifest.txt"
  binaries | xargs -d '\n' strip --strip-unneeded --remove-section=.comment --remove-section=.note
  gzip -9n "$tree/usr/share/man/man1/slipfem.1"
}

write_documents() {
  mkdir -p "$doc"
  ln -s ../../slipfem/docs ../../slipfem/examples "$doc"
  cp tools/packaging/copyright "$doc"
  gzip -9n >"$doc/changelog.gz" <<END
slipfem ($VERSION) unstable; urgency=medium

  * Built from source$(git describe --always --dirty 2>/dev/null | sed 's/^/ at commit /').

 -- $name <$address>  $(date -Ru -d "@$SOURCE_DATE_EPOCH")
END
}

# Its warnings are about libraries that it cannot place, so they are kept for a failure.
dependencies() (
  cd "$scratch"
  echo 'Source: slipfem' >debian/control
  binaries | xargs -d '\n' dpkg-shlibdeps -O -xslipfem >depends 2>warnings || { cat warnings >&2 && exit 1; }
  # libhdf5 is loaded at run time, which dpkg-shlibdeps cannot see.
  hdf5=$(dpkg-query -S "$(realpath "$(cc -print-file-name=libhdf5_serial.so)")" | cut -d: -f1)
  sed -n "s/^shlibs:Depends=\(.*\)/\1${hdf5:+, $hdf5}/p" depends
)

write_control_files() {
  mkdir "$tree/DEBIAN"
  echo 'activate-noawait ldconfig' >"$tree/DEBIAN/triggers"
  binaries | sed -n "s|.*/\(lib.*\)\.so\.\(.*\)|\1 \2 slipfem (>= $VERSION)|p" | sort >"$tree/DEBIAN/shlibs"
  (cd "$tree" && find usr -type f -print0 | LC_ALL=C sort -z | xargs -0 md5sum) >"$tree/DEBIAN/md5sums"
  depends=$(dependencies)
  cat >"$tree/DEBIAN/control" <<END
Package: slipfem
Version: $VERSION
Architecture: $architecture
Maintainer: $name <$address>
Installed-Size: $(du -sk --apparent-size "$tree/usr" | cut -f1)
Depends: $depends
Suggests: paraview, pkgconf, python3
Section: science
Priority: optional
Description: finite elements for finite-strain crystal plasticity
 slipfem solves the deformation of a single crystal or a polycrystal that a
 YAML file describes, and writes CSV tables and VTK files.
 .
 This package holds the program, its libraries and their headers, the examples
 and the manual.
END
}

stage
write_documents
write_control_files
dpkg-deb --root-owner-group --build "$tree" "$package" >/dev/null
echo "Built $package. To install it:  sudo apt-get install $(realpath "$package")"
