#!/bin/sh
# Usage: deb.sh ROOT FOLDER PACKAGE...
# Packs the files installed under ROOT into FOLDER/mochi_VERSION_ARCHITECTURE.deb, with the licences of the packages.
set -eu
umask 022
root=$(realpath "$1")
folder=$2
shift 2
version=$("$root/usr/bin/mochi" --version | cut -d' ' -f2)

strip "$root/usr/bin/mochi"
gzip -9n "$root/usr/share/man/man1/mochi.1"
mkdir -p "$root/usr/share/doc/mochi" "$root/DEBIAN" "$root/debian"
sh packaging/licences.sh "$root/usr/share/doc/mochi" "$@"

# dpkg-shlibdeps insists on a source package's control file.
touch "$root/debian/control"
libraries=$(cd "$root" && dpkg-shlibdeps -O usr/bin/mochi)
rm -r "$root/debian"

sed -e "s/@VERSION@/$version/" -e "s/@ARCHITECTURE@/$(dpkg --print-architecture)/" \
    -e "s/@SIZE@/$(du -sk "$root/usr" | cut -f1)/" -e "s/@LIBRARIES@/${libraries#shlibs:Depends=}/" \
    packaging/control.in > "$root/DEBIAN/control"
chmod -R u=rwX,go=rX "$root"
dpkg-deb --root-owner-group -Zgzip --build "$root" "$folder"
