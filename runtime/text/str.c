// How strings are stored, indexed and changed in place.
#include "../collections/bounds.h"
#include "../core/copies.h"
#include "../core/memory.h"
#include "../core/threads.h"
#include "mochi/limits.h"
#include "strings.h"

#include <string.h>

// Below STR_KEPT_SIZE bytes, text that has shrunk keeps its allocation.
enum { STR_KEPT_SIZE = 256, STR_SPILL_CAPACITY = 32 };

// As for lists: a slice is a view from this many bytes, if it is at least this share of its source.
enum { STR_LEAST_VIEW = 256, STR_VIEW_SHARE = 4 };

typedef struct {
    mochi_text header;
    const char *bytes;
    mochi_str whole; // never a view itself
} StrView;

static bool str_is_view(mochi_str s) { return MOCHI_STR_TEXT(s)->offset == MOCHI_TEXT_VIEW; }

mochi_str mochi_str_whole(mochi_str s) { return str_is_view(s) ? ((StrView *)MOCHI_STR_TEXT(s))->whole : s; }

static uint32_t str_capacity(uint64_t needed, uint64_t spare) {
    if (needed > MOCHI_LIMIT_STR_SIZE) mochi_out_of_memory();
    return (uint32_t)(needed + spare > MOCHI_LIMIT_STR_SIZE ? MOCHI_LIMIT_STR_SIZE : (needed + spare + 7) / 8 * 8);
}

MOCHI_HELPER mochi_text *str_allocate(uint32_t capacity) {
    mochi_text *text = mochi_alloc(sizeof *text + capacity);
    *text = (mochi_text){.count = 1, .capacity = capacity};
    return text;
}

void mochi_str_make(mochi_str *result, uint64_t size, uint64_t length, char **bytes) {
    if (size <= MOCHI_SHORT_SIZE) {
        *result = mochi_short_str(0, size, length);
        *bytes = (char *)result + 1;
        return;
    }
    mochi_text *text = str_allocate(str_capacity(size, 0));
    text->size = (uint32_t)size;
    text->length = (uint32_t)length;
    *result = (uintptr_t)text;
    *bytes = (char *)(text + 1);
}

mochi_str mochi_str_from_counted(const char *bytes, size_t size, size_t length) {
    if (size <= MOCHI_SHORT_SIZE) {
        uint64_t word = 0;
        for (size_t i = 0; i < size; i++) word |= (uint64_t)(uint8_t)bytes[i] << 8 * i;
        return mochi_short_str(word, size, length);
    }
    mochi_text *text = str_allocate(str_capacity(size, 0));
    text->size = (uint32_t)size;
    text->length = (uint32_t)length;
    if (size <= 16) {
        memcpy(text + 1, bytes, 8);
        memcpy((char *)(text + 1) + size - 8, bytes + size - 8, 8);
    } else {
        memcpy(text + 1, bytes, size);
    }
    return (uintptr_t)text;
}

void mochi_str_destroy(mochi_str s) {
    if (MOCHI_UNLIKELY(str_is_view(s))) mochi_str_release(((StrView *)MOCHI_STR_TEXT(s))->whole);
    mochi_free(MOCHI_STR_TEXT(s), sizeof(mochi_text) + MOCHI_STR_TEXT(s)->capacity);
}

bool mochi_str_equal_long(mochi_str a, mochi_str b) {
    const mochi_text *left = MOCHI_STR_TEXT(a), *right = MOCHI_STR_TEXT(b);
    if (!left || !right || left->size != right->size) return false; // an optional string may be `none`
    const char *x = mochi_text_bytes(left), *y = mochi_text_bytes(right);
    size_t last = left->size - 8;
    if (last > 24) return memcmp(x, y, left->size) == 0;
    // Four words that may overlap cover it, without a branch on the size.
    size_t second = mochi_smaller(8, last), third = mochi_smaller(16, last);
    return !((mochi_load_word(x) ^ mochi_load_word(y)) | (mochi_load_word(x + second) ^ mochi_load_word(y + second)) |
             (mochi_load_word(x + third) ^ mochi_load_word(y + third)) |
             (mochi_load_word(x + last) ^ mochi_load_word(y + last)));
}

bool mochi_str_is(mochi_str s, const char *text) {
    size_t size = (size_t)MOCHI_STR_SIZE(s);
    const char *bytes = mochi_str_bytes(&s);
    for (size_t i = 0; i < size; i++)
        if (!text[i] || text[i] != bytes[i]) return false;
    return !text[size];
}

// UTF-8 orders by bytes as it does by code points.
mochi_int mochi_str_compare_general(mochi_str a, mochi_str b) {
    uint64_t left = __builtin_bswap64(mochi_str_word_at(a, 0)), right = __builtin_bswap64(mochi_str_word_at(b, 0));
    if (left != right) return left < right ? -1 : 1;
    size_t a_size = (size_t)MOCHI_STR_SIZE(a), b_size = (size_t)MOCHI_STR_SIZE(b);
    int order = memcmp(mochi_str_bytes(&a), mochi_str_bytes(&b), mochi_smaller(a_size, b_size));
    return order ? (order > 0) - (order < 0) : (a_size > b_size) - (a_size < b_size);
}

uint32_t mochi_text_hash(mochi_text *text) {
    const char *bytes = mochi_text_bytes(text), *last = bytes + text->size - 8;
    uint64_t hash = text->size;
    for (; bytes < last; bytes += 8)
        hash = mochi_fold_product((hash << 27 | hash >> 37) ^ mochi_load_word(bytes), 0x9E3779B97F4A7C15);
    uint32_t folded = (uint32_t)mochi_hash_mix(hash, mochi_load_word(last));
    if (!folded) folded = 1;
    MOCHI_POKE(text->hash, folded);
    return folded;
}

mochi_str mochi_str_at_general(mochi_str s, mochi_int index) {
    return mochi_str_at_byte(s, (mochi_int)mochi_str_byte_of(s, index));
}

static mochi_str str_view_of(mochi_str s, const char *bytes, size_t size, size_t length) {
    StrView *view = (StrView *)str_allocate(sizeof *view - sizeof view->header);
    view->header.size = (uint32_t)size;
    view->header.length = (uint32_t)length;
    view->header.offset = MOCHI_TEXT_VIEW;
    view->bytes = bytes;
    view->whole = mochi_str_whole(s);
    MOCHI_WORD_RETAIN(view->whole);
    return (uintptr_t)view;
}

mochi_str mochi_str_slice_general(mochi_str s, mochi_int from, mochi_int to, bool is_passing) {
    mochi_bounds bounds = mochi_clamp_bounds(from, to, MOCHI_STR_LENGTH(s));
    if (bounds.to - bounds.from == MOCHI_STR_LENGTH(s)) {
        MOCHI_WORD_RETAIN(s);
        return s;
    }
    size_t start = mochi_str_byte_of(s, bounds.from), end = mochi_str_byte_of(s, bounds.to);
    size_t size = end - start, length = (size_t)(bounds.to - bounds.from);
    if (size >= STR_LEAST_VIEW && (is_passing || size >= MOCHI_STR_TEXT(s)->size / STR_VIEW_SHARE))
        return str_view_of(s, mochi_str_bytes(&s) + start, size, length);
    mochi_count_copy(NULL, size);
    return mochi_str_from_counted(mochi_str_bytes(&s) + start, size, length);
}

mochi_str mochi_str_concat(const mochi_str *parts, mochi_int count) {
    uint64_t size = 0, length = 0, word = 0;
    for (mochi_int i = 0; i < count; i++) {
        if (size <= MOCHI_SHORT_SIZE) word |= parts[i] >> 8 << 8 * size;
        size += (uint64_t)MOCHI_STR_SIZE(parts[i]);
        length += (uint64_t)MOCHI_STR_LENGTH(parts[i]);
    }
    if (size <= MOCHI_SHORT_SIZE) return mochi_short_str(word, size, length);
    mochi_str result;
    char *to;
    mochi_count_copy(parts[0] & 1 ? NULL : MOCHI_STR_TEXT(parts[0]), size);
    mochi_str_make(&result, size, length, &to);
    const char *end = to + MOCHI_STR_TEXT(result)->capacity;
    for (mochi_int i = 0; i < count; to += MOCHI_STR_SIZE(parts[i]), i++) {
        word = parts[i] >> 8;
        if (parts[i] & 1 && end - to >= 8)
            memcpy(to, &word, 8);
        else
            memcpy(to, mochi_str_bytes(&parts[i]), (size_t)MOCHI_STR_SIZE(parts[i]));
    }
    return result;
}

static bool str_is_unshared(mochi_str s) { return !(s & 1) && MOCHI_COUNT(MOCHI_STR_TEXT(s)) == 1 && !str_is_view(s); }

// A view that has outlived every other owner of its text takes that over.
static void str_claim(mochi_str *s) {
    if (*s & 1) return;
    MOCHI_RECLAIM(MOCHI_STR_TEXT(*s));
    if (!str_is_view(*s)) return;
    StrView *view = (StrView *)MOCHI_STR_TEXT(*s);
    mochi_text *whole = MOCHI_STR_TEXT(view->whole);
    if (MOCHI_COUNT(&view->header) != 1) return;
    MOCHI_RECLAIM(whole);
    if (MOCHI_COUNT(whole) != 1) return;
    *whole = (mochi_text){1, view->header.size, view->header.length,
                          .offset = (uint32_t)(view->bytes - (char *)(whole + 1)), .capacity = whole->capacity};
    *s = view->whole;
    mochi_free(view, sizeof *view);
}

static void str_replace_with(mochi_str *s, mochi_str replacement) {
    mochi_str_release(*s);
    *s = replacement;
}

// Gives unshared text at least `front` and `back` bytes of room, and doubles it on the side that needs them. Some
// room stays on the other side, or growing at both in turn would move the text each time.
static mochi_text *str_reserve(mochi_text *text, uint32_t front, uint32_t back) {
    uint32_t size = text->size, behind = text->capacity - text->offset - size;
    if (text->offset >= front && behind >= back) return text;
    uint64_t needed = (uint64_t)size + front + back;
    uint64_t kept = mochi_smaller(front ? behind : text->offset, size / 2);
    uint32_t capacity = str_capacity(needed, size + kept + 8);
    if (!front && !text->offset) {
        text = mochi_resize(text, sizeof *text + text->capacity, sizeof *text + capacity);
        text->capacity = capacity;
        return text;
    }
    kept = mochi_smaller((size_t)kept, (size_t)(capacity - needed));
    mochi_text *moved = str_allocate(capacity);
    *moved = *text;
    moved->capacity = capacity;
    moved->offset = (uint32_t)(front ? capacity - size - kept : kept);
    memcpy(mochi_text_bytes(moved), mochi_text_bytes(text), size);
    mochi_str_destroy((uintptr_t)text);
    return moved;
}

// Moves short text that is about to outgrow its word to the heap, with room to grow further on one side.
static void str_spill(mochi_str *s, bool grows_in_front) {
    mochi_text *text = str_allocate(STR_SPILL_CAPACITY);
    text->size = (uint32_t)MOCHI_STR_SIZE(*s);
    text->length = (uint32_t)MOCHI_STR_LENGTH(*s);
    text->offset = grows_in_front ? STR_SPILL_CAPACITY - 8 : 0;
    memcpy(mochi_text_bytes(text), &(uint64_t){*s >> 8}, 8);
    *s = (uintptr_t)text;
}

// Is false when *s is ready to grow in place, and otherwise does the whole job.
MOCHI_HELPER bool str_join_afresh(mochi_str *s, mochi_str front, mochi_str back, bool grows_in_front) {
    if (front & back & 1) {
        if (mochi_shorts_fit_together(front, back)) {
            *s = mochi_shorts_joined(front, back);
            return true;
        }
        str_spill(s, grows_in_front);
    }
    if (str_is_unshared(*s) && (front != back || front & 1)) return false;
    if ((grows_in_front ? front : back) != MOCHI_EMPTY_STR)
        str_replace_with(s, mochi_str_concat((mochi_str[]){front, back}, 2));
    return true;
}

void mochi_str_append_general(mochi_str *s, mochi_str other) {
    if (*s != other) str_claim(s);
    if (str_join_afresh(s, *s, other, false)) return;
    uint32_t added = (uint32_t)MOCHI_STR_SIZE(other);
    mochi_text *text = str_reserve(MOCHI_STR_TEXT(*s), 0, added);
    memcpy(mochi_text_bytes(text) + text->size, mochi_str_bytes(&other), added);
    text->size += added;
    text->length += (uint32_t)MOCHI_STR_LENGTH(other);
    text->hash = 0;
    *s = (uintptr_t)text;
}

void mochi_str_prepend(mochi_str *s, mochi_str other) {
    if (*s != other) str_claim(s);
    if (str_join_afresh(s, other, *s, true)) return;
    uint32_t added = (uint32_t)MOCHI_STR_SIZE(other), added_length = (uint32_t)MOCHI_STR_LENGTH(other);
    mochi_text *text = str_reserve(MOCHI_STR_TEXT(*s), added, 0);
    text->offset -= added;
    if (added == 1)
        *mochi_text_bytes(text) = (char)(other >> 8);
    else
        memcpy(mochi_text_bytes(text), mochi_str_bytes(&other), added);
    text->size += added;
    if (text->cursor_index == MOCHI_HAS_MILESTONES) text->cursor_index = text->cursor_byte = 0;
    text->cursor_byte += added;
    text->length += added_length;
    text->cursor_index += added_length;
    text->hash = 0;
    *s = (uintptr_t)text;
}

mochi_str mochi_str_concat_owned(const mochi_str *parts, mochi_int count) {
    mochi_int base = -1, largest = STR_KEPT_SIZE;
    for (mochi_int i = 0; i < count; i++) {
        if (str_is_unshared(parts[i]) && MOCHI_STR_SIZE(parts[i]) > largest) {
            base = i;
            largest = MOCHI_STR_SIZE(parts[i]);
        }
    }
    mochi_str result = base < 0 ? mochi_str_concat(parts, count) : parts[base];
    for (mochi_int i = base - 1; i >= 0; i--) mochi_str_prepend(&result, parts[i]);
    for (mochi_int i = 0; i < count; i++) {
        if (base >= 0 && i > base) mochi_str_append(&result, parts[i]);
        if (i != base) mochi_str_release(parts[i]);
    }
    return result;
}

void mochi_str_narrow(mochi_str *s, mochi_int from, mochi_int to) {
    str_claim(s);
    if (str_is_unshared(*s)) {
        mochi_text *text = MOCHI_STR_TEXT(*s);
        mochi_bounds bounds = mochi_clamp_bounds(from, to, text->length);
        size_t start = mochi_str_byte_of(*s, bounds.from), size = mochi_str_byte_of(*s, bounds.to) - start;
        if (size > MOCHI_SHORT_SIZE && (text->capacity <= STR_KEPT_SIZE || size >= text->capacity / 8)) {
            text->offset += (uint32_t)start;
            text->size = (uint32_t)size;
            text->length = (uint32_t)(bounds.to - bounds.from);
            text->hash = text->cursor_index = text->cursor_byte = 0;
            return;
        }
    }
    str_replace_with(s, mochi_str_slice(*s, from, to));
}
