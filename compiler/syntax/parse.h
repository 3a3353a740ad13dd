// Source text to syntax tree, in four steps.
//
// comments.c blanks the comments. recognizer.c then runs the grammar's tables over the text by itself, only to decide
// whether it is a program: every syntax error is found there, and worded by fault.c and habits.c. Text that passes goes
// to libtree-sitter, which therefore never has to recover, and tree.c copies the result into plain nodes (node.h),
// which keep every token and serve the formatter. Last, convert/ turns the nodes into the AST (ast.h), which keeps
// only the meaning. loader.h repeats this for each file that a program imports.
#ifndef MOCHI_SYNTAX_PARSE_H
#define MOCHI_SYNTAX_PARSE_H

#include "syntax/ast.h"

// Both report the syntax errors and return null when there are any.
AstFile *parse_source(Source *source);

// Parses the whole statements between two byte offsets, at a cost that does not depend on the rest of the file.
AstFile *parse_source_range(Source *source, uint32_t start, uint32_t end);

#endif
