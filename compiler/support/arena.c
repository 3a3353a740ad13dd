#include "support/arena.h"

#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

enum { ALIGNMENT = 8, EXIT_OUT_OF_MEMORY = 70 };

// Under AddressSanitizer each object gets its own chunk, so that overruns are seen.
#if defined(__SANITIZE_ADDRESS__) || defined(MOCHI_SANITIZE)
enum { CHUNK_SIZE = 0 };
#else
enum { CHUNK_SIZE = 1 << 20 };
#endif

// Once a program has filled a few chunks, the passes wait mostly for page faults and TLB misses, which huge pages
// spare.
enum { SMALL_CHUNKS = 4, LARGE_CHUNK_SIZE = 64 << 20, PAGE_SIZE = 4096 };

typedef struct Chunk {
    struct Chunk *previous;
    char bytes[];
} Chunk;

typedef struct OwnedState {
    struct OwnedState *previous;
    void *bytes;
    size_t size;
} OwnedState;

static Chunk *chunks;
static OwnedState *states;
static char *next;
static size_t room, shared_chunks;

static char *add_chunk(size_t size) {
    Chunk *chunk = calloc(1, sizeof *chunk + size);
    if (!chunk) {
        (void)fputs("mochi: error: out of memory while compiling\n", stderr);
        exit(EXIT_OUT_OF_MEMORY);
    }
    chunk->previous = chunks;
    chunks = chunk;
    return chunk->bytes;
}

static void refill(void) {
    room = ++shared_chunks > SMALL_CHUNKS ? LARGE_CHUNK_SIZE : CHUNK_SIZE;
    next = add_chunk(room);
#ifdef MADV_HUGEPAGE
    if (room == LARGE_CHUNK_SIZE) madvise(next - (uintptr_t)next % PAGE_SIZE, room, MADV_HUGEPAGE);
#endif
}

void *arena_alloc(size_t size) {
    size = (size + ALIGNMENT - 1) & ~(size_t)(ALIGNMENT - 1);
    if (size >= room) {
        if (size + 1 > CHUNK_SIZE / 4) return add_chunk(size);
        refill();
    }
    void *result = next;
    next += size;
    room -= size;
    return result;
}

void *arena_copy(const void *bytes, size_t size) {
    void *copy = arena_alloc(size);
    return size ? memcpy(copy, bytes, size) : copy;
}

char *arena_text(const char *bytes, size_t size) {
    char *text = arena_alloc(size + 1);
    return size ? memcpy(text, bytes, size) : text;
}

char *arena_format(const char *format, ...) {
    char small[128];
    va_list arguments;
    va_start(arguments, format);
    size_t size = (size_t)vsnprintf(small, sizeof small, format, arguments);
    va_end(arguments);
    if (size < sizeof small) return arena_text(small, size);

    char *text = arena_alloc(size + 1);
    va_start(arguments, format);
    (void)vsnprintf(text, size + 1, format, arguments);
    va_end(arguments);
    return text;
}

void arena_owns(void *state, size_t size) { states = NEW(OwnedState, states, state, size); }

void arena_reset(void) {
    for (; states; states = states->previous) memset(states->bytes, 0, states->size);
    while (chunks) {
        Chunk *previous = chunks->previous;
        free(chunks);
        chunks = previous;
    }
    next = NULL;
    room = shared_chunks = 0;
}
