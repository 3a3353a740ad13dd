// Strings: immutable, valid UTF-8, one word.
#ifndef MOCHI_STR_H
#define MOCHI_STR_H

#include "mochi/base.h"

// Text of up to 7 bytes is always in the word itself, so short strings are equal when their words are:
//
//     bit 63                              8   7   6     4 3     1   0
//        | the text, first byte lowest, 0s  | 0 | length |  size  | 1 |       "hé" is 0xA9C368'27
//
// The size is in bytes and the length in code points. Longer text is a pointer, whose low bit is 0:
//
//     s -> | mochi_text | room to prepend | text              | room to append |
//                       |<--- offset ---->|<----- size ------>|
//                       |<--------------------- capacity --------------------->|
//
// A view is a header whose offset is MOCHI_TEXT_VIEW, followed by a pointer into other text, of which it holds a count.
typedef uint64_t mochi_str;

typedef struct {
    uint32_t count;
    uint32_t size, length;              // in bytes and in code points, which are equal for ASCII
    uint32_t hash;                      // 0 until it is needed
    uint32_t offset;                    // of the text from the end of this header: the room for prepending
    uint32_t capacity;                  // bytes after this header
    uint32_t cursor_index, cursor_byte; // the last code point found by index, so that walking in order is linear
} mochi_text;

#define MOCHI_TEXT_VIEW 0xFFFFFFFFu

// A long literal: `MOCHI_TEXT(text_1, 11, 11, "hello world");` and then `MOCHI_LONG_STR(text_1)`.
#define MOCHI_TEXT(name, bytes, code_points, literal)                                                                  \
    static struct {                                                                                                    \
        mochi_text header;                                                                                             \
        char text[(bytes) + 1];                                                                                        \
    } name = {{0, bytes, code_points, 0, 0, 0, 0, 0}, literal}
#define MOCHI_LONG_STR(name) ((mochi_str)(uintptr_t) & (name))
#define MOCHI_EMPTY_STR ((mochi_str)1)

#define MOCHI_STR_TEXT(s) ((mochi_text *)(uintptr_t)(s))
#define MOCHI_STR_SIZE(s) ((s)&1 ? (mochi_int)((s) >> 1 & 7) : (mochi_int)MOCHI_STR_TEXT(s)->size)
#define MOCHI_STR_LENGTH(s) ((s)&1 ? (mochi_int)((s) >> 4 & 7) : (mochi_int)MOCHI_STR_TEXT(s)->length)
#define MOCHI_STR_EQUAL(a, b) ((a) == (b) || (!(((a) | (b)) & 1) && mochi_str_equal_long(a, b)))

MOCHI_INLINE void mochi_str_release(mochi_str s);
void mochi_str_destroy(mochi_str s);
bool mochi_str_equal_long(mochi_str a, mochi_str b);
MOCHI_INLINE mochi_int mochi_str_compare(mochi_str a, mochi_str b);
MOCHI_INLINE uint64_t mochi_str_hash(mochi_str s);
bool mochi_str_contains(mochi_str s, mochi_str part);

// One code point, which is always short text. The position is in range.
MOCHI_INLINE mochi_str mochi_str_at(mochi_str s, mochi_int index);
MOCHI_INLINE mochi_str mochi_str_at_byte(mochi_str s, mochi_int byte);

// Bounds count from the end when negative, and clamp.
MOCHI_INLINE mochi_str mochi_str_slice(mochi_str s, mochi_int from, mochi_int to);
// The same, but a long slice is a view however small a part it is.
MOCHI_INLINE mochi_str mochi_str_view(mochi_str s, mochi_int from, mochi_int to);
mochi_str mochi_str_concat(const mochi_str *parts, mochi_int count);
// Consumes the parts, and grows the longest in place if it is long and has no other owner.
mochi_str mochi_str_concat_owned(const mochi_str *parts, mochi_int count);

// These replace *s, in place and in amortised time for the change when it has one owner. `other` may be *s.
MOCHI_INLINE void mochi_str_append(mochi_str *s, mochi_str other);
void mochi_str_prepend(mochi_str *s, mochi_str other);
void mochi_str_narrow(mochi_str *s, mochi_int from, mochi_int to);

// For the rest of the runtime. Invalid UTF-8 becomes U+FFFD. The bytes of short text are inside *s; no NUL follows.
mochi_str mochi_str_from_bytes(const char *bytes, size_t size);
MOCHI_INLINE const char *mochi_str_bytes(const mochi_str *s);

#ifndef __TINYC__
#include "mochi/inline/str.h"
#endif

#endif
