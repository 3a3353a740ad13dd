// What each kind of node, operator and intrinsic is like. Passes ask these predicates, and never list kinds or rely on
// the order of an enum, so a new kind is described once, in traits.c.
#ifndef MOCHI_TYPED_TRAITS_H
#define MOCHI_TYPED_TRAITS_H

#include "typed/typed.h"

// As --emit=typed shows them.
const char *expr_kind_name(ExprKind kind);
const char *operator_text(Operator op);
const char *intrinsic_name(Intrinsic intrinsic);

bool expr_is_constant(const Expr *expr);         // a number, bool or string, or a zero value
bool expr_is_leaf(const Expr *expr);             // a constant or a variable
bool expr_is_compound_literal(const Expr *expr); // of a list, table, record or variant
bool expr_is_loop(const Expr *expr);
bool expr_is_jump(const Expr *expr);            // `break`, `continue` or `return`
bool expr_names_function(const Expr *expr);     // so `function` is set
bool expr_declares_variable(const Expr *expr);  // so `variable` is set
bool expr_runs_every_operand(const Expr *expr); // once each and in order, unless one fails or jumps

// Whether it is a field, an index or a conversion of its first operand.
bool is_path_step(const Expr *expr);

bool operator_is_comparison(Operator op);
bool operator_is_equality(Operator op); // == or !=
bool operator_divides(Operator op);     // / or %

// Whether the first operand is a place that it writes into, as for `push`.
bool intrinsic_changes_argument(Intrinsic intrinsic);

static inline bool is_intrinsic(const Expr *expr, Intrinsic intrinsic) {
    return expr->kind == EXPR_INTRINSIC && expr->intrinsic == intrinsic;
}

static inline bool changes_first_operand(const Expr *expr) {
    return expr->kind == EXPR_INTRINSIC && intrinsic_changes_argument(expr->intrinsic);
}

// The `m` of `keys(m)`, or of a query over `m`; else null.
static inline Expr *listed_table(const Expr *list) {
    bool lists_keys = is_intrinsic(list, INTRINSIC_KEYS) || is_intrinsic(list, INTRINSIC_ROWS);
    return lists_keys && type_is_table(list->operands.items[0]->type) ? list->operands.items[0] : NULL;
}

#endif
