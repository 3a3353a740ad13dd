// The syntax tree as indented text, for `--emit=ast`. It shows no positions, so layout does not change it.
#ifndef MOCHI_SYNTAX_AST_PRINT_H
#define MOCHI_SYNTAX_AST_PRINT_H

#include "support/buffer.h"
#include "syntax/ast.h"

void ast_print(Buffer *out, const AstFile *file);

#endif
