// Constructors for the typed tree. They check nothing and convert nothing.
#ifndef MOCHI_TYPED_BUILD_H
#define MOCHI_TYPED_BUILD_H

#include "typed/traits.h"

Expr *build_node(ExprKind kind, Type *type, Span span, Exprs operands);

// BUILD(EXPR_NOT, type, span, operand)
#define BUILD(kind, type, span, ...) build_node(kind, type, span, VEC_OF(Exprs, __VA_ARGS__))

Expr *build_int(int64_t value, Span span);
Expr *build_float(double value, Span span);
Expr *build_bool(bool value, Span span);
Expr *build_string(Name text, Span span);
Expr *build_zero(Type *type, Span span);
Expr *build_unit(Span span);

// Stands for an expression whose error has been reported. It fits everywhere, so no error follows from it.
Expr *build_invalid(Span span);

Expr *build_variable(Variable *variable, Span span);
Expr *build_field(Expr *record, int index, Span span);
Expr *build_variant(Type *type, int index, Exprs fields, Span span);
Expr *build_is_variant(Expr *value, int index, Span span);
Expr *build_is_none(Expr *value); // of an optional or `any`
Expr *build_unwrap(Expr *optional, int error_code);
Expr *build_convert(Expr *value, Type *type); // the value itself when it has that type
Expr *build_not(Expr *value);
Expr *build_and(Expr *left, Expr *right); // the right one alone when the left is null

// Of type bool for a comparison, else of the left operand's type.
Expr *build_binary(Operator op, Expr *left, Expr *right, Span span);
Expr *build_call(Function *function, Exprs arguments, Span span);
Expr *build_closure(Function *function, Exprs bound, Span span);
Expr *build_intrinsic(Intrinsic intrinsic, Type *type, Exprs arguments, Span span);

Expr *build_let(Variable *variable, Expr *value);
Expr *build_assign(Expr *place, Expr *value, Span span);
Expr *build_return(Expr *value, Span span);
Expr *build_block(Exprs statements, Span span); // of type unit

// Runs the statements, then gives the value.
Expr *build_sequence(Exprs statements, Expr *value);

// Without `otherwise` it is of type unit; with it, of the branches' type.
Expr *build_if(Expr *test, Expr *then, Expr *otherwise, Span span);

Variable *new_temporary(Function *owner, Type *type, Span span);

// Adds a statement that evaluates the value into a new temporary, and returns a read of that.
Expr *build_temporary(Function *owner, Expr *value, Exprs *statements);

// A copy of an expression that declares no variable and holds no loop or query.
Expr *clone_expr(const Expr *expr);

#endif
