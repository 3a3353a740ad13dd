// What becomes of the rows of a query, one row at a time: a list of them, or their sum, count and so on.
#ifndef MOCHI_CHECK_QUERY_AGGREGATE_H
#define MOCHI_CHECK_QUERY_AGGREGATE_H

#include "check/query/writer.h"

typedef enum {
    AGGREGATE_LIST,
    AGGREGATE_COUNT,
    AGGREGATE_SUM,
    AGGREGATE_AVG,
    AGGREGATE_MIN,
    AGGREGATE_MAX,
    AGGREGATE_EXISTS,
    AGGREGATE_FIRST,
} AggregateKind;

typedef struct {
    AggregateKind kind;
    Expr *rows;
    Type *element; // what each row is converted to
    Type *result;
    Span span;

    // The places that hold its state, once it has a home. Each is null unless the kind needs it.
    Expr *count, *value;
} Aggregate;

// AGGREGATE_LIST for a name that is not that of an aggregate.
AggregateKind aggregate_named(Name name);

// Sees through a call such as `sum(rows)`. Any other expression is the AGGREGATE_LIST of itself.
Aggregate aggregate_of(Expr *expr);

// Gives the state a home: `place_for` returns a place that starts out with the given value.
void house_aggregate(Aggregate *aggregate, Expr *(*place_for)(Expr *initial, void *context), void *context);

void put_aggregate_step(Writer out, const Aggregate *aggregate, Expr *row);
Expr *aggregate_result(const Aggregate *aggregate);

#endif
