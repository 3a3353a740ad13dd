#include "typed/hazard.h"

#include "support/table.h"
#include "typed/place.h"
#include "typed/query.h"
#include "typed/variables.h"
#include "typed/walk.h"

typedef struct {
    Hazard worst;
    Function *callee; // whose body is being walked; null in the expression itself
    Table entered;
} Survey;

static bool conversion_fails(Type *from, Type *to) {
    if (type_erased(from) == type_erased(to) || to->kind == TYPE_ANY) return false;
    if (to->kind == TYPE_OPTIONAL) {
        if (from->kind != TYPE_OPTIONAL) return conversion_fails(from, to->element);
        return conversion_fails(from->element, to->element);
    }
    return from->kind != TYPE_INT || !type_is_number(to);
}

static bool operator_fails(const Expr *expr) {
    const Expr *right = expr->operands.items[1];
    if (operator_is_equality(expr->op)) return false;
    if (right->type->kind == TYPE_ANY) return true;
    if (!operator_divides(expr->op)) return false;
    return right->type->kind != TYPE_FLOAT && !(right->kind == EXPR_INT && right->integer > 0);
}

// `row.name` on a variable of type `any`. It is taken to succeed, or no join of untyped rows could be hashed.
static bool is_dynamic_field(const Expr *index) {
    const Expr *object = index->operands.items[0], *key = index->operands.items[1];
    return object->kind == EXPR_VARIABLE && object->type->kind == TYPE_ANY && key->kind == EXPR_CONVERT &&
           key->operands.items[0]->kind == EXPR_STRING;
}

static Hazard fails_if(bool condition) { return condition ? HAZARD_FAILS : HAZARD_NONE; }

static Hazard write_hazard(const Survey *survey, const Expr *place, bool is_whole) {
    Variable *root = place_root(place);
    if (!root) return HAZARD_NONE;
    if (!survey->callee) return root->is_synthetic ? HAZARD_NONE : HAZARD_ACTS;
    bool is_in_out = !is_whole && has_variable(survey->callee->parameters, root);
    return root->owner != survey->callee || is_in_out ? HAZARD_ACTS : HAZARD_NONE;
}

static Hazard intrinsic_hazard(const Survey *survey, const Expr *expr) {
    if (expr->intrinsic == INTRINSIC_PRINT) return HAZARD_ACTS;
    const Expr *subject = expr->operands.items[0];
    if (changes_first_operand(expr) && write_hazard(survey, subject, false)) return HAZARD_ACTS;
    return fails_if(expr->intrinsic == INTRINSIC_POP || subject->type->kind == TYPE_ANY);
}

static bool survey_node(Expr *expr, void *context);

static Hazard call_hazard(Survey *survey, Function *function) {
    if (function->primitive)
        return function->foreign || function->effects & ~EFFECT_FAIL ? HAZARD_ACTS : fails_if(function->effects);
    if (!function->body) return HAZARD_ACTS;
    if (!table_get(&survey->entered, function)) {
        table_put(&survey->entered, function, function);
        Function *caller = survey->callee;
        survey->callee = function;
        walk_expr(function->body, survey_node, survey);
        survey->callee = caller;
    }
    return fails_if(!function->is_library);
}

static Hazard node_hazard(Survey *survey, Expr *expr) {
    Expr **operands = expr->operands.items;
    switch (expr->kind) {
    case EXPR_VARIANT_FIELD:
    case EXPR_UNWRAP:
    case EXPR_MATCH: return HAZARD_FAILS;
    case EXPR_WHILE: return fails_if(!survey->callee);
    case EXPR_INDEX: return fails_if(!is_dynamic_field(expr));
    case EXPR_LOOKUP:
    case EXPR_SLICE:
    case EXPR_NEGATE:
    case EXPR_FOR_EACH: return fails_if(operands[0]->type->kind == TYPE_ANY);
    case EXPR_COALESCE: return fails_if(operands[0]->type->kind == TYPE_ANY && expr->type->kind != TYPE_ANY);
    case EXPR_CONVERT: return fails_if(conversion_fails(operands[0]->type, expr->type));
    case EXPR_BINARY: return fails_if(operator_fails(expr));
    case EXPR_INTRINSIC: return intrinsic_hazard(survey, expr);
    case EXPR_CALL:
        // The aggregate of a query joins its loops, and has no body to survey.
        if (is_query(expr)) return fails_if(type_holds(operands[0]->type, TYPE_ANY));
        return call_hazard(survey, expr->function);
    case EXPR_CALL_VALUE: return HAZARD_ACTS;
    case EXPR_ASSIGN: return write_hazard(survey, operands[1], operands[1]->kind == EXPR_VARIABLE);
    case EXPR_BREAK:
    case EXPR_CONTINUE:
    case EXPR_RETURN: return survey->callee ? HAZARD_NONE : HAZARD_ACTS;
    default: return HAZARD_NONE;
    }
}

static bool survey_node(Expr *expr, void *context) {
    Survey *survey = context;
    Hazard hazard = node_hazard(survey, expr);
    if (hazard != HAZARD_NONE && survey->worst != HAZARD_ACTS) survey->worst = hazard;
    return survey->worst != HAZARD_ACTS;
}

Hazard hazard_of(Expr *expr) {
    Survey survey = {0};
    walk_expr(expr, survey_node, &survey);
    return survey.worst;
}
