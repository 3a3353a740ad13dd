// text/ holds strings, and turns other values into text. A string is always valid UTF-8: bytes from outside are
// repaired once, on the way in, and no later code checks them. Programs count in code points and the runtime in bytes,
// so a string knows both of its sizes; when they are equal it is ASCII, and an index is an offset. mochi/str.h draws
// the two representations.
#ifndef MOCHI_TEXT_STRINGS_H
#define MOCHI_TEXT_STRINGS_H

#include "mochi/mochi.h"

mochi_str mochi_str_from_text(const char *text);
mochi_str mochi_str_whole(mochi_str s);  // of long text: what it is a view of; else itself
void mochi_text_stamp(mochi_text *text); // from then on it is indexed by milestones, which need no write to it
mochi_str mochi_str_from_utf8(const char *bytes, size_t size); // of bytes known to be valid
bool mochi_str_is(mochi_str s, const char *text);
mochi_str mochi_str_from_counted(const char *bytes, size_t size, size_t length); // valid, of `length` code points
// A string for the caller to fill in through *bytes, which may point into *result.
void mochi_str_make(mochi_str *result, uint64_t size, uint64_t length, char **bytes);
size_t mochi_str_byte_of(mochi_str s, mochi_int index);
#define MOCHI_HAS_MILESTONES UINT32_MAX // as a text's cursor_index; see str_index.c

#endif
