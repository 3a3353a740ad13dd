// Choosing a map's multiplier.
#include "maps.h"

// A smaller table stays in the cache however its keys lie.
enum { SPREAD_LEAST_ORDERED = 1024, SPREAD_MOST_STRIDE_ZEROS = 20 };

// 1.118… as a fraction of 2^63: the slots for each step of a progression. The surplus leaves an empty slot in every
// group, which ends a search, and its fraction gives neighbours different tags.
#define SPREAD_PITCH 0x8F1BBCDCBFA53E0A

static uint64_t spread_gcd(uint64_t a, uint64_t b) { return b ? spread_gcd(b, a % b) : a; }

// Each of Newton's steps doubles the correct bits, from three.
static uint64_t spread_inverse(uint64_t odd) {
    uint64_t inverse = odd;
    for (int i = 0; i < 5; i++) inverse *= 2 - odd * inverse;
    return inverse;
}

// The stride of a progression of fewer than `most_steps` that holds all the keys, or 0.
static uint64_t spread_stride(const mochi_type *type, const mochi_map *map, uint64_t most_steps) {
    mochi_int slot = mochi_map_next(map, -1), first = (mochi_int)mochi_load_word(mochi_map_slot(type, map, slot));
    uint64_t stride = 0, below = 0, above = 0, widest = UINT64_MAX;
    while ((slot = mochi_map_next(map, slot)) >= 0) {
        mochi_int key = (mochi_int)mochi_load_word(mochi_map_slot(type, map, slot));
        uint64_t distance = key < first ? (uint64_t)first - (uint64_t)key : (uint64_t)key - (uint64_t)first;
        uint64_t *side = key < first ? &below : &above;
        if (distance > *side) *side = distance;
        if (stride != 1 && (!stride || distance % stride)) {
            stride = spread_gcd(distance, stride);
            if (__builtin_mul_overflow(stride, most_steps, &widest)) widest = UINT64_MAX;
        }
        if (below + above >= widest) return 0;
    }
    return stride;
}

// Int keys often lie on a short arithmetic progression, as ids and days do. Then they are laid out in order, without a
// collision, and whatever visits them in order walks memory in order too. Only such a multiplier is even.
uint64_t mochi_map_multiplier(const mochi_type *type, const mochi_map *map, size_t capacity) {
    bool may_order = capacity >= SPREAD_LEAST_ORDERED && map->length > 1 && mochi_map_key_is_int(type->key);
    uint64_t stride = may_order ? spread_stride(type, map, capacity / 8 * 7) : 0;
    int zeros = stride ? __builtin_ctzll(stride) : 0;
    if (!stride || zeros > SPREAD_MOST_STRIDE_ZEROS)
        return map->multiplier & 1 ? map->multiplier : MOCHI_FIRST_MULTIPLIER;
    uint64_t pitch = (uint64_t)SPREAD_PITCH >> (__builtin_ctzll(capacity) + zeros) << 1;
    return pitch * spread_inverse(stride >> zeros);
}
