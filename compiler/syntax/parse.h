// Source text to syntax tree.
#ifndef MOCHI_SYNTAX_PARSE_H
#define MOCHI_SYNTAX_PARSE_H

#include "syntax/ast.h"

// Both report the syntax errors and return null when there are any.
AstFile *parse_source(Source *source);

// Parses the whole statements between two byte offsets, at a cost that does not depend on the rest of the file.
AstFile *parse_source_range(Source *source, uint32_t start, uint32_t end);

#endif
