// Decides where each condition of a query is tested, and which of them become the keys of a hash join.
#ifndef MOCHI_CHECK_QUERY_PLAN_H
#define MOCHI_CHECK_QUERY_PLAN_H

#include "query/expansion.h"

// One operand of the `&&`s of a condition.
typedef struct {
    Expr *test;
    Variables needs; // the query's variables that must be bound first
    bool can_fail;   // so it is never tested ahead of a condition that was written before it
    bool is_placed;
} Conjunct;
typedef VEC(Conjunct *) Conjuncts;

// A join with a much larger source first learns which keys will be asked for, so that its index holds only those. The
// loops run in passes for that: pass n ends at join n, and the last one makes the rows.
typedef struct {
    Variable *pass, *is_needed;
    Expr *count;       // of passes, which grows with each join
    Writer choice;     // runs before each pass, and may clear `is_needed`
    Variable *leading; // the list that the outermost loop walks
} Passes;

typedef struct {
    const Expansion *expansion;
    Passes *passes;      // null where running the loops again could show
    Conjuncts conjuncts; // as written
    Variables bound;
} Planner;

// How to find the rows of one source that go with the variables bound so far.
typedef struct {
    Exprs filters;      // on the row alone, so they are tested once, while the index is built
    Exprs keys, probes; // equal in pairs: the first of the row alone, the second without it
    Exprs residue;      // tested for each match
    bool is_shared;     // the index serves every run of this subquery
    Conjuncts accounts_for;
    Passes *passes;
} Access;

// `guard`, when set, is a variable that a condition which can fail must wait for, since its source may be empty exactly
// when the condition would fail: `from xs in lists from x in xs where xs[0] > 1`.
void add_conjuncts(Planner *planner, Expr *condition, Variable *guard);

// Planning changes nothing; binding takes the planned conjuncts off the list.
Access plan_access(const Planner *planner, const Clause *source);
void bind_source(Planner *planner, const Clause *source, const Access *access);

// Binds a variable without an index, and returns the conjuncts that can be tested from then on.
Exprs bind_variable(Planner *planner, Variable *variable);

#endif
