// The system's heap already gives a large object pages of its own.
#include "win32.h"

#if MOCHI_OS_WINDOWS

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
