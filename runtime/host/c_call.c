// Finds the functions of C libraries, and carries values to and from them.
#include "../core/state.h"
#include "../os/os.h"
#include "streams.h"

#include <stdlib.h>
#include <string.h>

void *mochi_c_find(const char *library, const char *symbol, mochi_site site) {
    char *reason;
    void *handle = mochi_os_library_open(library, &reason);
    void *address = handle ? mochi_os_library_symbol(handle, symbol) : NULL;
    if (!handle)
        mochi_raise_format(site, MOCHI_ERR_FFI, "cannot load the C library \"%s\": %s", library,
                           reason ? reason : "out of memory");
    else if (!address)
        mochi_raise_format(site, MOCHI_ERR_FFI, "the C library \"%s\" has no `%s`", library, symbol);
    free(reason);
    return address;
}

void mochi_c_enter(void) {
#if MOCHI_TASKS
    mochi_output_flush();
#else
    if (mochi_task.output.size) mochi_output_flush();
#endif
}

void mochi_c_leave(void) { mochi_os_flush_c_output(); }

bool mochi_c_accepts_text(mochi_str text, const char *symbol, mochi_site site) {
    if (!memchr(mochi_str_bytes(&text), '\0', MOCHI_STR_SIZE(text))) return true;
    mochi_raise_format(site, MOCHI_ERR_FFI, "a string for the C function `%s` holds a NUL", symbol);
    return false;
}

bool mochi_c_accepts_int(mochi_int value, mochi_int least, mochi_int most, const char *symbol, mochi_site site) {
    if (value >= least && value <= most) return true;
    mochi_raise_format(site, MOCHI_ERR_FFI, "the C function `%s` takes a number from %lld to %lld, not %lld", symbol,
                       (long long)least, (long long)most, (long long)value);
    return false;
}

char *mochi_c_text(mochi_str text) {
    size_t size = MOCHI_STR_SIZE(text);
    char *copy = memcpy(mochi_alloc(size + 1), mochi_str_bytes(&text), size);
    copy[size] = '\0';
    return copy;
}

void mochi_c_text_free(char *copy, mochi_str text) { mochi_free(copy, MOCHI_STR_SIZE(text) + 1); }

mochi_str mochi_c_result_text(const char *text, bool allows_null, const char *symbol, mochi_site site) {
    if (mochi_pending) return 0;
    if (text) return mochi_str_from_bytes(text, strlen(text));
    if (!allows_null)
        mochi_raise_format(site, MOCHI_ERR_FFI, "the C function `%s` returned a null pointer, so declare it `string?`",
                           symbol);
    return 0;
}

void mochi_c_scratch(const mochi_type *type, const void *list, void *result) {
    mochi_list *original = *(mochi_list *const *)list;
    MOCHI_RETAIN(original);
    *(mochi_list **)result = mochi_list_unshare(type->element, original);
}

void mochi_c_lend(mochi_c_callback *callback) {
    callback->outer = mochi_task.callbacks;
    mochi_task.callbacks = callback;
}

void mochi_c_take_back(void) { mochi_task.callbacks = mochi_task.callbacks->outer; }

const mochi_c_callback *mochi_c_callback_begin(void *entry, const char *symbol) {
    mochi_c_leave();
    for (const mochi_c_callback *lent = mochi_task.callbacks; lent; lent = lent->outer) {
        if (lent->entry == entry) return mochi_pending ? NULL : lent;
    }
    mochi_task.errors.are_caught = false;
    mochi_raise_format(0, MOCHI_ERR_FFI, "the C function `%s` kept its callback, which lasts only until it returns",
                       symbol);
    return NULL;
}
