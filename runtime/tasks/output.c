// Standard output with tasks. Each gathers a line by itself, and only whole lines reach the common block.
#include "../host/streams.h"
#include "tasks.h"

#include <string.h>

static struct {
    mochi_lock lock;
    bool has_started, is_direct, is_silenced;
    size_t size;
    char bytes[MOCHI_OUTPUT_BLOCK_SIZE];
} output;

// A thread whose stack overflows while it has the lock comes back here to flush.
static MOCHI_PER_THREAD bool output_is_held;

static bool output_write_block(void) {
    size_t size = output.size;
    MOCHI_POKE(output.size, 0);
    return mochi_os_write_all(MOCHI_OS_STDOUT, output.bytes, size);
}

static bool output_flush_at_stop(void) {
    if (!mochi_lock_try(&output.lock)) return true;
    output_write_block();
    return false;
}

static bool output_add(const char *bytes, size_t size) {
    if (!size || output.is_silenced) return true;
    if (!output.has_started) {
        output.has_started = true;
#if MOCHI_GUEST
        output.is_direct = true; // a task may print after the host's last call
#else
        output.is_direct = mochi_os_is_terminal(MOCHI_OS_STDOUT);
        if (!output.is_direct) mochi_os_on_stop(output_flush_at_stop);
#endif
    }
    if (size > sizeof output.bytes - output.size || output.is_direct)
        return output_write_block() && mochi_os_write_all(MOCHI_OS_STDOUT, bytes, size);
    memcpy(output.bytes + output.size, bytes, size);
    MOCHI_POKE(output.size, output.size + size);
    return true;
}

// Passes on the first `size` bytes of this task's output.
static void output_pass_on(size_t size, bool flushes) {
    mochi_buffer *own = &mochi_task.output;
    if (!size && !(flushes && MOCHI_PEEK(output.size))) return;
    if (!output_is_held) mochi_lock_take(&output.lock);
    output_is_held = true;
    bool is_written = output_add(own->bytes, size) && (!flushes || output_write_block());
    if (size) memmove(own->bytes, own->bytes + size, own->size -= size);
    output_is_held = false;
    mochi_lock_give(&output.lock);
#if !MOCHI_GUEST
    mochi_os_obey_stop();
#endif
    if (!is_written) mochi_output_fail();
}

// A line that is longer than a block goes out in parts.
void mochi_output_written(void) {
    const mochi_buffer *own = &mochi_task.output;
    size_t size = own->size;
    while (size && own->size < MOCHI_OUTPUT_BLOCK_SIZE && own->bytes[size - 1] != '\n') size--;
    output_pass_on(size, false);
}

// The top level's unfinished line may be a prompt, or show progress.
void mochi_output_flush(void) { output_pass_on(mochi_task.future ? 0 : mochi_task.output.size, true); }
void mochi_output_flush_all(void) { output_pass_on(mochi_task.output.size, true); }

void mochi_output_hand_over(void) {
    output_pass_on(mochi_task.output.size, false);
    mochi_buffer_free(&mochi_task.output);
}

static void output_silence(bool is_silenced) {
    mochi_output_flush_all();
    MOCHI_HOLD(output.lock);
    output.is_silenced = is_silenced;
}

void mochi_run_silently(void (*run)(void)) {
    output_silence(true);
    run();
    mochi_tasks_finish();
    output_silence(false);
}
