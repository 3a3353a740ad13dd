// Raising and catching errors.
//
// Outside every `try`, raising prints the error and ends the program. Inside one it sets mochi_pending and returns;
// only code that a `try` can reach tests that, and unwinds by releasing what it holds.
#ifndef MOCHI_ERRORS_H
#define MOCHI_ERRORS_H

#include "mochi/str.h"

enum {
    MOCHI_ERR_FETCH = -1,
    MOCHI_ERR_PARSE = -2,
    MOCHI_ERR_TYPE = -3,
    MOCHI_ERR_INDEX = -4,
    MOCHI_ERR_DIVZERO = -5,
    MOCHI_ERR_OVERFLOW = -6,
    MOCHI_ERR_FFI = -7,
    MOCHI_ERR_LLM = -8,
    MOCHI_ERR_ASSERT = -9,
    MOCHI_ERR_DEADLOCK = -10,
    // Only in a library, since these end a program.
    MOCHI_ERR_STACK = -11,
    MOCHI_ERR_STOPPED = -12,
};

typedef struct mochi_error {
    uint32_t count;
    int32_t code;
    mochi_str message;
    struct mochi_error *cause;
    mochi_site site;
} mochi_error;

#if MOCHI_TASKS
mochi_error *mochi_pending_error(void); // for tcc, which has no thread-locals
#ifdef __TINYC__
#define mochi_pending mochi_pending_error()
#else
extern MOCHI_PER_THREAD mochi_error *mochi_pending;
#endif
#else
extern mochi_error *mochi_pending;
#endif

#define MOCHI_ERROR_RELEASE(error) ((void)(MOCHI_RELEASED(error) && (mochi_error_destroy(error), 0)))
void mochi_error_destroy(mochi_error *error);

MOCHI_COLD void mochi_raise(mochi_int code, mochi_str message, mochi_site site);
MOCHI_COLD void mochi_raise_format(mochi_site site, int code, const char *format, ...) MOCHI_FORMATS(3, 4);
MOCHI_COLD void mochi_raise_index(mochi_int index, mochi_int length, bool is_string, mochi_site site);
MOCHI_COLD void mochi_raise_key(const mochi_type *key_type, const void *key, mochi_site site);
MOCHI_COLD void mochi_raise_overflow(mochi_int left, mochi_int symbol, mochi_int right, mochi_site site); // of ints
MOCHI_COLD void mochi_raise_not_byte(mochi_int number, mochi_site site);
MOCHI_COLD void mochi_raise_division(mochi_int dividend, mochi_site site);

// The state that these save and restore is whether a `try` is active, and which error a `catch` is handling (the
// cause of any new one). The end of either block calls mochi_try_end. Unwinding skips that: the `catch` that it reaches
// restores its own saved state.
mochi_int mochi_try_begin(void);
void mochi_try_end(mochi_int saved);
mochi_error *mochi_catch_begin(mochi_int saved); // takes the pending error

// For code that tidies up while an error passes: it runs between these two, without the error pending.
mochi_error *mochi_error_suspend(void);
void mochi_error_resume(mochi_error *error);

#endif
