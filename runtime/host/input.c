// Standard input.
#include "../collections/lists.h"
#include "../core/state.h"
#include "streams.h"

#include <errno.h>
#include <string.h>

enum { INPUT_BLOCK_SIZE = 64 << 10 };

mochi_int mochi_read_block(mochi_os_stream stream, mochi_buffer *buffer) {
    size_t most = stream == MOCHI_OS_STDIN && mochi_process.shares_input ? 1 : INPUT_BLOCK_SIZE;
    mochi_int size = mochi_os_read(stream, mochi_buffer_room(buffer, most), most);
    if (size > 0) buffer->size += (size_t)size;
    return size;
}

static void input_raise(mochi_site site) {
    mochi_raise_format(site, MOCHI_ERR_FETCH, "cannot read standard input: %s", strerror(errno));
}

// A hole at the end. It is one step, so that no other task can take the line that it has found.
void mochi_input_line(void *result, mochi_site site) {
    MOCHI_HOLD(mochi_process.locks.input);
    mochi_lines *input = &mochi_process.input;
    *(mochi_str *)result = 0;
    if (!mochi_lines_prepare(input) || (mochi_lines_available(input) && !mochi_lines_take(input, result)))
        input_raise(site);
}

mochi_str mochi_input(mochi_site site) {
    MOCHI_HOLD(mochi_process.locks.input);
    mochi_str line;
    if (!mochi_lines_take(&mochi_process.input, &line)) input_raise(site);
    return line;
}

bool mochi_input_read_some(mochi_buffer *buffer) {
    MOCHI_HOLD(mochi_process.locks.input);
    mochi_lines *input = &mochi_process.input;
    while (!mochi_lines_available(input) && !input->is_exhausted)
        if (!mochi_lines_fill(input)) return false;
    if (mochi_lines_available(input))
        mochi_buffer_add(buffer, input->bytes.bytes + input->consumed, mochi_lines_available(input));
    input->consumed = input->bytes.size;
    input->has_begun = true;
    return true;
}

bool mochi_input_read_all(mochi_buffer *buffer) {
    for (size_t before = SIZE_MAX; before != buffer->size;) {
        before = buffer->size;
        if (!mochi_input_read_some(buffer)) return false;
    }
    return true;
}

mochi_list *mochi_input_rest(mochi_site site) {
    mochi_buffer rest = {0};
    mochi_list *data = &mochi_empty_list;
    if (mochi_input_read_all(&rest))
        data = mochi_bytes_from(rest.bytes, rest.size);
    else
        input_raise(site);
    mochi_buffer_free(&rest);
    return data;
}
