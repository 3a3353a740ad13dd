// The order in which events reach their handlers, and the hooks that run when agents stop.
#include "../core/buffer.h"
#include "../core/process.h"
#include "../core/state.h"

#include <string.h>

static void events_call(mochi_closure closure) { ((void (*)(mochi_env *))closure.code)(closure.env); }

static void events_keep(mochi_buffer *closures, mochi_closure closure) {
    MOCHI_RETAIN(closure.env);
    mochi_buffer_add(closures, &closure, sizeof closure);
}

static void events_call_kept(const char *kept) {
    mochi_closure closure;
    memcpy(&closure, kept, sizeof closure);
    if (!mochi_pending) events_call(closure);
    MOCHI_ENV_RELEASE(closure.env);
}

void mochi_events_deliver(mochi_closure delivery, mochi_site site) {
    (void)site; // an error has the place where its handler raised it
    if (mochi_task.events.are_running) {
        events_keep(&mochi_task.events.waiting, delivery);
        return;
    }
    mochi_task.events.are_running = true;
    events_call(delivery);
    // One generation at a time, so that an endless chain of events takes constant memory.
    while (mochi_task.events.waiting.size) {
        mochi_buffer generation = mochi_task.events.waiting;
        mochi_task.events.waiting = (mochi_buffer){0};
        for (size_t at = 0; at < generation.size; at += sizeof delivery) events_call_kept(generation.bytes + at);
        mochi_buffer_free(&generation);
    }
    mochi_task.events.are_running = false;
}

static void events_stop(void) {
    while (mochi_task.events.stop_hooks.size) {
        mochi_task.events.stop_hooks.size -= sizeof(mochi_closure);
        events_call_kept(mochi_task.events.stop_hooks.bytes + mochi_task.events.stop_hooks.size);
    }
    mochi_buffer_free(&mochi_task.events.stop_hooks);
}

void mochi_events_at_stop(mochi_closure hook) {
    if (!mochi_task.events.stop_hooks.capacity) mochi_at_finish(events_stop);
    events_keep(&mochi_task.events.stop_hooks, hook);
}
