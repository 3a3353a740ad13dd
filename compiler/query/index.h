// The hash index of a join: a map from each key to its first row, and a list that links each row to the next.
#ifndef MOCHI_CHECK_QUERY_INDEX_H
#define MOCHI_CHECK_QUERY_INDEX_H

#include "query/plan.h"

// A source that has been evaluated.
typedef struct {
    Variable *rows; // a list, or the start of a range
    Variable *end;  // of a range
    bool is_inclusive;
} Rows;

Rows put_source(Writer out, const Expansion *expansion, const Clause *source);
Expr *row_count(Rows rows);
Expr *has_rows(Rows rows);
Expr *row_at(Rows rows, Variable *position);

Writer put_tests(Writer out, Exprs tests);

// A place in the chain of rows that have one key.
typedef struct {
    Rows rows;
    Variable *row;
    Exprs residue;
    Variable *links;
    Variable *next;     // the link to the next row
    Variable *position; // of the current one
} Cursor;

typedef struct {
    Rows rows;
    Variable *row;
    Exprs tests;
} Scan;

// Finds the first row that matches. The index is built when first needed, and lives as long as `home`.
Cursor put_probe(Writer *out, Writer home, Rows rows, Variable *row, const Access *access);

// Loops over the rows of `outer` that pass the tests and match something in `rows`, with the cursor at their first
// match.
Writer put_batched_probes(Writer out, Writer home, Scan outer, Rows rows, Variable *row, const Access *access,
                          Cursor *cursor);

// Loops over the matches that are left, in the order of the source.
Writer put_matches(Writer out, Cursor *cursor);

#endif
