// The order in which events reach their handlers, and the hooks that run when agents stop.
#include "../core/buffer.h"
#include "../core/process.h"

#include <string.h>

// Both hold closures of type `fun(): unit`.
static mochi_buffer events_waiting, events_stop_hooks;
static bool events_are_running;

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
    if (events_are_running) {
        events_keep(&events_waiting, delivery);
        return;
    }
    events_are_running = true;
    events_call(delivery);
    // One generation at a time, so that an endless chain of events takes constant memory.
    while (events_waiting.size) {
        mochi_buffer generation = events_waiting;
        events_waiting = (mochi_buffer){0};
        for (size_t at = 0; at < generation.size; at += sizeof delivery) events_call_kept(generation.bytes + at);
        mochi_buffer_free(&generation);
    }
    events_are_running = false;
}

static void events_stop(void) {
    while (events_stop_hooks.size) {
        events_stop_hooks.size -= sizeof(mochi_closure);
        events_call_kept(events_stop_hooks.bytes + events_stop_hooks.size);
    }
    mochi_buffer_free(&events_stop_hooks);
}

void mochi_events_at_stop(mochi_closure hook) {
    if (!events_stop_hooks.capacity) mochi_at_finish(events_stop);
    events_keep(&events_stop_hooks, hook);
}
