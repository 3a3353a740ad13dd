// The fast paths of str.h: short text, and long text that is ASCII.
#ifndef MOCHI_INLINE_STR_H
#define MOCHI_INLINE_STR_H

#include "mochi/inline/hash.h"
#include "mochi/str.h"

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "short text is read in place, after the low byte");

enum { MOCHI_SHORT_SIZE = 7 };

mochi_int mochi_str_compare_general(mochi_str a, mochi_str b);
uint32_t mochi_text_hash(mochi_text *text);
mochi_str mochi_str_at_general(mochi_str s, mochi_int index);
mochi_str mochi_str_slice_general(mochi_str s, mochi_int from, mochi_int to, bool is_passing);
void mochi_str_append_general(mochi_str *s, mochi_str other);

MOCHI_INLINE void mochi_str_release(mochi_str s) {
    if (MOCHI_WORD_RELEASED(s)) mochi_str_destroy(s);
}

// Static text lies behind its header in a larger struct, which the integer hides from bounds warnings.
MOCHI_HELPER char *mochi_text_bytes(const mochi_text *text) {
    uintptr_t after = (uintptr_t)text + sizeof *text;
    return MOCHI_UNLIKELY(text->offset == MOCHI_TEXT_VIEW) ? *(char **)after : (char *)(after + text->offset);
}

MOCHI_INLINE const char *mochi_str_bytes(const mochi_str *s) {
    return *s & 1 ? (const char *)s + 1 : mochi_text_bytes(MOCHI_STR_TEXT(*s));
}

// Makes a short string of the first `size` bytes of a word. In memory, from the lowest address, "hé" is:
//
//     | 0x27 | 'h' | 0xC3 | 0xA9 | 0 | 0 | 0 | 0 |         0x27 = length 2 << 4 | size 3 << 1 | 1
MOCHI_HELPER mochi_str mochi_short_str(uint64_t bytes, uint64_t size, uint64_t length) {
    return (bytes & (((uint64_t)1 << 8 * size) - 1)) << 8 | length << 4 | size << 1 | 1;
}

// Up to 8 bytes from a position. Near the end it loads the last 8, which long text always has, and shifts them down.
MOCHI_HELPER uint64_t mochi_str_word_at(mochi_str s, mochi_int byte) {
    if (s & 1) return s >> 8 >> 8 * byte;
    const mochi_text *text = MOCHI_STR_TEXT(s);
    mochi_int last = (mochi_int)text->size - 8, start = byte < last ? byte : last;
    return mochi_load_word(mochi_text_bytes(text) + start) >> 8 * (byte - start);
}

// Two short strings compare as numbers once the first byte of text is the highest. The size goes last, so that "a"
// comes before "a\0":
//
//     high | byte 0 | byte 1 | ... | byte 6 | size << 1 | 1 | low
MOCHI_INLINE mochi_int mochi_str_compare(mochi_str a, mochi_str b) {
    if (!(a & b & 1)) return mochi_str_compare_general(a, b);
    uint64_t left = __builtin_bswap64(a) << 8 | (a & 15), right = __builtin_bswap64(b) << 8 | (b & 15);
    return (left > right) - (left < right);
}

// A word that equal strings share.
MOCHI_HELPER uint64_t mochi_str_code(mochi_str s) {
    if (s & 1) return s;
    uint32_t hash = MOCHI_PEEK(MOCHI_STR_TEXT(s)->hash);
    return hash ? hash : mochi_text_hash(MOCHI_STR_TEXT(s));
}

MOCHI_INLINE uint64_t mochi_str_hash(mochi_str s) { return mochi_hash_mix(0, mochi_str_code(s)); }

MOCHI_INLINE mochi_str mochi_str_at(mochi_str s, mochi_int index) {
    if (s & 1) {
        if (MOCHI_UNLIKELY((s ^ s >> 3) & 14)) return mochi_str_at_general(s, index);
        return mochi_short_str(s >> 8 >> 8 * index, 1, 1);
    }
    const mochi_text *text = MOCHI_STR_TEXT(s);
    if (MOCHI_UNLIKELY(text->size != text->length)) return mochi_str_at_general(s, index);
    return mochi_short_str((uint8_t)mochi_text_bytes(text)[index], 1, 1);
}

MOCHI_INLINE mochi_str mochi_str_at_byte(mochi_str s, mochi_int byte) {
    uint8_t lead = s & 1 ? (uint8_t)(s >> 8 >> 8 * byte) : (uint8_t)mochi_text_bytes(MOCHI_STR_TEXT(s))[byte];
    if (!MOCHI_UNLIKELY(lead >= 0x80)) return mochi_short_str(lead, 1, 1);
    return mochi_short_str(mochi_str_word_at(s, byte), 2 + (lead >= 0xE0) + (lead >= 0xF0), 1);
}

MOCHI_HELPER mochi_str mochi_str_part(mochi_str s, mochi_int from, mochi_int to, bool is_passing) {
    if ((uint64_t)from < (uint64_t)MOCHI_STR_LENGTH(s) && to == from + 1) return mochi_str_at(s, from);
    mochi_int size = MOCHI_STR_SIZE(s);
    if (from >= 0 && from < to && to <= size && to - from <= MOCHI_SHORT_SIZE && size == MOCHI_STR_LENGTH(s))
        return mochi_short_str(mochi_str_word_at(s, from), to - from, to - from);
    return mochi_str_slice_general(s, from, to, is_passing);
}

MOCHI_INLINE mochi_str mochi_str_slice(mochi_str s, mochi_int from, mochi_int to) {
    return mochi_str_part(s, from, to, false);
}
MOCHI_INLINE mochi_str mochi_str_view(mochi_str s, mochi_int from, mochi_int to) {
    return mochi_str_part(s, from, to, true);
}

MOCHI_HELPER bool mochi_shorts_fit_together(mochi_str a, mochi_str b) {
    return (a >> 1 & 7) + (b >> 1 & 7) <= MOCHI_SHORT_SIZE;
}

MOCHI_HELPER mochi_str mochi_shorts_joined(mochi_str a, mochi_str b) {
    return (a + (b & 0xFE)) | b >> 8 << 8 * (a >> 1 & 7) << 8;
}

// The general path works on a copy, so that the caller's variable can stay in a register.
MOCHI_INLINE void mochi_str_append(mochi_str *s, mochi_str other) {
    mochi_str left = *s;

    if (other & 1 && !(left & 1)) {
        mochi_text *text = MOCHI_STR_TEXT(left);
        if (MOCHI_COUNT(text) == 1 && (uint64_t)text->offset + text->size + 8 <= text->capacity) {
            char *end = (char *)((uintptr_t)(text + 1) + text->offset + text->size);
            uint64_t bytes = other >> 8;
            text->size += other >> 1 & 7;
            text->hash = 0;
            __builtin_memcpy(end, &bytes, 8);
            text->length += other >> 4 & 7;
            return;
        }
    } else if (other & 1 && mochi_shorts_fit_together(left, other)) {
        *s = mochi_shorts_joined(left, other);
        return;
    }
    mochi_str result = left;
    mochi_str_append_general(&result, other);
    *s = result;
}

#endif
