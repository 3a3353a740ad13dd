#include "state.h"

MOCHI_PER_THREAD mochi_task_state mochi_task;
MOCHI_PER_THREAD mochi_error *mochi_pending;
MOCHI_PER_THREAD void *mochi_free_lists[MOCHI_SMALL_SIZE / 8 + 1];
MOCHI_PER_THREAD unsigned mochi_destroy_depth;
MOCHI_PER_THREAD bool mochi_destroy_has_queue;

mochi_process_state mochi_process;
bool mochi_checks_heap;
mochi_test_counts *mochi_test_totals;

#if MOCHI_TASKS
mochi_error *mochi_pending_error(void) { return mochi_pending; }
#endif
