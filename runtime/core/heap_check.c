// With MOCHI_CHECK_HEAP set, every object is malloc's and is never reused, so that the end of the program can find
// leaks and writes to freed memory. MOCHI_FAIL_ALLOCATION=N does the same, and makes allocation number N fail.
#include "heap_check.h"
#include "../host/streams.h"
#include "../numbers/number_text.h"
#include "../os/os.h"
#include "buffer.h"
#include "process.h"
#include "state.h"

#include <stdlib.h>
#include <string.h>

enum { CHECK_POISON = 0xDD };

typedef struct mochi_checked_object {
    struct mochi_checked_object *next_freed;
    size_t size;
} CheckHeader;

void mochi_heap_check_start(void) {
    const char *check = mochi_os_getenv("MOCHI_CHECK_HEAP"), *failing = mochi_os_getenv("MOCHI_FAIL_ALLOCATION");
    if (failing) mochi_scan_int(failing, strlen(failing), 10, &mochi_process.heap_check.until_failure);
    mochi_checks_heap = (check && *check && strcmp(check, "0") != 0) || mochi_process.heap_check.until_failure > 0;
}

void *mochi_heap_check_alloc(size_t size) {
    MOCHI_HOLD(mochi_process.locks.heap_check);
    CheckHeader *header = --mochi_process.heap_check.until_failure ? malloc(sizeof *header + size) : NULL;
    if (!header) return NULL;
    mochi_process.heap_check.live_objects++;
    *header = (CheckHeader){NULL, size};
    return header + 1;
}

static _Noreturn void check_fail(const char *problem) {
    mochi_output_flush();
    mochi_write_error("error: ");
    mochi_write_error(problem);
    mochi_write_error("\n");
    mochi_fail(MOCHI_STATUS_EXHAUSTED);
}

void mochi_heap_check_free(void *object, size_t size) {
    CheckHeader *header = (CheckHeader *)object - 1;
    if (header->next_freed) check_fail("an object was freed twice");
    if (header->size != size) check_fail("an object was freed with the wrong size");
    memset(object, CHECK_POISON, size);
    MOCHI_HOLD(mochi_process.locks.heap_check);
    header->next_freed =
        mochi_process.heap_check.freed ? mochi_process.heap_check.freed : header; // the last links to itself
    mochi_process.heap_check.freed = header;
    mochi_process.heap_check.live_objects--;
}

void mochi_heap_check_finish(void) {
    for (CheckHeader *header = mochi_process.heap_check.freed; header;
         header = header->next_freed == header ? NULL : header->next_freed)
        for (size_t i = 0; i < header->size; i++)
            if (((uint8_t *)(header + 1))[i] != CHECK_POISON) check_fail("an object was changed after it was freed");
    mochi_int leaked = mochi_process.heap_check.live_objects -
                       mochi_process.heap_check.live_buffers; // those for input and output last to the end
    if (!leaked) return;
    mochi_buffer problem = {0};
    mochi_buffer_add_format(&problem, "%lld object%s leaked", (long long)leaked, leaked == 1 ? "" : "s");
    check_fail(mochi_buffer_text(&problem));
}
