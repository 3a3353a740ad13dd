#include "channel.h"
#include "../core/errors.h"
#include "../core/handle.h"
#include "../core/memory.h"
#include "../core/values.h"
#include "depot.h"

#include <string.h>

enum { CHANNEL_FIRST_ROOM = 4 };

static char *channel_slot(const mochi_channel *channel, mochi_int index) {
    return channel->ring + ((channel->first + index) & (channel->room - 1)) * channel->type->size;
}

static void channel_free_ring(mochi_channel *channel) {
    if (channel->ring) mochi_free(channel->ring, (size_t)channel->room * channel->type->size);
}

static void channel_destroy(void *content) {
    mochi_channel *channel = content;
    for (mochi_int i = 0; i < channel->length; i++) mochi_release(channel->type, channel_slot(channel, i));
    channel_free_ring(channel);
}

mochi_channel *mochi_channel_of(mochi_closure handle) { return mochi_handle_content(handle, channel_destroy); }

mochi_closure mochi_task_channel(const mochi_type *type, mochi_int capacity, mochi_site site) {
    if (capacity < 0) {
        mochi_raise_format(site, MOCHI_ERR_TYPE, "a capacity cannot be %lld", (long long)capacity);
        return (mochi_closure){0};
    }
    mochi_closure handle = mochi_handle_new(sizeof(mochi_channel), channel_destroy);
    *mochi_channel_of(handle) = (mochi_channel){.type = type, .capacity = capacity};
    return handle;
}

static void channel_grow(mochi_channel *channel) {
    mochi_int room = channel->room ? 2 * channel->room : CHANNEL_FIRST_ROOM;
    size_t size = channel->type->size;
    char *ring = mochi_alloc(mochi_array_size(0, room, size));
    for (mochi_int i = 0; i < channel->length; i++) memcpy(ring + i * size, channel_slot(channel, i), size);
    channel_free_ring(channel);
    channel->ring = ring;
    channel->room = room;
    channel->first = 0;
}

// Whoever gives back the lock wakes a receiver, if one can go on. That one does the same in its turn, so a waking is
// passed on even when it was not used. Each value that has gone lets one sender go on.
static void channel_unlock(mochi_channel *channel, bool has_taken) {
    mochi_thread *receiver = channel->length || channel->is_closed ? mochi_chain_take(&channel->receivers) : NULL;
    mochi_thread *sender = has_taken ? mochi_chain_take(&channel->senders) : NULL;
    mochi_lock_give(&channel->lock);
    if (receiver) mochi_wake(receiver);
    if (sender) mochi_wake(sender);
}

// It gives back the lock. A top level that nothing can wake takes its value back, if no other has come behind it.
static void channel_wait_for_room(mochi_channel *channel, mochi_site site) {
    mochi_waiting waiting = {.what = "to send", .site = site};
    mochi_int end = channel->first + channel->length, room = channel->room;
    bool may_go_on = true;
    for (mochi_join(&channel->senders); may_go_on && mochi_is_still_waiting(); mochi_lock_take(&channel->lock)) {
        channel_unlock(channel, false);
        may_go_on = mochi_wait(waiting);
        if (!mochi_is_still_waiting()) return;
    }
    mochi_leave(&channel->senders);
    if (!may_go_on && room == channel->room && end == channel->first + channel->length)
        mochi_release(channel->type, channel_slot(channel, --channel->length));
    channel_unlock(channel, false);
    if (!may_go_on) mochi_raise_deadlock(waiting);
}

bool mochi_channel_send(mochi_channel *channel, const void *value, bool may_drop, mochi_site site) {
    mochi_lock_take(&channel->lock);
    bool is_sent = !channel->is_closed && (!may_drop || channel->length < channel->capacity);
    if (is_sent) {
        if (channel->length == channel->room) channel_grow(channel);
        mochi_move(channel_slot(channel, channel->length++), value, channel->type->size);
    }
    if (is_sent && channel->length > channel->capacity)
        channel_wait_for_room(channel, site);
    else
        channel_unlock(channel, false);
    if (!is_sent) mochi_release(channel->type, value);
    return is_sent;
}

static mochi_channel *channel_checked(const mochi_type *type, mochi_closure handle, mochi_site site) {
    mochi_channel *channel = mochi_channel_of(handle);
    if (!channel) channel = mochi_subscription_channel(handle);
    if (channel && mochi_same_type(channel->type, type)) return channel;
    if (channel)
        mochi_raise_format(site, MOCHI_ERR_TYPE, "this is a channel of %s, not of %s", channel->type->name, type->name);
    else
        mochi_raise_format(site, MOCHI_ERR_TYPE, "this channel was never made: give it a value with `make_chan`");
    return NULL;
}

void mochi_task_send(const mochi_type *type, mochi_closure handle, const void *moved, mochi_site site) {
    mochi_channel *channel = channel_checked(type, handle, site);
    if (!channel) {
        mochi_release(type, moved);
        return;
    }
    mochi_share_to_move(type, moved);
    if (!mochi_channel_send(channel, moved, false, site))
        mochi_raise_format(site, MOCHI_ERR_INDEX, "cannot send: the channel is closed");
}

void mochi_channel_close(mochi_channel *channel) {
    mochi_lock_take(&channel->lock);
    channel->is_closed = true;
    while (channel->senders.first) mochi_wake(mochi_chain_take(&channel->senders));
    channel_unlock(channel, false);
}

void mochi_task_close(mochi_closure handle, mochi_site site) {
    mochi_channel *channel = mochi_channel_of(handle);
    if (channel)
        mochi_channel_close(channel);
    else if (!mochi_stream_close(handle))
        mochi_raise_format(site, MOCHI_ERR_TYPE, "cannot close what was never made");
}

// With the lock, of a channel that has a value.
static void channel_take(mochi_channel *channel) {
    size_t size = channel->type->size;
    mochi_move(mochi_buffer_room(&mochi_task.received, size), channel_slot(channel, 0), size);
    channel->first++;
    channel->length--;
}

void mochi_task_received(const mochi_type *type, void *result) {
    mochi_move(result, mochi_task.received.bytes, type->size);
    mochi_depot_give_if_wanted();
}

static mochi_waiting channel_waiting(mochi_dur limit, mochi_site site) {
    mochi_waiting waiting = {.what = "to receive", .site = site, .has_deadline = limit >= 0};
    if (waiting.has_deadline && __builtin_add_overflow(mochi_os_steady_time(), limit, &waiting.deadline))
        waiting.deadline = INT64_MAX;
    return waiting;
}

static bool channel_has_time(mochi_waiting waiting) {
    return !waiting.has_deadline || mochi_os_steady_time() < waiting.deadline;
}

mochi_int mochi_task_receive(const mochi_type *type, mochi_closure handle, mochi_dur limit, mochi_site site) {
    mochi_channel *channel = channel_checked(type, handle, site);
    if (!channel) return MOCHI_ALL_CLOSED;
    mochi_waiting waiting = channel_waiting(limit, site);
    bool may_go_on = true;
    mochi_lock_take(&channel->lock);
    while (may_go_on && !channel->length && !channel->is_closed && channel_has_time(waiting)) {
        mochi_join(&channel->receivers);
        channel_unlock(channel, false);
        may_go_on = mochi_wait(waiting);
        mochi_lock_take(&channel->lock);
        mochi_leave(&channel->receivers);
    }
    mochi_int outcome = channel->length ? 0 : channel->is_closed ? MOCHI_ALL_CLOSED : MOCHI_TIMED_OUT;
    if (channel->length) channel_take(channel);
    channel_unlock(channel, outcome == 0);
    if (!may_go_on) mochi_raise_deadlock(waiting);
    return outcome;
}

typedef struct {
    mochi_channel *channel;
    mochi_link link;
} ChannelSource;

// Takes a value, or else leaves this thread among the receivers of each open channel. Each time it starts at another
// channel, so that a busy one does not starve the rest.
static mochi_int channel_try_each(ChannelSource *sources, mochi_int count) {
    mochi_thread *self = mochi_prepare_to_wait();
    mochi_int outcome = MOCHI_ALL_CLOSED, turn = mochi_task.turn++;
    for (mochi_int i = 0; i < count && outcome < 0; i++) {
        ChannelSource *source = &sources[(turn + i) % count];
        mochi_lock_take(&source->channel->lock);
        if (source->channel->length) {
            channel_take(source->channel);
            outcome = source - sources;
        } else if (!source->channel->is_closed) {
            mochi_chain_add(&source->channel->receivers, &source->link, self);
            outcome = MOCHI_TIMED_OUT;
        }
        channel_unlock(source->channel, outcome >= 0);
    }
    return outcome;
}

static void channel_leave_each(ChannelSource *sources, mochi_int count) {
    for (ChannelSource *source = sources; source < sources + count; source++) {
        mochi_lock_take(&source->channel->lock);
        mochi_chain_remove(&source->channel->receivers, &source->link);
        channel_unlock(source->channel, false);
    }
}

mochi_int mochi_task_receive_any(const mochi_type *type, mochi_list *handles, mochi_dur limit, mochi_site site) {
    mochi_int count = handles->length, outcome = MOCHI_ALL_CLOSED;
    size_t size = mochi_array_size(0, count, sizeof(ChannelSource));
    ChannelSource *sources = mochi_alloc(size);
    for (mochi_int i = 0; i < count && !mochi_pending; i++)
        sources[i] = (ChannelSource){.channel = channel_checked(type, MOCHI_ITEMS(mochi_closure, handles)[i], site)};
    mochi_waiting waiting = channel_waiting(limit, site);
    for (bool waits = !mochi_pending; waits;) {
        outcome = channel_try_each(sources, count);
        waits = outcome == MOCHI_TIMED_OUT && channel_has_time(waiting);
        bool is_stalled = waits && !mochi_wait(waiting);
        channel_leave_each(sources, count);
        if (is_stalled) mochi_raise_deadlock(waiting);
        waits &= !is_stalled;
    }
    mochi_free(sources, size);
    return outcome;
}
