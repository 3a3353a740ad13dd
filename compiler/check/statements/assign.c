// Assignment, and the places that it writes.
#include "check/calls/calls.h"
#include "check/expressions/access.h"
#include "check/expressions/expressions.h"
#include "check/index/index.h"
#include "check/inference/inference.h"
#include "check/inference/narrow.h"
#include "check/names/names.h"
#include "check/report.h"
#include "check/statements/statements.h"
#include "typed/variables.h"

// A new key makes a map of an anonymous record, and widens the keys of a map.
static void admit_key(Expr *object, const Expr *key) {
    Type *type = object->type, *unknown = type_basic(TYPE_UNKNOWN);
    if (type_is_map(type)) {
        Type *given = stored_type(key, type->key);
        widen_place(object, type->kind == TYPE_OMAP ? type_omap(given, unknown) : type_map(given, unknown));
    } else if (is_anonymous_record(type) && (key->kind != EXPR_STRING || find_field(type->fields, key->text) < 0)) {
        widen_place(object, type_map(type_basic(TYPE_STRING), unknown));
    }
}

static Expr *check_object(const AstExpr *ast) { return as_place(unwrapped(check_expr(ast, NULL))); }

Expr *check_place(const AstExpr *ast) {
    Expr *read;
    if (ast->kind == AST_EXPR_INDEX && !ast->index.is_optional) {
        Expr *object = check_object(ast->index.object), *index = check_expr(ast->index.index, object->type->key);
        admit_key(object, index);
        read = access_index(object, index, ast->span);
    } else if (ast->kind == AST_EXPR_FIELD && !ast->field.is_optional && !find_package(ast->field.object) &&
               !find_host_root(ast)) {
        Expr *object = check_object(ast->field.object);
        admit_key(object, build_string(ast->field.name.name, ast->span));
        read = access_field(object, ast->field.name, ast->span);
    } else {
        read = check_expr(ast, NULL);
    }
    return as_place(unnarrowed(read));
}

static Expr *unless_let(Expr *place, const char *action) {
    const Variable *root = place_root(place);
    if (!root || !root->is_let) return place;

    Diag *report = diag(DIAG_IMMUTABLE, place->span, "cannot %s `%s`, which is a `let`", action, root->name);
    label_declaration(report, root->span, root->name);
    if (!is_library_span(root->span)) diag_help(report, "declare it with `var`");
    fix_with_var(report, root);
    return place;
}

Expr *writable(Expr *place) { return unless_let(as_place(place), "change"); }

static bool is_assignable(const Expr *place) {
    for (const Expr *step = place;; step = step->operands.items[0]) {
        if (type_holds(step->type, TYPE_INVALID)) return false;
        if (step->kind == EXPR_VARIABLE) return true;
        if (!is_path_step(step)) {
            Diag *report = diag(DIAG_NOT_ASSIGNABLE, place->span, "only a variable, or a part of one, can be assigned");
            if (step != place)
                diag_help(report, "this is a part of a temporary value; give that a name with `var` first");
            return false;
        }
        Type *object = step->operands.items[0]->type;
        if (step->kind == EXPR_INDEX && object->kind == TYPE_STRING) {
            Diag *report = diag(DIAG_NOT_ASSIGNABLE, step->span, "a string cannot be changed in place");
            diag_help(report, "build a new one, such as `s[:i] + \"x\" + s[i + 1:]`");
            return false;
        }
        if (step->kind == EXPR_CONVERT && is_anonymous_record(object) && type_is_map(step->type)) {
            diag(DIAG_NOT_ASSIGNABLE, place->span, "`%s` has no such field to assign", type_text(object));
            return false;
        }
    }
}

static Expr *report_undeclared(const AstStmt *ast) {
    AstName name = {ast->assign.target->name, ast->assign.target->span};
    Diag *report = diag(DIAG_UNKNOWN_NAME, name.span, "cannot assign to `%s`, which is not declared", name.name);
    offer_values(name);
    if (!diag_suggest(report, name.name, visible_names(false))) {
        diag_help(report, "declare it: `var %s = …`", name.name);
        if (!ast->assign.is_compound) diag_fix(report, span_start(name.span), "var ");
    }
    check_expr(ast->assign.value, type_basic(TYPE_INVALID));
    declare_variable(name, type_basic(TYPE_INVALID), false);
    return build_unit(ast->span);
}

static Reason declaration_reason(const Expr *place, Type *given) {
    const Variable *root = place_root(place);
    if (root->is_synthetic) return (Reason){0};
    Reason reason = {.span = root->span, .label = "expected because of this declaration"};
    Type *wider = place->kind == EXPR_VARIABLE ? common_type(place->type, given) : NULL;
    if (wider && is_open(place))
        reason.help = arena_format("to hold both, declare it as `var %s: %s`", root->name, type_text(wider));
    return reason;
}

Expr *check_assignment(const AstStmt *ast) {
    const AstExpr *target = ast->assign.target;
    if (target->kind == AST_EXPR_NAME && !find_value((AstName){target->name, target->span}))
        return report_undeclared(ast);
    Expr *place = check_place(target);
    if (!is_assignable(place)) {
        check_expr(ast->assign.value, type_basic(TYPE_INVALID));
        return build_unit(ast->span);
    }
    unless_let(place, place->kind == EXPR_VARIABLE ? "assign to" : "change");

    Exprs statements = {0};
    Expr *value = check_assigned_value(ast->assign.value, is_kind(place, TYPE_UNIT) ? NULL : place->type);
    if (ast->assign.is_compound) {
        // A narrowed read stands on the place itself, so it shares the temporaries of its indexes.
        Expr *read = narrowed(place);
        place = build_pure_place(checker()->at.function, place, &statements);
        value = apply_operator(ast->assign.op, clone_expr(read), value, ast->span);
    }
    widen_place(place, stored_type(value, place->type));
    note_assignment(place, value->type);
    Reason reason = fits(value->type, place->type) ? (Reason){0} : declaration_reason(place, value->type);
    return build_sequence(statements, build_assign(place, coerce_because(value, place->type, reason), ast->span));
}
