// `bytes` is a list whose elements take one byte each. No program sees such an element: whatever reads one, a view
// included, gets the int that it stands for, so printing, comparing and hashing need know nothing of bytes.
#include "lists.h"

#include <string.h>

#define BYTES_4(n) n, n + 1, n + 2, n + 3
#define BYTES_16(n) BYTES_4(n), BYTES_4(n + 4), BYTES_4(n + 8), BYTES_4(n + 12)
#define BYTES_64(n) BYTES_16(n), BYTES_16(n + 16), BYTES_16(n + 32), BYTES_16(n + 48)

static const mochi_int bytes_as_ints[] = {BYTES_64(0), BYTES_64(64), BYTES_64(128), BYTES_64(192)};

const mochi_type mochi_byte__type = {.kind = MOCHI_BYTE, .size = 1, .name = "int", .as_ints = bytes_as_ints};

mochi_list *mochi_bytes_from(const void *bytes, size_t size) {
    mochi_list *data = mochi_list_new(&mochi_byte__type, (mochi_int)size);
    if (size) memcpy(data->items, bytes, size);
    return data;
}

mochi_list *mochi_bytes_of_str(mochi_str text) {
    return mochi_bytes_from(mochi_str_bytes(&text), (size_t)MOCHI_STR_SIZE(text));
}
