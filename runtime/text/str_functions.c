// The builtins on strings.
#include "../collections/lists.h"
#include "../core/buffer.h"
#include "../core/memory.h"
#include "strings.h"
#include "utf8.h"

#include <string.h>

// After this many false starts, a search changes to a method whose time is linear whatever the text.
enum { SEARCH_PATIENCE = 32 };

// A string's bytes. `start` may point into the variable that it was taken from.
typedef struct {
    const char *start, *end;
} StrRange;

static StrRange str_range(const mochi_str *s) {
    const char *start = mochi_str_bytes(s);
    return (StrRange){start, start + MOCHI_STR_SIZE(*s)};
}

static size_t str_range_size(StrRange range) { return (size_t)(range.end - range.start); }

// Knuth, Morris and Pratt's search: borders[i] is the longest proper prefix of the part that ends at its byte i.
static const char *search_linearly(StrRange text, const char *part, size_t size) {
    size_t table_size = mochi_array_size(0, (mochi_int)size, sizeof(uint32_t));
    uint32_t *borders = mochi_alloc(table_size), matched = 0;
    borders[0] = 0;
    for (size_t i = 1; i < size; i++) {
        while (matched && part[i] != part[matched]) matched = borders[matched - 1];
        borders[i] = matched += part[i] == part[matched];
    }
    const char *at = text.start;
    for (matched = 0; at < text.end && matched < size; at++) {
        while (matched && *at != part[matched]) matched = borders[matched - 1];
        matched += *at == part[matched];
    }
    mochi_free(borders, table_size);
    return matched == size ? at - size : NULL;
}

static const char *search_bytes(StrRange text, mochi_str part) {
    size_t size = (size_t)MOCHI_STR_SIZE(part);
    const char *bytes = mochi_str_bytes(&part);
    if (!size) return text.start;
    for (size_t false_starts = 0; str_range_size(text) >= size; text.start++) {
        text.start = memchr(text.start, bytes[0], str_range_size(text) - size + 1);
        if (!text.start || size == 1 || memcmp(text.start, bytes, size) == 0) return text.start;
        if (size > SEARCH_PATIENCE && ++false_starts > SEARCH_PATIENCE) return search_linearly(text, bytes, size);
    }
    return NULL;
}

// Part of `whole`, whose code points need no counting if that is ASCII.
static mochi_str str_part(mochi_str whole, const char *start, const char *end) {
    size_t size = (size_t)(end - start);
    if (MOCHI_STR_SIZE(whole) == MOCHI_STR_LENGTH(whole)) return mochi_str_from_counted(start, size, size);
    return mochi_str_from_utf8(start, size);
}

static void str_list_add(mochi_list **list, mochi_str s) {
    *(mochi_str *)mochi_list_push_hole(&mochi_str__type, list) = s;
}

static char *str_put(char *to, mochi_str s) {
    size_t size = (size_t)MOCHI_STR_SIZE(s);
    return (char *)memcpy(to, mochi_str_bytes(&s), size) + size;
}

// Steps over white space, or over everything else.
static const char *str_skip(StrRange range, bool white_space) {
    for (const char *next = range.start; next < range.end; range.start = next)
        if (mochi_is_white_space(mochi_utf8_next(&next)) != white_space) break;
    return range.start;
}

bool mochi_str_contains(mochi_str s, mochi_str part) { return search_bytes(str_range(&s), part) != NULL; }

mochi_int mochi_str_index_of(mochi_str s, mochi_str part) {
    StrRange text = str_range(&s);
    const char *found = search_bytes(text, part);
    return found ? (mochi_int)mochi_utf8_length(text.start, (size_t)(found - text.start)) : -1;
}

mochi_int mochi_str_index_from(mochi_str s, mochi_str part, mochi_int start) {
    mochi_int length = MOCHI_STR_LENGTH(s);
    if (start < 0) start = start < -length ? 0 : start + length;
    if (start > length) return -1;
    StrRange text = str_range(&s);
    text.start += mochi_str_byte_of(s, start);
    const char *found = search_bytes(text, part);
    return found ? start + (mochi_int)mochi_utf8_length(text.start, (size_t)(found - text.start)) : -1;
}

bool mochi_str_starts_with(mochi_str s, mochi_str prefix) {
    StrRange text = str_range(&s), part = str_range(&prefix);
    size_t size = str_range_size(part);
    return size <= str_range_size(text) && memcmp(text.start, part.start, size) == 0;
}

bool mochi_str_ends_with(mochi_str s, mochi_str suffix) {
    StrRange text = str_range(&s), part = str_range(&suffix);
    size_t size = str_range_size(part);
    return size <= str_range_size(text) && memcmp(text.end - size, part.start, size) == 0;
}

mochi_str mochi_str_trim(mochi_str s) {
    StrRange text = str_range(&s);
    text.start = str_skip(text, true);
    while (text.end > text.start) {
        const char *last = text.end - 1;
        while (mochi_utf8_continues(*last)) last--;
        if (str_skip((StrRange){last, text.end}, true) == last) break;
        text.end = last;
    }
    if (str_range_size(text) < (size_t)MOCHI_STR_SIZE(s)) return str_part(s, text.start, text.end);
    MOCHI_WORD_RETAIN(s);
    return s;
}

mochi_str mochi_str_reverse(mochi_str s) {
    mochi_int size = MOCHI_STR_SIZE(s);
    mochi_str result;
    char *to;
    mochi_str_make(&result, (uint64_t)size, (uint64_t)MOCHI_STR_LENGTH(s), &to);
    const char *from = mochi_str_bytes(&s);
    for (mochi_int start = 0, end; start < size; start = end) {
        for (end = start + 1; end < size && mochi_utf8_continues(from[end]);) end++;
        for (mochi_int i = start; i < end; i++) to[size - end + i - start] = from[i];
    }
    return result;
}

static mochi_list *str_code_points(mochi_str s) {
    mochi_list *parts = mochi_list_new(&mochi_str__type, MOCHI_STR_LENGTH(s));
    for (mochi_int i = 0, byte = 0; i < parts->length; i++) {
        mochi_str part = MOCHI_ITEMS(mochi_str, parts)[i] = mochi_str_at_byte(s, byte);
        byte += MOCHI_STR_SIZE(part);
    }
    return parts;
}

mochi_list *mochi_str_split(mochi_str s, mochi_str separator) {
    if (separator == MOCHI_EMPTY_STR) return str_code_points(s);
    mochi_list *parts = &mochi_empty_list;
    StrRange text = str_range(&s);
    for (const char *found; (found = search_bytes(text, separator)); text.start = found + MOCHI_STR_SIZE(separator))
        str_list_add(&parts, str_part(s, text.start, found));
    str_list_add(&parts, str_part(s, text.start, text.end));
    return parts;
}

mochi_list *mochi_str_fields(mochi_str s) {
    mochi_list *parts = mochi_list_new(&mochi_str__type, 0);
    for (StrRange text = str_range(&s); (text.start = str_skip(text, true)) < text.end;) {
        const char *end = str_skip(text, false);
        str_list_add(&parts, str_part(s, text.start, end));
        text.start = end;
    }
    return parts;
}

mochi_str mochi_str_join(mochi_list *parts, mochi_str separator) {
    const mochi_str *items = parts->items;
    if (separator == MOCHI_EMPTY_STR || parts->length < 2) return mochi_str_concat(items, parts->length);
    uint64_t size = (uint64_t)(parts->length - 1) * (uint64_t)MOCHI_STR_SIZE(separator);
    uint64_t length = (uint64_t)(parts->length - 1) * (uint64_t)MOCHI_STR_LENGTH(separator);
    for (mochi_int i = 0; i < parts->length; i++) {
        size += (uint64_t)MOCHI_STR_SIZE(items[i]);
        length += (uint64_t)MOCHI_STR_LENGTH(items[i]);
    }
    mochi_str result;
    char *to;
    mochi_str_make(&result, size, length, &to);
    to = str_put(to, items[0]);
    for (mochi_int i = 1; i < parts->length; i++) to = str_put(str_put(to, separator), items[i]);
    return result;
}

// The empty string is found before and after every code point.
mochi_str mochi_str_replace(mochi_str s, mochi_str from, mochi_str to) {
    mochi_buffer result = {0};
    StrRange text = str_range(&s);
    for (const char *found; (found = search_bytes(text, from));) {
        mochi_buffer_add(&result, text.start, (size_t)(found - text.start));
        mochi_buffer_add_str(&result, to);
        text.start = found + MOCHI_STR_SIZE(from);
        if (from != MOCHI_EMPTY_STR) continue;
        if (text.start == text.end) break;
        mochi_buffer_add_code_point(&result, mochi_utf8_next(&text.start));
    }
    mochi_buffer_add(&result, text.start, str_range_size(text));
    return mochi_buffer_into_str(&result);
}

mochi_str mochi_str_repeat(mochi_str s, mochi_int times) {
    if (times <= 0 || s == MOCHI_EMPTY_STR) return MOCHI_EMPTY_STR;
    size_t total = mochi_array_size(0, times, (size_t)MOCHI_STR_SIZE(s));
    mochi_str result;
    char *to;
    mochi_str_make(&result, total, (uint64_t)times * (uint64_t)MOCHI_STR_LENGTH(s), &to);
    for (size_t done = (size_t)(str_put(to, s) - to), step; done < total; done += step) {
        step = mochi_smaller(done, total - done);
        memcpy(to + done, to, step);
    }
    return result;
}

mochi_str mochi_str_pad_start(mochi_str s, mochi_int length, mochi_str padding) {
    if (length <= MOCHI_STR_LENGTH(s) || padding == MOCHI_EMPTY_STR) {
        MOCHI_WORD_RETAIN(s);
        return s;
    }
    mochi_int missing = length - MOCHI_STR_LENGTH(s);
    mochi_str result = mochi_str_repeat(padding, (missing - 1) / MOCHI_STR_LENGTH(padding) + 1);
    mochi_str_narrow(&result, 0, missing);
    mochi_str_append(&result, s);
    return result;
}

mochi_list *mochi_str_to_bytes(mochi_str s) {
    mochi_list *list = mochi_list_new(&mochi_i64__type, MOCHI_STR_SIZE(s));
    const char *bytes = mochi_str_bytes(&s);
    for (mochi_int i = 0; i < list->length; i++) MOCHI_ITEMS(mochi_int, list)[i] = (uint8_t)bytes[i];
    return list;
}
