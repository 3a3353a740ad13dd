// Borrowed stretches of UTF-8, and what the readers and writers ask about them.
#ifndef MOCHI_DATA_SLICE_H
#define MOCHI_DATA_SLICE_H

#include "../core/buffer.h"
#include "mochi/mochi.h"

#include <string.h>

typedef struct {
    const char *bytes;
    size_t size;
} mochi_slice;

static inline mochi_slice mochi_slice_of_text(const char *text) { return (mochi_slice){text, strlen(text)}; }
static inline mochi_slice mochi_slice_between(const char *from, const char *to) {
    return (mochi_slice){from, to - from};
}
static inline const char *mochi_slice_end(mochi_slice slice) { return slice.bytes + slice.size; }

static inline mochi_slice mochi_slice_of_str(const mochi_str *s) {
    return (mochi_slice){mochi_str_bytes(s), MOCHI_STR_SIZE(*s)};
}

static inline mochi_slice mochi_slice_of_buffer(const mochi_buffer *buffer) {
    return (mochi_slice){buffer->size ? buffer->bytes : "", buffer->size};
}

static inline bool mochi_slice_equal(mochi_slice a, mochi_slice b) {
    return a.size == b.size && memcmp(a.bytes, b.bytes, a.size) == 0;
}

static inline bool mochi_slice_is(mochi_slice slice, const char *text) {
    return mochi_slice_equal(slice, mochi_slice_of_text(text));
}

static inline bool mochi_slice_has(mochi_slice slice, char c) { return memchr(slice.bytes, c, slice.size) != NULL; }

// Both remove what they find.
static inline bool mochi_slice_take(mochi_slice *slice, const char *prefix) {
    size_t size = strlen(prefix);
    if (slice->size < size || memcmp(slice->bytes, prefix, size) != 0) return false;
    *slice = (mochi_slice){slice->bytes + size, slice->size - size};
    return true;
}

static inline bool mochi_slice_take_last(mochi_slice *slice, const char *suffix) {
    size_t size = strlen(suffix);
    if (slice->size < size || memcmp(mochi_slice_end(*slice) - size, suffix, size) != 0) return false;
    slice->size -= size;
    return true;
}

static inline bool mochi_byte_is_digit(char c) { return c >= '0' && c <= '9'; }
static inline bool mochi_byte_is_letter(char c) { return (c | 32) >= 'a' && (c | 32) <= 'z'; }

mochi_slice mochi_slice_take_digits(mochi_slice *slice);
mochi_slice mochi_slice_trim(mochi_slice slice); // of spaces, tabs and no-break spaces

// Whether it is one of the words, in any case. They are in lower case, with `|` between them.
bool mochi_slice_is_among(mochi_slice slice, const char *words);

// Whether they differ at most in case, Latin accents, spaces and punctuation, as `Unit Price` and `unit_price` do.
bool mochi_names_match(mochi_slice a, mochi_slice b);

// `% Sales` will do for the field `sales`, but less well than `Sales` does. It spells `percent_sales` too.
typedef enum { MOCHI_NAMES_DIFFER, MOCHI_NAMES_DROP_SIGNS, MOCHI_NAMES_RESPELL, MOCHI_NAMES_EQUAL } mochi_likeness;
mochi_likeness mochi_name_likeness(mochi_slice name, mochi_slice field);

// A number kept for each name, 0 at first. The names are the keys of a map<string, any>, whose values stay `none`.
uint64_t *mochi_name_entry(mochi_map **names, mochi_slice name);

// Adds it to a message: quoted, and cut short when it is long.
void mochi_slice_quote(mochi_buffer *message, mochi_slice slice);

#endif
