// What the checker remembers from one attempt to the next.
#include "check/checker.h"

const void *pair_key(const void *first, const void *second) {
    const void *words[] = {first, second};
    return name_of_bytes(words, sizeof words);
}

static const void *key_of(const void *node) {
    const void *instance = checker()->at.unit->instance;
    return instance ? pair_key(instance, node) : node;
}

void *recall(const void *node) { return table_get(&checker()->lasting.memo, key_of(node)); }

void remember(const void *node, void *fact) { table_put(&checker()->lasting.memo, key_of(node), fact); }
