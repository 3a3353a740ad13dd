// UTF-8 to UTF-16 and back, and the system's errors as errno values.
#include "win32.h"

#if MOCHI_OS_WINDOWS

static int text_errno_of(DWORD error) {
    switch (error) {
    case ERROR_FILE_NOT_FOUND:
    case ERROR_PATH_NOT_FOUND:
    case ERROR_INVALID_DRIVE:
    case ERROR_INVALID_NAME:
    case ERROR_BAD_PATHNAME:
    case ERROR_BAD_NETPATH:
    case ERROR_BAD_NET_NAME: return ENOENT;
    case ERROR_ACCESS_DENIED:
    case ERROR_PRIVILEGE_NOT_HELD: return EACCES;
    case ERROR_SHARING_VIOLATION:
    case ERROR_LOCK_VIOLATION: return EBUSY;
    case ERROR_FILE_EXISTS:
    case ERROR_ALREADY_EXISTS: return EEXIST;
    case ERROR_DIRECTORY: return ENOTDIR;
    case ERROR_DIR_NOT_EMPTY: return ENOTEMPTY;
    case ERROR_DISK_FULL:
    case ERROR_HANDLE_DISK_FULL: return ENOSPC;
    case ERROR_WRITE_PROTECT: return EROFS;
    case ERROR_BROKEN_PIPE:
    case ERROR_PIPE_NOT_CONNECTED:
    case ERROR_NO_DATA: return EPIPE;
    case ERROR_NOT_ENOUGH_MEMORY:
    case ERROR_OUTOFMEMORY: return ENOMEM;
    case ERROR_TOO_MANY_OPEN_FILES: return EMFILE;
    case ERROR_FILENAME_EXCED_RANGE: return ENAMETOOLONG;
    case ERROR_NOT_SAME_DEVICE: return EXDEV;
    case ERROR_BAD_EXE_FORMAT:
    case ERROR_EXE_MACHINE_TYPE_MISMATCH: return ENOEXEC;
    case ERROR_INVALID_HANDLE: return EBADF;
    case ERROR_INVALID_PARAMETER: return EINVAL;
    default: return EIO;
    }
}

bool mochi_windows_check(bool is_done) {
    if (!is_done) errno = text_errno_of(GetLastError());
    return is_done;
}

bool mochi_windows_free(void *memory, bool is_done) {
    int failure = errno;
    free(memory);
    errno = failure;
    return is_done;
}

wchar_t *mochi_windows_widen(const char *text) {
    int length = MultiByteToWideChar(CP_UTF8, 0, text, -1, NULL, 0);
    wchar_t *wide = calloc((size_t)length + 1, sizeof *wide);
    if (wide) MultiByteToWideChar(CP_UTF8, 0, text, -1, wide, length);
    return wide;
}

char *mochi_windows_narrow(const wchar_t *text, int length) {
    int size = WideCharToMultiByte(CP_UTF8, 0, text, length, NULL, 0, NULL, NULL);
    char *narrow = calloc((size_t)size + 1, 1);
    if (narrow) WideCharToMultiByte(CP_UTF8, 0, text, length, narrow, size, NULL, NULL);
    return narrow;
}

// Past MAX_PATH, less the room for a short file name, a path must be written \\?\C:\… or \\?\UNC\server\….
static void text_allow_length(wchar_t *path) {
    enum { LONGEST_PLAIN = MAX_PATH - 13 };
    size_t length = wcslen(path);
    bool is_remote = path[0] == L'\\' && path[1] == L'\\';
    if (length <= LONGEST_PLAIN || (is_remote && (path[2] == L'?' || path[2] == L'.'))) return;
    const wchar_t *prefix = is_remote ? L"\\\\?\\UNC" : L"\\\\?\\";
    wmemmove(path + wcslen(prefix), path + is_remote, length + 1 - is_remote);
    wmemcpy(path, prefix, wcslen(prefix));
}

wchar_t *mochi_windows_path(const char *path) {
    enum { PREFIX_ROOM = 8 };
    wchar_t *given = mochi_windows_widen(strcmp(path, "/dev/null") != 0 ? path : "\\\\.\\NUL");
    if (!given) return NULL;
    DWORD room = GetFullPathNameW(given, 0, NULL, NULL);
    wchar_t *full = room && *given ? calloc(room + PREFIX_ROOM, sizeof *full) : NULL;
    if (full && GetFullPathNameW(given, room, full, NULL)) text_allow_length(full);
    free(given);
    if (!full) errno = ENOENT;
    return full;
}

char *mochi_windows_folder_name(wchar_t *path) {
    for (wchar_t *slash = path; (slash = wcschr(slash, L'\\'));) *slash = L'/';
    return mochi_windows_narrow(path, -1);
}

#endif
