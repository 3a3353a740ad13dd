// The bounds of a slice of a list or string. A negative one counts from the end, and both are clamped.
#ifndef MOCHI_COLLECTIONS_BOUNDS_H
#define MOCHI_COLLECTIONS_BOUNDS_H

#include "mochi/mochi.h"

typedef struct {
    mochi_int from, to;
} mochi_bounds;

MOCHI_HELPER mochi_int mochi_clamp_bound(mochi_int bound, mochi_int length) {
    if (bound < 0) bound += length;
    return bound < 0 ? 0 : bound > length ? length : bound;
}

MOCHI_HELPER mochi_bounds mochi_clamp_bounds(mochi_int from, mochi_int to, mochi_int length) {
    mochi_bounds bounds = {mochi_clamp_bound(from, length), mochi_clamp_bound(to, length)};
    return bounds.to < bounds.from ? (mochi_bounds){bounds.from, bounds.from} : bounds;
}

#endif
