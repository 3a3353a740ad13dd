// Listing, describing, copying and removing what is in folders.
#include "../os.h"

#if MOCHI_OS_POSIX

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#ifdef __APPLE__
#define FOLDERS_MODIFIED(status) (status).st_mtimespec
#else
#define FOLDERS_MODIFIED(status) (status).st_mtim
#endif

bool mochi_os_stat(const char *path, mochi_os_file_facts *facts) {
    struct stat status;
    if (lstat(path, &status)) return false;
    bool is_link = S_ISLNK(status.st_mode);
    if (is_link && stat(path, &status)) lstat(path, &status);
    *facts =
        (mochi_os_file_facts){.size = status.st_size,
                              .modified = (mochi_int)((uint64_t)FOLDERS_MODIFIED(status).tv_sec * 1000000000 +
                                                      (uint64_t)FOLDERS_MODIFIED(status).tv_nsec),
                              .mode = status.st_mode & 07777,
                              .kinds = (S_ISREG(status.st_mode) ? MOCHI_OS_FILE : 0) |
                                       (S_ISDIR(status.st_mode) ? MOCHI_OS_FOLDER : 0) | (is_link ? MOCHI_OS_LINK : 0)};
    return true;
}

// Null at the end, with errno 0, or after a failure.
static const char *folders_next(DIR *folder) {
    const struct dirent *entry;
    do errno = 0, entry = readdir(folder);
    while (entry && (!strcmp(entry->d_name, ".") || !strcmp(entry->d_name, "..")));
    return entry ? entry->d_name : NULL;
}

static bool folders_close(DIR *folder, bool is_done) {
    int failure = errno;
    closedir(folder);
    errno = failure;
    return is_done;
}

bool mochi_os_list(const char *path, void (*add)(void *context, const char *name), void *context) {
    DIR *folder = opendir(path);
    if (!folder) return false;
    for (const char *name; (name = folders_next(folder));) add(context, name);
    return folders_close(folder, !errno);
}

bool mochi_os_make_path(const char *path) {
    char *above = strdup(path);
    if (!above) return false;
    for (char *slash = strchr(above, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        mkdir(above, 0777);
        *slash = '/';
    }
    free(above);
    struct stat status;
    if (mkdir(path, 0777) == 0) return true;
    int failure = errno;
    bool is_there = stat(path, &status) == 0 && S_ISDIR(status.st_mode);
    errno = failure;
    return is_there;
}

static bool folders_close_file(int descriptor, bool is_done) {
    int failure = errno;
    if (descriptor < 0 || (close(descriptor) && is_done)) return false;
    errno = failure;
    return is_done;
}

bool mochi_os_append(const char *path, const char *bytes, size_t size) {
    int file = open(path, O_WRONLY | O_APPEND | O_CREAT | O_CLOEXEC, 0666);
    return folders_close_file(file, file >= 0 && mochi_os_write_all(file, bytes, size));
}

static bool folders_pour(int source, int target) {
    char block[1 << 16];
    mochi_int size;
    while ((size = mochi_os_read(source, block, sizeof block)) > 0)
        if (!mochi_os_write_all(target, block, (size_t)size)) return false;
    return size == 0;
}

// The target is emptied only once it is known not to be the source.
static bool folders_copy_from(int source, const char *to) {
    struct stat from, old;
    if (fstat(source, &from)) return false;
    errno = EISDIR;
    int target = S_ISDIR(from.st_mode) ? -1 : open(to, O_WRONLY | O_CREAT | O_CLOEXEC, from.st_mode & 0777);
    if (target < 0 || fstat(target, &old)) return folders_close_file(target, false);
    if (old.st_dev == from.st_dev && old.st_ino == from.st_ino) return folders_close_file(target, true);
    return folders_close_file(target, (!S_ISREG(old.st_mode) || !ftruncate(target, 0)) && folders_pour(source, target));
}

bool mochi_os_copy(const char *from, const char *to) {
    int source = open(from, O_RDONLY | O_CLOEXEC);
    return folders_close_file(source, source >= 0 && folders_copy_from(source, to));
}

bool mochi_os_rename(const char *from, const char *to) {
    if (rename(from, to) == 0) return true;
    struct stat status;
    if (errno != EXDEV || lstat(from, &status) || !S_ISREG(status.st_mode)) return false;
    return mochi_os_copy(from, to) && unlink(from) == 0;
}

// By descriptors, so that a link which takes the place of a folder meanwhile is not followed.
static bool folders_remove_at(int parent, const char *name) {
    struct stat status;
    if (fstatat(parent, name, &status, AT_SYMLINK_NOFOLLOW)) return errno == ENOENT;
    if (!S_ISDIR(status.st_mode)) return unlinkat(parent, name, 0) == 0;
    int descriptor = openat(parent, name, O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
    DIR *folder = descriptor < 0 ? NULL : fdopendir(descriptor);
    if (!folder) return folders_close_file(descriptor, false);
    const char *inner;
    while ((inner = folders_next(folder)) && folders_remove_at(descriptor, inner)) continue;
    return folders_close(folder, !inner && !errno) && unlinkat(parent, name, AT_REMOVEDIR) == 0;
}

bool mochi_os_remove_tree(const char *path, bool with_contents) {
    return with_contents ? folders_remove_at(AT_FDCWD, path) : remove(path) == 0;
}

char *mochi_os_current_folder(void) { return getcwd(NULL, 0); }

#endif
