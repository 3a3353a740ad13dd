// Writing a file so that a failure leaves the old one whole: write another beside it, and rename that.
#include "../os.h"
#include "mochi/limits.h"

#if MOCHI_OS_POSIX

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/xattr.h>
#endif

// Those that write give an errno value, or 0.
static int file_write_and_close(int descriptor, const char *bytes, size_t size, bool waits_for_disk) {
    if (descriptor < 0) return errno;
    int failure = mochi_os_write_all(descriptor, bytes, size) ? 0 : errno;
    if (!failure && waits_for_disk && fsync(descriptor) && errno != EINVAL) failure = errno;
    return close(descriptor) && !failure ? errno : failure;
}

#if !MOCHI_OS_WASI
// A new file may have been given its folder's list, which must not stand in for the old file's lack of one.
static bool file_copy_access_list(const char *name, int descriptor) {
#ifdef __linux__
    static const char attribute[] = "system.posix_acl_access";
    enum { LARGEST_ATTRIBUTE = 65536 };
    char *list = malloc(LARGEST_ATTRIBUTE);
    ssize_t size = list ? getxattr(name, attribute, list, LARGEST_ATTRIBUTE) : -1;
    bool has_none = list && size < 0 && (errno == ENODATA || errno == ENOTSUP);
    bool is_copied = size >= 0 && fsetxattr(descriptor, attribute, list, (size_t)size, 0) == 0;
    if (has_none) fremovexattr(descriptor, attribute);
    free(list);
    return is_copied || has_none;
#else
    (void)name, (void)descriptor;
    return true;
#endif
}

// Only root can give a file away, but a member of its group can keep that.
static bool file_copy_access(const char *name, const struct stat *old, int descriptor) {
    bool keeps_owner = fchown(descriptor, old->st_uid, old->st_gid) == 0;
    struct stat made;
    if (!keeps_owner && fchown(descriptor, (uid_t)-1, old->st_gid) != 0 &&
        (fstat(descriptor, &made) || made.st_gid != old->st_gid))
        return false;
    fchmod(descriptor, old->st_mode & (keeps_owner ? 07777 : 0777));
    return file_copy_access_list(name, descriptor);
}
#endif

// Creates a file beside `name` to stand in for the one that `old` describes, if there is one; or returns -1.
static int file_open_sibling(const char *name, const struct stat *old, char *sibling, size_t room) {
    int descriptor = -1;
    for (int attempt = 0; attempt < MOCHI_LIMIT_TEMPORARY_NAMES; attempt++) {
        snprintf(sibling, room, "%s.%d.tmp", name, attempt);
        descriptor = open(sibling, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, old ? 0600 : 0666);
        if (descriptor >= 0 || errno != EEXIST) break;
    }
#if !MOCHI_OS_WASI
    if (descriptor >= 0 && old && !file_copy_access(name, old, descriptor)) {
        close(descriptor);
        unlink(sibling);
        errno = EPERM;
        return -1;
    }
#endif
    return descriptor;
}

static int file_write_in_place(const char *name, const char *bytes, size_t size) {
    return file_write_and_close(open(name, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666), bytes, size, false);
}

// The new text takes the place of the old only once it is whole, unless its folder or its group rules that out.
static int file_replace(const char *name, const struct stat *old, const char *bytes, size_t size) {
    size_t room = strlen(name) + sizeof ".2147483647.tmp";
    char *sibling = malloc(room);
    if (!sibling) return ENOMEM;
    int descriptor = file_open_sibling(name, old, sibling, room);
    int failure = file_write_and_close(descriptor, bytes, size, old != NULL);
    if (!failure && rename(sibling, name)) failure = errno;
    if (failure && descriptor >= 0) unlink(sibling);
    free(sibling);
    bool cannot_replace = failure == EACCES || failure == EPERM || failure == EBUSY || failure == ENAMETOOLONG;
    return cannot_replace ? file_write_in_place(name, bytes, size) : failure;
}

// The descriptor of standard output or error, if the file is that under a name such as /dev/stdout; or -1.
static int file_standard_stream(const struct stat *file) {
    struct stat stream;
    for (int descriptor = STDOUT_FILENO; descriptor <= STDERR_FILENO; descriptor++)
        if (!fstat(descriptor, &stream) && stream.st_dev == file->st_dev && stream.st_ino == file->st_ino)
            return descriptor;
    return -1;
}

static int file_write_named(const char *name, const char *bytes, size_t size) {
    struct stat old;
    if (lstat(name, &old)) return errno == ENOENT ? file_replace(name, NULL, bytes, size) : errno;
    if (stat(name, &old)) return file_write_in_place(name, bytes, size);
    int stream = old.st_ino ? file_standard_stream(&old) : -1;
    if (stream >= 0) return mochi_os_write_all(stream, bytes, size) ? 0 : errno;
    if (!S_ISREG(old.st_mode) || old.st_nlink > 1 || access(name, W_OK)) return file_write_in_place(name, bytes, size);
#if MOCHI_OS_WASI
    char *target = NULL;
#else
    char *target = realpath(name, NULL);
#endif
    int failure = file_replace(target ? target : name, &old, bytes, size);
    free(target);
    return failure;
}

bool mochi_os_replace_file(const char *path, const char *bytes, size_t size) {
    errno = file_write_named(path, bytes, size);
    return !errno;
}

#endif
