// Each aggregate must give what the prelude's function of its name gives for a list of the same rows.
#include "query/aggregate.h"

#include "typed/footprint.h"

static const int64_t HALF_WORD = INT64_C(1) << 32;

static Type *present_type(Type *type) { return type->kind == TYPE_OPTIONAL ? type->element : type; }

Aggregate aggregate_of(Expr *expr) {
    AggregateKind kind = called_aggregate(expr);
    const Expr *list = kind == AGGREGATE_LIST ? expr : expr->operands.items[0];
    return (Aggregate){.kind = kind,
                       .rows = aggregated_rows(expr),
                       .element = list->type->element,
                       .result = expr->type,
                       .span = expr->span};
}

void house_aggregate(Aggregate *aggregate, Expr *(*place_for)(Expr *initial, void *context), void *context) {
    AggregateKind kind = aggregate->kind;
    Expr *zero = build_int(0, aggregate->span);
    if (kind != AGGREGATE_LIST && kind != AGGREGATE_SUM) aggregate->count = place_for(clone_expr(zero), context);
    if (kind == AGGREGATE_COUNT || kind == AGGREGATE_EXISTS) return;
    Type *type = kind == AGGREGATE_AVG ? present_type(aggregate->element) : aggregate->result;
    bool is_dynamic_number = type_erased(type)->kind == TYPE_ANY && kind != AGGREGATE_FIRST;
    if (kind == AGGREGATE_AVG && type->kind == TYPE_INT) aggregate->high = place_for(clone_expr(zero), context);
    if (kind == AGGREGATE_AVG) zero = build_float(0, aggregate->span);
    aggregate->value =
        place_for(is_dynamic_number ? build_convert(zero, type) : build_zero(type, aggregate->span), context);
}

static Expr *is_first_row(const Aggregate *aggregate) {
    return binary_int(clone_expr(aggregate->count), OPERATOR_EQUAL, 0);
}

static void put_value_step(Writer out, const Aggregate *aggregate, Expr *row) {
    if (aggregate->kind != AGGREGATE_FIRST) out = put_if_present(out, &row);
    Variable *value = put_variable(out, build_convert(row, aggregate->value->type));
    Expr *place = clone_expr(aggregate->value), *so_far = clone_expr(aggregate->value);
    if (aggregate->high) {
        put_assign(out, place, binary(so_far, OPERATOR_ADD, binary_int(use(value), OPERATOR_REMAINDER, HALF_WORD)));
        Expr *high =
            binary(clone_expr(aggregate->high), OPERATOR_ADD, binary_int(use(value), OPERATOR_DIVIDE, HALF_WORD));
        put_assign(out, clone_expr(aggregate->high), high);
    } else if (aggregate->kind == AGGREGATE_SUM || aggregate->kind == AGGREGATE_AVG) {
        put_assign(out, place, build_binary(OPERATOR_ADD, so_far, use(value), aggregate->span));
    } else if (aggregate->kind == AGGREGATE_FIRST) {
        put_assign(put_if(out, is_first_row(aggregate)), place, use(value));
    } else {
        Operator beats = aggregate->kind == AGGREGATE_MIN ? OPERATOR_LESS : OPERATOR_GREATER;
        Expr *is_better = build_binary(beats, use(value), so_far, aggregate->span);
        Expr *wins = BUILD(EXPR_OR, is_better->type, aggregate->span, is_first_row(aggregate), is_better);
        put_assign(put_if(out, wins), place, use(value));
    }
    if (aggregate->count) put_increment(out, clone_expr(aggregate->count));
}

void put_aggregate_step(Writer out, const Aggregate *aggregate, Expr *row) {
    row = build_convert(row, aggregate->element);
    if (aggregate->kind == AGGREGATE_LIST) {
        put_push(out, clone_expr(aggregate->value), row);
    } else if (aggregate->value) {
        put_value_step(out, aggregate, row);
    } else {
        if (hazard_of(row) != HAZARD_NONE) put(out, row);
        put_increment(out, clone_expr(aggregate->count));
    }
}

Expr *aggregate_result(const Aggregate *aggregate) {
    switch (aggregate->kind) {
    case AGGREGATE_COUNT: return clone_expr(aggregate->count);
    case AGGREGATE_EXISTS: return build_not(is_first_row(aggregate));
    case AGGREGATE_AVG: {
        Expr *count = build_convert(clone_expr(aggregate->count), aggregate->result);
        Expr *total = build_convert(clone_expr(aggregate->value), aggregate->result);
        if (aggregate->high) {
            Expr *high = build_convert(clone_expr(aggregate->high), aggregate->result);
            total = binary(binary(high, OPERATOR_MULTIPLY, build_float((double)HALF_WORD, aggregate->span)),
                           OPERATOR_ADD, total);
        }
        Expr *mean = binary(total, OPERATOR_DIVIDE, count);
        return build_if(is_first_row(aggregate), build_float(0, aggregate->span), mean, aggregate->span);
    }
    default: return clone_expr(aggregate->value);
    }
}
