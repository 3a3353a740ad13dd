#include "system/files.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "../../runtime/os/os.h"
#include "support/compile_limits.h"
#include "support/diag.h"
#include "support/path.h"
#include "system/report.h"

enum { READ_CHUNK = 1 << 16 };

bool is_standard_stream(const char *path) { return strcmp(path, "-") == 0; }

// Stops once it is past `most` bytes.
static bool read_descriptor(int descriptor, Buffer *bytes, size_t most) {
    char chunk[READ_CHUNK];
    ssize_t size = 0;
    while (bytes->size <= most && (size = read(descriptor, chunk, sizeof chunk)) > 0)
        buffer_add_bytes(bytes, chunk, (size_t)size);
    return size >= 0;
}

Source *read_source_operand(const char *path) {
    static const char NAME[] = "<stdin>";
    if (!is_standard_stream(path)) return source_read(path);
    Buffer bytes = {0};
    if (read_descriptor(STDIN_FILENO, &bytes, LIMIT_SOURCE_SIZE))
        return source_from_bytes(NAME, bytes.bytes, bytes.size);
    diag(DIAG_SOURCE_UNREADABLE, (Span){.source = NEW(Source, .path = NAME)}, "cannot read standard input: %s",
         strerror(errno));
    return NULL;
}

bool file_read(const char *path, Buffer *bytes) {
    int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0) return false;
    bool is_read = read_descriptor(descriptor, bytes, SIZE_MAX);
    close(descriptor);
    return is_read;
}

static bool write_and_close(int descriptor, const char *bytes, size_t size) {
    if (descriptor < 0) return false;
    for (ssize_t written; size && (written = write(descriptor, bytes, size)) > 0; size -= (size_t)written)
        bytes += written;
    return close(descriptor) == 0 && !size;
}

static bool write_and_rename(const char *path, const char *bytes, size_t size, mode_t mode) {

    char *temporary = arena_format("%s.mochi-XXXXXX", path_folder(path));
    int descriptor = mkstemp(temporary);
    if (descriptor >= 0) fchmod(descriptor, mode);
    bool is_done = write_and_close(descriptor, bytes, size) && rename(temporary, path) == 0;
    int error = errno;
    if (!is_done && descriptor >= 0) unlink(temporary);
    errno = error;
    return is_done;
}

// Signals wait until it is done, so that none leaves a temporary file behind. Without a mode, the file keeps its own.
static bool replace_regular_file(const char *path, const char *bytes, size_t size, mode_t mode) {
    sigset_t every, blocked;
    sigfillset(&every);
    pthread_sigmask(SIG_SETMASK, &every, &blocked);
    bool is_done =
        mode ? write_and_rename(path_real(path), bytes, size, mode) : mochi_os_replace_file(path, bytes, size);
    pthread_sigmask(SIG_SETMASK, &blocked, NULL);
    return is_done;
}

bool file_replace(const char *path, const char *bytes, size_t size, mode_t mode) {
    mode_t mask = umask(0);
    umask(mask);
    struct stat old;
    bool exists = stat(path, &old) == 0, is_done;
    if (is_standard_stream(path))
        is_done = write_and_close(dup(STDOUT_FILENO), bytes, size);
    else if (exists && !S_ISREG(old.st_mode))
        is_done = write_and_close(open(path, O_WRONLY), bytes, size);
    else
        is_done = replace_regular_file(path, bytes, size, mode & ~mask);
    return is_done ||
           report_failure("cannot write %s: %s", is_standard_stream(path) ? "the output" : path, strerror(errno));
}

static bool is_source(const char *path) { return path_ends_with(path, SOURCE_EXTENSION) && path_is_file(path); }

static bool is_real_folder(const char *path) {
    struct stat status;
    return lstat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

static Names entries_where(const char *folder, bool (*is_wanted)(const char *path)) {
    Names names = path_list(folder), paths = {0};
    const char *prefix = strcmp(folder, ".") == 0      ? ""
                         : path_ends_with(folder, "/") ? folder
                                                       : arena_format("%s/", folder);
    FOR_EACH (name, names) {
        const char *path = arena_format("%s%s", prefix, name);
        if (is_wanted(path)) VEC_PUSH(paths, path);
    }
    return paths;
}

Names sources_in(const char *folder) { return entries_where(folder, is_source); }
Names folders_in(const char *folder) { return entries_where(folder, is_real_folder); }
