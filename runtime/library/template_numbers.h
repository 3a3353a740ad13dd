// library/ holds what the packages under std/ and `format` need from C. A program links only the files that it reaches.
//
// This header is the digits of `format`, as Python writes them.
#ifndef MOCHI_LIBRARY_TEMPLATE_NUMBERS_H
#define MOCHI_LIBRARY_TEMPLATE_NUMBERS_H

#include "../any/view.h"
#include "../core/buffer.h"

// Fills an empty buffer. Returns the size of the sign and the base's prefix.
size_t mochi_template_add_number(mochi_buffer *out, mochi_view number, mochi_template_specification how,
                                 mochi_site site);

#endif
