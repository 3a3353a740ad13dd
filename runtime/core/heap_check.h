// The heap that MOCHI_CHECK_HEAP selects, which finds leaks, double frees and writes to freed memory.
#ifndef MOCHI_CORE_HEAP_CHECK_H
#define MOCHI_CORE_HEAP_CHECK_H

#include "mochi/mochi.h"

void mochi_heap_check_start(void);
void *mochi_heap_check_alloc(size_t size);
void mochi_heap_check_free(void *object, size_t size);
void mochi_heap_check_finish(void);

#endif
