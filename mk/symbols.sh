#!/bin/sh
# Usage: symbols.sh ARCHIVE ARCHIVE_WITH_TASKS
# Prints the C that defines the tables of backend/in_memory.h, from what the runtime's archives export.
# Generated code never calls runtime/os, and each symbol costs every `mochi run` a little, so those are left out. So are
# thread-locals, which tcc cannot reach.
set -eu

table() {
    symbols=$("${NM:-nm}" --defined-only --extern-only --format=sysv "$1")
    echo "$symbols" | awk -F ' *[|] *' -v table="$2" -v prefix="$3" '
    $1 ~ /^mochi_/ && $1 !~ /^mochi_os_/ && $4 != "TLS" && !seen[$1]++ {
        printf "extern const char %s%s[];\n", prefix, $1
        rows = rows sprintf("    {\"%s\", %s%s},\n", $1, prefix, $1)
    }
    END { printf "const RuntimeSymbol %s[] = {\n%s    {0}};\n", table, rows }'
}

echo '#include "backend/in_memory.h"'
table "$1" runtime_symbols ""
table "$2" runtime_symbols_with_tasks tasks_
