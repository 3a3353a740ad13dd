// Growing text in the arena. A zeroed buffer is empty.
#ifndef MOCHI_SUPPORT_BUFFER_H
#define MOCHI_SUPPORT_BUFFER_H

#include <stdarg.h>
#include <stddef.h>

typedef struct {
    char *bytes;
    size_t size, capacity;
} Buffer;

void buffer_add_bytes(Buffer *buffer, const char *bytes, size_t size);
void buffer_add(Buffer *buffer, const char *text);
void buffer_add_char(Buffer *buffer, char c);
void buffer_format(Buffer *buffer, const char *format, ...) __attribute__((format(printf, 2, 3)));
void buffer_vformat(Buffer *buffer, const char *format, va_list arguments) __attribute__((format(printf, 2, 0)));

// The contents as a C string, valid until the next addition.
const char *buffer_text(Buffer *buffer);

#endif
