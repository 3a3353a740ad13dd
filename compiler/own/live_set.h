// Immutable sets of locals' ids. Sets that differ little share most of their memory, and comparing them costs only
// the difference, so a function with thousands of locals is analysed in nearly linear time. Null is the empty set.
#ifndef MOCHI_OWN_LIVE_SET_H
#define MOCHI_OWN_LIVE_SET_H

#include <stdbool.h>
#include <stdint.h>

#include "support/vec.h"

typedef struct LiveSet LiveSet;
typedef VEC(int) Ids;

bool set_has(const LiveSet *set, int id);
const LiveSet *set_with(const LiveSet *set, int id);
const LiveSet *set_without(const LiveSet *set, int id);

// Returns `a` itself when `b` adds nothing.
const LiveSet *set_union(const LiveSet *a, const LiveSet *b);

// What is in `a` and not in `b`.
Ids set_difference(const LiveSet *a, const LiveSet *b);

#endif
