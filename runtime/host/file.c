// Reading and writing whole files.
#include "file.h"
#include "../core/buffer.h"
#include "../core/errors.h"
#include "../text/format.h"
#include "streams.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { FILE_NAME_ATTEMPTS = 100 };

// Null for a path with a NUL in it, which the system would take for a shorter one.
static const char *file_name(mochi_str path, mochi_buffer *storage) {
    mochi_buffer_add_str(storage, path);
    const char *name = mochi_buffer_text(storage);
    return strlen(name) == storage->size ? name : NULL;
}

static void file_raise(const char *action, mochi_str path, int number, mochi_site site) {
    mochi_buffer message = {0};
    mochi_buffer_add_format(&message, "cannot %s ", action);
    mochi_format_quoted(&message, path);
    mochi_buffer_add_format(&message, ": %s", strerror(number));
    mochi_raise_buffer(site, MOCHI_ERR_FETCH, &message);
}

// Here and below, the result is an errno value or 0.
static int file_read_named(const char *name, mochi_buffer *buffer) {
    int descriptor = open(name, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0) return errno;
    mochi_int size;
    do size = mochi_read_block(descriptor, buffer);
    while (size > 0);
    int failure = size < 0 ? errno : 0;
    close(descriptor);
    return failure;
}

static int file_write_and_close(int descriptor, const char *bytes, size_t size, bool waits_for_disk) {
    if (descriptor < 0) return errno;
    int failure = mochi_write_all(descriptor, bytes, size) ? 0 : errno;
    if (!failure && waits_for_disk && fsync(descriptor) && errno != EINVAL) failure = errno;
    return close(descriptor) && !failure ? errno : failure;
}

// Creates a file beside `name` to stand in for the one that `old` describes, if there is one; or returns -1.
static int file_open_sibling(const char *name, const struct stat *old, mochi_buffer *sibling) {
    int descriptor = -1;
    for (int attempt = 0; attempt < FILE_NAME_ATTEMPTS; attempt++) {
        sibling->size = 0;
        mochi_buffer_add_format(sibling, "%s.%d.tmp", name, attempt);
        descriptor = open(mochi_buffer_text(sibling), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, old ? 0600 : 0666);
        if (descriptor >= 0 || errno != EEXIST) break;
    }
#ifndef __wasi__
    if (descriptor >= 0 && old) {
        bool keeps_owner = fchown(descriptor, old->st_uid, old->st_gid) == 0;
        fchmod(descriptor, old->st_mode & (keeps_owner ? 07777 : 0777));
    }
#endif
    return descriptor;
}

static int file_write_in_place(const char *name, const char *bytes, size_t size) {
    return file_write_and_close(open(name, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666), bytes, size, false);
}

// The new text takes the place of the old only once it is whole, unless its folder rules that out.
static int file_replace(const char *name, const struct stat *old, const char *bytes, size_t size) {
    mochi_buffer sibling = {0};
    int descriptor = file_open_sibling(name, old, &sibling);
    int failure = file_write_and_close(descriptor, bytes, size, old != NULL);
    if (!failure && rename(sibling.bytes, name)) failure = errno;
    if (failure && descriptor >= 0) unlink(sibling.bytes);
    mochi_buffer_free(&sibling);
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
    if (stream >= 0) return mochi_write_all(stream, bytes, size) ? 0 : errno;
    if (!S_ISREG(old.st_mode) || old.st_nlink > 1 || access(name, W_OK)) return file_write_in_place(name, bytes, size);
#ifdef __wasi__
    char *target = NULL;
#else
    char *target = realpath(name, NULL);
#endif
    int failure = file_replace(target ? target : name, &old, bytes, size);
    free(target);
    return failure;
}

bool mochi_file_read(mochi_str path, mochi_buffer *buffer, mochi_site site) {
    mochi_buffer storage = {0};
    const char *name = file_name(path, &storage);
    int failure = name ? file_read_named(name, buffer) : EINVAL;
    mochi_buffer_free(&storage);
    if (failure) file_raise("read", path, failure, site);
    return !failure;
}

bool mochi_file_write(mochi_str path, const char *bytes, size_t size, mochi_site site) {
    mochi_output_flush(); // the file may be standard output under another name
    mochi_buffer storage = {0};
    const char *name = file_name(path, &storage);
    int failure = name ? file_write_named(name, bytes, size) : EINVAL;
    mochi_buffer_free(&storage);
    if (failure) file_raise("write", path, failure, site);
    return !failure;
}

mochi_str mochi_read_file(mochi_str path, mochi_site site) {
    mochi_buffer contents = {0};
    if (!mochi_file_read(path, &contents, site)) contents.size = 0;
    return mochi_buffer_into_str(&contents);
}

void mochi_write_file(mochi_str path, mochi_str text, mochi_site site) {
    mochi_file_write(path, mochi_str_bytes(&text), (size_t)MOCHI_STR_SIZE(text), site);
}

bool mochi_file_exists(mochi_str path) {
    mochi_buffer storage = {0};
    const char *name = file_name(path, &storage);
    bool exists = name && access(name, F_OK) == 0;
    mochi_buffer_free(&storage);
    return exists;
}
