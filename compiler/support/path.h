// File names and folders.
#ifndef MOCHI_SUPPORT_PATH_H
#define MOCHI_SUPPORT_PATH_H

#include <stdbool.h>

#include "support/name.h"

#define SOURCE_EXTENSION ".mochi"

bool path_ends_with(const char *path, const char *suffix);
const char *path_last_part(const char *path);
const char *path_without_extension(const char *path); // SOURCE_EXTENSION alone counts as one

// Empty for a bare name, and otherwise ended by a slash.
const char *path_folder(const char *path);

// Drops empty parts and `.`, and takes `..` back over the part before it.
const char *path_join(const char *folder, const char *relative);

// These follow links. path_real gives the path itself when there is no such file.
bool path_is_file(const char *path);
bool path_is_folder(const char *path);
Name path_real(const char *path);

// The names in a folder, in order, without hidden ones.
Names path_list(const char *folder);

#endif
