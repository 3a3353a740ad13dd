// `now()` and sleeping.
#include "clock.h"
#include "../core/state.h"
#include "../numbers/number_text.h"
#include "../os/os.h"
#include "streams.h"

#if MOCHI_TASKS
#include "../tasks/tasks.h"
#endif

#include <string.h>

bool mochi_now_seed(mochi_int *seed) {
    const char *text = mochi_os_getenv("MOCHI_NOW_SEED");
    return text && mochi_scan_int(text, strlen(text), 10, seed);
}

mochi_int mochi_now(void) {
    mochi_int *seed = &mochi_process.clock.seed;
    if (MOCHI_PEEK(mochi_process.clock.is_real)) return mochi_os_now();
    MOCHI_HOLD(mochi_process.locks.clock);
    if (!mochi_process.clock.is_seeded) mochi_process.clock.is_seeded = mochi_now_seed(seed);
    if (!mochi_process.clock.is_seeded) {
        MOCHI_POKE(mochi_process.clock.is_real, true);
        return mochi_os_now();
    }
    return *seed = (mochi_int)((uint64_t)*seed * 1664525 + 1013904223) % 2147483647;
}

void mochi_time_sleep(mochi_dur duration) {
    mochi_output_flush();
    MOCHI_MAY_BLOCK();
#if MOCHI_TASKS
    mochi_pause(duration);
#else
    mochi_os_sleep(duration);
#endif
}
