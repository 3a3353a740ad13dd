// The runtime's source has variants: for tasks (mochi/base.h) and for libraries (mochi/guest.h). A program chooses by
// what it includes.
#ifndef MOCHI_BACKEND_SLICE_VARIANT_H
#define MOCHI_BACKEND_SLICE_VARIANT_H

#include <stdbool.h>

typedef struct {
    bool has_tasks, is_guest;
} RuntimeVariant;

bool uses_tasks(const char *program);
bool is_guest(const char *program);

// Keeps one branch of each conditional that tests a variant.
const char *settle_variant(const char *text, RuntimeVariant variant);

#endif
