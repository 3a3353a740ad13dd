#include "slice.h"
#include "../collections/maps.h"
#include "../core/buffer.h"
#include "../text/format.h"
#include "../text/utf8.h"
#include "mochi/limits.h"

#include <utf8proc.h>

mochi_slice mochi_slice_take_digits(mochi_slice *slice) {
    mochi_slice digits = {slice->bytes, 0};
    while (digits.size < slice->size && mochi_byte_is_digit(slice->bytes[digits.size])) digits.size++;
    *slice = mochi_slice_between(mochi_slice_end(digits), mochi_slice_end(*slice));
    return digits;
}

mochi_slice mochi_slice_trim(mochi_slice slice) {
    while (mochi_slice_take(&slice, " ") || mochi_slice_take(&slice, "\t") || mochi_slice_take(&slice, "\u00A0"))
        continue;
    while (mochi_slice_take_last(&slice, " ") || mochi_slice_take_last(&slice, "\t") ||
           mochi_slice_take_last(&slice, "\u00A0"))
        continue;
    return slice;
}

bool mochi_slice_is_among(mochi_slice slice, const char *words) {
    for (;; words++) {
        size_t same = 0;
        for (; same < slice.size && *words && *words != '|'; same++, words++) {
            char c = slice.bytes[same];
            if ((mochi_byte_is_letter(c) ? c | 32 : c) != *words) break;
        }
        if (same == slice.size && (!*words || *words == '|')) return true;
        while (*words && *words != '|') words++;
        if (!*words) return false;
    }
}

// The next letter or digit of a name, in lower case and without its accent; 0 at the end.
static uint32_t slice_next_letter(const char **cursor, const char *end) {
    static const char from_a_grave[] = "aaaaaa-ceeeeiiii-nooooo--uuuuy-y";
    while (*cursor < end) {
        uint32_t c = mochi_utf8_next(cursor);
        if (c < 0x80) {
            if (mochi_byte_is_letter((char)c)) return c | 32;
            if (mochi_byte_is_digit((char)c)) return c;
            continue;
        }
        bool is_combining = c >= 0x300 && c < 0x370, is_space = c == 0xA0 || c == 0xFEFF || (c >= 0x2000 && c < 0x2030);
        if (is_combining || is_space) continue;
        c = (uint32_t)utf8proc_tolower((int32_t)c);
        return c >= 0xE0 && c <= 0xFF && from_a_grave[c - 0xE0] != '-' ? (uint32_t)from_a_grave[c - 0xE0] : c;
    }
    return 0;
}

bool mochi_names_match(mochi_slice a, mochi_slice b) {
    const char *in_a = a.bytes, *in_b = b.bytes;
    for (bool has_letters = false;; has_letters = true) {
        uint32_t letter = slice_next_letter(&in_a, mochi_slice_end(a));
        if (letter != slice_next_letter(&in_b, mochi_slice_end(b))) return false;
        if (!letter) return has_letters;
    }
}

mochi_likeness mochi_name_likeness(mochi_slice name, mochi_slice field) {
    if (mochi_slice_equal(name, field)) return MOCHI_NAMES_EQUAL;
    bool has_signs = false;
    for (size_t i = 0; i < name.size; i++) has_signs |= name.bytes[i] && strchr("%#$@*+&/()<>=?!", name.bytes[i]);
    if (mochi_names_match(name, field)) return has_signs ? MOCHI_NAMES_DROP_SIGNS : MOCHI_NAMES_RESPELL;
    const char *sign = has_signs ? memchr(name.bytes, '%', name.size) : NULL;
    if (!sign) return MOCHI_NAMES_DIFFER;
    mochi_buffer spelt = {0};
    mochi_buffer_add(&spelt, name.bytes, sign - name.bytes);
    mochi_buffer_add_text(&spelt, "percent");
    mochi_buffer_add(&spelt, sign, mochi_slice_end(name) - sign);
    bool matches = mochi_names_match(mochi_slice_of_buffer(&spelt), field);
    mochi_buffer_free(&spelt);
    return matches ? MOCHI_NAMES_RESPELL : MOCHI_NAMES_DIFFER;
}

void mochi_slice_quote(mochi_buffer *message, mochi_slice slice) {
    size_t size = slice.size < MOCHI_LIMIT_SHOWN_VALUE_SIZE ? slice.size : MOCHI_LIMIT_SHOWN_VALUE_SIZE;
    while (size && size < slice.size && (slice.bytes[size] & 0xC0) == 0x80) size--;
    mochi_str shown = mochi_str_from_bytes(slice.bytes, size);
    mochi_format_quoted(message, shown);
    mochi_str_release(shown);
    if (size < slice.size) mochi_buffer_add_text(message, "...");
}

uint64_t *mochi_name_entry(mochi_map **names, mochi_slice name) {
    const mochi_type *type = &mochi_map__str_any__type;
    mochi_str key = mochi_str_from_bytes(name.bytes, name.size);
    mochi_int slot = mochi_map_find(type, *names, &key);
    if (slot < 0) slot = mochi_map_insert(type, names, &key);
    mochi_str_release(key);
    return &((mochi_value *)(mochi_map_slot(type, *names, slot) + type->value_offset))->bits;
}
