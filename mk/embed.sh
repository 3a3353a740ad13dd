#!/bin/sh
# Usage: embed.sh BUILD FILE...
# Prints the C that defines the table of support/embedded.h. A file under BUILD is named without that folder.
set -eu
build=$1
shift
files=$(for file; do echo "${file#"$build"/} $file $(wc -c < "$file")"; done | LC_ALL=C sort)

echo '#include "support/embedded.h"'
echo "$files" | awk 'NF {
    printf "extern const char embedded_%d[];\n", count
    printf "__asm__(\".pushsection .rodata\\nembedded_%d: .incbin \\\"%s\\\"\\n.byte 0\\n.popsection\");\n", count, $2
    rows = rows sprintf("    {\"%s\", embedded_%d, %d},\n", $1, count++, $3)
}
END {
    printf "const EmbeddedFile embedded_files[] = {\n%s    {0}};\n", rows
    printf "const int embedded_file_count = %d;\n", count
}'
