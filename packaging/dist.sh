#!/bin/sh
# Usage: dist.sh ROOT FOLDER PACKAGE...
# Packs the files installed under ROOT into FOLDER/mochi-VERSION-linux-MACHINE.tar.gz, with the shared libraries that
# the compiler needs and the licences of the packages.
set -eu
umask 022
root=$1
folder=$2
shift 2
own=$root/lib/mochi
name=mochi-$("$root/bin/mochi" --version | cut -d' ' -f2)-linux-$(uname -m)

mkdir -p "$own/glibc"
mv "$root/bin/mochi" "$own/mochi"
strip "$own/mochi"
loader=$(readelf --program-headers "$own/mochi" | sed -n 's/.*interpreter: \(.*\)]/\1/p')
cp -L "$loader" "$own/glibc/ld.so"
ldd "$own/mochi" | awk '$2 == "=>" { print $3 }' | while read -r library; do
    case $library in
    */libc.so.*)
        # A library of the system's may ask for the others, which must be of the same release.
        for part in libc.so.6 libdl.so.2 libpthread.so.0 libresolv.so.2 librt.so.1 libutil.so.1; do
            cp -L "$(dirname "$library")/$part" "$own/glibc/"
        done
        ;;
    */libm.so.*) cp -L "$library" "$own/glibc/" ;;
    *) cp -L "$library" "$own/" ;;
    esac
done
cc -std=gnu11 -O2 -static -s -DSYSTEM_LOADER="\"$loader\"" packaging/launcher.c -o "$root/bin/mochi"

sh packaging/licences.sh "$root/share/doc/mochi" "$@" libcjson-dev libc6-dev
chmod -R u=rwX,go=rX "$root"
tar --create --gzip --sort=name --owner=0 --group=0 --transform="s|^\.|$name|" --file="$folder/$name.tar.gz" -C "$root" .
echo "$folder/$name.tar.gz"
