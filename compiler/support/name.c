#include "support/name.h"

#include <stdint.h>
#include <string.h>

#include "support/compilation.h"

enum { FIRST_BUCKET_COUNT = 512 };

typedef struct Interned {
    struct Interned *next;
    uint32_t hash, size;
    char text[];
} Interned;

typedef struct NameTable {
    Interned **buckets;
    size_t bucket_count, count;
} NameTable;

static uint32_t hash_bytes(const unsigned char *bytes, size_t size) {
    uint32_t hash = 2166136261U;
    for (size_t i = 0; i < size; i++) hash = (hash ^ bytes[i]) * 16777619U;
    return hash ^ (hash >> 15);
}

static void link_entry(NameTable *names, Interned *entry) {
    Interned **bucket = &names->buckets[entry->hash & (names->bucket_count - 1)];
    entry->next = *bucket;
    *bucket = entry;
}

static void grow(NameTable *names) {
    Interned **old = names->buckets;
    size_t old_count = names->bucket_count;
    names->bucket_count = old ? old_count * 4 : FIRST_BUCKET_COUNT;
    names->buckets = NEW_ARRAY(Interned *, names->bucket_count);
    for (size_t i = 0; old && i < old_count; i++) {
        for (Interned *entry = old[i], *next; entry; entry = next) {
            next = entry->next;
            link_entry(names, entry);
        }
    }
}

Name name_of_bytes(const void *bytes, size_t size) {
    NameTable *names = COMPILATION_PART(names);
    if (!size) bytes = "";
    if (names->count == names->bucket_count) grow(names);
    uint32_t hash = hash_bytes(bytes, size);
    Interned *entry = names->buckets[hash & (names->bucket_count - 1)];
    for (; entry; entry = entry->next)
        if (entry->hash == hash && entry->size == size && memcmp(entry->text, bytes, size) == 0) return entry->text;

    entry = arena_alloc(sizeof *entry + size + 1);
    entry->hash = hash;
    entry->size = (uint32_t)size;
    memcpy(entry->text, bytes, size);
    link_entry(names, entry);
    names->count++;
    return entry->text;
}

Name name_of(const char *text) { return name_of_bytes(text, strlen(text)); }

size_t name_size(Name name) { return ((const Interned *)(const void *)(name - offsetof(Interned, text)))->size; }

uint32_t name_hash(Name name) { return hash_bytes((const unsigned char *)name, name_size(name)); }
