// bin/mochi of `make dist`. It is static, and starts the compiler with the newer of two C libraries: the system's
// glibc, or the copy in the archive. So it runs where there is none, and libraries of the system's can still be loaded.
#define _GNU_SOURCE
#include <fcntl.h>
#include <limits.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/auxv.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#ifndef SYSTEM_LOADER
#define SYSTEM_LOADER "/lib64/ld-linux-x86-64.so.2"
#endif

enum { CANNOT_START = 127, OWN_WORDS = 6 };

// Asking it would take a process. The loaders that are new enough hold this text.
static bool system_is_new_enough(void) {
    static const char BANNER[] = "release version 2.";
    struct stat facts;
    int file = open(SYSTEM_LOADER, O_RDONLY | O_CLOEXEC);
    if (file < 0 || fstat(file, &facts)) return false;
    const char *bytes = mmap(NULL, (size_t)facts.st_size, PROT_READ, MAP_PRIVATE, file, 0);
    const char *banner = bytes == MAP_FAILED ? NULL : memmem(bytes, (size_t)facts.st_size, BANNER, strlen(BANNER));
    return banner && strtol(banner + strlen(BANNER), NULL, 10) >= __GLIBC_MINOR__;
}

static char *under(const char *top, const char *path) {
    char *joined;
    if (asprintf(&joined, "%s/%s", top, path) < 0) exit(CANNOT_START);
    return joined;
}

int main(int argc, char **argv) {
    char top[PATH_MAX];
    if (!realpath("/proc/self/exe", top) && !realpath((const char *)getauxval(AT_EXECFN), top)) {
        perror("mochi: error: cannot find its own folder");
        return CANNOT_START;
    }
    for (int i = 0; i < 2 && strrchr(top, '/'); i++) *strrchr(top, '/') = 0;

    // The loader's option takes the place of LD_LIBRARY_PATH, and unlike that does not reach other programs.
    bool uses_own = !system_is_new_enough();
    const char *users = getenv("LD_LIBRARY_PATH") ? getenv("LD_LIBRARY_PATH") : "";
    char *folders;
    if (asprintf(&folders, "%s/lib/mochi%s%s%s%s%s", top, uses_own ? ":" : "", uses_own ? top : "",
                 uses_own ? "/lib/mochi/glibc" : "", *users ? ":" : "", users) < 0)
        return CANNOT_START;
    char *words[OWN_WORDS] = {uses_own ? under(top, "lib/mochi/glibc/ld.so") : SYSTEM_LOADER,
                              "--library-path",
                              folders,
                              "--argv0",
                              argv[0],
                              under(top, "lib/mochi/mochi")};
    char **command = calloc(OWN_WORDS + (size_t)argc, sizeof *command);
    if (!command) return CANNOT_START;
    memcpy(command, words, sizeof words);
    memcpy(command + OWN_WORDS, argv + 1, (size_t)(argc - 1) * sizeof *argv);
    execv(command[0], command);
    fprintf(stderr,
            "mochi: error: cannot start %s: %m\n  help: keep the archive's folders together, and link to bin/mochi\n",
            command[0]);
    free(command);
    return CANNOT_START;
}
