// Finding, making and removing files and folders.
#include "../os.h"

#if MOCHI_OS_POSIX

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

mochi_os_stream mochi_os_open_to_read(const char *path) { return open(path, O_RDONLY | O_CLOEXEC); }
bool mochi_os_names_standard_input(const char *path) {
    return !strcmp(path, "/dev/stdin") || !strcmp(path, "/dev/fd/0") || !strcmp(path, "/proc/self/fd/0");
}

mochi_int mochi_os_regular_size(mochi_os_stream file) {
    struct stat facts;
    return fstat((int)file, &facts) == 0 && S_ISREG(facts.st_mode) ? facts.st_size : -1;
}

bool mochi_os_rewind(mochi_os_stream file) { return lseek((int)file, 0, SEEK_SET) == 0; }

bool mochi_os_exists(const char *path) { return access(path, F_OK) == 0; }
void mochi_os_remove(const char *path) { remove(path); }

bool mochi_os_make_folders(const char *path) {
    char *above = strdup(path);
    if (!above) return false;
    for (char *slash = strchr(above, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        mkdir(above, S_IRWXU);
        *slash = '/';
    }
    free(above);
    return mkdir(path, S_IRWXU) == 0 || errno == EEXIST;
}

#if !MOCHI_OS_WASI
char *mochi_os_make_temporary_folder(const char *prefix) {
    const char *parent = getenv("TMPDIR");
    if (!parent || !*parent) parent = "/tmp";
    size_t room = strlen(parent) + strlen(prefix) + sizeof "/-XXXXXX";
    char *path = malloc(room);
    if (!path) return NULL;
    snprintf(path, room, "%s/%s-XXXXXX", parent, prefix);
    if (mkdtemp(path)) return path;
    free(path);
    return NULL;
}
#endif

#endif
