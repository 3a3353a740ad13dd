// A thread is running, blocked in a call to the world, asleep until another wakes it, or idle without a job. When one
// stops running, another takes the next job; so there are as many threads as tasks that have begun and not ended.
#include "scheduler.h"
#include "../core/errors.h"
#include "../core/memory.h"
#include "depot.h"
#include "mochi/limits.h"

#include <stdlib.h>
#include <string.h>

enum { THREAD_AWAKE, THREAD_WAITING, THREAD_ASLEEP, THREAD_IDLE };

enum {
    SCHEDULER_SPINS = 1000,        // before a thread sleeps, since waking takes as long as these
    SCHEDULER_EAGER_SLEEPERS = 64, // past this many, new tasks wait for those that still run to wake some
    SCHEDULER_PATIENCE = 10000000, // nanoseconds for which a job waits behind long ones
};

static struct {
    mochi_lock lock;
    mochi_chain jobs, sleepers, idle;
    mochi_thread top_level;
    int processors, threads; // neither `threads` nor `running` counts the top level as such:
    int running;             // this is -1 when nothing runs
    int searching;           // of those running, the ones without a job
    int blocked, asleep, timed;
    int queued;
    uint32_t taken;    // counts the jobs that threads have taken
    uint32_t has_jobs; // the watcher waits on it
    bool has_watcher;
} scheduler;

static mochi_thread *scheduler_self(void) { return mochi_task.thread ? mochi_task.thread : &scheduler.top_level; }

mochi_int mochi_task_processors(void) {
    if (!MOCHI_PEEK(scheduler.processors)) MOCHI_POKE(scheduler.processors, mochi_os_processor_count());
    return MOCHI_PEEK(scheduler.processors);
}

// These two are read without the lock, as hints.
static void scheduler_add_running(int change) { MOCHI_POKE(scheduler.running, scheduler.running + change); }
static void scheduler_add_queued(int change) { MOCHI_POKE(scheduler.queued, scheduler.queued + change); }

static bool scheduler_may_spin(void) {
    return mochi_task_processors() > 1 && MOCHI_PEEK(scheduler.running) < mochi_task_processors();
}

static void scheduler_work(void *self);

// The functions from here to scheduler_stop_running need the lock.
static bool scheduler_recruit(void) {
    mochi_thread *thread = mochi_chain_remove(&scheduler.idle, scheduler.idle.last);
    if (thread) {
        __atomic_store_n(&thread->state, THREAD_AWAKE, __ATOMIC_RELEASE);
        mochi_os_wake(&thread->state);
    } else {
        thread = scheduler.threads < MOCHI_LIMIT_THREADS ? calloc(1, sizeof *thread) : NULL;
        if (!thread || !mochi_os_thread_start(scheduler_work, thread)) {
            free(thread);
            return false;
        }
        scheduler.threads++;
    }
    scheduler_add_running(1);
    scheduler.searching++;
    return true;
}

static void scheduler_use_processors(void) {
    if (scheduler.queued <= scheduler.searching || scheduler.running + 1 >= mochi_task_processors()) return;
    if (scheduler.idle.first || scheduler.asleep < SCHEDULER_EAGER_SLEEPERS || scheduler.running < 0)
        scheduler_recruit();
}

static void scheduler_rouse(mochi_thread *thread) {
    mochi_chain_remove(&scheduler.sleepers, &thread->link);
    scheduler.asleep--;
    scheduler.timed -= thread->waiting.has_deadline;
    scheduler_add_running(1);
    __atomic_store_n(&thread->state, THREAD_AWAKE, __ATOMIC_RELEASE);
}

static void scheduler_stop_running(void) {
    scheduler_add_running(-1);
    scheduler_use_processors();
    if (scheduler.running >= 0 || scheduler.blocked || scheduler.timed) return;
    scheduler.top_level.is_stalled = true;
    scheduler_rouse(&scheduler.top_level);
    mochi_os_wake(&scheduler.top_level.state);
}

static mochi_job *scheduler_next_job(mochi_thread *self, bool is_searching) {
    mochi_lock_take(&scheduler.lock);
    scheduler.searching += !is_searching;
    for (bool has_spun = false; !scheduler.queued; has_spun = !has_spun) {
        if (has_spun) {
            MOCHI_POKE(self->state, THREAD_IDLE);
            mochi_chain_add(&scheduler.idle, &self->link, self);
            scheduler.searching--;
            scheduler_stop_running();
        }
        mochi_lock_give(&scheduler.lock);
        while (__atomic_load_n(&self->state, __ATOMIC_ACQUIRE) == THREAD_IDLE)
            mochi_wait_on(&self->state, THREAD_IDLE, -1);
        for (int spin = 0; spin < SCHEDULER_SPINS && !MOCHI_PEEK(scheduler.queued) && scheduler_may_spin(); spin++)
            mochi_os_relax();
        if (!MOCHI_PEEK(scheduler.queued)) mochi_depot_give();
        mochi_lock_take(&scheduler.lock);
    }
    mochi_job *job = mochi_chain_take(&scheduler.jobs);
    scheduler_add_queued(-1);
    scheduler.searching--;
    scheduler.taken++;
    scheduler_use_processors();
    mochi_lock_give(&scheduler.lock);
    return job;
}

static void scheduler_work(void *self) {
    mochi_task.thread = self;
    for (bool is_first = true;; is_first = false) {
        mochi_job *job = scheduler_next_job(self, is_first);
        job->run(job);
        mochi_depot_give_if_wanted();
    }
}

// Tasks that compute for long, or block where we cannot see it, must not keep the others from starting. The more there
// are of them, the longer it waits, so that a thousand long tasks do not all hold their memory at once.
static void scheduler_watch(void *unused) {
    (void)unused;
    for (mochi_lock_take(&scheduler.lock);;) {
        uint32_t taken = scheduler.taken;
        int surplus = scheduler.running + 1 - (int)mochi_task_processors();
        bool had_jobs = scheduler.queued;
        MOCHI_POKE(scheduler.has_jobs, had_jobs);
        mochi_lock_give(&scheduler.lock);
        if (!had_jobs) mochi_wait_on(&scheduler.has_jobs, false, -1);
        mochi_pause((mochi_dur)SCHEDULER_PATIENCE * (surplus > 0 ? surplus + 1 : 1));
        mochi_lock_take(&scheduler.lock);
        if (scheduler.queued > scheduler.searching && scheduler.taken == taken) scheduler_recruit();
    }
}

void mochi_schedule(mochi_job *job) {
    MOCHI_HOLD(scheduler.lock);
    mochi_chain_add(&scheduler.jobs, &job->link, job);
    scheduler_add_queued(1);
    scheduler_use_processors();
    if (scheduler.has_jobs || scheduler.queued <= scheduler.searching) return;
    MOCHI_POKE(scheduler.has_jobs, true);
    if (scheduler.has_watcher)
        mochi_os_wake(&scheduler.has_jobs);
    else
        scheduler.has_watcher = mochi_os_thread_start(scheduler_watch, NULL);
}

bool mochi_unschedule(mochi_job *job) {
    MOCHI_HOLD(scheduler.lock);
    if (!mochi_chain_remove(&scheduler.jobs, &job->link)) return false;
    scheduler_add_queued(-1);
    return true;
}

bool mochi_blocking_begin(void) {
    mochi_thread *self = scheduler_self();
    if (self->is_blocking) return true;
    self->is_blocking = true;
    MOCHI_HOLD(scheduler.lock);
    scheduler.blocked++;
    scheduler_stop_running();
    return false;
}

void mochi_blocking_end(const bool *was_blocking) {
    if (*was_blocking) return;
    scheduler_self()->is_blocking = false;
    MOCHI_HOLD(scheduler.lock);
    scheduler.blocked--;
    scheduler_add_running(1);
}

mochi_thread *mochi_prepare_to_wait(void) {
    mochi_thread *self = scheduler_self();
    MOCHI_POKE(self->state, THREAD_WAITING);
    return self;
}

void mochi_join(mochi_chain *waiters) {
    mochi_thread *self = mochi_prepare_to_wait();
    mochi_chain_add(waiters, &self->as_waiter, self);
    self->joined = waiters;
}

void mochi_leave(mochi_chain *waiters) { mochi_chain_remove(waiters, &scheduler_self()->as_waiter); }

bool mochi_is_still_waiting(void) {
    return __atomic_load_n(&scheduler_self()->as_waiter.member, __ATOMIC_ACQUIRE) && mochi_prepare_to_wait();
}

static bool scheduler_change(mochi_thread *thread, uint32_t *from, uint32_t to) {
    return __atomic_compare_exchange_n(&thread->state, from, to, false, __ATOMIC_ACQ_REL, __ATOMIC_ACQUIRE);
}

void mochi_wake(mochi_thread *thread) {
    uint32_t state = THREAD_WAITING;
    if (!thread || scheduler_change(thread, &state, THREAD_AWAKE) || state != THREAD_ASLEEP) return;
    mochi_lock_take(&scheduler.lock);
    if (MOCHI_PEEK(thread->state) == THREAD_ASLEEP) scheduler_rouse(thread);
    mochi_lock_give(&scheduler.lock);
    mochi_os_wake(&thread->state);
}

static bool scheduler_fall_asleep(mochi_thread *self, mochi_waiting waiting) {
    MOCHI_HOLD(scheduler.lock);
    if (!scheduler_change(self, &(uint32_t){THREAD_WAITING}, THREAD_ASLEEP)) return false;
    self->waiting = waiting;
    self->is_stalled = false;
    mochi_chain_add(&scheduler.sleepers, &self->link, self);
    scheduler.asleep++;
    scheduler.timed += waiting.has_deadline;
    scheduler_stop_running();
    return true;
}

bool mochi_wait(mochi_waiting waiting) {
    mochi_thread *self = scheduler_self();
    for (int spin = 0; spin < SCHEDULER_SPINS && MOCHI_PEEK(scheduler.running) > 0 && scheduler_may_spin(); spin++) {
        if (MOCHI_PEEK(self->state) == THREAD_AWAKE) return true;
        mochi_os_relax();
    }
    if (!scheduler_fall_asleep(self, waiting)) return true;
    while (__atomic_load_n(&self->state, __ATOMIC_ACQUIRE) == THREAD_ASLEEP) {
        mochi_dur left = waiting.has_deadline ? waiting.deadline - mochi_os_steady_time() : -1;
        if (waiting.has_deadline && left <= 0)
            mochi_wake(self);
        else
            mochi_wait_on(&self->state, THREAD_ASLEEP, left);
    }
    return !self->is_stalled;
}

static bool scheduler_waits_alike(const mochi_link *a, const mochi_link *b) {
    const mochi_waiting *left = &((mochi_thread *)a->member)->waiting, *right = &((mochi_thread *)b->member)->waiting;
    return left->site == right->site && strcmp(left->what, right->what) == 0;
}

// A line for each place, in the order of the source.
static void scheduler_describe_sleepers(mochi_buffer *message) {
    MOCHI_HOLD(scheduler.lock);
    for (int64_t shown = -1;;) {
        const mochi_link *next = NULL;
        int64_t next_place = INT64_MAX;
        for (const mochi_link *link = scheduler.sleepers.first; link; link = link->next) {
            mochi_site site = ((mochi_thread *)link->member)->waiting.site;
            int64_t place = (int64_t)mochi_place_of(site).line << 32 | site;
            if (place > shown && place < next_place) next = link, next_place = place;
        }
        if (!next) break;
        shown = next_place;
        int count = 0;
        for (const mochi_link *link = scheduler.sleepers.first; link; link = link->next)
            count += scheduler_waits_alike(link, next);
        const mochi_waiting *waiting = &((mochi_thread *)next->member)->waiting;
        mochi_place place = mochi_place_of(waiting->site);
        mochi_buffer_add_format(message, "\n  %d %s %s at %s:%lu", count, count == 1 ? "task waits" : "tasks wait",
                                waiting->what, place.file ? place.file : "?", place.line);
    }
    if (scheduler.queued)
        mochi_buffer_add_format(message, "\n  %d more cannot start, since each task that waits needs a thread",
                                scheduler.queued);
}

void mochi_raise_deadlock(mochi_waiting waiting) {
    mochi_buffer message = {0};
    mochi_buffer_add_format(&message, "deadlock: the top level waits %s, and nothing can wake it", waiting.what);
    scheduler_describe_sleepers(&message);
    mochi_add_unawaited_errors(&message);
    mochi_raise_buffer(waiting.site, MOCHI_ERR_DEADLOCK, &message);
}

bool mochi_wait_for_quiet(void) {
    mochi_waiting waiting = {.what = "for its tasks"};
    do mochi_prepare_to_wait();
    while (mochi_wait(waiting));
    mochi_lock_take(&scheduler.lock);
    bool has_sleepers = scheduler.asleep, has_jobs = scheduler.queued;
    mochi_lock_give(&scheduler.lock);
    if (has_jobs) mochi_raise_deadlock(waiting);
    return !has_sleepers;
}

bool mochi_tasks_forget(void) {
    bool had_sleepers = scheduler.asleep;
    for (mochi_thread *lost; (lost = mochi_chain_take(&scheduler.sleepers));) {
        lost->state = THREAD_IDLE; // which nothing wakes
        mochi_chain_remove(lost->joined, &lost->as_waiter);
    }
    memset(&scheduler, 0, sizeof scheduler);
    return had_sleepers;
}
