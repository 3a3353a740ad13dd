// A hash table from pointers to pointers. A zeroed one is empty.
// It cannot be walked: an order that followed addresses would make the compiler's output vary.
#ifndef MOCHI_SUPPORT_TABLE_H
#define MOCHI_SUPPORT_TABLE_H

#include <stddef.h>

typedef struct {
    struct TableEntry *entries;
    size_t count, capacity;
} Table;

// Returns null for a key that is absent.
void *table_get(const Table *table, const void *key);
void table_put(Table *table, const void *key, const void *value);

#endif
