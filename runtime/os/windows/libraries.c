// DLLs.
#include "win32.h"

#if MOCHI_OS_WINDOWS

// A bare name is looked for beside the program and in the system's folder, but not in the current one.
static void *libraries_load(const char *format, const char *name, int version) {
    char file[4 * MAX_PATH];
    snprintf(file, sizeof file, format, name, version);
    bool is_path = strpbrk(file, "/\\");
    wchar_t *wide = is_path ? mochi_windows_path(file) : mochi_windows_widen(file);
    DWORD places = LOAD_LIBRARY_SEARCH_DEFAULT_DIRS | (is_path ? LOAD_LIBRARY_SEARCH_DLL_LOAD_DIR : 0);
    void *library = wide ? LoadLibraryExW(wide, NULL, places) : NULL;
    free(wide);
    return library;
}

void *mochi_os_library_open(const char *name, char **reason) {
    bool is_c_library = !strcmp(name, "c") || !strcmp(name, "m");
    void *library = libraries_load("%s", is_c_library ? "ucrtbase" : name, 0);
    if (!library) library = libraries_load("lib%s", name, 0);
    *reason = library ? NULL : _strdup("there is no such DLL beside the program, or it needs another that is missing");
    return library;
}

// Builders name them in several ways, and Windows brings a SQLite of its own.
void *mochi_os_library_open_version(const char *short_name, int version) {
    static const char *const formats[] = {"%s.dll", "lib%s.dll", "lib%s-%d.dll", "lib%s-x64.dll", "win%s.dll"};
    void *library = NULL;
    for (size_t i = 0; !library && i < sizeof formats / sizeof *formats; i++)
        library = libraries_load(formats[i], short_name, version);
    return library;
}

void *mochi_os_library_symbol(void *library, const char *symbol) { return (void *)GetProcAddress(library, symbol); }

void mochi_os_flush_c_output(void) { fflush(stdout); }

#endif
