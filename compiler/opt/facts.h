// What is known at a point in a function: that one value equals another, cheaper one.
#ifndef MOCHI_OPT_FACTS_H
#define MOCHI_OPT_FACTS_H

#include "ir/ir.h"

// The oldest are forgotten, which keeps the optimiser linear.
enum { MOST_FACTS = 24 };

typedef struct {
    Value *subject, *equal;
} Fact;

typedef struct {
    int count;
    Fact items[MOST_FACTS];
} Facts;

void learn(Facts *facts, Value *subject, Value *equal);
void learn_outcome(Facts *facts, Value *test, bool outcome);
Value *recall_equal(const Facts *facts, const Value *subject); // null when nothing is known

// Forgets what the statement, apart from those that it holds, may make untrue.
void forget_across(Facts *facts, const Instr *instr);

void keep_common(Facts *facts, const Facts *other);

#endif
