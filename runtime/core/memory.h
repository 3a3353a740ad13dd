// Allocation beyond what generated code needs. Objects carry no size: the caller remembers it and gives it back.
// Nothing here returns null, since running out of memory ends the program.
#ifndef MOCHI_CORE_MEMORY_H
#define MOCHI_CORE_MEMORY_H

#include "mochi/mochi.h"

void *mochi_resize(void *object, size_t old_size, size_t new_size); // `object` may be null when `old_size` is 0
_Noreturn MOCHI_COLD void mochi_out_of_memory(void);

// Out of memory where it would overflow.
MOCHI_HELPER size_t mochi_array_size(size_t header, mochi_int count, size_t size) {
    size_t total;
    if (__builtin_mul_overflow((uint64_t)count, size, &total) || __builtin_add_overflow(total, header, &total))
        mochi_out_of_memory();
    return total;
}

MOCHI_HELPER size_t mochi_smaller(size_t a, size_t b) { return a < b ? a : b; }

#endif
