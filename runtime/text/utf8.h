// Between bytes and code points.
#ifndef MOCHI_TEXT_UTF8_H
#define MOCHI_TEXT_UTF8_H

#include "mochi/mochi.h"

uint32_t mochi_utf8_next(const char **cursor); // decodes valid text and steps over it
size_t mochi_utf8_length(const char *bytes, size_t size);
size_t mochi_utf8_valid_prefix(const char *bytes, size_t size); // its size
MOCHI_HELPER bool mochi_utf8_continues(char byte) { return (byte & 0xC0) == 0x80; }
bool mochi_is_white_space(uint32_t code_point);

#endif
