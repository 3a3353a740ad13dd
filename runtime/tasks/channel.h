// A channel is a queue with a capacity. With a capacity of 0, a sender waits until its value has been received.
#ifndef MOCHI_TASKS_CHANNEL_H
#define MOCHI_TASKS_CHANNEL_H

#include "scheduler.h"

typedef struct {
    mochi_lock lock;
    bool is_closed;
    const mochi_type *type;
    mochi_int capacity, length;
    mochi_int first, room; // the ring grows as it is needed
    char *ring;
    uint64_t received;
    mochi_chain receivers, senders, handing; // the last for the one sender whose value has yet to be received
} mochi_channel;

typedef enum { MOCHI_SENT, MOCHI_NOT_SENT, MOCHI_SEND_FAILED } mochi_sending;

mochi_channel *mochi_channel_of(mochi_closure handle); // or null
// Takes over the value, which must be fit to cross. It is not sent if the channel is closed, or full and `may_drop`.
mochi_sending mochi_channel_send(mochi_channel *channel, const void *value, bool may_drop, mochi_site site);
void mochi_channel_close(mochi_channel *channel);

// stream.c. The channel behind a subscription, or null; and whether the handle was a stream's or a subscription's.
mochi_channel *mochi_subscription_channel(mochi_closure handle);
bool mochi_stream_close(mochi_closure handle);

#endif
