// The runtime's source serves programs with tasks and without. A slice holds only what its program's kind needs.
#ifndef MOCHI_BACKEND_SLICE_VARIANT_H
#define MOCHI_BACKEND_SLICE_VARIANT_H

#include <stdbool.h>

bool uses_tasks(const char *program);

// The text with each `#if MOCHI_TASKS` and `#if !MOCHI_TASKS` settled, inside functions too.
const char *settle_tasks(const char *text, bool has_tasks);

#endif
