// Files that end in ".gz". They are reached through a table, so that only programs that can meet one link zlib.
#ifndef MOCHI_DATA_GZIP_H
#define MOCHI_DATA_GZIP_H

#include "../core/buffer.h"
#include "slice.h"

typedef enum { MOCHI_UNPACK_DAMAGED, MOCHI_UNPACK_UNFINISHED, MOCHI_UNPACK_WHOLE } mochi_unpack_status;

typedef struct {
    void *(*open)(void);
    // Takes from `packed`, and adds at most `most` bytes. It is whole where a file could end.
    mochi_unpack_status (*unpack)(void *unpacker, mochi_slice *packed, mochi_buffer *out, size_t most);
    void (*close)(void *unpacker);
    void (*pack)(mochi_slice bytes, mochi_buffer *out);
} mochi_codec;

#endif
