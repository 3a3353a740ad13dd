// Growable arrays in the arena. A zeroed one is empty.
#ifndef MOCHI_SUPPORT_VEC_H
#define MOCHI_SUPPORT_VEC_H

#include "support/arena.h"

#define VEC(T)                                                                                                         \
    struct {                                                                                                           \
        T *items;                                                                                                      \
        int count, capacity;                                                                                           \
    }

void *vec_grow(void *items, int count, int *capacity, size_t item_size);

// The item is evaluated first, because computing it may push to the same vector.
#define VEC_PUSH(vec, ...)                                                                                             \
    do {                                                                                                               \
        __typeof__(*(vec).items) pushed_ = (__VA_ARGS__);                                                              \
        if ((vec).count >= (vec).capacity)                                                                             \
            (vec).items = vec_grow((vec).items, (vec).count, &(vec).capacity, sizeof pushed_);                         \
        (vec).items[(vec).count++] = pushed_;                                                                          \
    } while (0)

// A vector of the given items: VEC_OF(Exprs, left, right).
#define VEC_OF(Vec, ...)                                                                                               \
    ({                                                                                                                 \
        __typeof__(*((Vec *)0)->items) given_[] = {__VA_ARGS__};                                                       \
        (Vec){arena_copy(given_, sizeof given_), COUNT_OF(given_), COUNT_OF(given_)};                                  \
    })

#define VEC_LAST(vec) ((vec).items[(vec).count - 1])
#define COUNT_OF(array) ((int)(sizeof(array) / sizeof((array)[0])))

// Runs the next statement with `item` as a copy of each element, those pushed meanwhile included. It also declares the
// element's position, under the same name with `_index`: in FOR_EACH (field, fields), that is `field_index`.
#define FOR_EACH(item, vec)                                                                                            \
    for (int item##_index = 0, item##_more = 1; item##_more && item##_index < (vec).count; item##_index++)             \
        for (__typeof__(*(vec).items) item = (item##_more = 0, (vec).items[item##_index]); !item##_more;               \
             item##_more = 1)

#endif
