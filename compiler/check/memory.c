#include "check/core.h"

static Table facts;

const void *pair_key(const void *first, const void *second) {
    const void *words[] = {first, second};
    return name_of_bytes(words, sizeof words);
}

static const void *key_of(const void *node) {
    const void *instance = checker.at.unit->instance;
    return instance ? pair_key(instance, node) : node;
}

void *recall(const void *node) { return table_get(&facts, key_of(node)); }

void remember(const void *node, void *fact) {
    if (!facts.count) arena_owns(&facts, sizeof facts);
    table_put(&facts, key_of(node), fact);
}
