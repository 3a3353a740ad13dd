#include "syntax/ast.h"

const char *ast_operator_text(AstOperator op) {
    static const char *const TEXTS[] = {
        [AST_OP_NEGATE] = "-",      [AST_OP_NOT] = "!",
        [AST_OP_POWER] = "**",      [AST_OP_MULTIPLY] = "*",
        [AST_OP_DIVIDE] = "/",      [AST_OP_REMAINDER] = "%",
        [AST_OP_ADD] = "+",         [AST_OP_SUBTRACT] = "-",
        [AST_OP_LESS] = "<",        [AST_OP_LESS_EQUAL] = "<=",
        [AST_OP_GREATER] = ">",     [AST_OP_GREATER_EQUAL] = ">=",
        [AST_OP_EQUAL] = "==",      [AST_OP_NOT_EQUAL] = "!=",
        [AST_OP_IN] = "in",         [AST_OP_AND] = "&&",
        [AST_OP_OR] = "||",         [AST_OP_COALESCE] = "??",
        [AST_OP_UNION] = "union",   [AST_OP_UNION_ALL] = "union all",
        [AST_OP_EXCEPT] = "except", [AST_OP_INTERSECT] = "intersect",
    };
    return TEXTS[op];
}
