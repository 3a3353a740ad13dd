// Random numbers.
#include "../core/state.h"
#include "../host/clock.h"

void mochi_random_seed(mochi_int seed) {
    mochi_task.random.counter = (uint64_t)seed;
    mochi_task.random.is_seeded = true;
}

// A counter with an odd step, hashed.
static uint64_t random_next(void) {
    if (!mochi_task.random.is_seeded) {
        mochi_int seed;
        mochi_random_seed(mochi_now_seed(&seed) ? seed : mochi_now() ^ (mochi_int)(uintptr_t)&seed);
    }
    return mochi_hash_mix(0, mochi_task.random.counter += 0xD1B54A32D192ED03);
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
