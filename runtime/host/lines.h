// Reading a stream a line at a time, for standard input and for files.
#ifndef MOCHI_HOST_LINES_H
#define MOCHI_HOST_LINES_H

#include "../core/buffer.h"
#include "../os/os.h"

// A zeroed one reads standard input.
typedef struct {
    mochi_os_stream stream;
    mochi_buffer bytes;
    size_t consumed;
    bool is_exhausted, has_begun;
    char wide_order; // of UTF-16, which has become UTF-8 in `bytes`: 'L', 'B', or 0 for any other text
    mochi_buffer undecoded;
} mochi_lines;

static inline size_t mochi_lines_available(const mochi_lines *lines) { return lines->bytes.size - lines->consumed; }

// These are false after a failure, which sets errno.
bool mochi_lines_fill(mochi_lines *lines);
bool mochi_lines_prepare(mochi_lines *lines);               // so that something is available, unless the text has ended
bool mochi_lines_take(mochi_lines *lines, mochi_str *line); // without its ending; "" at the end

// Text as people's editors save it: without a byte-order mark, and from UTF-16 if the mark says so.
mochi_str mochi_text_decode(const char *bytes, size_t size);

#endif
