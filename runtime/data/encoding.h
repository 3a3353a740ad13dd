// Tells which encoding a file has, and converts between encodings.
#ifndef MOCHI_DATA_ENCODING_H
#define MOCHI_DATA_ENCODING_H

#include "../core/buffer.h"
#include "../os/os.h"
#include "slice.h"

// The encoding that a byte-order mark, or the zero bytes of UTF-16, show at the start of a file; else null.
const char *mochi_encoding_marked(mochi_slice start, size_t *mark_size);

// Each gives the size of the longest prefix that it accepts.
size_t mochi_prefix_of_ascii(mochi_slice bytes);
size_t mochi_prefix_of_utf8(mochi_slice bytes);
size_t mochi_prefix_of_western(mochi_slice bytes); // what reads as a Western language in Windows-1252

// Whether text that passes for Windows-1252 reads at least as well in the encoding of Excel for the Mac.
bool mochi_may_be_mac_roman(mochi_slice bytes);

mochi_int mochi_count_line_ends(mochi_slice text); // LF, CR LF or CR

#endif
