#include "state.h"

// For each task.
mochi_task_state mochi_task;
mochi_error *mochi_pending;
void *mochi_free_lists[MOCHI_SMALL_SIZE / 8 + 1];
unsigned mochi_destroy_depth;
bool mochi_destroy_has_queue;

// For the process.
mochi_process_state mochi_process;
bool mochi_checks_heap;
mochi_test_counts *mochi_test_totals;
