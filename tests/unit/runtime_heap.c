// The checked heap finds each kind of fault, and long chains are freed in little stack.
#include "runtime.h"

#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

static void leak(void) { mochi_alloc(24); }
static void free_with_wrong_size(void) { mochi_free(mochi_alloc(24), 32); }

static void free_twice(void) {
    void *object = mochi_alloc(24);
    mochi_free(object, 24);
    mochi_free(object, 24);
}

static void release_twice(void) {
    mochi_str s = counted_text(1);
    mochi_str_release(s);
    mochi_str_release(s);
}

static void free_long_chains(void) {
    setrlimit(RLIMIT_STACK, &(struct rlimit){1 << 20, 1 << 20});
    mochi_value nest = {0};
    mochi_error *error = NULL;
    mochi_int outer = mochi_try_begin();
    for (int i = 0; i < 100000; i++) {
        mochi_list *list = mochi_list_new(&mochi_any__type, 1);
        *MOCHI_ITEMS(mochi_value, list) = nest;
        nest = mochi_any_adopt(&mochi_list__any__type, &list);

        mochi_int saved = mochi_try_begin();
        mochi_raise(1, MOCHI_EMPTY_STR, 0);
        MOCHI_ERROR_RELEASE(error); // lives on as the new one's cause
        error = mochi_catch_begin(saved);
    }
    mochi_try_end(outer);
    MOCHI_ANY_RELEASE(nest);
    MOCHI_ERROR_RELEASE(error);
}

// What a process that does this and then checks its heap writes on standard error.
static const char *report_after(void (*action)(void)) {
    static char report[100];
    int ends[2], status;
    if (pipe(ends)) return NULL;
    fflush(stdout);
    if (!fork()) {
        dup2(ends[1], STDERR_FILENO);
        check_the_heap();
        action();
        mochi_heap_check_finish();
        mochi_exit(0);
    }
    close(ends[1]);
    wait(&status);
    ssize_t size = read(ends[0], report, sizeof report - 1);
    close(ends[0]);
    if (size < 0 || !WIFEXITED(status) || WEXITSTATUS(status) != (size ? MOCHI_STATUS_EXHAUSTED : 0)) return NULL;
    report[size] = '\0';
    return report;
}

int main(void) {
    CHECK_TEXT(report_after(leak), "error: 1 object leaked\n");
    CHECK_TEXT(report_after(free_with_wrong_size), "error: an object was freed with the wrong size\n");
    CHECK_TEXT(report_after(free_twice), "error: an object was freed twice\n");
    CHECK_TEXT(report_after(release_twice), "error: an object was changed after it was freed\n");
    CHECK_TEXT(report_after(free_long_chains), "");
    return unit_summary();
}
