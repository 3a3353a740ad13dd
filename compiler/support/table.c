#include "support/table.h"

#include <stdint.h>

#include "support/arena.h"

typedef struct TableEntry {
    const void *key, *value;
} TableEntry;

static TableEntry *find(const Table *table, const void *key) {
    size_t index = (size_t)((uint64_t)(uintptr_t)key * 0x9E3779B97F4A7C15U >> 32);
    for (;; index++) {
        TableEntry *entry = &table->entries[index & (table->capacity - 1)];
        if (!entry->key || entry->key == key) return entry;
    }
}

void *table_get(const Table *table, const void *key) { return table->count ? (void *)find(table, key)->value : NULL; }

static void grow(Table *table) {
    Table old = *table;
    table->capacity = old.capacity ? old.capacity * 2 : 8;
    table->entries = NEW_ARRAY(TableEntry, table->capacity);
    for (size_t i = 0; i < old.capacity; i++)
        if (old.entries[i].key) *find(table, old.entries[i].key) = old.entries[i];
}

void table_put(Table *table, const void *key, const void *value) {
    if (table->count * 4 >= table->capacity * 3) grow(table);
    TableEntry *entry = find(table, key);
    table->count += !entry->key;
    *entry = (TableEntry){key, value};
}
