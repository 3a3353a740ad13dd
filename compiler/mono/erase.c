#include "mono/erase.h"

#include "mono/growth.h"
#include "support/table.h"
#include "typed/build.h"
#include "typed/walk.h"

typedef struct {
    Type *type;
    Span span;
} TypeUse;

typedef struct {
    Function *function;
    VEC(TypeUse) compounds; // records and sum types, whose size is known once all are erased
    Table settled;          // erased types whose fields are erased too
    int instantiations;
    bool has_failed;
} Eraser;

static Type *erase_type(Eraser *eraser, Type *type, Span span, Instance *user);

static void erase_fields(Eraser *eraser, Fields fields, Span span, Instance *user) {
    for (int i = 0; i < fields.count; i++) fields.items[i].type = erase_type(eraser, fields.items[i].type, span, user);
}

static void erase_named_type(Eraser *eraser, Type *type, Span span, Instance *user) {
    Span declared = type->declaration->span;
    if (declared.source && !declared.source->is_library) span = declared;
    Instance instance = {.type = type, .span = span, .cause = type->declaration, .user = user};
    eraser->has_failed = eraser->has_failed || !admit_instance(&instance, &eraser->instantiations);
    if (eraser->has_failed) return;
    user = type->arguments.count ? &instance : NULL;
    if (type->kind == TYPE_RECORD) {
        erase_fields(eraser, type_fields(type), span, user);
        return;
    }
    FOR_EACH (variant, type_variants(type)) erase_fields(eraser, variant.fields, span, user);
}

static Type *erase_type(Eraser *eraser, Type *type, Span span, Instance *user) {
    type = type_erased(type);
    if ((type->size == 1 && !type->declaration) || eraser->has_failed || table_get(&eraser->settled, type)) return type;
    table_put(&eraser->settled, type, type);
    if (!admit_type(type, span)) eraser->has_failed = true;
    Type *parts[] = {type->key, type->element, type->result};
    for (int i = 0; i < COUNT_OF(parts); i++)
        if (parts[i]) erase_type(eraser, parts[i], span, user);
    FOR_EACH (argument, type->arguments) erase_type(eraser, argument, span, user);
    if (type->declaration)
        erase_named_type(eraser, type, span, user);
    else
        erase_fields(eraser, type->fields, span, user);
    if (type->kind == TYPE_RECORD || type->kind == TYPE_SUM) VEC_PUSH(eraser->compounds, (TypeUse){type, span});
    return type;
}

static void erase_variable(Eraser *eraser, Variable *variable, Span span) {
    variable->type = erase_type(eraser, variable->type, span, NULL);
}

static Expr *compare_with_none(Operator op, Expr *value) {
    return build_binary(op, value, build_zero(value->type, value->span), value->span);
}

// `none` and `[]` take the type that they are converted to, and so never become an `any` at run time.
static bool is_empty_literal_for(const Expr *value, const Type *type) {
    if (value->kind == EXPR_LIST || value->kind == EXPR_TABLE)
        return !value->operands.count && value->type->kind == type->kind;
    return value->kind == EXPR_ZERO && type->kind == TYPE_OPTIONAL &&
           (value->type->kind == TYPE_ANY || value->type->kind == TYPE_OPTIONAL);
}

// An optional of what nothing constrained has become `any`, which has no variants.
static Expr *simplify(Expr *expr) {
    Expr *operand = expr->operands.count ? expr->operands.items[0] : NULL;
    switch (expr->kind) {
    case EXPR_CONVERT:
        if (is_empty_literal_for(operand, expr->type)) operand->type = expr->type;
        return operand->type == expr->type ? operand : expr;
    case EXPR_VARIANT:
        if (expr->type->kind != TYPE_ANY) return expr;
        return operand ? operand : build_zero(expr->type, expr->span);
    case EXPR_UNWRAP: return operand->type->kind == TYPE_ANY ? operand : expr;
    case EXPR_IS_VARIANT:
        if (operand->type->kind != TYPE_ANY) return expr;
        return compare_with_none(expr->index == VARIANT_NONE ? OPERATOR_EQUAL : OPERATOR_NOT_EQUAL, operand);
    default: return expr;
    }
}

// Likewise in a pattern, where the test that a value is present moves to the arm's guard.
static void simplify_pattern(Eraser *eraser, Pattern *pattern, Expr **guard) {
    if (pattern->kind != PATTERN_VARIANT || pattern->type->kind != TYPE_ANY) return;
    if (pattern->variant == VARIANT_NONE) {
        pattern->kind = PATTERN_LITERAL;
        pattern->literal = build_zero(pattern->type, pattern->span);
        return;
    }
    Variable *whole = pattern->binding;
    *pattern = *pattern->parts.items[0];
    if (!pattern->binding)
        pattern->binding = whole ? whole : new_temporary(eraser->function, pattern->type, pattern->span);
    Expr *is_present = compare_with_none(OPERATOR_NOT_EQUAL, build_variable(pattern->binding, pattern->span));
    *guard = BUILD(EXPR_AND, is_present->type, pattern->span, is_present, *guard);
}

static Expr *erase_expr(Eraser *eraser, Expr *expr);

static void erase_pattern(Eraser *eraser, Pattern *pattern, Expr **guard) {
    pattern->type = erase_type(eraser, pattern->type, pattern->span, NULL);
    if (pattern->literal) pattern->literal = erase_expr(eraser, pattern->literal);
    FOR_EACH (part, pattern->parts) erase_pattern(eraser, part, guard);
    simplify_pattern(eraser, pattern, guard);
}

static Expr *erase_expr(Eraser *eraser, Expr *expr) {
    FOR_EACH (operand, expr->operands) expr->operands.items[operand_index] = erase_expr(eraser, operand);
    expr->type = erase_type(eraser, expr->type, expr->span, NULL);
    Variables declared = declared_variables(expr);
    FOR_EACH (variable, declared) erase_variable(eraser, variable, expr->span);
    if (expr->kind == EXPR_MATCH) {
        FOR_EACH (pattern, expr->patterns) erase_pattern(eraser, pattern, &expr->operands.items[1 + 2 * pattern_index]);
    }
    return simplify(expr);
}

void erase_types(Functions functions, int instantiations) {
    Eraser eraser = {.instantiations = instantiations};
    FOR_EACH (function, functions) {
        eraser.function = function;
        Types *arguments = &function->type_arguments;
        *arguments = types_copy(*arguments);
        FOR_EACH (type, *arguments) arguments->items[type_index] = erase_type(&eraser, type, function->span, NULL);
        if (function->receiver) function->receiver = erase_type(&eraser, function->receiver, function->span, NULL);
        FOR_EACH (parameter, function->parameters) erase_variable(&eraser, parameter, function->span);
        function->result = erase_type(&eraser, function->result, function->span, NULL);
        if (function->body) function->body = erase_expr(&eraser, function->body);
    }
    FOR_EACH (use, eraser.compounds) {
        if (eraser.has_failed || !admit_value_size(use.type, use.span)) break;
    }
}
