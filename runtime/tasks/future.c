// A task, and the future that keeps its outcome.
#include "../core/errors.h"
#include "../core/handle.h"
#include "../core/values.h"
#include "../host/streams.h"
#include "depot.h"
#include "mochi/limits.h"
#include "scheduler.h"

#include <string.h>

typedef struct mochi_future {
    mochi_job job;
    mochi_env *handle; // the task holds a count until it ends, and `failures` until its error is awaited
    mochi_closure work;
    mochi_site site;
    bool is_seeded, is_done;
    uint64_t seed;
    mochi_lock lock;
    mochi_chain waiters;
    mochi_link failure;
    mochi_error *error;
    const mochi_type *type;
    uint64_t value[];
} Future;

static struct {
    mochi_lock lock;
    mochi_chain futures;
} failures;

static void future_close(void *content) {
    Future *future = content;
    MOCHI_ERROR_RELEASE(future->error);
    mochi_release(future->type, future->value);
}

void mochi_task_succeed(const mochi_type *type, const void *moved) {
    mochi_share(type, memcpy(mochi_task.future->value, moved, type->size));
}

void mochi_task_fail(mochi_error *error) {
    Future *future = mochi_task.future;
    MOCHI_RETAIN(error);
    future->error = error;
    mochi_share(&mochi_error__type, &error);
    MOCHI_RETAIN(future->handle);
    MOCHI_HOLD(failures.lock);
    mochi_chain_add(&failures.futures, &future->failure, future);
}

// What the task captured is let go before anyone learns of its end, so that the starter can change it in place again.
static void future_run(mochi_job *job) {
    Future *future = (Future *)job;
    mochi_task_context context = {.future = future, .random = {future->is_seeded, future->seed, 0}};
    mochi_swap_context(&context);
    ((void (*)(mochi_env *))future->work.code)(future->work.env);
    MOCHI_ENV_RELEASE(future->work.env);
    mochi_output_hand_over();
    mochi_swap_context(&context);
    mochi_buffer_free(&context.errors.handled);
    mochi_buffer_free(&context.pinned);

    mochi_lock_take(&future->lock);
    __atomic_store_n(&future->is_done, true, __ATOMIC_RELEASE);
    while (future->waiters.first) mochi_wake(mochi_chain_take(&future->waiters));
    mochi_lock_give(&future->lock);
    mochi_env *handle = future->handle;
    MOCHI_ENV_RELEASE(handle);
}

// A task's random numbers follow from its starter's seed, and leave the starter's own as they would have been.
mochi_closure mochi_task_start(const mochi_type *result, mochi_closure moved, mochi_site site) {

    mochi_closure handle = mochi_handle_new(sizeof(Future) + result->size, future_close);
    handle.env->count = MOCHI_SHARED + 2;
    Future *future = mochi_handle_content(handle, future_close);
    *future = (Future){.job.run = future_run, .handle = handle.env, .work = moved, .site = site, .type = result};
    future->is_seeded = mochi_task.random.is_seeded;
    future->seed = mochi_hash_mix(mochi_task.random.counter, ++mochi_task.random.tasks_started);
    mochi_share_closure_to_move(moved);
    mochi_schedule(&future->job);
    return handle;
}

static bool future_is_done(const Future *future) { return __atomic_load_n(&future->is_done, __ATOMIC_ACQUIRE); }

// A task that waits for one which has not begun runs it itself. The top level must stay free to report a deadlock.
static bool future_wait(Future *future, mochi_site site) {
    if (mochi_task.future && mochi_unschedule(&future->job)) future_run(&future->job);
    mochi_waiting waiting = {.what = "for a task", .site = site};
    bool may_go_on = true;
    mochi_lock_take(&future->lock);
    while (may_go_on && !future->is_done) {
        mochi_join(&future->waiters);
        mochi_lock_give(&future->lock);
        may_go_on = mochi_wait(waiting);
        mochi_lock_take(&future->lock);
        mochi_leave(&future->waiters);
    }
    mochi_lock_give(&future->lock);
    if (!may_go_on) mochi_raise_deadlock(waiting);
    return may_go_on;
}

static void future_raise(Future *future, mochi_site site) {
    mochi_lock_take(&failures.lock);
    mochi_env *reported = mochi_chain_remove(&failures.futures, &future->failure) ? future->handle : NULL;
    mochi_lock_give(&failures.lock);
    mochi_raise_again(future->error, site);
    MOCHI_ENV_RELEASE(reported);
}

void mochi_task_await(const mochi_type *type, mochi_closure handle, void *result, mochi_site site) {
    Future *future = mochi_handle_content(handle, future_close);
    if (!future || !mochi_same_type(future->type, type)) {
        mochi_raise_format(site, MOCHI_ERR_TYPE, "this is not the future of a task that gives %s", type->name);
        return;
    }
    if (!future_is_done(future) && !future_wait(future, site)) return;
    mochi_depot_give_if_wanted();
    if (future->error)
        future_raise(future, site);
    else
        mochi_copy(type, result, future->value);
}

void mochi_add_unawaited_errors(mochi_buffer *message) {
    MOCHI_HOLD(failures.lock);
    int count = 0;
    for (const mochi_link *link = failures.futures.first; link; link = link->next) {
        const Future *future = link->member;
        if (++count > MOCHI_LIMIT_SHOWN_CAUSES) continue;
        mochi_place start = mochi_place_of(future->site), end = mochi_place_of(future->error->site);
        mochi_buffer_add_format(message, "\n  the task from %s:%lu failed", start.file ? start.file : "?", start.line);
        if (end.file) mochi_buffer_add_format(message, " at %s:%lu", end.file, end.line);
        mochi_buffer_add_text(message, ": ");
        mochi_buffer_add_str(message, future->error->message);
    }
    if (count > MOCHI_LIMIT_SHOWN_CAUSES)
        mochi_buffer_add_format(message, "\n  ... %d more", count - MOCHI_LIMIT_SHOWN_CAUSES);
}

bool mochi_tasks_finish(void) {
    bool have_all_ended = mochi_wait_for_quiet();
    if (!failures.futures.first) return have_all_ended;
    const mochi_error *first = ((Future *)failures.futures.first->member)->error;
    mochi_buffer message = {0};
    mochi_buffer_add_text(&message, "a task failed, and nothing awaited it");
    mochi_add_unawaited_errors(&message);
    mochi_raise_buffer(first->site, first->code, &message);
    return false;
}
