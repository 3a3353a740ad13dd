// Finding a code point by its index in text that is not ASCII.
#include "../core/memory.h"
#include "../core/state.h"
#include "strings.h"
#include "utf8.h"

#if MOCHI_GUEST
#include "../guest/guest.h"
#endif

#include <stdlib.h>

enum { INDEX_NEAR_END = 8, INDEX_FAR = 256, INDEX_STRIDE = 16 };

// Text that is indexed out of order gets the byte offset of every INDEX_STRIDE-th code point. Its header has no room
// for a pointer, so the few latest tables are kept by the task, and the text holds the stamp of its own in place of a
// cursor.

// From a code point's first byte to that of the one `steps` away, forwards or backwards.
static size_t index_walk(const char *bytes, size_t size, size_t byte, mochi_int steps) {
    for (; steps > 32; byte += 32) steps -= (mochi_int)mochi_utf8_length(bytes + byte + 1, 32);
    for (; steps < -32; byte -= 32) steps += (mochi_int)mochi_utf8_length(bytes + byte - 32, 32);
    while (steps > 0) steps -= ++byte == size || !mochi_utf8_continues(bytes[byte]);
    while (steps < 0) steps += !mochi_utf8_continues(bytes[--byte]);
    return byte;
}

void mochi_text_stamp(mochi_text *text) {
    text->cursor_index = MOCHI_HAS_MILESTONES;
#if MOCHI_GUEST
    text->cursor_byte = __atomic_add_fetch(&mochi_this_host_thread()->all->last_stamp, 1, __ATOMIC_RELAXED);
#else
    text->cursor_byte = MOCHI_ADD_TO(mochi_process.last_stamp, 1);
#endif
}

// A literal that tasks share has no stamp, and needs none: no other text ever has its address.
static mochi_milestones *index_milestones(const mochi_text *text) {
    uint32_t stamp = text->cursor_byte;
    mochi_milestones *table =
        &mochi_task.milestones[(stamp ? stamp : mochi_hash_mix(0, (uintptr_t)text)) % MOCHI_MILESTONE_TABLES];
    if (table->stamp != stamp || table->text != text)
        *table = (mochi_milestones){stamp, text, table->offsets, 0, table->capacity};
    return table;
}

// The table grows as far as it is asked, so appending to the text leaves it true.
static size_t index_by_milestone(mochi_text *text, mochi_int index) {
    mochi_milestones *table = index_milestones(text);
    const char *bytes = mochi_text_bytes(text);
    size_t wanted = (size_t)index / INDEX_STRIDE;
    if (wanted >= table->capacity) {
        table->capacity = 2 * wanted + 1;
        table->offsets = realloc(table->offsets, table->capacity * sizeof *table->offsets);
        if (!table->offsets) mochi_out_of_memory();
    }
    for (size_t i = table->count; i <= wanted; table->count = ++i)
        table->offsets[i] = i ? (uint32_t)index_walk(bytes, text->size, table->offsets[i - 1], INDEX_STRIDE) : 0;
    return index_walk(bytes, text->size, table->offsets[wanted], index % INDEX_STRIDE);
}

// Starts from the nearest known place: either end, or the cursor.
size_t mochi_str_byte_of(mochi_str s, mochi_int index) {
    mochi_int size = MOCHI_STR_SIZE(s), length = MOCHI_STR_LENGTH(s);
    if (size == length) return (size_t)index;
    if (s & 1) return index_walk(mochi_str_bytes(&s), (size_t)size, 0, index);
    mochi_text *text = MOCHI_STR_TEXT(s);
    const char *bytes = mochi_text_bytes(text);
    if (index < INDEX_NEAR_END) return index_walk(bytes, text->size, 0, index);
    if (length - index < INDEX_NEAR_END) return index_walk(bytes, text->size, text->size, index - length);
    if (text->cursor_index == MOCHI_HAS_MILESTONES) return index_by_milestone(text, index);
#if MOCHI_TASKS
    if (MOCHI_IS_COMMON(text)) return index_by_milestone(text, index);
#endif

    mochi_int steps = index - text->cursor_index;
    size_t start = text->cursor_byte;
    if (index < -steps) start = 0, steps = index;
    if (length - index < steps) start = text->size, steps = index - length;
    if (steps > INDEX_FAR || steps < -INDEX_FAR) {
        mochi_text_stamp(text);
        return index_by_milestone(text, index);
    }
    text->cursor_byte = (uint32_t)index_walk(bytes, text->size, start, steps);
    text->cursor_index = (uint32_t)index;
    return text->cursor_byte;
}
