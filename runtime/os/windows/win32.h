// What the files of this folder share. They use only kernel32's wide functions, so no code page comes between a
// program and its text, and an executable needs nothing that Windows does not bring.
#ifndef MOCHI_OS_WIN32_H
#define MOCHI_OS_WIN32_H

#include "../os.h"

#if MOCHI_OS_WINDOWS

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <wchar.h>
#include <windows.h>

enum { MOCHI_WINDOWS_MILLISECOND = 1000000 };

// Sets errno from GetLastError, unless `is_done`. Gives `is_done`.
bool mochi_windows_check(bool is_done);
bool mochi_windows_free(void *memory, bool is_done); // keeps errno, and gives `is_done`

// These are to be freed.
wchar_t *mochi_windows_widen(const char *text);
char *mochi_windows_narrow(const wchar_t *text, int length); // -1 for text that ends with a NUL
wchar_t *mochi_windows_path(const char *path);               // absolute, and of any length
char *mochi_windows_folder_name(wchar_t *path);              // with `/`; it changes `path`

HANDLE mochi_windows_handle(mochi_os_stream stream);
// Others may use, rename and remove the file meanwhile, as on POSIX.
mochi_os_stream mochi_windows_open(const wchar_t *path, DWORD rights, DWORD creation, DWORD flags);
mochi_os_stream mochi_windows_named_stream(const char *path); // standard output or error, for such as /dev/stdout
mochi_time mochi_windows_time(FILETIME time);
DWORD mochi_windows_milliseconds(mochi_dur duration); // rounded up, and never INFINITE

// Gives the process, with the three handles as its standard streams.
HANDLE mochi_windows_start(const mochi_os_errand *errand, const HANDLE streams[3]);

#endif
#endif
