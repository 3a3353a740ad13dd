#include "support/vec.h"

#include <string.h>

void *vec_grow(void *items, int count, int *capacity, size_t item_size) {
    *capacity = count ? count * 2 : 2;
    void *grown = arena_alloc((size_t)*capacity * item_size);
    return count ? memcpy(grown, items, (size_t)count * item_size) : grown;
}
