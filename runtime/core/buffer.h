// Growable bytes, for building text and as a stack of small structs. A buffer starts as {0}.
#ifndef MOCHI_CORE_BUFFER_H
#define MOCHI_CORE_BUFFER_H

#include "mochi/mochi.h"

#include <stdarg.h>

typedef struct {
    char *bytes;
    size_t size, capacity;
} mochi_buffer;

char *mochi_buffer_room(mochi_buffer *buffer, size_t size); // where `size` more bytes fit; the caller counts them
void mochi_buffer_add(mochi_buffer *buffer, const void *bytes, size_t size);
void mochi_buffer_add_char(mochi_buffer *buffer, char c);
void mochi_buffer_add_text(mochi_buffer *buffer, const char *text);
void mochi_buffer_add_str(mochi_buffer *buffer, mochi_str s);
void mochi_buffer_add_code_point(mochi_buffer *buffer, uint32_t code_point); // U+FFFD for an invalid one
void mochi_buffer_add_format(mochi_buffer *buffer, const char *format, ...) MOCHI_FORMATS(2, 3);
void mochi_buffer_add_vformat(mochi_buffer *buffer, const char *format, va_list arguments) __attribute__((nonnull(2)));
const char *mochi_buffer_text(mochi_buffer *buffer);   // the bytes with a NUL after them
mochi_str mochi_buffer_into_str(mochi_buffer *buffer); // frees the buffer; invalid UTF-8 becomes U+FFFD
void mochi_buffer_free(mochi_buffer *buffer);

#endif
