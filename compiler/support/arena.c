#include "support/arena.h"

#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

#include "support/compilation.h"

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

static char *add_chunk(Arena *arena, size_t size) {
    Chunk *chunk = calloc(1, sizeof *chunk + size);
    if (!chunk) {
        (void)fputs("mochi: error: out of memory while compiling\n", stderr);
        exit(EXIT_OUT_OF_MEMORY);
    }
    chunk->previous = arena->chunks;
    arena->chunks = chunk;
    return chunk->bytes;
}

static void refill(Arena *arena) {
    arena->room = ++arena->refills > SMALL_CHUNKS ? LARGE_CHUNK_SIZE : CHUNK_SIZE;
    arena->next = add_chunk(arena, arena->room);
#ifdef MADV_HUGEPAGE
    if (arena->room == LARGE_CHUNK_SIZE)
        madvise(arena->next - (uintptr_t)arena->next % PAGE_SIZE, arena->room, MADV_HUGEPAGE);
#endif
}

void *arena_alloc_in(Arena *arena, size_t size) {
    size = (size + ALIGNMENT - 1) & ~(size_t)(ALIGNMENT - 1);
    if (size >= arena->room) {
        if (size + 1 > CHUNK_SIZE / 4) return add_chunk(arena, size);
        refill(arena);
    }
    void *result = arena->next;
    arena->next += size;
    arena->room -= size;
    return result;
}

void *arena_alloc(size_t size) { return arena_alloc_in(&current_compilation->arena, size); }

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

void arena_free(Arena arena) {

    while (arena.chunks) {
        Chunk *previous = arena.chunks->previous;
        free(arena.chunks);
        arena.chunks = previous;
    }
}
