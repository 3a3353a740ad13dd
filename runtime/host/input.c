// Standard input.
#include "../core/buffer.h"
#include "../core/state.h"
#include "../os/os.h"
#include "streams.h"

#include <errno.h>
#include <string.h>

enum { INPUT_BLOCK_SIZE = 64 << 10 };

mochi_int mochi_read_block(mochi_os_stream stream, mochi_buffer *buffer) {
    mochi_int size = mochi_os_read(stream, mochi_buffer_room(buffer, INPUT_BLOCK_SIZE), INPUT_BLOCK_SIZE);
    if (size > 0) buffer->size += (size_t)size;
    return size;
}

static size_t input_available(void) { return mochi_process.input.bytes.size - mochi_process.input.consumed; }

// False on failure. Output is flushed first, so that a prompt shows before the wait for its answer.
static bool input_fill(void) {
    mochi_output_flush();
    if (mochi_process.input.consumed) {
        memmove(mochi_process.input.bytes.bytes, mochi_process.input.bytes.bytes + mochi_process.input.consumed,
                input_available());
        mochi_process.input.bytes.size -= mochi_process.input.consumed;
        mochi_process.input.consumed = 0;
    }
    mochi_int size = mochi_read_block(MOCHI_OS_STDIN, &mochi_process.input.bytes);
    mochi_process.input.is_exhausted = size == 0;
    return size >= 0;
}

static bool input_fill_or_raise(mochi_site site) {
    if (mochi_process.input.is_exhausted) return false;
    if (input_fill()) return !mochi_process.input.is_exhausted;
    mochi_raise_format(site, MOCHI_ERR_FETCH, "cannot read standard input: %s", strerror(errno));
    return false;
}

mochi_str mochi_input(mochi_site site) {
    size_t size = 0;
    const char *end = NULL;
    while (!end && (size < input_available() || input_fill_or_raise(site))) {
        const char *start = mochi_process.input.bytes.bytes + mochi_process.input.consumed;
        end = memchr(start + size, '\n', input_available() - size);
        size = end ? (size_t)(end - start) : input_available();
    }
    if (mochi_pending || (!end && !size)) return MOCHI_EMPTY_STR;
    const char *line = mochi_process.input.bytes.bytes + mochi_process.input.consumed;
    mochi_process.input.consumed += size + (end != NULL);
    return mochi_str_from_bytes(line, size - (size && line[size - 1] == '\r'));
}

bool mochi_input_read_some(mochi_buffer *buffer) {
    if (!input_available() && !mochi_process.input.is_exhausted && !input_fill()) return false;
    if (input_available())
        mochi_buffer_add(buffer, mochi_process.input.bytes.bytes + mochi_process.input.consumed, input_available());
    mochi_process.input.consumed = mochi_process.input.bytes.size;
    return true;
}
