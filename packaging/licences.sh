#!/bin/sh
# Usage: licences.sh FOLDER PACKAGE...
# Writes our licence to FOLDER/copyright, and into FOLDER/licences those of the Debian packages whose code is shipped.
set -eu
folder=$1
shift
mkdir -p "$folder/licences"
{
    cat LICENSE
    cat << 'END'

This distribution also holds code from the following, each under the licence that licences/NAME gives. Their sources
are Debian's, and `apt-get source NAME=VERSION` fetches them. libtcc, GMP and glibc are under the GNU LGPL: to use a
changed version of one, build mochi from its source against that version.

END
} > "$folder/copyright"

for package; do
    notice=/usr/share/doc/$package/copyright
    [ -r "$notice" ] || { echo "$0: cannot ship $package without its licence, $notice" >&2 && exit 1; }
    source=$(dpkg-query --show --showformat='${source:Package}=${source:Version}\n' "$package" | head -n 1)
    echo "  $source" >> "$folder/copyright"
    cp "$notice" "$folder/licences/${source%%=*}"
done

# The notices only refer to the longer licences. Version 3 of the LGPL is an addition to the GPL.
cat "$folder"/licences/* | grep -o 'common-licenses/[A-Za-z0-9.-]*[A-Za-z0-9]' | cut -d/ -f2 | sort -u |
    while read -r name; do
        [ ! -e "/usr/share/common-licenses/$name" ] || cp -L "/usr/share/common-licenses/$name" "$folder/licences/"
    done
cp -L /usr/share/common-licenses/GPL-3 /usr/share/common-licenses/LGPL-3 /usr/share/common-licenses/LGPL-2.1 \
    "$folder/licences/"
