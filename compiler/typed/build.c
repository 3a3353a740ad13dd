#include "typed/build.h"

Expr *build_node(ExprKind kind, Type *type, Span span, Exprs operands) {
    return NEW(Expr, .kind = kind, .type = type, .span = span, .operands = operands);
}

Expr *build_int(int64_t value, Span span) {
    return NEW(Expr, .kind = EXPR_INT, .type = type_basic(TYPE_INT), .span = span, .integer = value);
}

Expr *build_float(double value, Span span) {
    return NEW(Expr, .kind = EXPR_FLOAT, .type = type_basic(TYPE_FLOAT), .span = span, .number = value);
}

Expr *build_bool(bool value, Span span) {
    return NEW(Expr, .kind = EXPR_BOOL, .type = type_basic(TYPE_BOOL), .span = span, .integer = value);
}

Expr *build_string(Name text, Span span) {
    return NEW(Expr, .kind = EXPR_STRING, .type = type_basic(TYPE_STRING), .span = span, .text = text);
}

Expr *build_zero(Type *type, Span span) { return NEW(Expr, .kind = EXPR_ZERO, .type = type, .span = span); }
Expr *build_unit(Span span) { return build_zero(type_basic(TYPE_UNIT), span); }
Expr *build_invalid(Span span) { return build_zero(type_basic(TYPE_INVALID), span); }

Expr *build_variable(Variable *variable, Span span) {
    return NEW(Expr, .kind = EXPR_VARIABLE, .type = variable->type, .span = span, .variable = variable);
}

static Expr *with_index(Expr *expr, int index) {
    expr->index = index;
    return expr;
}

static Expr *with_variable(Expr *expr, Variable *variable) {
    expr->variable = variable;
    return expr;
}

static Expr *with_function(Expr *expr, Function *function) {
    expr->function = function;
    return expr;
}

Expr *build_field(Expr *record, int index, Span span) {
    return with_index(BUILD(EXPR_FIELD, type_fields(record->type).items[index].type, span, record), index);
}

Expr *build_variant(Type *type, int index, Exprs fields, Span span) {
    return with_index(build_node(EXPR_VARIANT, type, span, fields), index);
}

Expr *build_is_variant(Expr *value, int index, Span span) {
    return with_index(BUILD(EXPR_IS_VARIANT, type_basic(TYPE_BOOL), span, value), index);
}

// An optional of what is unknown is `any` in the end, so it has no variants.
Expr *build_is_none(Expr *value) {
    Type *type = value->type, *any = type_basic(TYPE_ANY);
    if (type->kind == TYPE_OPTIONAL && type->element->kind != TYPE_UNKNOWN)
        return build_is_variant(value, VARIANT_NONE, value->span);
    return build_binary(OPERATOR_EQUAL, build_convert(value, any), build_zero(any, value->span), value->span);
}

Expr *build_unwrap(Expr *optional, int error_code) {
    if (optional->type->element->kind == TYPE_UNKNOWN) return build_convert(optional, optional->type->element);
    Expr *expr = BUILD(EXPR_UNWRAP, optional->type->element, optional->span, optional);
    expr->integer = error_code;
    return expr;
}

Expr *build_convert(Expr *value, Type *type) {
    return value->type == type ? value : BUILD(EXPR_CONVERT, type, value->span, value);
}

Expr *build_not(Expr *value) { return BUILD(EXPR_NOT, type_basic(TYPE_BOOL), value->span, value); }

Expr *build_binary(Operator op, Expr *left, Expr *right, Span span) {
    Expr *expr = BUILD(EXPR_BINARY, operator_is_comparison(op) ? type_basic(TYPE_BOOL) : left->type, span, left, right);
    expr->op = op;
    return expr;
}

Expr *build_and(Expr *left, Expr *right) {
    return left ? BUILD(EXPR_AND, type_basic(TYPE_BOOL), span_between(left->span, right->span), left, right) : right;
}

Expr *build_call(Function *function, Exprs arguments, Span span) {
    return with_function(build_node(EXPR_CALL, function->result, span, arguments), function);
}

Expr *build_closure(Function *function, Exprs bound, Span span) {
    Types rest = {0};
    for (int i = bound.count; i < function->parameters.count; i++) VEC_PUSH(rest, function->parameters.items[i]->type);
    return with_function(build_node(EXPR_FUNCTION, type_function(rest, function->result), span, bound), function);
}

Expr *build_intrinsic(Intrinsic intrinsic, Type *type, Exprs arguments, Span span) {
    Expr *expr = build_node(EXPR_INTRINSIC, type, span, arguments);
    expr->intrinsic = intrinsic;
    return expr;
}

Expr *build_let(Variable *variable, Expr *value) {
    return with_variable(BUILD(EXPR_LET, type_basic(TYPE_UNIT), variable->span, value), variable);
}

Expr *build_assign(Expr *place, Expr *value, Span span) {
    return BUILD(EXPR_ASSIGN, type_basic(TYPE_UNIT), span, value, place);
}

Expr *build_return(Expr *value, Span span) { return BUILD(EXPR_RETURN, type_basic(TYPE_NEVER), span, value); }

Expr *build_block(Exprs statements, Span span) {
    return build_node(EXPR_BLOCK, type_basic(TYPE_UNIT), span, statements);
}

Expr *build_sequence(Exprs statements, Expr *value) {
    if (!statements.count) return value;
    VEC_PUSH(statements, value);
    return build_node(EXPR_BLOCK, value->type, value->span, statements);
}

Expr *build_if(Expr *test, Expr *then, Expr *otherwise, Span span) {
    if (!otherwise) return BUILD(EXPR_IF, type_basic(TYPE_UNIT), span, test, then);
    return BUILD(EXPR_IF, then->type->kind == TYPE_NEVER ? otherwise->type : then->type, span, test, then, otherwise);
}

Variable *new_temporary(Function *owner, Type *type, Span span) {
    return NEW(Variable, .name = name_of("tmp"), .type = type, .span = span, .owner = owner, .is_synthetic = true);
}

Expr *build_temporary(Function *owner, Expr *value, Exprs *statements) {
    Variable *temporary = new_temporary(owner, value->type, value->span);
    VEC_PUSH(*statements, build_let(temporary, value));
    return build_variable(temporary, value->span);
}

Expr *clone_expr(const Expr *expr) {
    Expr *copy = arena_copy(expr, sizeof *expr);
    copy->operands = (Exprs){0};
    FOR_EACH (operand, expr->operands) VEC_PUSH(copy->operands, clone_expr(operand));
    return copy;
}
