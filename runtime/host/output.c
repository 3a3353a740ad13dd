// Standard output and standard error.
#include "../core/buffer.h"
#include "../core/process.h"
#include "../numbers/number_text.h"
#include "../text/format.h"
#include "streams.h"

#include <errno.h>
#include <poll.h>
#include <string.h>
#include <unistd.h>

enum { OUTPUT_BLOCK_SIZE = 32 << 10 };

mochi_buffer mochi_output;

bool mochi_should_retry(int descriptor, short events) {
    if (errno != EAGAIN) return errno == EINTR;
    return poll(&(struct pollfd){.fd = descriptor, .events = events}, 1, -1) >= 0 || errno == EINTR;
}

bool mochi_write_all(int descriptor, const char *bytes, size_t size) {
    while (size) {
        ssize_t written = write(descriptor, bytes, size);
        if (written < 0 && !mochi_should_retry(descriptor, POLLOUT)) return false;
        if (written < 0) continue;
        bytes += written;
        size -= (size_t)written;
    }
    return true;
}

// There is nowhere to report a failure.
void mochi_write_error(const char *text) { mochi_write_all(STDERR_FILENO, text, strlen(text)); }

void mochi_output_flush(void) {
    size_t size = mochi_output.size;
    mochi_output.size = 0;
    if (mochi_write_all(STDOUT_FILENO, mochi_output.bytes, size)) return;
    if (errno == EPIPE) mochi_exit(MOCHI_STATUS_FAILED); // the reader has had enough, as `head` does
    const char *reason = strerror(errno);
    mochi_write_error("error: cannot write to standard output: ");
    mochi_write_error(reason);
    mochi_write_error("\n");
    mochi_exit(MOCHI_STATUS_FAILED);
}

void mochi_output_written(void) {
    static size_t threshold;
    if (mochi_output.size < threshold) return;
    if (!threshold) threshold = isatty(STDOUT_FILENO) ? 1 : OUTPUT_BLOCK_SIZE;
    if (mochi_output.size >= threshold) mochi_output_flush();
}

static void output_end_argument(mochi_int after) {
    mochi_buffer_add_char(&mochi_output, (char)after);
    if (after == '\n') mochi_output_written();
}

void mochi_print_int(mochi_int value, mochi_int after) {
    mochi_format_int(&mochi_output, value);
    output_end_argument(after);
}

void mochi_print_float(double value, mochi_int after) {
    mochi_format_float(&mochi_output, value);
    output_end_argument(after);
}

void mochi_print_str(mochi_str value, mochi_int after) {
    mochi_buffer_add_str(&mochi_output, value);
    output_end_argument(after);
}

void mochi_print_value(const mochi_type *type, const void *value, mochi_int after) {
    mochi_format_value(&mochi_output, type, value, MOCHI_STYLE_PRINT);
    output_end_argument(after);
}

void mochi_eprint_value(const mochi_type *type, const void *value, mochi_int after) {
    static mochi_buffer line;
    mochi_format_value(&line, type, value, MOCHI_STYLE_PRINT);
    mochi_buffer_add_char(&line, (char)after);
    if (after != '\n') return;
    mochi_output_flush();
    mochi_write_all(STDERR_FILENO, line.bytes, line.size);
    mochi_buffer_free(&line);
}
