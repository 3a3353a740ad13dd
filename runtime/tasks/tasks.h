// tasks/ runs tasks on every processor, and carries values between them. Only programs that use it have it.
//
// A task runs on a thread from its start to its end (scheduler.c). Counts stay plain for what one task owns: a value
// that crosses to another either moves whole, or is marked as shared first (share.c). The compiler has made sure that
// nothing which can change is reached by two.
#ifndef MOCHI_TASKS_TASKS_H
#define MOCHI_TASKS_TASKS_H

#include "../core/state.h"
#include "mochi/tasks.h"

// Waits until every task has ended or waits for ever, and is true if all have ended. An error that nobody awaited ends
// the program.
bool mochi_tasks_finish(void);
// In a copy of the process, which has no threads. Is true if tasks were lost with them.
bool mochi_tasks_forget(void);
void mochi_add_unawaited_errors(mochi_buffer *message);

typedef enum {
    MOCHI_SHARE_MOVE,   // an object with one owner stays as it is, and changes hands
    MOCHI_SHARE_MARK,   // it is counted atomically from now on
    MOCHI_SHARE_FREEZE, // it becomes static, and is never counted or freed again
} mochi_share_mode;

typedef struct mochi_sharing {
    mochi_share_mode mode;
    int depth;
    mochi_buffer *waiting;
} mochi_sharing;

// The caller owns `value`. A move leaves alone what has no other owner, so the caller must not touch it again.
void mochi_share(const mochi_type *type, const void *value);
void mochi_share_to_move(const mochi_type *type, const void *value);
void mochi_share_closure_to_move(mochi_closure closure);

// What a task has in mochi_task, apart from the thread that it runs on.
typedef struct {
    __typeof__(mochi_task.errors) errors;
    __typeof__(mochi_task.events) events;
    __typeof__(mochi_task.random) random;
    mochi_error *pending;
    mochi_buffer output, pinned;
    mochi_c_callback *callbacks;
    struct mochi_future *future;
} mochi_task_context;
void mochi_swap_context(mochi_task_context *context);

void mochi_wait_on(uint32_t *word, uint32_t value, mochi_dur limit); // as mochi_os_wait, for a task
void mochi_pause(mochi_dur duration);

void mochi_output_hand_over(void); // all of this task's, when it ends
void mochi_run_silently(void (*run)(void));

#endif
