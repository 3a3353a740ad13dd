// Standard output and standard error.
#include "../core/buffer.h"
#include "../core/process.h"
#include "../core/state.h"
#include "../numbers/number_text.h"
#include "../os/os.h"
#include "../text/format.h"
#include "streams.h"

#if MOCHI_GUEST
#include "../guest/guest.h"
#endif

#include <errno.h>
#include <string.h>

// There is nowhere to report a failure.
void mochi_write_error(const char *text) { mochi_os_write_all(MOCHI_OS_STDERR, text, strlen(text)); }

void mochi_output_fail(void) {
#if MOCHI_GUEST
    mochi_guest_abandon("cannot write to standard output: %s", strerror(errno));
#else
    if (errno == EPIPE) mochi_exit(MOCHI_STATUS_FAILED); // the reader has had enough, as `head` does
    const char *reason = strerror(errno);
    mochi_write_error("error: cannot write to standard output: ");
    mochi_write_error(reason);
    mochi_write_error("\n");
    mochi_exit(MOCHI_STATUS_FAILED);
#endif
}

// tasks/output.c has its own.
#if !MOCHI_TASKS
void mochi_output_flush(void) {
    size_t size = mochi_task.output.size;
    mochi_task.is_output_busy = true;
    bool is_written = mochi_os_write_all(MOCHI_OS_STDOUT, mochi_task.output.bytes, size);
    mochi_task.output.size = 0;
    __atomic_signal_fence(__ATOMIC_SEQ_CST);
    mochi_task.is_output_busy = false;
#if !MOCHI_GUEST
    mochi_os_obey_stop();
#endif
    if (!is_written) mochi_output_fail();
}

void mochi_output_flush_all(void) { mochi_output_flush(); }

static bool output_flush_at_stop(void) {
    if (mochi_task.is_output_busy) return true;
    mochi_os_write_all(MOCHI_OS_STDOUT, mochi_task.output.bytes, mochi_task.output.size);
    return false;
}

static void output_start(void) {
    bool is_terminal = mochi_os_is_terminal(MOCHI_OS_STDOUT);
    mochi_task.output_threshold = is_terminal ? 1 : MOCHI_OUTPUT_BLOCK_SIZE;
#if !MOCHI_GUEST
    if (!is_terminal) mochi_os_on_stop(output_flush_at_stop);
#endif
}

void mochi_output_written(void) {
    if (mochi_task.output.size < mochi_task.output_threshold) return;
    if (!mochi_task.output_threshold) output_start();
    if (mochi_task.output.size >= mochi_task.output_threshold) mochi_output_flush();
}

#endif

void mochi_output_write(mochi_str text) {
    mochi_buffer_add_str(&mochi_task.output, text);
    mochi_output_written();
}

void mochi_output_write_bytes(mochi_list *data) {
    mochi_buffer_add(&mochi_task.output, data->items, (size_t)data->length);
    mochi_output_written();
}

void mochi_error_write(mochi_str text) {
    mochi_output_flush();
    mochi_os_write_all(MOCHI_OS_STDERR, mochi_str_bytes(&text), (size_t)MOCHI_STR_SIZE(text));
}

bool mochi_stream_is_terminal(mochi_int number) { return mochi_os_is_terminal((mochi_os_stream)number); }

static void output_end_argument(mochi_int after) {
    mochi_buffer_add_char(&mochi_task.output, (char)after);
    if (after == '\n') mochi_output_written();
}

void mochi_print_int(mochi_int value, mochi_int after) {
    mochi_format_int(&mochi_task.output, value);
    output_end_argument(after);
}

void mochi_print_float(double value, mochi_int after) {
    mochi_format_float(&mochi_task.output, value);
    output_end_argument(after);
}

void mochi_print_str(mochi_str value, mochi_int after) {
    mochi_buffer_add_str(&mochi_task.output, value);
    output_end_argument(after);
}

void mochi_print_value(const mochi_type *type, const void *value, mochi_int after) {
    mochi_format_value(&mochi_task.output, type, value, MOCHI_STYLE_PRINT);
    output_end_argument(after);
}

void mochi_eprint_value(const mochi_type *type, const void *value, mochi_int after) {
    mochi_format_value(&mochi_task.error_line, type, value, MOCHI_STYLE_PRINT);
    mochi_buffer_add_char(&mochi_task.error_line, (char)after);
    if (after != '\n') return;
    mochi_output_flush();
    mochi_os_write_all(MOCHI_OS_STDERR, mochi_task.error_line.bytes, mochi_task.error_line.size);
    mochi_buffer_free(&mochi_task.error_line);
}
