// A channel is a queue with a capacity. A sender puts its value in even when it is full, and then waits until the value
// has moved up to within the capacity. So senders keep their order, and a capacity of 0 is no special case.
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
    mochi_chain receivers, senders;
} mochi_channel;

mochi_channel *mochi_channel_of(mochi_closure handle); // or null
// Takes over the value, which must be fit to cross. It is not sent if the channel is closed, or full and `may_drop`.
bool mochi_channel_send(mochi_channel *channel, const void *value, bool may_drop, mochi_site site);
void mochi_channel_close(mochi_channel *channel);

// stream.c. The channel behind a subscription, or null; and whether the handle was a stream's or a subscription's.
mochi_channel *mochi_subscription_channel(mochi_closure handle);
bool mochi_stream_close(mochi_closure handle);

#endif
