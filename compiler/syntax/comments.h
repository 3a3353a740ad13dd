// libtree-sitter makes a node of each comment. A long run of them takes it quadratic time, and 65,536 crash it.
#ifndef MOCHI_SYNTAX_COMMENTS_H
#define MOCHI_SYNTAX_COMMENTS_H

#include "support/source.h"

// A copy of the text with spaces for its comments. Offsets and line ends stay as they are.
const char *blank_comments(Span text);
// Likewise for what is between the quotes of strings too, so that every bracket that is left is code.
const char *blank_comments_and_strings(Span text);

// The `//` lines directly above the declaration of this name, or else the comment that ends its line; "" without one.
const char *comment_of(Span name);

// The `//` lines that open a file, if a blank line or a `package` line sets them apart from what follows.
const char *comment_of_file(Source *source);

#endif
