// Shared libraries.
#include "../os.h"
#include "mochi/limits.h"

#if MOCHI_OS_POSIX && !MOCHI_OS_WASI

#include <dlfcn.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>

#ifdef __APPLE__
#define LIBRARIES_EXTENSION ".dylib"
#define LIBRARIES_NUMBERED "lib%s.%d.dylib"
#else
#define LIBRARIES_EXTENSION ".so"
#define LIBRARIES_NUMBERED "lib%s.so.%d"
#endif
#ifdef __linux__
#include <stdio_ext.h>
#endif

static void *libraries_open_numbered(const char *short_name, int version, int mode) {
    char file[PATH_MAX];
    snprintf(file, sizeof file, LIBRARIES_NUMBERED, short_name, version);
    return dlopen(file, mode);
}

// libNAME.so comes only with a library's development files, and for libc and libm it is a linker script. So the
// numbered names are tried next.
void *mochi_os_library_open(const char *name, char **reason) {
    bool is_file = strchr(name, '/') || strstr(name, LIBRARIES_EXTENSION);
    char file[PATH_MAX];
    snprintf(file, sizeof file, "lib%s" LIBRARIES_EXTENSION, name);
    void *library = dlopen(is_file ? name : file, RTLD_NOW);
    *reason = library ? NULL : strdup(dlerror());
    for (int version = 0; !library && !is_file && version <= MOCHI_LIMIT_LIBRARY_VERSION; version++)
        library = libraries_open_numbered(name, version, RTLD_NOW);
    return library;
}

void *mochi_os_library_open_version(const char *short_name, int version) {
    return libraries_open_numbered(short_name, version, RTLD_LAZY);
}

void *mochi_os_library_symbol(void *library, const char *symbol) { return dlsym(library, symbol); }

void mochi_os_flush_c_output(void) {
#ifdef __linux__
    if (!__fpending(stdout)) return;
#endif
    fflush(stdout);
}

#endif
