#include "buffer.h"
#include "memory.h"
#include "state.h"

#include <stdio.h>
#include <string.h>

enum { BUFFER_FIRST_CAPACITY = 64 };

char *mochi_buffer_room(mochi_buffer *buffer, size_t size) {
    if (MOCHI_UNLIKELY(size >= buffer->capacity - buffer->size)) {
        size_t needed = mochi_array_size(size, 1, buffer->size + BUFFER_FIRST_CAPACITY);
        size_t capacity = needed / 2 < buffer->capacity ? 2 * buffer->capacity : needed;
        if (!buffer->bytes && mochi_checks_heap) MOCHI_ADD_TO(mochi_process.heap_check.live_buffers, 1);
        mochi_task.is_output_busy = buffer == &mochi_task.output;
        buffer->bytes = mochi_resize(buffer->bytes, buffer->capacity, capacity);
        mochi_task.is_output_busy = false;
        buffer->capacity = capacity;
    }
    return buffer->bytes + buffer->size;
}

void mochi_buffer_add(mochi_buffer *buffer, const void *bytes, size_t size) {
    if (!size) return;
    memcpy(mochi_buffer_room(buffer, size), bytes, size);
    buffer->size += size;
}

void mochi_buffer_add_char(mochi_buffer *buffer, char c) {
    *mochi_buffer_room(buffer, 1) = c;
    buffer->size++;
}

void mochi_buffer_add_text(mochi_buffer *buffer, const char *text) { mochi_buffer_add(buffer, text, strlen(text)); }

void mochi_buffer_add_str(mochi_buffer *buffer, mochi_str s) {
    if (!(s & 1)) {
        mochi_buffer_add(buffer, mochi_str_bytes(&s), MOCHI_STR_TEXT(s)->size);
        return;
    }
    uint64_t bytes = s >> 8;
    memcpy(mochi_buffer_room(buffer, sizeof bytes), &bytes, sizeof bytes);
    buffer->size += (size_t)MOCHI_STR_SIZE(s);
}

void mochi_buffer_add_code_point(mochi_buffer *buffer, uint32_t code_point) {
    mochi_buffer_add_str(buffer, mochi_str_of_code_point(code_point));
}

void mochi_buffer_add_vformat(mochi_buffer *buffer, const char *format, va_list arguments) {
    va_list again;
    va_copy(again, arguments);
    int size = vsnprintf(NULL, 0, format, again);
    va_end(again);
    if (size <= 0) return;
    buffer->size += (size_t)vsnprintf(mochi_buffer_room(buffer, (size_t)size + 1), (size_t)size + 1, format, arguments);
}

void mochi_buffer_add_format(mochi_buffer *buffer, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    mochi_buffer_add_vformat(buffer, format, arguments);
    va_end(arguments);
}

const char *mochi_buffer_text(mochi_buffer *buffer) {
    *mochi_buffer_room(buffer, 1) = '\0';
    return buffer->bytes;
}

mochi_str mochi_buffer_into_str(mochi_buffer *buffer) {
    mochi_str s = mochi_str_from_bytes(buffer->bytes, buffer->size);
    mochi_buffer_free(buffer);
    return s;
}

void mochi_buffer_free(mochi_buffer *buffer) {
    if (!buffer->bytes) return;
    if (mochi_checks_heap) MOCHI_ADD_TO(mochi_process.heap_check.live_buffers, -1);
    mochi_free(buffer->bytes, buffer->capacity);
    *buffer = (mochi_buffer){0};
}
