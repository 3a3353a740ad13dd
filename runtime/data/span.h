// Borrowed stretches of UTF-8, and what the readers and writers ask about them.
#ifndef MOCHI_DATA_SPAN_H
#define MOCHI_DATA_SPAN_H

#include "mochi/internal.h"

#include <string.h>

typedef struct {
    const char *bytes;
    size_t size;
} mochi_span;

static inline mochi_span mochi_span_of_text(const char *text) { return (mochi_span){text, strlen(text)}; }
static inline mochi_span mochi_span_between(const char *from, const char *to) { return (mochi_span){from, to - from}; }
static inline const char *mochi_span_end(mochi_span span) { return span.bytes + span.size; }

static inline mochi_span mochi_span_of_str(const mochi_str *s) {
    return (mochi_span){mochi_str_bytes(s), MOCHI_STR_SIZE(*s)};
}

static inline mochi_span mochi_span_of_buffer(const mochi_buffer *buffer) {
    return (mochi_span){buffer->size ? buffer->bytes : "", buffer->size};
}

static inline bool mochi_span_equal(mochi_span a, mochi_span b) {
    return a.size == b.size && memcmp(a.bytes, b.bytes, a.size) == 0;
}

static inline bool mochi_span_is(mochi_span span, const char *text) {
    return mochi_span_equal(span, mochi_span_of_text(text));
}

static inline bool mochi_span_has(mochi_span span, char c) { return memchr(span.bytes, c, span.size) != NULL; }

// Both remove what they find.
static inline bool mochi_span_take(mochi_span *span, const char *prefix) {
    size_t size = strlen(prefix);
    if (span->size < size || memcmp(span->bytes, prefix, size) != 0) return false;
    *span = (mochi_span){span->bytes + size, span->size - size};
    return true;
}

static inline bool mochi_span_take_last(mochi_span *span, const char *suffix) {
    size_t size = strlen(suffix);
    if (span->size < size || memcmp(mochi_span_end(*span) - size, suffix, size) != 0) return false;
    span->size -= size;
    return true;
}

static inline bool mochi_byte_is_digit(char c) { return c >= '0' && c <= '9'; }
static inline bool mochi_byte_is_letter(char c) { return (c | 32) >= 'a' && (c | 32) <= 'z'; }

mochi_span mochi_span_take_digits(mochi_span *span);
mochi_span mochi_span_trim(mochi_span span); // of spaces, tabs and no-break spaces

// Whether it is one of the words, in any case. They are in lower case, with `|` between them.
bool mochi_span_is_among(mochi_span span, const char *words);

// Whether they differ at most in case, Latin accents, spaces and punctuation, as `Unit Price` and `unit_price` do.
bool mochi_names_match(mochi_span a, mochi_span b);

// A number kept for each name, 0 at first. The names are the keys of a map<string, any>, whose values stay `none`.
uint64_t *mochi_name_entry(mochi_map **names, mochi_span name);

// Adds it to a message: quoted, and cut short when it is long.
void mochi_span_quote(mochi_buffer *message, mochi_span span);

#endif
