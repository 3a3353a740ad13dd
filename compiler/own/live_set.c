#include "own/live_set.h"

// A tree of 64-bit words. Word 0 is at the root; the low bit of the rest of a word's number picks the child.
struct LiveSet {
    uint64_t bits;
    const LiveSet *children[2];
};

static const LiveSet EMPTY;

static const LiveSet *node(const LiveSet *old, LiveSet new) {
    if (old && old->bits == new.bits && old->children[0] == new.children[0] && old->children[1] == new.children[1])
        return old;
    return new.bits || new.children[0] || new.children[1] ? arena_copy(&new, sizeof new) : NULL;
}

bool set_has(const LiveSet *set, int id) {
    for (int word = id / 64; set && word; word = (word - 1) / 2) set = set->children[(word - 1) % 2];
    return set && set->bits >> (id % 64) & 1;
}

static const LiveSet *toggled(const LiveSet *set, int word, int bit) {
    LiveSet copy = set ? *set : EMPTY;
    if (word)
        copy.children[(word - 1) % 2] = toggled(copy.children[(word - 1) % 2], (word - 1) / 2, bit);
    else
        copy.bits ^= UINT64_C(1) << bit;
    return node(set, copy);
}

const LiveSet *set_with(const LiveSet *set, int id) { return set_has(set, id) ? set : toggled(set, id / 64, id % 64); }
const LiveSet *set_without(const LiveSet *set, int id) {
    return set_has(set, id) ? toggled(set, id / 64, id % 64) : set;
}

const LiveSet *set_union(const LiveSet *a, const LiveSet *b) {
    if (a == b || !b) return a;
    if (!a) return b;
    LiveSet both = {a->bits | b->bits,
                    {set_union(a->children[0], b->children[0]), set_union(a->children[1], b->children[1])}};
    return node(a, both);
}

// The words under this node are `word`, and those that differ from it by multiples of `stride`.
static void gather_difference(Ids *ids, const LiveSet *a, const LiveSet *b, int word, int stride) {
    if (!a || a == b) return;
    if (!b) b = &EMPTY;
    for (uint64_t bits = a->bits & ~b->bits; bits; bits &= bits - 1) VEC_PUSH(*ids, word * 64 + __builtin_ctzll(bits));
    gather_difference(ids, a->children[0], b->children[0], word + stride, 2 * stride);
    gather_difference(ids, a->children[1], b->children[1], word + 2 * stride, 2 * stride);
}

Ids set_difference(const LiveSet *a, const LiveSet *b) {
    Ids ids = {0};
    gather_difference(&ids, a, b, 0, 1);
    return ids;
}
