// The user's own C files, which bare `extern` declarations bind to, and which are compiled with the program.
#ifndef MOCHI_SUPPORT_C_FILES_H
#define MOCHI_SUPPORT_C_FILES_H

#include "support/name.h"

typedef struct {
    Names paths, symbols;
} CFiles;

#endif
