// The primitives that stdlib/prelude/tasks.mochi declares. A program that includes this gets the runtime with tasks.
//
// Futures, channels, streams and subscriptions are handles (see core/handle.h). Each remembers the type of its values,
// so that one which a conversion has given another type is error -3.
#ifndef MOCHI_TASKS_H
#define MOCHI_TASKS_H

#include "mochi/errors.h"
#include "mochi/list.h"
#include "mochi/type.h"

// `moved` runs as a task, and ends by calling one of the next two.
mochi_closure mochi_task_start(const mochi_type *result, mochi_closure moved, mochi_site site);
void mochi_task_succeed(const mochi_type *type, const void *moved);
void mochi_task_fail(mochi_error *error);
void mochi_task_await(const mochi_type *type, mochi_closure handle, void *result, mochi_site site);
mochi_int mochi_task_processors(void);

// Makes the value of a top-level `let` fit for every task to read.
void mochi_task_publish(const mochi_type *type, const void *value);

mochi_closure mochi_task_channel(const mochi_type *type, mochi_int capacity, mochi_site site);
void mochi_task_send(const mochi_type *type, mochi_closure handle, const void *moved, mochi_site site);
void mochi_task_close(mochi_closure handle, mochi_site site); // a channel or a stream

// These wait for a value, for at most `limit` unless that is negative. They give the position of the channel that had
// one, which mochi_task_received must take next; or else one of these. A subscription serves as a channel.
enum { MOCHI_ALL_CLOSED = -1, MOCHI_TIMED_OUT = -2 };
mochi_int mochi_task_receive(const mochi_type *type, mochi_closure handle, mochi_dur limit, mochi_site site);
mochi_int mochi_task_receive_any(const mochi_type *type, mochi_list *handles, mochi_dur limit, mochi_site site);
void mochi_task_received(const mochi_type *type, void *result);

mochi_closure mochi_task_stream(const mochi_type *type, mochi_int capacity, mochi_site site);
// With a limit of 0 the subscription has the stream's capacity, and holds back whoever emits when it is full.
mochi_closure mochi_task_subscribe(const mochi_type *type, mochi_closure handle, mochi_int limit, mochi_site site);
void mochi_task_emit(const mochi_type *type, mochi_closure handle, const void *value, mochi_site site);

#endif
