// Statements and blocks. A statement is an expression of type unit, or `never` when control cannot get past it.
#ifndef MOCHI_CHECK_STATEMENTS_H
#define MOCHI_CHECK_STATEMENTS_H

#include "check/checker.h"

// statement.c. A block has a scope of its own.
Expr *check_block(const AstBlock *block);
Expr *check_block_value(const AstBlock *block, Type *hint); // its last expression is its value
Expr *check_statements(AstStmts statements, Span span, Type *hint);
Expr *check_statement(const AstStmt *ast); // null for a declaration that runs nothing

void check_block_defaults(AstStmts statements); // of the types that they declare, once their variables exist

// let.c
Expr *check_let(const AstStmt *ast);
void declare_top_level_variables(const AstStmt *ast);
void bind_pattern(const AstPattern *pattern, Expr *value, bool is_let, Exprs *statements);

// assign.c
Expr *check_assignment(const AstStmt *ast);
Expr *check_place(const AstExpr *ast); // without the test that it may be written
Expr *writable(Expr *place);           // that test

// loop.c
Expr *check_while(const AstStmt *ast);
Expr *check_for(const AstStmt *ast);
Expr *check_jump(const AstStmt *ast);
// Those of `a..b`, `a..=b` or `range(a, b)`, which are counted through without making their list; else none.
Exprs range_bounds(const Expr *source);

// testing.c
Expr *check_expect(const AstStmt *ast);
Expr *check_bench(const AstStmt *ast);
void define_test(const AstStmt *ast);

#endif
