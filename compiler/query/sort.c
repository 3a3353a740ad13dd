// `sort by`: a list of entries that hold a row's keys, then the variables that `select` needs.
#include "query/expansion.h"
#include "typed/place.h"

// Spare entries beyond twice the limit, so that a small limit does not mean a sort for every few rows.
enum { SPARE_ENTRIES = 64 };

static Expr *first_entries(Variable *entries, const Query *query, Variable *limit) {
    Expr *sorted = sorted_by(use(entries), query->sort_keys.count, query->descending);
    return limit ? prefix_of(sorted, use(limit)) : sorted;
}

// When the entries are twice as many as are needed, the worse half goes. From then on a row whose first key is worse
// than that of the last entry kept is not even stored.
static Writer put_contender(Writer row, const Expansion *expansion, Expr *key, Variable *is_full, Variable *worst) {
    Expr *order = build_intrinsic(INTRINSIC_COMPARE, type_basic(TYPE_INT), VEC_OF(Exprs, key, use(worst)), row.span);
    Expr *may_win =
        binary_int(order, expansion->query->descending & 1 ? OPERATOR_GREATER_EQUAL : OPERATOR_LESS_EQUAL, 0);
    return put_if(row, BUILD(EXPR_OR, may_win->type, row.span, build_not(use(is_full)), may_win));
}

static void put_bounded_push(Writer row, const Expansion *expansion, Variable *entries, Expr *entry, Variable *limit) {
    Variable *is_full = put_zero(expansion->setup, type_basic(TYPE_BOOL));
    Variable *worst = put_zero(expansion->setup, entry->operands.items[0]->type);
    Writer kept = put_contender(row, expansion, clone_expr(entry->operands.items[0]), is_full, worst);
    put_push(kept, use(entries), entry);

    Expr *most = binary_int(binary_int(use(limit), OPERATOR_MULTIPLY, 2), OPERATOR_ADD, SPARE_ENTRIES);
    Writer trim = put_if(kept, binary(length_of(use(entries)), OPERATOR_GREATER, most));
    put_assign(trim, use(entries), first_entries(entries, expansion->query, limit));
    Expr *last = item_at(use(entries), binary_int(use(limit), OPERATOR_SUBTRACT, 1));
    put_assign(trim, use(worst), build_field(last, 0, row.span));
    put_assign(trim, use(is_full), build_bool(true, row.span));
}

// Adds a field for the variable unless a key is that very variable.
static int field_for(Exprs *fields, Variable *variable) {
    FOR_EACH (field, *fields) {
        if (field->kind == EXPR_VARIABLE && field->variable == variable) return field_index;
    }
    VEC_PUSH(*fields, use(variable));
    return fields->count - 1;
}

// What `select` uses and is declared in the loops.
static Variables carried_variables(const Expansion *expansion) {
    Variables used = free_variables(expansion->query->select), carried = {0};
    Exprs both = VEC_OF(Exprs, expansion->body.block, expansion->query->select);
    Variables from_outside = free_variables(build_block(both, expansion->body.span));
    FOR_EACH (variable, used) {
        if (!has_variable(from_outside, variable)) VEC_PUSH(carried, variable);
    }
    return carried;
}

Writer put_sorted(const Expansion *expansion, Writer row, Variable *limit) {
    Query *query = expansion->query;
    Exprs fields = {0};
    FOR_EACH (key, query->sort_keys) VEC_PUSH(fields, key->kind == EXPR_VARIABLE ? key : use(put_variable(row, key)));

    // A part of a row costs less to carry than the row.
    if (query->select->kind == EXPR_FIELD && is_pure_place(query->select) && hazard_of(query->select) == HAZARD_NONE)
        query->select = use(put_variable(row, query->select));
    Variables carried = carried_variables(expansion);
    FOR_EACH (variable, carried) field_for(&fields, variable);

    Expr *entry = tuple_of(fields, row.span);
    Variable *entries = put_zero(expansion->setup, type_list(entry->type));
    if (limit)
        put_bounded_push(row, expansion, entries, entry, limit);
    else
        put_push(row, use(entries), entry);

    Variable *sorted = new_temporary(row.owner, entry->type, row.span);
    Writer each = put_each(expansion->body, sorted, first_entries(entries, query, limit));
    FOR_EACH (variable, carried)
        rename_variable(query->select, variable, put_variable(each, field_of(sorted, field_for(&fields, variable))));
    return each;
}
