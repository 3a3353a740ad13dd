// Listing, describing, making, copying and removing what is in folders.
#include "mochi/limits.h"
#include "win32.h"

#if MOCHI_OS_WINDOWS

static bool folders_describe(const wchar_t *name, bool follows_link, BY_HANDLE_FILE_INFORMATION *facts) {
    DWORD flags = FILE_FLAG_BACKUP_SEMANTICS | (follows_link ? 0 : FILE_FLAG_OPEN_REPARSE_POINT);
    mochi_os_stream file = mochi_windows_open(name, FILE_READ_ATTRIBUTES, OPEN_EXISTING, flags);
    if (file == MOCHI_OS_NO_STREAM) return false;
    bool is_described = mochi_windows_check(GetFileInformationByHandle(mochi_windows_handle(file), facts));
    mochi_os_close(file);
    return is_described;
}

// A cloud drive's files are reparse points too, but stand for no other name.
static bool folders_is_link(const wchar_t *name) {
    DWORD attributes = GetFileAttributesW(name);
    if (attributes == INVALID_FILE_ATTRIBUTES || !(attributes & FILE_ATTRIBUTE_REPARSE_POINT)) return false;
    WIN32_FIND_DATAW entry;
    HANDLE search = FindFirstFileW(name, &entry);
    if (search == INVALID_HANDLE_VALUE) return true;
    FindClose(search);
    return !entry.dwReserved0 || IsReparseTagNameSurrogate(entry.dwReserved0);
}

bool mochi_os_stat(const char *path, mochi_os_file_facts *facts) {
    wchar_t *name = mochi_windows_path(path);
    BY_HANDLE_FILE_INFORMATION file;
    bool is_followed = folders_describe(name, true, &file);
    if (!is_followed && !folders_describe(name, false, &file)) return mochi_windows_free(name, false);
    bool is_folder = file.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY;
    *facts = (mochi_os_file_facts){.size = (mochi_int)file.nFileSizeHigh << 32 | file.nFileSizeLow,
                                   .modified = mochi_windows_time(file.ftLastWriteTime),
                                   .mode = (file.dwFileAttributes & FILE_ATTRIBUTE_READONLY ? 0444 : 0666) |
                                           (is_folder ? 0111 : 0),
                                   .kinds = folders_is_link(name) ? MOCHI_OS_LINK : 0};
    if (is_followed || !facts->kinds) facts->kinds |= is_folder ? MOCHI_OS_FOLDER : MOCHI_OS_FILE;
    return mochi_windows_free(name, true);
}

static DWORD folders_attributes(const char *path) {
    wchar_t *name = mochi_windows_path(path);
    DWORD attributes = name ? GetFileAttributesW(name) : INVALID_FILE_ATTRIBUTES;
    if (name) mochi_windows_check(attributes != INVALID_FILE_ATTRIBUTES);
    mochi_windows_free(name, true);
    return attributes;
}

bool mochi_os_exists(const char *path) { return folders_attributes(path) != INVALID_FILE_ATTRIBUTES; }

static bool folders_is_folder(const char *path) {
    DWORD attributes = folders_attributes(path);
    if (attributes == INVALID_FILE_ATTRIBUTES) return false;
    errno = ENOTDIR;
    return attributes & FILE_ATTRIBUTE_DIRECTORY;
}

// To be freed.
static char *folders_inside(const char *folder, const char *name) {
    size_t room = strlen(folder) + strlen(name) + sizeof "/";
    char *path = malloc(room);
    if (path) snprintf(path, room, "%s%s%s", folder, *folder && folder[strlen(folder) - 1] == ':' ? "" : "/", name);
    return path;
}

bool mochi_os_list(const char *path, void (*add)(void *context, const char *name), void *context) {
    char *everything = folders_is_folder(path) ? folders_inside(path, "*") : NULL;
    wchar_t *pattern = everything ? mochi_windows_path(everything) : NULL;
    if (!mochi_windows_free(everything, pattern)) return false;
    WIN32_FIND_DATAW entry;
    HANDLE search = FindFirstFileW(pattern, &entry);
    if (!mochi_windows_free(pattern, mochi_windows_check(search != INVALID_HANDLE_VALUE))) return errno == ENOENT;
    char *name;
    do {
        name = mochi_windows_narrow(entry.cFileName, -1);
        if (name && strcmp(name, ".") != 0 && strcmp(name, "..") != 0) add(context, name);
    } while (mochi_windows_free(name, name) && FindNextFileW(search, &entry));
    bool is_done = mochi_windows_check(GetLastError() == ERROR_NO_MORE_FILES);
    FindClose(search);
    return is_done;
}

static bool folders_make_one(const char *path) {
    wchar_t *name = mochi_windows_path(path);
    return name && mochi_windows_free(name, mochi_windows_check(CreateDirectoryW(name, NULL)));
}

bool mochi_os_make_path(const char *path) {
    char *above = _strdup(path);
    if (!above) return false;
    for (char *slash = strpbrk(above, "/\\"); slash; slash = strpbrk(slash + 1, "/\\")) {
        *slash = '\0';
        folders_make_one(above);
        *slash = '/';
    }
    free(above);
    if (folders_make_one(path)) return true;
    int failure = errno;
    bool is_there = folders_is_folder(path);
    errno = failure;
    return is_there;
}

// A new folder takes its access list from the one above, which in a user's profile lets no one else in.
bool mochi_os_make_folders(const char *path) { return mochi_os_make_path(path); }

char *mochi_os_make_temporary_folder(const char *prefix) {
    wchar_t wide[MAX_PATH + 2];
    char *parent = mochi_windows_check(GetTempPathW(MAX_PATH + 2, wide)) ? mochi_windows_folder_name(wide) : NULL;
    size_t room = parent ? strlen(parent) + strlen(prefix) + sizeof "-ffffffff-ffffffff" : 0;
    char *path = parent ? malloc(room) : NULL;
    bool is_made = false;
    for (int attempt = 0; path && !is_made && attempt < MOCHI_LIMIT_TEMPORARY_NAMES; attempt++) {
        snprintf(path, room, "%s%s-%lx-%lx", parent, prefix, GetCurrentProcessId(), (DWORD)mochi_os_now() + attempt);
        is_made = folders_make_one(path);
    }
    if (mochi_windows_free(parent, is_made)) return path;
    mochi_windows_free(path, false);
    return NULL;
}

static bool folders_are_one(const wchar_t *first, const wchar_t *second) {
    BY_HANDLE_FILE_INFORMATION a, b;
    return folders_describe(first, true, &a) && folders_describe(second, true, &b) &&
           a.dwVolumeSerialNumber == b.dwVolumeSerialNumber && a.nFileIndexHigh == b.nFileIndexHigh &&
           a.nFileIndexLow == b.nFileIndexLow;
}

bool mochi_os_copy(const char *from, const char *to) {
    if (folders_is_folder(from) || folders_is_folder(to)) return errno = EISDIR, false;
    wchar_t *source = mochi_windows_path(from), *target = source ? mochi_windows_path(to) : NULL;
    bool is_done = target && (folders_are_one(source, target) || mochi_windows_check(CopyFileW(source, target, FALSE)));
    return mochi_windows_free(source, mochi_windows_free(target, is_done));
}

bool mochi_os_rename(const char *from, const char *to) {
    wchar_t *source = mochi_windows_path(from), *target = source ? mochi_windows_path(to) : NULL;
    DWORD flags = MOVEFILE_REPLACE_EXISTING | MOVEFILE_COPY_ALLOWED;
    bool is_done = target && mochi_windows_check(MoveFileExW(source, target, flags));
    return mochi_windows_free(source, mochi_windows_free(target, is_done));
}

typedef struct {
    const char *folder;
    int failure;
} FoldersRemoval;

static void folders_remove_inner(void *context, const char *name) {
    FoldersRemoval *removal = context;
    char *path = removal->failure ? NULL : folders_inside(removal->folder, name);
    if (!removal->failure && !(path && mochi_os_remove_tree(path, true))) removal->failure = errno;
    free(path);
}

// As on POSIX, a file that cannot be written can still be removed.
static bool folders_remove(const char *path, const wchar_t *name, bool with_contents) {
    DWORD attributes = GetFileAttributesW(name);
    if (!mochi_windows_check(attributes != INVALID_FILE_ATTRIBUTES)) return with_contents && errno == ENOENT;
    if (attributes & FILE_ATTRIBUTE_READONLY) SetFileAttributesW(name, attributes & ~FILE_ATTRIBUTE_READONLY);
    if (!(attributes & FILE_ATTRIBUTE_DIRECTORY)) return mochi_windows_check(DeleteFileW(name));
    FoldersRemoval removal = {path, 0};
    if (with_contents && !folders_is_link(name) && !mochi_os_list(path, folders_remove_inner, &removal)) return false;
    errno = removal.failure;
    return !removal.failure && mochi_windows_check(RemoveDirectoryW(name));
}

bool mochi_os_remove_tree(const char *path, bool with_contents) {
    wchar_t *name = mochi_windows_path(path);
    return name && mochi_windows_free(name, folders_remove(path, name, with_contents));
}

void mochi_os_remove(const char *path) { mochi_os_remove_tree(path, false); }

char *mochi_os_current_folder(void) {
    wchar_t *name = _wgetcwd(NULL, 0);
    char *folder = name ? mochi_windows_folder_name(name) : NULL;
    mochi_windows_free(name, true);
    return folder;
}

#endif
