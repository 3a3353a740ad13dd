// Where `mochi build` writes.
#ifndef MOCHI_DRIVER_COMMANDS_OUTPUTS_H
#define MOCHI_DRIVER_COMMANDS_OUTPUTS_H

#include "backend/native/native.h"

const char *input_stem(const char *input); // of a file or a folder
const char *default_executable(const char *input, const Target *target);

// PRODUCT_EXECUTABLE for a name that no library has.
Product library_named(const char *output);

// These report why not. The second is for a file that the user did not name, so it must be absent or start with `mark`.
bool can_write_to(const char *output, const char *input);
bool can_renew(const char *output, const char *mark);

#endif
