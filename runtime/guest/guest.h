// guest/ stands between a library and the program that calls it; see mochi/guest.h.
#ifndef MOCHI_GUEST_GUEST_H
#define MOCHI_GUEST_GUEST_H

#include "../os/os.h"
#include "mochi/guest.h"
#include "mochi/limits.h"
#include "mochi/map.h"

// What the libraries of a process have in common.
typedef struct {
    void (*take_turn)(void), (*end_turn)(void);
    uint32_t last_stamp; // of a table of milestones, since a string may go from one library to another
    mochi_map *interned;
} mochi_guests;

typedef struct {
    mochi_guests *all;
    int depth; // of calls into any library
    int32_t code;
    char message[MOCHI_LIMIT_GUEST_MESSAGE], place[MOCHI_LIMIT_GUEST_MESSAGE / 8];
} mochi_host_thread;

mochi_host_thread *mochi_this_host_thread(void);

// For the runtime's walks through a value, which cannot fail. It abandons the call when half of the margin is gone.
void mochi_guest_guard_stack(void);

// In place of ending the process. Values may be half made, so the library runs no more of its code.
__attribute__((noreturn)) void mochi_guest_abandon(const char *format, ...) MOCHI_FORMATS(1, 2);

#endif
