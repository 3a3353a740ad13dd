// The time of day, and sleep.
#include "../os.h"

#if MOCHI_OS_POSIX

#include <errno.h>
#include <string.h>
#include <time.h>

enum { NANOSECONDS_IN_SECOND = 1000000000 };

mochi_time mochi_os_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    return (mochi_time)now.tv_sec * NANOSECONDS_IN_SECOND + now.tv_nsec;
}

mochi_dur mochi_os_steady_time(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (mochi_dur)now.tv_sec * NANOSECONDS_IN_SECOND + now.tv_nsec;
}

void mochi_os_sleep(mochi_dur duration) {
    struct timespec left = {(time_t)(duration / NANOSECONDS_IN_SECOND), (long)(duration % NANOSECONDS_IN_SECOND)};
    while (duration > 0 && nanosleep(&left, &left) && errno == EINTR) continue;
}

void mochi_os_local_zone(char rule[MOCHI_OS_ZONE_RULE_SIZE]) { memcpy(rule, "UTC0", sizeof "UTC0"); }

#endif
