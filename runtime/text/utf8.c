// Between bytes and code points.
#include "utf8.h"
#include "../core/buffer.h"
#include "strings.h"

#include <string.h>

#define UTF8_HIGH_BITS 0x8080808080808080
enum { UTF8_REPLACEMENT = 0xFFFD };

size_t mochi_utf8_length(const char *bytes, size_t size) {
    size_t length = size, i = 0;
    for (; i + 8 <= size; i += 8) {
        uint64_t word = mochi_load_word(bytes + i), continuations = (word & ~(word << 1) & UTF8_HIGH_BITS) >> 7;
        length -= (size_t)(continuations * 0x0101010101010101 >> 56);
    }
    for (; i < size; i++) length -= mochi_utf8_continues(bytes[i]);
    return length;
}

uint32_t mochi_utf8_next(const char **cursor) {
    uint32_t code_point = (uint8_t) * (*cursor)++;
    if (code_point < 0x80) return code_point;
    int following = 1 + (code_point >= 0xE0) + (code_point >= 0xF0);
    for (code_point &= 0x3FU >> following; following; following--) code_point = code_point << 6 | (*(*cursor)++ & 0x3F);
    return code_point;
}

mochi_str mochi_str_of_code_point(mochi_int code_point) {
    if (code_point < 0 || code_point > 0x10FFFF || (code_point >= 0xD800 && code_point <= 0xDFFF))
        code_point = UTF8_REPLACEMENT;
    uint64_t rest = (uint64_t)code_point, bytes = 0;
    if (rest < 0x80) return mochi_short_str(rest, 1, 1);
    unsigned size = 2 + (rest >= 0x800) + (rest >= 0x10000);
    for (unsigned i = 1; i < size; i++, rest >>= 6) bytes = (bytes | 0x80 | (rest & 0x3F)) << 8;
    return mochi_short_str(bytes | rest | (0xFF00U >> size & 0xFF), size, 1);
}

mochi_int mochi_str_code_point_general(mochi_str s) {
    const char *cursor = mochi_str_bytes(&s);
    return s == MOCHI_EMPTY_STR ? -1 : (mochi_int)mochi_utf8_next(&cursor);
}

// Of a sequence that starts above ASCII: its size if it is valid, and otherwise minus the size of the longest start
// of a valid one, which Unicode recommends replacing as a unit.
static int utf8_sequence_size(const uint8_t *bytes, size_t available) {
    uint8_t lead = bytes[0];
    if (lead < 0xC2 || lead > 0xF4) return -1;
    int size = 2 + (lead >= 0xE0) + (lead >= 0xF0);
    uint8_t least = lead == 0xE0 ? 0xA0 : lead == 0xF0 ? 0x90 : 0x80; // no overlong forms
    uint8_t most = lead == 0xED ? 0x9F : lead == 0xF4 ? 0x8F : 0xBF;  // no surrogates, nothing past U+10FFFF
    for (int i = 1; i < size; i++, least = 0x80, most = 0xBF)
        if ((size_t)i >= available || bytes[i] < least || bytes[i] > most) return -i;
    return size;
}

size_t mochi_utf8_valid_prefix(const char *bytes, size_t size) {
    size_t i = 0;
    while (i < size) {
        int step = 1;
        if (i + 8 <= size && !(mochi_load_word(bytes + i) & UTF8_HIGH_BITS))
            step = 8;
        else if (bytes[i] & 0x80)
            step = utf8_sequence_size((const uint8_t *)bytes + i, size - i);
        if (step < 0) break;
        i += (size_t)step;
    }
    return i;
}

mochi_str mochi_str_from_bytes(const char *bytes, size_t size) {
    size_t valid = mochi_utf8_valid_prefix(bytes, size);
    if (valid == size) return mochi_str_from_utf8(bytes, size);
    mochi_buffer mended = {0};
    for (; valid < size; valid = mochi_utf8_valid_prefix(bytes, size)) {
        mochi_buffer_add(&mended, bytes, valid);
        mochi_buffer_add_code_point(&mended, UTF8_REPLACEMENT);
        size_t consumed = valid + (size_t)-utf8_sequence_size((const uint8_t *)bytes + valid, size - valid);
        bytes += consumed;
        size -= consumed;
    }
    mochi_buffer_add(&mended, bytes, size);
    return mochi_buffer_into_str(&mended);
}

mochi_str mochi_str_of_bytes(mochi_list *data, mochi_site site) {
    size_t size = (size_t)data->length, valid = mochi_utf8_valid_prefix(data->items, size);
    if (valid == size) return mochi_str_from_utf8(data->items, size);
    mochi_raise_format(site, MOCHI_ERR_PARSE, "cannot read bytes as string: %d at index %lld is not valid UTF-8",
                       MOCHI_ITEMS(uint8_t, data)[valid], (long long)valid);
    return MOCHI_EMPTY_STR;
}

mochi_str mochi_str_from_utf8(const char *bytes, size_t size) {
    return mochi_str_from_counted(bytes, size, mochi_utf8_length(bytes, size));
}

mochi_str mochi_str_from_text(const char *text) { return mochi_str_from_bytes(text, strlen(text)); }

bool mochi_is_white_space(uint32_t c) {
    if (c < 0x80) return c == ' ' || (c >= '\t' && c <= '\r');
    return c == 0x85 || c == 0xA0 || c == 0x1680 || (c >= 0x2000 && c <= 0x200A) || c == 0x2028 || c == 0x2029 ||
           c == 0x202F || c == 0x205F || c == 0x3000;
}
