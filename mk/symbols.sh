#!/bin/sh
# Usage: symbols.sh ARCHIVE
# Prints the C that defines the table of backend/in_memory.h, from what the runtime's archive exports.
# Generated code never calls runtime/os, and each symbol costs every `mochi run` a little, so those are left out.
set -eu
symbols=$("${NM:-nm}" --defined-only --extern-only --portability "$1")

echo '#include "backend/in_memory.h"'
echo "$symbols" | awk '$1 ~ /^mochi_/ && $1 !~ /^mochi_os_/ && !seen[$1]++ {
    printf "extern const char %s[];\n", $1
    rows = rows sprintf("    {\"%s\", %s},\n", $1, $1)
    count++
}
END {
    printf "const RuntimeSymbol runtime_symbols[] = {\n%s};\n", rows
    printf "const int runtime_symbol_count = %d;\n", count
}'
