#include "span.h"

#include <utf8proc.h>

enum { SPAN_QUOTED_BYTES = 60 };

mochi_span mochi_span_take_digits(mochi_span *span) {
    mochi_span digits = {span->bytes, 0};
    while (digits.size < span->size && mochi_byte_is_digit(span->bytes[digits.size])) digits.size++;
    *span = mochi_span_between(mochi_span_end(digits), mochi_span_end(*span));
    return digits;
}

mochi_span mochi_span_trim(mochi_span span) {
    while (mochi_span_take(&span, " ") || mochi_span_take(&span, "\t") || mochi_span_take(&span, "\u00A0")) continue;
    while (mochi_span_take_last(&span, " ") || mochi_span_take_last(&span, "\t") ||
           mochi_span_take_last(&span, "\u00A0"))
        continue;
    return span;
}

bool mochi_span_is_among(mochi_span span, const char *words) {
    while (*words) {
        size_t size = strcspn(words, "|"), same = 0;
        for (; size == span.size && same < size; same++) {
            char c = span.bytes[same];
            if ((mochi_byte_is_letter(c) ? c | 32 : c) != words[same]) break;
        }
        if (size == span.size && same == size) return true;
        words += size + (words[size] == '|');
    }
    return false;
}

// The next letter or digit of a name, in lower case and without its accent; 0 at the end.
static uint32_t span_next_letter(const char **cursor, const char *end) {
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

bool mochi_names_match(mochi_span a, mochi_span b) {
    const char *in_a = a.bytes, *in_b = b.bytes;
    for (bool has_letters = false;; has_letters = true) {
        uint32_t letter = span_next_letter(&in_a, mochi_span_end(a));
        if (letter != span_next_letter(&in_b, mochi_span_end(b))) return false;
        if (!letter) return has_letters;
    }
}

void mochi_span_quote(mochi_buffer *message, mochi_span span) {
    size_t size = span.size < SPAN_QUOTED_BYTES ? span.size : SPAN_QUOTED_BYTES;
    while (size && size < span.size && (span.bytes[size] & 0xC0) == 0x80) size--;
    mochi_str shown = mochi_str_from_bytes(span.bytes, size);
    mochi_format_quoted(message, shown);
    MOCHI_STR_RELEASE(shown);
    if (size < span.size) mochi_buffer_add_text(message, "...");
}

uint64_t *mochi_name_entry(mochi_map **names, mochi_span name) {
    const mochi_type *type = &mochi_map__str_any__type;
    mochi_str key = mochi_str_from_bytes(name.bytes, name.size);
    mochi_int slot = mochi_map_find(type, *names, &key);
    if (slot < 0) slot = mochi_map_insert(type, names, &key);
    MOCHI_STR_RELEASE(key);
    return &((mochi_value *)(mochi_map_slot(type, *names, slot) + type->value_offset))->bits;
}
