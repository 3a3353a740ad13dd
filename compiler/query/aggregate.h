// Computes an aggregate one row at a time, so that `sum(from …)` makes no list.
#ifndef MOCHI_CHECK_QUERY_AGGREGATE_H
#define MOCHI_CHECK_QUERY_AGGREGATE_H

#include "typed/query.h"
#include "typed/writer.h"

typedef struct {
    AggregateKind kind;
    Expr *rows;
    Type *element; // what each row is converted to
    Type *result;
    Span span;

    // The places that hold its state, once it has a home. Each is null unless the kind needs it.
    Expr *count, *value;
    Expr *high; // for the mean of ints: the sum of their high halves, while `value` has that of the low ones
} Aggregate;

// Sees through a call such as `sum(rows)`. Any other expression is the AGGREGATE_LIST of itself.
Aggregate aggregate_of(Expr *expr);

// Gives the state a home: `place_for` returns a place that starts out with the given value.
void house_aggregate(Aggregate *aggregate, Expr *(*place_for)(Expr *initial, void *context), void *context);

void put_aggregate_step(Writer out, const Aggregate *aggregate, Expr *row);
Expr *aggregate_result(const Aggregate *aggregate);

#endif
