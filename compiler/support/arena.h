// All of a compilation's memory comes from one arena, so no pass frees anything.
#ifndef MOCHI_SUPPORT_ARENA_H
#define MOCHI_SUPPORT_ARENA_H

#include <stddef.h>

// A zeroed one is empty.
typedef struct {
    struct Chunk *chunks;

    char *next;
    size_t room, refills;
} Arena;

// Returns zeroed memory, or ends the process with a message when there is none.
void *arena_alloc_in(Arena *arena, size_t size);
void arena_free(Arena arena);

// These use the arena of the compilation at work.
void *arena_alloc(size_t size);
void *arena_copy(const void *bytes, size_t size);
char *arena_text(const char *bytes, size_t size);
char *arena_format(const char *format, ...) __attribute__((format(printf, 1, 2)));

#define NEW(T, ...) ((T *)arena_copy(&(T){__VA_ARGS__}, sizeof(T)))
#define NEW_ARRAY(T, count) ((T *)arena_alloc(sizeof(T) * (size_t)(count)))

#endif
