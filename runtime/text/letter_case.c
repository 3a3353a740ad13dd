// Case mapping: the one part of the runtime that needs utf8proc's tables.
#include "../core/buffer.h"
#include "strings.h"
#include "utf8.h"

#include <utf8proc.h>

// Each code point maps to one, so the length never changes. ASCII letters from `first` on flip their case bit.
static mochi_str unicode_map(mochi_str s, char first, int32_t (*map)(int32_t)) {
    mochi_int size = MOCHI_STR_SIZE(s);
    const char *from = mochi_str_bytes(&s), *end = from + size;
    if (size == MOCHI_STR_LENGTH(s)) {
        mochi_str result;
        char *to;
        mochi_str_make(&result, (uint64_t)size, (uint64_t)size, &to);
        for (; from < end; from++) *to++ = (char)((uint8_t)(*from - first) < 26 ? *from ^ 0x20 : *from);
        return result;
    }
    mochi_buffer mapped = {0};
    while (from < end) mochi_buffer_add_code_point(&mapped, (uint32_t)map((int32_t)mochi_utf8_next(&from)));
    return mochi_buffer_into_str(&mapped);
}

// utf8proc gives U+00DF a capital, which Unicode's own simple mapping does not.
static int32_t unicode_upper(int32_t c) { return c == 0xDF ? c : utf8proc_toupper(c); }

mochi_str mochi_str_upper(mochi_str s) { return unicode_map(s, 'a', unicode_upper); }
mochi_str mochi_str_lower(mochi_str s) { return unicode_map(s, 'A', utf8proc_tolower); }
