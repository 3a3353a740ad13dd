// A data file as valid UTF-8, read in pieces.
#ifndef MOCHI_DATA_SOURCE_H
#define MOCHI_DATA_SOURCE_H

#include "../core/buffer.h"
#include "../os/os.h"
#include "converter.h"
#include "encoding.h"
#include "gzip.h"
#include "node.h"

typedef struct mochi_reader mochi_reader;

typedef struct {
    mochi_slice unread;      // a format takes text from its front,
    mochi_position position; // and keeps this at that place
    bool has_ended;          // nothing follows `unread`

    mochi_os_stream file;   // MOCHI_OS_NO_STREAM for standard input
    mochi_buffer raw, text; // bytes that are not decoded yet; and the text, which ends with `unread`
    bool has_started;

    const mochi_codec *gzip; // null when the program cannot meet such a file
    void *unpacker;          // null unless it has met one
    mochi_buffer packed;
    size_t packed_used;
    bool has_packed_ended;
    const char *encoding; // null while the file has been ASCII and has declared nothing
    bool is_guessed;
    mochi_converter *converter; // null for UTF-8
} mochi_source;

// Adds to the reader's `source.unread`, which moves, or sets `has_ended`. It at least doubles, so that starting a
// long row again costs linear time in all.
bool mochi_source_read_more(mochi_reader *reader);
bool mochi_source_rewind(mochi_reader *reader); // of a regular file
void mochi_source_free(mochi_source *source);   // all but the file

#endif
