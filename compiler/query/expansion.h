// What the stages that turn a query into loops share.
//
// A stage takes the writer for "once, before any row" or for "each row so far", and returns the writer for each row
// that it lets through.
#ifndef MOCHI_CHECK_QUERY_EXPANSION_H
#define MOCHI_CHECK_QUERY_EXPANSION_H

#include "typed/footprint.h"
#include "typed/query.h"
#include "typed/variables.h"
#include "typed/writer.h"

// The outermost query, as its subqueries see it. What they compute from its constants alone is computed once.
typedef struct {
    Writer setup;
    Variables constants; // it uses them, and they cannot change while it runs
} Enclosing;

typedef struct {
    Query *query;
    Writer setup;               // runs before every loop
    Writer body;                // each stage's loops stand here, one after another
    const Enclosing *enclosing; // null for an outermost query
    bool acts;                  // some clause may have an effect, or change a variable
    bool runs_as_written; // a condition acts, or reads what the query changes, so there is no plan but nested loops
    bool may_run_ahead;   // nothing can tell if conditions are tested for rows whose turn has not come
} Expansion;

// cache.c
bool is_constant_in(const Enclosing *enclosing, Expr *expr, const Variable *but_for);
Expr *cached_in(const Enclosing *enclosing, Expr *value); // evaluates it when first reached
Writer put_first_time(Writer out, Writer home);           // runs once after each run of `home`

// shortcuts.c. A query that ends at the first key of a table needs no list of the others.
void spare_later_keys(Query *query, bool needs_one_row);

// stream.c. `call` passes is_streamed_call.
Variable *put_stream(Writer out, Expr *call, bool checks_first);
Writer put_each_streamed(Writer out, Variable *element, const Expr *call, Variable *stream);

// join.c: every clause before `group by`.
Writer put_rows(const Expansion *expansion);

// group.c: `group by`, and the clauses that follow it up to `having`.
Writer put_groups(const Expansion *expansion, Writer row);

// sort_keys.c
void split_sort_keys(Query *query);

// sort.c. Only the first `limit` rows are needed, unless that is null.
Writer put_sorted(const Expansion *expansion, Writer row, Variable *limit);

#endif
