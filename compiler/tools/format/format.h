// The one layout of Mochi source, for `mochi fmt`.
//
// It works on the concrete tree, which has every token. layout.c walks the tree and chooses the gap before each token;
// writer.c copies the tokens, and the comments between them, into lines.
#ifndef MOCHI_TOOLS_FORMAT_FORMAT_H
#define MOCHI_TOOLS_FORMAT_FORMAT_H

#include "support/buffer.h"
#include "support/source.h"

// Appends the formatted text. Returns false after reporting why it cannot, such as a syntax error.
bool format_source(Source *source, Buffer *out);

#endif
