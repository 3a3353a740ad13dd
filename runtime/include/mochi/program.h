// How a generated program starts.
#ifndef MOCHI_PROGRAM_H
#define MOCHI_PROGRAM_H

#include "mochi/str.h"

typedef struct {
    const char *title;
    void (*run)(void);
} mochi_test;

typedef struct mochi_program {
    void (*start)(void);  // the top-level statements
    void (*finish)(void); // releases the globals; called only when leaks are being checked

    // A line for each site, of five numbers: file, line, column, function, and the site of the call through which
    // the function was inlined, or 0. Files and functions are indexes into `names`. It is read only on failure.
    const char *sites;
    const char *const *names;

    // In a session: the entry before this one. Sites are numbered on from those of all the earlier ones.
    const struct mochi_program *earlier;
    mochi_site sites_before;

    // Under `mochi test`, each test runs in a process forked after `start`, and so on fresh top-level state.
    int (*run_tests)(void);  // mochi_run_tests; or null, so that other programs do not link it
    const mochi_test *tests; // ended by a null title
} mochi_program;

typedef struct {
    int passed, failed;
} mochi_test_counts;

// Where a caller that runs several programs wants their tests counted. While it is null, each prints its own count.
extern mochi_test_counts *mochi_test_totals;

int mochi_run_tests(void); // gives the exit status

// Runs the program on a large stack with a guard, flushes its output, and returns its exit status.
int mochi_main(const mochi_program *program, int argc, char **argv);

// For `--copies`: the report is wanted; this line is running, and changes that variable; these two variables now share
// the value. A name may be empty.
void mochi_copies_start(void);
void mochi_copies_at(mochi_site site, mochi_str changed);
void mochi_copies_kept_by(const mochi_type *type, const void *value, mochi_str name, mochi_str other);

#endif
