// What a library needs of its host's threads.
#include "win32.h"

#if MOCHI_GUEST
#if MOCHI_OS_WINDOWS

static SRWLOCK guest_lock = SRWLOCK_INIT;
void mochi_os_take_turn(void) { AcquireSRWLockExclusive(&guest_lock); }
void mochi_os_end_turn(void) { ReleaseSRWLockExclusive(&guest_lock); }

// A stack is one reservation, which is committed as it grows.
mochi_os_stack mochi_os_thread_stack(void) {
    MEMORY_BASIC_INFORMATION region;
    if (!VirtualQuery(__builtin_frame_address(0), &region, sizeof region)) return (mochi_os_stack){0};
    return (mochi_os_stack){region.AllocationBase, (char *)region.BaseAddress + region.RegionSize};
}

#endif
#endif
