#include "support/buffer.h"

#include <stdio.h>
#include <string.h>

#include "support/arena.h"

// Leaves room for `size` more bytes and a NUL.
static char *reserve(Buffer *buffer, size_t size) {
    if (buffer->size + size >= buffer->capacity) {
        buffer->capacity = (buffer->size + size) * 2 + 32;
        char *grown = arena_alloc(buffer->capacity);
        buffer->bytes = buffer->size ? memcpy(grown, buffer->bytes, buffer->size) : grown;
    }
    return buffer->bytes + buffer->size;
}

void buffer_add_bytes(Buffer *buffer, const char *bytes, size_t size) {
    if (size) memcpy(reserve(buffer, size), bytes, size);
    buffer->size += size;
}

void buffer_add(Buffer *buffer, const char *text) { buffer_add_bytes(buffer, text, strlen(text)); }

void buffer_add_char(Buffer *buffer, char c) {
    *reserve(buffer, 1) = c;
    buffer->size++;
}

void buffer_vformat(Buffer *buffer, const char *format, va_list arguments) {
    va_list again;
    va_copy(again, arguments);
    char *end = reserve(buffer, 0);
    size_t room = buffer->capacity - buffer->size;
    size_t size = (size_t)vsnprintf(end, room, format, arguments);
    if (size >= room) (void)vsnprintf(reserve(buffer, size), size + 1, format, again);
    va_end(again);
    buffer->size += size;
}

void buffer_format(Buffer *buffer, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    buffer_vformat(buffer, format, arguments);
    va_end(arguments);
}

const char *buffer_text(Buffer *buffer) {
    *reserve(buffer, 0) = '\0';
    return buffer->bytes;
}
