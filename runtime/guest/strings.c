// What only a host does with strings.
#include "../text/strings.h"
#include "../text/utf8.h"
#include "guest.h"

#include <string.h>

bool mochi_guest_next_character(mochi_str_iter *iterator, mochi_str *character) {
    if (!iterator->text || iterator->byte >= (size_t)MOCHI_STR_SIZE(iterator->text)) return false;
    *character = mochi_str_at_byte(iterator->text, (mochi_int)iterator->byte);
    iterator->byte += (size_t)MOCHI_STR_SIZE(*character);
    return true;
}

// It never cuts a character in two.
size_t mochi_guest_copy_text(mochi_str s, char *buffer, size_t room) {
    s = s ? s : MOCHI_EMPTY_STR;
    size_t size = (size_t)MOCHI_STR_SIZE(s), copied = size < room ? size : room - 1;
    if (!room) return size;
    const char *bytes = mochi_str_bytes(&s);
    while (copied < size && mochi_utf8_continues(bytes[copied])) copied--;
    memcpy(buffer, bytes, copied);
    buffer[copied] = 0;
    return size;
}

// Short text is its own word already. Longer text becomes static, as a literal is.
mochi_str mochi_guest_intern(mochi_str s) {
    static const mochi_type set = {
        .kind = MOCHI_SET, .size = sizeof(mochi_map *), .key = &mochi_str__type, .slot_size = sizeof(mochi_str)};
    if (!MOCHI_WORD_IS_OBJECT(s)) return s;
    mochi_guests *all = mochi_this_host_thread()->all;
    if (!all->interned) all->interned = &mochi_empty_map;
    mochi_int slot = mochi_map_find(&set, all->interned, &s);
    if (slot >= 0) return MOCHI_SLOTS(mochi_str, all->interned)[slot];
    mochi_str copy = mochi_str_from_utf8(mochi_str_bytes(&s), (size_t)MOCHI_STR_SIZE(s));
    mochi_map_insert(&set, &all->interned, &copy);
    MOCHI_STR_TEXT(copy)->count = 0;
    return copy;
}
