// Tests a group of a Swiss table's control bytes at once. The vector forms use the compiler's own vector types,
// because the headers of intrinsics take longer to compile than most programs.
#ifndef MOCHI_INLINE_GROUP_H
#define MOCHI_INLINE_GROUP_H

#include "mochi/inline/memory.h"

// A full slot's byte is below 0x80.
enum { MOCHI_EMPTY = 0xFF, MOCHI_DELETED = 0x80 };

// One bit, out of every MOCHI_MATCH_STRIDE, for each byte that matched.
typedef uint64_t mochi_matches;

#if (defined(__SSE2__) || defined(__ARM_NEON)) && !defined(MOCHI_PORTABLE_GROUPS)
enum { MOCHI_GROUP_SIZE = 16 };
typedef signed char mochi_group __attribute__((vector_size(16)));

#ifdef __SSE2__
enum { MOCHI_MATCH_STRIDE = 1 };
MOCHI_HELPER mochi_matches mochi_group_mask(mochi_group flags) {
    typedef char bytes __attribute__((vector_size(16)));
    return (unsigned)__builtin_ia32_pmovmskb128((bytes)flags);
}
#else
// NEON has no instruction for a mask of bits, but one narrowing shift leaves half of each byte.
enum { MOCHI_MATCH_STRIDE = 4 };
MOCHI_HELPER mochi_matches mochi_group_mask(mochi_group flags) {
    typedef uint16_t pairs __attribute__((vector_size(16)));
    typedef uint8_t halves __attribute__((vector_size(8)));
    return (uint64_t) __builtin_convertvector((pairs)flags >> 4, halves) & 0x8888888888888888;
}
#endif

MOCHI_HELPER mochi_matches mochi_group_tagged(mochi_group group, uint8_t tag) {
    return mochi_group_mask((mochi_group)(group == (signed char)tag));
}
MOCHI_HELPER mochi_matches mochi_group_empty(mochi_group group) { return mochi_group_tagged(group, MOCHI_EMPTY); }
MOCHI_HELPER mochi_matches mochi_group_vacant(mochi_group group) { return mochi_group_mask((mochi_group)(group < 0)); }

#else
enum { MOCHI_GROUP_SIZE = 8, MOCHI_MATCH_STRIDE = 8 };
typedef uint64_t mochi_group;

MOCHI_HELPER mochi_matches mochi_group_vacant(mochi_group group) { return group & 0x8080808080808080; }
MOCHI_HELPER mochi_matches mochi_group_empty(mochi_group group) { return mochi_group_vacant(group & group << 1); }
MOCHI_HELPER mochi_matches mochi_group_tagged(mochi_group group, uint8_t tag) {
    uint64_t difference = group ^ tag * (uint64_t)0x0101010101010101, low = 0x7F7F7F7F7F7F7F7F;
    return mochi_group_vacant(~(((difference & low) + low) | difference));
}
#endif

MOCHI_HELPER mochi_group mochi_group_at(const uint8_t *control) {
    mochi_group group;
    __builtin_memcpy(&group, control, sizeof group);
    return group;
}

MOCHI_HELPER size_t mochi_first_match(mochi_matches matches) {
    return (unsigned)__builtin_ctzll(matches) / MOCHI_MATCH_STRIDE;
}

MOCHI_HELPER size_t mochi_last_match(mochi_matches matches) {
    return (unsigned)(63 - __builtin_clzll(matches)) / MOCHI_MATCH_STRIDE;
}

#endif
