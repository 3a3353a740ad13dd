#include "backend/native/cache.h"

#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "support/compile_limits.h"
#include "support/path.h"
#include "system/files.h"

static uint64_t folded_product(uint64_t a, uint64_t b) {
    unsigned __int128 product = (unsigned __int128)a * b;
    return (uint64_t)product ^ (uint64_t)(product >> 64);
}

// Each word goes through a Feistel step, which loses nothing of the state.
static Digest digest_add_word(Digest digest, uint64_t word) {
    uint64_t left = digest.halves[0] ^ word;
    uint64_t right = digest.halves[1] ^ folded_product(left + 0x2545F4914F6CDD1D, 0x9E3779B97F4A7C15);
    return (Digest){{left ^ folded_product(right + 0x6A09E667F3BCC909, 0xD6E8FEB86659FD93), right}};
}

Digest digest_add_bytes(Digest digest, const char *bytes, size_t size) {
    for (size_t at = 0; at < size; at += sizeof(uint64_t)) {
        uint64_t word = 0;
        memcpy(&word, bytes + at, size - at < sizeof word ? size - at : sizeof word);
        digest = digest_add_word(digest, word);
    }
    return digest_add_word(digest, size);
}

Digest digest_add(Digest digest, const char *text) { return digest_add_bytes(digest, text, strlen(text)); }

Digest digest_add_file(Digest digest, const char *path) {
    struct stat status;
    if (stat(path, &status) != 0) return digest_add(digest, "");
    uint64_t facts[] = {status.st_ino, (uint64_t)status.st_size, (uint64_t)status.st_mtim.tv_sec,
                        (uint64_t)status.st_mtim.tv_nsec};
    return digest_add_bytes(digest, (const char *)facts, sizeof facts);
}

const char *digest_text(Digest digest) {
    return arena_format("%016" PRIx64 "%016" PRIx64, digest.halves[0], digest.halves[1]);
}

const char *cache_folder(bool makes_it) {
    const char *parent = getenv("XDG_CACHE_HOME"), *home = getenv("HOME");
    if (!parent || *parent != '/') parent = home && *home == '/' ? arena_format("%s/.cache", home) : NULL;
    if (!parent) return NULL;
    const char *folder = arena_format("%s/mochi", parent);
    if (makes_it) {
        mkdir(parent, S_IRWXU);
        mkdir(folder, S_IRWXU);
    }
    struct stat status;
    bool is_private = stat(folder, &status) == 0 && S_ISDIR(status.st_mode) && status.st_uid == geteuid() &&
                      !(status.st_mode & (S_IWGRP | S_IWOTH));
    return is_private ? folder : NULL;
}

bool cache_get(Digest key, Buffer *bytes) {
    const char *folder = cache_folder(false), *path = folder ? arena_format("%s/%s.o", folder, digest_text(key)) : NULL;
    Buffer entry = {0};
    if (!path || !file_read(path, &entry) || entry.size < sizeof key) return false;
    entry.size -= sizeof key;
    Digest seal = digest_add_bytes(key, entry.bytes, entry.size);
    if (memcmp(&seal, entry.bytes + entry.size, sizeof seal) != 0) return false;
    utimensat(AT_FDCWD, path, NULL, 0);
    *bytes = entry;
    return true;
}

void cache_put(Digest key, Buffer bytes) {
    const char *folder = cache_folder(true);
    char *unfinished = folder ? arena_format("%s/XXXXXX.o", folder) : NULL;
    int descriptor = unfinished ? mkstemps(unfinished, strlen(".o")) : -1;
    if (descriptor < 0) return;
    Digest seal = digest_add_bytes(key, bytes.bytes, bytes.size);
    bool is_whole = write(descriptor, bytes.bytes, bytes.size) == (ssize_t)bytes.size &&
                    write(descriptor, &seal, sizeof seal) == sizeof seal;
    if (close(descriptor) != 0 || !is_whole ||
        rename(unfinished, arena_format("%s/%s.o", folder, digest_text(key))) != 0)
        unlink(unfinished);
}

typedef struct {
    const char *path;
    int64_t size, used;
} Entry;

static int compare_use(const void *a, const void *b) {
    return (((const Entry *)a)->used < ((const Entry *)b)->used) -
           (((const Entry *)a)->used > ((const Entry *)b)->used);
}

// The folder `llm` beside the entries is not ours to remove. Gives the bytes that went.
static int64_t keep_at_most(int64_t room) {
    const char *folder = cache_folder(false);
    Names names = folder ? path_list(folder) : (Names){0};
    VEC(Entry) entries = {0};
    FOR_EACH (name, names) {
        const char *path = arena_format("%s/%s", folder, name);
        struct stat status;
        if (path_ends_with(name, ".o") && lstat(path, &status) == 0 && S_ISREG(status.st_mode))
            VEC_PUSH(entries, (Entry){path, status.st_size, status.st_mtime});
    }
    if (entries.count) qsort(entries.items, (size_t)entries.count, sizeof(Entry), compare_use);
    int64_t removed = 0;
    FOR_EACH (entry, entries) {
        room -= entry.size;
        if (room < 0 && unlink(entry.path) == 0) removed += entry.size;
    }
    return removed;
}

void cache_trim(void) { keep_at_most((int64_t)LIMIT_BUILD_CACHE_MEGABYTES << 20); }
int64_t cache_empty(void) { return keep_at_most(-1); }
