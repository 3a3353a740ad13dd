// The clock that `now()` reads, which MOCHI_NOW_SEED replaces with a repeatable sequence.
#ifndef MOCHI_HOST_CLOCK_H
#define MOCHI_HOST_CLOCK_H

#include "mochi/mochi.h"

bool mochi_now_seed(mochi_int *seed); // from MOCHI_NOW_SEED, if that is set

#endif
