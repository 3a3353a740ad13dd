// A large object gets a mapping of its own that starts on a huge page. That spares it most of its page faults and
// TLB misses, which otherwise take about half the time of random access to a table of a few megabytes.
#ifndef _GNU_SOURCE
#define _GNU_SOURCE
#endif

#include "mochi/memory.h" // for MOCHI_SANITIZE
#include "os.h"

#include <stdlib.h>

// A sanitizer must see every object come from malloc.
#if defined(__linux__) && !defined(MOCHI_SANITIZE)
#include <sys/mman.h>

enum { HUGE_PAGE = 2 << 20, HUGE_GRAIN = 64 << 10, HUGE_LARGEST_SPARE = 32 << 20 };

// The last mapping that was freed, for a program that keeps replacing an object with another of its size.
static MOCHI_PER_THREAD char *huge_spare;
static MOCHI_PER_THREAD size_t huge_spare_size;

static size_t huge_rounded(size_t size) { return (size + HUGE_GRAIN - 1) / HUGE_GRAIN * HUGE_GRAIN; }

static void huge_drop_spare(void) {
    if (huge_spare) munmap(huge_spare, huge_spare_size);
    huge_spare = NULL;
}

static char *huge_map(size_t size) {
    huge_drop_spare();
    char *wide = mmap(NULL, size + HUGE_PAGE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (wide == MAP_FAILED) return NULL;
    size_t lead = -(uintptr_t)wide % HUGE_PAGE;
    if (lead) munmap(wide, lead);
    munmap(wide + lead + size, HUGE_PAGE - lead);
    return wide + lead;
}

void *mochi_os_huge_alloc(size_t size) {
    size = huge_rounded(size);
    char *object = huge_spare;
    if (object && huge_spare_size == size)
        huge_spare = NULL;
    else if ((object = huge_map(size)))
        madvise(object, size, MADV_HUGEPAGE);
    return object;
}

void mochi_os_huge_free(void *object, size_t size) {
    huge_drop_spare();
    huge_spare = object;
    huge_spare_size = huge_rounded(size);
    if (huge_spare_size > HUGE_LARGEST_SPARE) huge_drop_spare();
}

// The pages move to their new place without being copied.
void *mochi_os_huge_resize(void *object, size_t old_size, size_t new_size) {
    size_t size = huge_rounded(new_size);
    char *place = huge_map(size);
    void *moved = mremap(object, huge_rounded(old_size), size, MREMAP_MAYMOVE | (place ? MREMAP_FIXED : 0), place);
    return moved == MAP_FAILED ? NULL : moved;
}
#else
void *mochi_os_huge_alloc(size_t size) { return malloc(size); }
void mochi_os_huge_free(void *object, size_t size) {
    (void)size;
    free(object);
}
void *mochi_os_huge_resize(void *object, size_t old_size, size_t new_size) {
    (void)old_size;
    return realloc(object, new_size);
}
#endif
