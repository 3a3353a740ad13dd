// Reading and writing the files that a command names.
#ifndef MOCHI_SYSTEM_FILES_H
#define MOCHI_SYSTEM_FILES_H

#include <sys/types.h>

#include "support/buffer.h"
#include "support/name.h"
#include "support/source.h"

// Whether an operand is "-".
bool is_standard_stream(const char *path);

// A file, or standard input for "-". Returns null after a diagnostic.
Source *read_source_operand(const char *path);

// Returns false and leaves errno set when it cannot.
bool file_read(const char *path, Buffer *bytes);

// Writes a file whole or not at all, and reports a failure. `mode` is cut by the umask; 0 keeps the old file's.
// A device or a pipe is written to, and "-" is standard output.
bool file_replace(const char *path, const char *bytes, size_t size, mode_t mode);

// The source files directly in a folder, and the folders in it. Links to folders are left out, since they may loop.
Names sources_in(const char *folder);
Names folders_in(const char *folder);

#endif
