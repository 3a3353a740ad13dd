// Checks what follows `with` in a `load` or `save`.
#ifndef MOCHI_CHECK_DATA_OPTIONS_H
#define MOCHI_CHECK_DATA_OPTIONS_H

#include "check/checker.h"
#include "mochi/data_options.h"

enum { FORMAT_AT_RUN_TIME = -1 };

// Whether it is known to be JSON, JSON Lines or YAML, as opposed to a table.
static inline bool is_tree_format(int format) {
    return format == MOCHI_FORMAT_JSON || format == MOCHI_FORMAT_JSONL || format == MOCHI_FORMAT_YAML;
}

typedef struct {
    Expr *value;
    int format; // a mochi_data_format, or FORMAT_AT_RUN_TIME
} DataOptions;

// `ast` is null without `with`. The path is checked already.
DataOptions check_data_options(const AstExpr *ast, const Expr *path, bool is_loading);

#endif
