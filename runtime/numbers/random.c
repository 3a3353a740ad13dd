// Rounding, remainders and random numbers.
#include "../host/clock.h"

#include <math.h>

static uint64_t random_state;
static bool random_is_seeded;

double mochi_float_remainder(double a, double b) { return fmod(a, b); }

double mochi_math_round_to(double x, mochi_int digits) {
    double scale = pow(10, fabs((double)digits));
    if (digits < 0) return isinf(scale) && isfinite(x) ? 0 * x : round(x / scale) * scale;
    return fabs(x * scale) < 0x1p53 ? round(x * scale) / scale : x;
}

void mochi_random_seed(mochi_int seed) {
    random_state = (uint64_t)seed;
    random_is_seeded = true;
}

// A counter with an odd step, hashed.
static uint64_t random_next(void) {
    if (!random_is_seeded) {
        mochi_int seed;
        mochi_random_seed(mochi_now_seed(&seed) ? seed : mochi_now() ^ (mochi_int)(uintptr_t)&seed);
    }
    return mochi_hash_mix(0, random_state += 0xD1B54A32D192ED03);
}

mochi_int mochi_random_int(mochi_int from, mochi_int to, mochi_site site) {
    if (from >= to) {
        mochi_raise_format(site, MOCHI_ERR_INDEX, "cannot pick from the empty range %lld..%lld", (long long)from,
                           (long long)to);
        return 0;
    }
    uint64_t span = (uint64_t)to - (uint64_t)from, word;
    do word = random_next();
    while (word < -span % span); // these few would make small results likelier
    return (mochi_int)((uint64_t)from + word % span);
}

double mochi_random_float(void) { return (double)(random_next() >> 11) * 0x1p-53; }
