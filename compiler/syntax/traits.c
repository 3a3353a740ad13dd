#include "syntax/traits.h"

bool ast_is_constant(const AstExpr *ast) {
    return ast->kind == AST_EXPR_INT || ast->kind == AST_EXPR_FLOAT || ast->kind == AST_EXPR_STRING ||
           ast->kind == AST_EXPR_BOOL || ast->kind == AST_EXPR_NONE;
}

typedef enum { FAMILY_ORDER, FAMILY_EQUALITY, FAMILY_ROWS, FAMILY_OTHER } Family;

static Family family_of(AstOperator op) {
    switch (op) {
    case AST_OP_LESS:
    case AST_OP_LESS_EQUAL:
    case AST_OP_GREATER:
    case AST_OP_GREATER_EQUAL: return FAMILY_ORDER;
    case AST_OP_EQUAL:
    case AST_OP_NOT_EQUAL: return FAMILY_EQUALITY;
    case AST_OP_UNION:
    case AST_OP_UNION_ALL:
    case AST_OP_EXCEPT:
    case AST_OP_INTERSECT: return FAMILY_ROWS;
    case AST_OP_NEGATE:
    case AST_OP_NOT:
    case AST_OP_POWER:
    case AST_OP_MULTIPLY:
    case AST_OP_DIVIDE:
    case AST_OP_REMAINDER:
    case AST_OP_ADD:
    case AST_OP_SUBTRACT:
    case AST_OP_IN:
    case AST_OP_AND:
    case AST_OP_OR:
    case AST_OP_COALESCE: break;
    }
    return FAMILY_OTHER;
}

bool ast_operator_compares(AstOperator op) { return ast_operator_orders(op) || family_of(op) == FAMILY_EQUALITY; }
bool ast_operator_orders(AstOperator op) { return family_of(op) == FAMILY_ORDER; }
bool ast_operator_combines_rows(AstOperator op) { return family_of(op) == FAMILY_ROWS; }
