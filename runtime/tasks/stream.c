// A stream gives each value to all its subscriptions, each of which is a channel of its own.
#include "../collections/lists.h"
#include "../core/errors.h"
#include "../core/handle.h"
#include "../core/values.h"
#include "channel.h"

// The stream and the subscription each hold a count of the channel. So the stream does not keep a subscription alive,
// and one that nobody can read any more closes its channel and holds nobody back.
typedef struct {
    mochi_closure channel;
    bool may_drop;
} Outlet;

typedef struct {
    mochi_lock lock;
    bool is_closed;
    const mochi_type *type;
    mochi_int capacity;
    mochi_buffer outlets;
} Stream;

#define STREAM_EACH_OUTLET(outlet, buffer)                                                                             \
    for (Outlet *outlet = (Outlet *)(buffer).bytes; (buffer).size && (char *)outlet < (buffer).bytes + (buffer).size;  \
         outlet++)

static void stream_release_outlets(mochi_buffer *outlets) {
    STREAM_EACH_OUTLET(outlet, *outlets) MOCHI_ENV_RELEASE(outlet->channel.env);
    mochi_buffer_free(outlets);
}

static void stream_destroy(void *content) { stream_release_outlets(&((Stream *)content)->outlets); }

static void stream_unsubscribe(void *content) {
    mochi_closure channel = *(mochi_closure *)content;
    mochi_channel_close(mochi_channel_of(channel));
    MOCHI_ENV_RELEASE(channel.env);
}

mochi_channel *mochi_subscription_channel(mochi_closure handle) {
    const mochi_closure *channel = mochi_handle_content(handle, stream_unsubscribe);
    return channel ? mochi_channel_of(*channel) : NULL;
}

mochi_closure mochi_task_stream(const mochi_type *type, mochi_int capacity, mochi_site site) {
    if (capacity < 0) return mochi_task_channel(type, capacity, site);
    mochi_closure handle = mochi_handle_new(sizeof(Stream), stream_destroy);
    *(Stream *)mochi_handle_content(handle, stream_destroy) = (Stream){.type = type, .capacity = capacity};
    return handle;
}

static Stream *stream_checked(const mochi_type *type, mochi_closure handle, mochi_site site) {
    Stream *stream = mochi_handle_content(handle, stream_destroy);
    if (stream && mochi_same_type(stream->type, type)) return stream;
    mochi_raise_format(site, MOCHI_ERR_TYPE, "this is not a stream of %s from `make_stream`", type->name);
    return NULL;
}

static bool stream_is_abandoned(const Outlet *outlet) { return MOCHI_COUNT(outlet->channel.env) == MOCHI_SHARED + 1; }

// With the lock.
static void stream_prune(Stream *stream) {
    size_t kept = 0;
    STREAM_EACH_OUTLET(outlet, stream->outlets) {
        if (stream_is_abandoned(outlet))
            MOCHI_ENV_RELEASE(outlet->channel.env);
        else
            ((Outlet *)stream->outlets.bytes)[kept++] = *outlet;
    }
    stream->outlets.size = kept * sizeof(Outlet);
}

mochi_closure mochi_task_subscribe(const mochi_type *type, mochi_closure handle, mochi_int limit, mochi_site site) {
    Stream *stream = stream_checked(type, handle, site);
    if (!stream) return (mochi_closure){0};
    Outlet outlet = {mochi_task_channel(type, limit ? limit : stream->capacity, site), limit != 0};
    outlet.channel.env->count = MOCHI_SHARED + 2;
    mochi_closure subscription = mochi_handle_new(sizeof outlet.channel, stream_unsubscribe);
    *(mochi_closure *)mochi_handle_content(subscription, stream_unsubscribe) = outlet.channel;
    MOCHI_HOLD(stream->lock);
    mochi_channel_of(outlet.channel)->is_closed = stream->is_closed;
    if (stream->outlets.size + sizeof outlet >= stream->outlets.capacity) stream_prune(stream);
    mochi_buffer_add(&stream->outlets, &outlet, sizeof outlet);
    return subscription;
}

// Sending may wait, so it goes by a copy of the outlets, without the lock.
static bool stream_copy_outlets(Stream *stream, mochi_buffer *outlets) {
    MOCHI_HOLD(stream->lock);
    stream_prune(stream);
    mochi_buffer_add(outlets, stream->outlets.bytes, stream->outlets.size);
    STREAM_EACH_OUTLET(outlet, *outlets) MOCHI_RETAIN(outlet->channel.env);
    return !stream->is_closed;
}

void mochi_task_emit(const mochi_type *type, mochi_closure handle, const void *value, mochi_site site) {
    Stream *stream = stream_checked(type, handle, site);
    mochi_buffer outlets = {0};
    if (stream && !stream_copy_outlets(stream, &outlets))
        mochi_raise_format(site, MOCHI_ERR_INDEX, "cannot emit: the stream is closed");
    if (outlets.size) mochi_share(type, value);
    STREAM_EACH_OUTLET(outlet, outlets) {
        if (mochi_pending) break;
        mochi_retain(type, value);
        mochi_channel_send(mochi_channel_of(outlet->channel), value, outlet->may_drop, site);
    }
    stream_release_outlets(&outlets);
}

bool mochi_stream_close(mochi_closure handle) {
    Stream *stream = mochi_handle_content(handle, stream_destroy);
    if (!stream) {
        mochi_channel *channel = mochi_subscription_channel(handle);
        if (channel) mochi_channel_close(channel);
        return channel;
    }
    MOCHI_HOLD(stream->lock);
    stream->is_closed = true;
    STREAM_EACH_OUTLET(outlet, stream->outlets) mochi_channel_close(mochi_channel_of(outlet->channel));
    return true;
}
