// Opening, writing and replacing files.
#include "mochi/limits.h"
#include "win32.h"

#if MOCHI_OS_WINDOWS

mochi_os_stream mochi_windows_open(const wchar_t *path, DWORD rights, DWORD creation, DWORD flags) {
    if (!path) return MOCHI_OS_NO_STREAM;
    DWORD sharing = FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE;
    HANDLE file = CreateFileW(path, rights, sharing, NULL, creation, flags, NULL);
    if (mochi_windows_check(file != INVALID_HANDLE_VALUE)) return (mochi_os_stream)file;
    DWORD attributes = GetFileAttributesW(path);
    if (attributes != INVALID_FILE_ATTRIBUTES && attributes & FILE_ATTRIBUTE_DIRECTORY) errno = EISDIR;
    return MOCHI_OS_NO_STREAM;
}

mochi_os_stream mochi_windows_named_stream(const char *path) {
    return !strcmp(path, "/dev/stdout")   ? MOCHI_OS_STDOUT
           : !strcmp(path, "/dev/stderr") ? MOCHI_OS_STDERR
                                          : MOCHI_OS_NO_STREAM;
}

bool mochi_os_names_standard_input(const char *path) { return !strcmp(path, "/dev/stdin"); }

mochi_os_stream mochi_os_open_to_read(const char *path) {
    wchar_t *name = mochi_windows_path(path);
    mochi_os_stream file = mochi_windows_open(name, GENERIC_READ, OPEN_EXISTING, 0);
    mochi_windows_free(name, true);
    return file;
}

mochi_int mochi_os_regular_size(mochi_os_stream file) {
    HANDLE handle = mochi_windows_handle(file);
    LARGE_INTEGER size;
    return GetFileType(handle) == FILE_TYPE_DISK && GetFileSizeEx(handle, &size) ? size.QuadPart : -1;
}

bool mochi_os_rewind(mochi_os_stream file) {
    return mochi_windows_check(SetFilePointerEx(mochi_windows_handle(file), (LARGE_INTEGER){0}, NULL, FILE_BEGIN));
}

static bool files_write_and_close(mochi_os_stream file, const char *bytes, size_t size, bool waits_for_disk) {
    if (file == MOCHI_OS_NO_STREAM) return false;
    bool is_written = mochi_os_write_all(file, bytes, size) &&
                      (!waits_for_disk || mochi_windows_check(FlushFileBuffers(mochi_windows_handle(file))));
    mochi_os_close(file);
    return is_written;
}

bool mochi_os_append(const char *path, const char *bytes, size_t size) {
    mochi_os_stream stream = mochi_windows_named_stream(path);
    if (stream != MOCHI_OS_NO_STREAM) return mochi_os_write_all(stream, bytes, size);
    wchar_t *name = mochi_windows_path(path);
    stream = mochi_windows_open(name, FILE_APPEND_DATA | SYNCHRONIZE, OPEN_ALWAYS, 0);
    return mochi_windows_free(name, files_write_and_close(stream, bytes, size, false));
}

// Leaves the new file's name in `*sibling`.
static mochi_os_stream files_open_sibling(const char *path, wchar_t **sibling) {
    size_t room = strlen(path) + sizeof ".2147483647.tmp";
    char *name = malloc(room);
    mochi_os_stream file = MOCHI_OS_NO_STREAM;
    for (int attempt = 0; name && attempt < MOCHI_LIMIT_TEMPORARY_NAMES; attempt++) {
        snprintf(name, room, "%s.%d.tmp", path, attempt);
        free(*sibling);
        *sibling = mochi_windows_path(name);
        file = mochi_windows_open(*sibling, GENERIC_WRITE, CREATE_NEW, 0);
        if (file != MOCHI_OS_NO_STREAM || errno != EEXIST) break;
    }
    mochi_windows_free(name, true);
    return file;
}

// ReplaceFile keeps the old file's attributes and access list. It can fail with the old file gone, and then the new one
// only needs its name.
static bool files_swap(const wchar_t *name, const wchar_t *sibling, bool exists) {
    if (exists && ReplaceFileW(name, sibling, NULL, REPLACEFILE_IGNORE_MERGE_ERRORS, NULL, NULL)) return true;
    return mochi_windows_check(MoveFileExW(sibling, name, MOVEFILE_REPLACE_EXISTING));
}

static bool files_replace(const char *path, const wchar_t *name, bool exists, const char *bytes, size_t size) {
    wchar_t *sibling = NULL;
    mochi_os_stream file = files_open_sibling(path, &sibling);
    bool is_done = files_write_and_close(file, bytes, size, exists) && files_swap(name, sibling, exists);
    if (!is_done && file != MOCHI_OS_NO_STREAM) DeleteFileW(sibling);
    return mochi_windows_free(sibling, is_done);
}

// Only a plain file with one name can be replaced by another.
static bool files_is_replaceable(const wchar_t *name, DWORD attributes) {
    if (attributes & (FILE_ATTRIBUTE_DIRECTORY | FILE_ATTRIBUTE_REPARSE_POINT | FILE_ATTRIBUTE_READONLY)) return false;
    mochi_os_stream file = mochi_windows_open(name, FILE_READ_ATTRIBUTES, OPEN_EXISTING, 0);
    if (file == MOCHI_OS_NO_STREAM) return false;
    BY_HANDLE_FILE_INFORMATION facts;
    bool is_plain = GetFileInformationByHandle(mochi_windows_handle(file), &facts) && facts.nNumberOfLinks <= 1;
    mochi_os_close(file);
    return is_plain;
}

static bool files_write_named(const char *path, const wchar_t *name, const char *bytes, size_t size) {
    bool is_device = !wcsncmp(name, L"\\\\.\\", 4);
    DWORD attributes = is_device ? 0 : GetFileAttributesW(name);
    bool exists = attributes != INVALID_FILE_ATTRIBUTES;
    if (!is_device && (!exists || files_is_replaceable(name, attributes))) {
        if (files_replace(path, name, exists, bytes, size)) return true;
        if (errno != EACCES && errno != EBUSY && errno != ENAMETOOLONG) return false;
    }
    DWORD creation = is_device ? OPEN_EXISTING : CREATE_ALWAYS;
    return files_write_and_close(mochi_windows_open(name, GENERIC_WRITE, creation, 0), bytes, size, false);
}

bool mochi_os_replace_file(const char *path, const char *bytes, size_t size) {
    mochi_os_stream stream = mochi_windows_named_stream(path);
    if (stream != MOCHI_OS_NO_STREAM) return mochi_os_write_all(stream, bytes, size);
    wchar_t *name = mochi_windows_path(path);
    return name && mochi_windows_free(name, files_write_named(path, name, bytes, size));
}

#endif
