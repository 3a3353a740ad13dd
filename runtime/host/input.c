// Standard input.
#include "../core/buffer.h"
#include "streams.h"

#include <errno.h>
#include <poll.h>
#include <string.h>
#include <unistd.h>

enum { INPUT_BLOCK_SIZE = 64 << 10 };

static mochi_buffer input_bytes;
static size_t input_consumed;
static bool input_is_exhausted;

mochi_int mochi_read_block(int descriptor, mochi_buffer *buffer) {
    ssize_t size;
    do size = read(descriptor, mochi_buffer_room(buffer, INPUT_BLOCK_SIZE), INPUT_BLOCK_SIZE);
    while (size < 0 && mochi_should_retry(descriptor, POLLIN));
    if (size > 0) buffer->size += (size_t)size;
    return size;
}

static size_t input_available(void) { return input_bytes.size - input_consumed; }

// False on failure. Output is flushed first, so that a prompt shows before the wait for its answer.
static bool input_fill(void) {
    mochi_output_flush();
    if (input_consumed) {
        memmove(input_bytes.bytes, input_bytes.bytes + input_consumed, input_available());
        input_bytes.size -= input_consumed;
        input_consumed = 0;
    }
    mochi_int size = mochi_read_block(STDIN_FILENO, &input_bytes);
    input_is_exhausted = size == 0;
    return size >= 0;
}

static bool input_fill_or_raise(mochi_site site) {
    if (input_is_exhausted) return false;
    if (input_fill()) return !input_is_exhausted;
    mochi_raise_format(site, MOCHI_ERR_FETCH, "cannot read standard input: %s", strerror(errno));
    return false;
}

mochi_str mochi_input(mochi_site site) {
    size_t size = 0;
    const char *end = NULL;
    while (!end && (size < input_available() || input_fill_or_raise(site))) {
        const char *start = input_bytes.bytes + input_consumed;
        end = memchr(start + size, '\n', input_available() - size);
        size = end ? (size_t)(end - start) : input_available();
    }
    if (mochi_pending || (!end && !size)) return MOCHI_EMPTY_STR;
    const char *line = input_bytes.bytes + input_consumed;
    input_consumed += size + (end != NULL);
    return mochi_str_from_bytes(line, size - (size && line[size - 1] == '\r'));
}

bool mochi_input_read_some(mochi_buffer *buffer) {
    if (!input_available() && !input_is_exhausted && !input_fill()) return false;
    if (input_available()) mochi_buffer_add(buffer, input_bytes.bytes + input_consumed, input_available());
    input_consumed = input_bytes.size;
    return true;
}
