// Converts text between UTF-8 and another encoding. Those that `load` finds by itself are built in, because a static
// executable or a small system may have no others.
#ifndef MOCHI_DATA_CONVERTER_H
#define MOCHI_DATA_CONVERTER_H

#include "../core/buffer.h"
#include "slice.h"

typedef struct mochi_converter mochi_converter;

// One of the names is "UTF-8". Gives null, with the reason in `problem`, for an unknown one.
mochi_converter *mochi_converter_open(const char *from, const char *to, mochi_buffer *problem);

// Advances `bytes`, and leaves half a character there. Returns false at a character that cannot be converted.
bool mochi_converter_run(mochi_converter *converter, mochi_slice *bytes, mochi_buffer *out);

void mochi_converter_close(mochi_converter *converter);

#endif
