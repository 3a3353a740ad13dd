// What the wrapper of a C library's function calls.
#ifndef MOCHI_FOREIGN_H
#define MOCHI_FOREIGN_H

#include "mochi/str.h"
#include "mochi/type.h"

// Loads the library and finds the symbol in it. Raises MOCHI_ERR_FFI and returns null when either is missing.
void *mochi_c_find(const char *library, const char *symbol, mochi_site site);

#ifdef __APPLE__
#define MOCHI_LINKED_AS(symbol) __asm__("_" symbol)
#else
#define MOCHI_LINKED_AS(symbol) __asm__(symbol)
#endif

// These surround the call, so that what it prints through stdio keeps its place among the program's output.
void mochi_c_enter(void);
void mochi_c_leave(void);

// Each raises MOCHI_ERR_FFI and is false for an argument that would not reach C whole.
bool mochi_c_accepts_text(mochi_str text, const char *symbol, mochi_site site);
bool mochi_c_accepts_int(mochi_int value, mochi_int least, mochi_int most, const char *symbol, mochi_site site);

// A copy that ends in NUL.
char *mochi_c_text(mochi_str text);
void mochi_c_text_free(char *copy, mochi_str text);

// *result is a copy of *list that nothing else owns, for C to write into.
void mochi_c_scratch(const mochi_type *type, const void *list, void *result);

// A closure that C may call, through `entry`, from mochi_c_lend until mochi_c_take_back.
typedef struct mochi_c_callback {
    mochi_closure closure;
    void *entry;
    mochi_site site;
    struct mochi_c_callback *outer;
} mochi_c_callback;
void mochi_c_lend(mochi_c_callback *callback);
void mochi_c_take_back(void);
// Null while an error is pending. A call that comes too late ends the program, since no `try` is there to catch it.
const mochi_c_callback *mochi_c_callback_begin(void *entry, const char *symbol);

// Nothing is copied while an error is pending.
// Copies a result. A null pointer gives a hole, which is `none`, and raises MOCHI_ERR_FFI unless it is allowed.
mochi_str mochi_c_result_text(const char *text, bool allows_null, const char *symbol, mochi_site site);

#endif
