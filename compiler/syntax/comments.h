// libtree-sitter makes a node of each comment. A long run of them takes it quadratic time, and 65,536 crash it.
#ifndef MOCHI_SYNTAX_COMMENTS_H
#define MOCHI_SYNTAX_COMMENTS_H

#include "support/source.h"

// A copy of the text with spaces for its comments. Offsets and line ends stay as they are.
const char *blank_comments(Span text);

#endif
