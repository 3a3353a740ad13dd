// libtree-sitter makes a node of each comment. A long run of them takes it quadratic time, and 65,536 crash it.
#ifndef MOCHI_SYNTAX_COMMENTS_H
#define MOCHI_SYNTAX_COMMENTS_H

#include "support/source.h"

// A copy of the text with spaces for its comments. Offsets and line ends stay as they are.
const char *blank_comments(Span text);
// The `//` lines directly above the declaration of this name, or else the comment that ends its line; "" without one.
const char *comment_of(Span name);

#endif
