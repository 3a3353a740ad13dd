// Finds the functions of C libraries, and carries values to and from them.
#include "../core/buffer.h"
#include "streams.h"

#include <dlfcn.h>
#include <stdio.h>
#include <stdio_ext.h>
#include <string.h>

enum { C_CALL_LAST_VERSION = 99 };

// libNAME.so comes only with a library's development files, and for libc and libm it is a linker script. So the
// numbered names are tried next.
static void *c_call_open(const char *library, mochi_buffer *reason) {
    bool is_file = strchr(library, '/') || strstr(library, ".so");
    mochi_buffer file = {0};
    mochi_buffer_add_format(&file, is_file ? "%s" : "lib%s.so", library);
    void *handle = dlopen(mochi_buffer_text(&file), RTLD_NOW);
    if (!handle) mochi_buffer_add_text(reason, dlerror());
    size_t stem = file.size;
    for (int version = 0; !handle && !is_file && version <= C_CALL_LAST_VERSION; version++) {
        file.size = stem;
        mochi_buffer_add_format(&file, ".%d", version);
        handle = dlopen(mochi_buffer_text(&file), RTLD_NOW);
    }
    mochi_buffer_free(&file);
    return handle;
}

void *mochi_c_find(const char *library, const char *symbol, mochi_site site) {
    mochi_buffer reason = {0};
    void *handle = c_call_open(library, &reason);
    void *address = handle ? dlsym(handle, symbol) : NULL;
    if (!handle)
        mochi_raise_format(site, MOCHI_ERR_FFI, "cannot load the C library \"%s\": %s", library,
                           mochi_buffer_text(&reason));
    else if (!address)
        mochi_raise_format(site, MOCHI_ERR_FFI, "the C library \"%s\" has no `%s`", library, symbol);
    mochi_buffer_free(&reason);
    return address;
}

void mochi_c_enter(void) {
    if (mochi_output.size) mochi_output_flush();
}

void mochi_c_leave(void) {
    if (__fpending(stdout)) fflush(stdout);
}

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
    if (text) return mochi_str_from_bytes(text, strlen(text));
    if (!allows_null)
        mochi_raise_format(site, MOCHI_ERR_FFI, "the C function `%s` returned a null pointer, so declare it `string?`",
                           symbol);
    return 0;
}
