// Raising from the runtime. Outside a `try` it reports the error and ends the program. Inside one it sets
// mochi_pending and returns, so test that after each call that can raise.
#ifndef MOCHI_CORE_ERRORS_H
#define MOCHI_CORE_ERRORS_H

#include "buffer.h"
#include "mochi/mochi.h"

void mochi_raise_buffer(mochi_site site, int code, mochi_buffer *message); // frees the message

typedef struct {
    const char *file; // null for no place
    unsigned long line;
} mochi_place;
mochi_place mochi_place_of(mochi_site site);

#endif
