// Gives each job a thread, and keeps about as many threads running as there are processors.
//
// A thread that must wait for another goes through three steps, so that no waking is missed:
//
//     with the lock of what it waits for:  mochi_join(chain)
//     without the lock:                    mochi_wait(…)
//     with the lock again:                 mochi_leave(chain), and look again, since it may have been woken for nothing
//
// No link lies on a stack, since threads that take turns share one.
#ifndef MOCHI_TASKS_SCHEDULER_H
#define MOCHI_TASKS_SCHEDULER_H

#include "chain.h"
#include "tasks.h"

typedef struct mochi_job {
    mochi_link link;
    void (*run)(struct mochi_job *job);
} mochi_job;

void mochi_schedule(mochi_job *job);
bool mochi_unschedule(mochi_job *job); // true if no thread had taken it, so that the caller may run it

typedef struct {
    const char *what; // such as "to receive"
    mochi_site site;
    bool has_deadline;
    mochi_dur deadline; // on the steady clock
} mochi_waiting;

typedef struct mochi_thread {
    uint32_t state;
    bool is_blocking, is_stalled;
    mochi_link link; // among the sleepers, or the idle
    mochi_link as_waiter;
    mochi_chain *joined; // the latest that it has waited in
    mochi_waiting waiting;
} mochi_thread;

void mochi_join(mochi_chain *waiters);
void mochi_leave(mochi_chain *waiters);
bool mochi_is_still_waiting(void); // if nobody has taken it from its chain; with the lock, it may then wait again
mochi_thread *mochi_prepare_to_wait(void); // in place of joining, for a caller that has links of its own
// False at the top level when nothing can wake it; it must then leave its chains and call mochi_raise_deadlock.
bool mochi_wait(mochi_waiting waiting);
void mochi_wake(mochi_thread *thread); // or null
void mochi_raise_deadlock(mochi_waiting waiting);

// For the top level: waits until nothing else can run, and is true if no task is left.
bool mochi_wait_for_quiet(void);

#endif
