// `let` and `var`.
#include "check/calls/calls.h"
#include "check/expressions/expressions.h"
#include "check/functions/functions.h"
#include "check/inference/inference.h"
#include "check/inference/narrow.h"
#include "check/names/names.h"
#include "check/patterns/patterns.h"
#include "check/slips.h"
#include "check/statements/statements.h"

static Variable *declare_name(const AstName *name, Type *annotation, const AstStmt *statement, bool is_let) {
    Variable *variable = new_inferred_variable(name, annotation, is_let);
    Symbol *symbol = declare_symbol(checker()->at.scope, SYMBOL_VARIABLE, *name);
    symbol->variable = variable;
    symbol->visible_from = name->span.start;
    if (statement) {
        symbol->visible_from = statement->span.end;
        symbol->is_exported = variable->is_exported = statement->is_exported;
        variable->is_top_level = true;
        variable->kept_as = key_if_kept(*name);
    }
    return variable;
}

static void declare_top_level_names(const AstPattern *pattern, const AstStmt *ast) {
    if (pattern->kind == AST_PATTERN_NAME) {
        Type *annotation = pattern == ast->let.pattern && ast->let.type ? resolve_type(ast->let.type) : NULL;
        declare_name(&pattern->name, annotation, ast, !ast->let.is_mutable);
    } else if (pattern->kind == AST_PATTERN_LIST) {
        FOR_EACH (element, pattern->list.elements) declare_top_level_names(element, ast);
        if (pattern->list.rest) declare_top_level_names(pattern->list.rest, ast);
    } else if (pattern->kind == AST_PATTERN_MAP) {
        FOR_EACH (entry, pattern->entries) declare_top_level_names(entry.pattern, ast);
    }
}

void declare_top_level_variables(const AstStmt *ast) { declare_top_level_names(ast->let.pattern, ast); }

static Variable *variable_for(const AstName *name, Type *annotation, bool is_let) {
    Inference *inference = checker()->at.scope->package ? recall(name) : NULL;
    return inference && inference->is_waiting ? inference->variable : declare_name(name, annotation, NULL, is_let);
}

// `node` stays optional here, although `start` is narrowed:
//
//     if start != none { var node = start  while node != none { node = node.next } }
static Type *initial_type(Expr *value, bool is_let) {
    if (is_kind(value, TYPE_NEVER)) return type_basic(TYPE_UNKNOWN);
    Expr *whole = unnarrowed(value);
    return !is_let && whole != value && is_kind(whole, TYPE_OPTIONAL) ? type_unwrapping(value->type) : value->type;
}

static Expr *bind_name(const AstName *name, Type *annotation, Expr *value, bool is_let) {
    value = without_bytes(value);
    Variable *variable = variable_for(name, annotation, is_let);
    settle_variable(variable, initial_type(value, is_let));
    variable->inference->holds_input_line = is_input_line(value);
    return build_let(variable, coerce(value, variable->type));
}

void bind_pattern(const AstPattern *pattern, Expr *value, bool is_let, Exprs *statements) {
    if (pattern->kind != AST_PATTERN_NAME) value = unwrapped(value);
    if (pattern->kind != AST_PATTERN_NAME) value = build_temporary(checker()->at.function, value, statements);
    Unpacking unpacking = {0};
    unpack(pattern, value, &unpacking);
    FOR_EACH (binding, unpacking.bindings) VEC_PUSH(*statements, bind_name(binding.name, NULL, binding.value, is_let));
}

// In `let f = fun…`, the lambda may call itself as `f`, unless that names something else already.
static const AstName *own_name(const AstStmt *ast) {
    if (ast->let.is_mutable || ast->let.pattern->kind != AST_PATTERN_NAME) return NULL;
    const AstName *name = &ast->let.pattern->name;
    return find_value(*name) || is_ruling_builtin(*name) ? NULL : name;
}

static Expr *check_initial_value(const AstStmt *ast, Type *annotation) {
    if (!ast->let.value && annotation) return default_value(annotation, ast->span);
    if (!ast->let.value) {
        Diag *report = diag(DIAG_MISSING_TYPE, ast->span, "this declaration has neither a type nor a value");
        diag_help(report, "add `= value`, or `: type` to start from that type's zero value");
        return build_invalid(ast->span);
    }
    Expr *value = ast->let.value->kind == AST_EXPR_LAMBDA
                      ? check_lambda(ast->let.value->lambda, own_name(ast), annotation)
                  : ast->let.pattern->kind == AST_PATTERN_WILDCARD ? check_expr(ast->let.value, annotation)
                                                                   : check_assigned_value(ast->let.value, annotation);
    if (annotation)
        return coerce_because(value, annotation,
                              (Reason){.span = ast->let.type->span, .label = "expected because of this"});
    return value;
}

Expr *check_let(const AstStmt *ast) {
    const AstPattern *pattern = ast->let.pattern;
    bool is_let = !ast->let.is_mutable;
    Type *annotation = ast->let.type ? resolve_type(ast->let.type) : NULL;
    Expr *value = check_initial_value(ast, annotation);
    if (pattern->kind == AST_PATTERN_WILDCARD)
        return build_let(new_temporary(checker()->at.function, initial_type(value, true), ast->span), value);
    if (pattern->kind == AST_PATTERN_NAME) return bind_name(&pattern->name, annotation, value, is_let);
    Exprs statements = {0};
    bind_pattern(pattern, value, is_let, &statements);
    return build_block(statements, ast->span);
}
