// The files that the executable carries: the standard library, and the runtime as source and as an archive.
#ifndef MOCHI_SUPPORT_EMBEDDED_H
#define MOCHI_SUPPORT_EMBEDDED_H

#include <stddef.h>

typedef struct {
    const char *path;  // from the project's root, such as "stdlib/std/math.mochi"
    const char *bytes; // followed by a NUL that `size` does not count
    size_t size;
} EmbeddedFile;

// In order of path. mk/embed.sh generates both.
extern const EmbeddedFile embedded_files[];
extern const int embedded_file_count;

// Returns null when there is no such file.
const EmbeddedFile *embedded_find(const char *path);

#endif
