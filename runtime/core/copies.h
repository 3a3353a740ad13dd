// Whoever copies elements or text for a program says so here. Only `--copies` listens.
#ifndef MOCHI_CORE_COPIES_H
#define MOCHI_CORE_COPIES_H

#include "state.h"

// `shared` is the object that could have been changed in place, had it had one owner; or null.
MOCHI_HELPER void mochi_count_copy(const void *shared, size_t bytes) {
    if (MOCHI_UNLIKELY(mochi_process.on_copy)) mochi_process.on_copy(shared, bytes);
}

#endif
