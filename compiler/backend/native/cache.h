// What the C compiler made, kept in the user's cache folder under a digest of all that went into it.
//
// An entry appears whole, by a rename, and carries a digest of its own bytes, so no concurrent, killed or damaged build
// can change a result. Any failure just means a miss.
#ifndef MOCHI_BACKEND_NATIVE_CACHE_H
#define MOCHI_BACKEND_NATIVE_CACHE_H

#include <stdbool.h>
#include <stdint.h>

#include "support/buffer.h"
#include "support/name.h"

typedef struct {
    uint64_t halves[2];
} Digest;

Digest digest_add_bytes(Digest digest, const char *bytes, size_t size);
Digest digest_add(Digest digest, const char *text);
Digest digest_add_file(Digest digest, const char *path); // its identity, size and time
const char *digest_text(Digest digest);

// Null unless it is the user's alone, since its files end up in executables.
const char *cache_folder(bool makes_it);

bool cache_get(Digest key, Buffer *bytes);
void cache_put(Digest key, Buffer bytes);
void cache_trim(void); // to LIMIT_BUILD_CACHE_MEGABYTES, the least recently used first

// Removes every entry, and gives their size in bytes.
int64_t cache_empty(void);

#endif
