// Expressions. A check_… function takes syntax; a build_…, apply_… or access_… function takes operands that are checked
// already, and is what patterns, builtins and features put their own code together with.
#ifndef MOCHI_CHECK_EXPRESSIONS_H
#define MOCHI_CHECK_EXPRESSIONS_H

#include "check/checker.h"

// expr.c. The hint, which may be null, guides literals and lambdas; the result need not fit it.
Expr *check_expr(const AstExpr *ast, Type *hint);
Expr *check_as(const AstExpr *ast, Type *type); // checks, then coerces
Expr *check_value(const AstExpr *ast);          // checks, then applies as_value
Expr *check_range_bound(const AstExpr *bound);

// name.c
Expr *check_name(const AstExpr *ast, Type *hint);
Expr *use_symbol(Symbol *symbol, AstName name, Type *hint);
Symbol *find_package(const AstExpr *ast);
Symbol *find_host_root(const AstExpr *ast);
Expr *function_value(AstName name, Definition *definition, Expr *receiver, Type *hint);

// literal.c
Expr *check_list_literal(const AstExpr *ast, Type *hint);
Expr *check_table_literal(const AstExpr *ast, Type *hint);
void check_key_type(Type *key, Span span);

// record.c
Expr *check_record_literal(const AstExpr *ast, Type *hint);
Expr *check_anonymous_record(const AstExpr *ast, Type *hint);
Expr *check_record_fields(Type *record, AstArguments fields, Span span); // as the fields of a literal of that type
Symbol *variant_for(Symbol *symbol, Type *hint);                         // among variants of one name
Exprs in_written_order(Exprs values, Exprs *statements);

// defaults.c. A variant is -1 for a record.
void note_written_type(const TypeDeclaration *declaration, const AstTypeDecl *ast, Scope *scope);
const AstTypeDecl *written_type(const TypeDeclaration *declaration); // null unless a `type` statement declares it
const AstExpr *written_default(Type *type, int variant, Name field);
Expr *field_default(Type *type, int variant, Field field, Span span); // the zero value without one
Expr *default_value(Type *type, Span span);                           // the zero value, but for fields with defaults
void check_defaults(const AstTypeDecl *ast);                          // for their errors, even if nothing needs them

// operator.c
Expr *check_binary(const AstExpr *ast, Type *hint);
Expr *check_negation(const AstExpr *ast, Type *hint);
Expr *check_right_operand(const AstExpr *ast, const Expr *left);
Expr *apply_operator(AstOperator op, Expr *left, Expr *right, Span span); // arithmetic, comparisons and `in`
Expr *join_lists(Expr *left, Expr *right, Type *hint, Span span);
Expr *build_contains(Expr *collection, Expr *item, Span span);
Expr *build_coalesce(Expr *value, Expr *fallback, Span span);

// cast.c
Expr *check_cast(const AstExpr *ast, Type *hint);
Expr *cast_value(Expr *value, Type *type, Span span);
bool needs_type_test(Type *held, Type *type); // only the running program can tell whether the one is the other
Expr *build_type_test(Expr *value, Type *type, Span span);

// condition.c. A condition is a bool, with the narrowings that hold on each outcome.
typedef struct {
    Expr *test;
    Narrowing *when_true, *when_false;
} Condition;
Condition check_condition(const AstExpr *ast);
Condition compare_condition(AstOperator op, Expr *left, Expr *right, Span span);
Expr *as_condition(Expr *value);
Expr *check_logic(const AstExpr *ast); // !, &&, || and `is`

// branch.c. A hint of unit says that the value is not used.
Expr *check_if(const AstExpr *ast, Type *hint);
Type *join_branches(Exprs values, Type *hint, const char *what);
Expr *coerce_branch(Expr *value, Type *type);

#endif
