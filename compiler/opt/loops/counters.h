// The variables of a loop that move one way only, and the range that the loop's own tests keep them in.
//
//     while low < high { swap(xs, low, high); low = low + 1; high = high - 1 }    // both stay between their first
//     values
#ifndef MOCHI_OPT_LOOPS_COUNTERS_H
#define MOCHI_OPT_LOOPS_COUNTERS_H

#include "ir/ir.h"

// The bounds and conditions are for evaluating just before the loop.
typedef struct {
    Local *local;
    Value *lowest, *highest;
    Values conditions; // the range holds only if these do
} Counter;
typedef VEC(Counter) Counters;

typedef struct {
    Block statements; // all that the loop holds
    bool (*is_invariant)(void *context, const Value *value);
    void *context;
    Counters counters;
} Counting;

// Adds what follows from a statement that stands directly in the loop's body, if it leaves the loop on a comparison.
// A counter's range holds from there until it is next assigned.
void learn_counters(Counting *counting, const Instr *instr);

#endif
