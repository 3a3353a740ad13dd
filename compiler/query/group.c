// `group by`: a map from each key to its entry in a list. An entry holds the key and the state of each aggregate.
// It holds the group's rows only when something other than an aggregate uses them.
#include "query/aggregate.h"
#include "query/expansion.h"

#include "typed/walk.h"

typedef struct {
    Aggregate aggregate;
    Expr *call; // replaced by the result
} Fold;

typedef struct {
    const Query *query;
    VEC(Fold) folds;
    Exprs initial;       // of each field of an entry
    Exprs state;         // the places of the aggregates, which become fields of an entry
    bool is_conditional; // the expression being searched may not run for every group
    bool acts;           // the query does, so a total that is kept as rows arrive must depend on those alone
    bool keeps_rows;
    Variables later; // declared after the rows have been grouped
} Grouping;

static bool is_group_field(const Grouping *grouping, const Expr *expr, int field) {
    if (expr->kind != EXPR_FIELD || expr->index != field) return false;
    const Expr *record = expr->operands.items[0];
    return record->kind == EXPR_VARIABLE && record->variable == grouping->query->group;
}

// Whether it looks at each row of the group by itself, so that it can run as the rows arrive.
static bool is_row_by_row(const Grouping *grouping, Expr *rows) {
    if (rows->kind != EXPR_QUERY) return is_group_field(grouping, rows, GROUP_ITEMS);
    const Query *query = rows->query;
    Expr *source = query->clauses.items[0].value;
    if (!is_group_field(grouping, source, GROUP_ITEMS)) return false;
    if (query->group || query->sort_keys.count || query->skip || query->take || query->is_distinct) return false;
    FOR_EACH (clause, query->clauses) {
        if (clause_index && is_source(&clause)) return false;
    }
    FOR_EACH (operand, rows->operands) {
        if (operand != source && shares_variable(free_variables(operand), grouping->later)) return false;
    }
    return true;
}

static bool uses_rows_alone(Expr *rows) {
    Footprint footprint = footprint_of(rows);
    FOR_EACH (variable, footprint.reads) {
        if (!variable->is_row && !(variable->is_let && type_is_atomic(variable->type))) return false;
    }
    return always_ends(footprint);
}

static bool try_fold(Grouping *grouping, Expr *expr) {
    Aggregate aggregate = aggregate_of(expr);
    if (aggregate.kind == AGGREGATE_LIST || !is_row_by_row(grouping, aggregate.rows)) return false;
    bool runs_in_part = grouping->is_conditional || needs_one_row(aggregate.kind);
    Hazard hazard = hazard_of(aggregate.rows);
    if (hazard == HAZARD_ACTS || (hazard == HAZARD_FAILS && runs_in_part)) return false;
    if (grouping->acts && !uses_rows_alone(aggregate.rows)) return false;
    VEC_PUSH(grouping->folds, (Fold){aggregate, expr});
    return true;
}

static void find_folds(Grouping *grouping, Expr *expr) {
    if (is_group_field(grouping, expr, GROUP_KEY) || try_fold(grouping, expr)) return;
    if (expr->kind == EXPR_VARIABLE || expr_names_function(expr)) {
        Expr alone = *expr;
        alone.operands.count = 0;
        grouping->keeps_rows |= has_variable(free_variables(&alone), grouping->query->group);
    }
    Variables declared = expr->kind == EXPR_QUERY ? expr->query->variables : declared_variables(expr);
    FOR_EACH (variable, declared) VEC_PUSH(grouping->later, variable);
    bool was_conditional = grouping->is_conditional;
    FOR_EACH (operand, expr->operands) {
        find_folds(grouping, operand);
        grouping->is_conditional |= !expr_runs_every_operand(expr);
    }
    grouping->is_conditional = was_conditional;
}

static void search_clauses(Grouping *grouping) {
    const Query *query = grouping->query;
    VEC_PUSH(grouping->later, query->group);
    FOR_EACH (clause, query->group_clauses) {
        find_folds(grouping, clause.variable ? clause.value : clause.condition);
        if (clause.variable) VEC_PUSH(grouping->later, clause.variable);
        grouping->is_conditional |= !clause.variable;
    }
    FOR_EACH (key, query->sort_keys) find_folds(grouping, key);
    grouping->is_conditional |= query->skip || query->take;
    find_folds(grouping, query->select);
}

// The entry's type is known only when every field is, so the record under each place is filled in by point_state_at.
static Expr *add_entry_field(Expr *initial, void *context) {
    Grouping *grouping = context;
    Expr *place = BUILD(EXPR_FIELD, initial->type, initial->span, NULL);
    place->index = grouping->initial.count;
    VEC_PUSH(grouping->initial, initial);
    VEC_PUSH(grouping->state, place);
    return place;
}

static void point_state_at(const Grouping *grouping, Expr *entry) {
    FOR_EACH (place, grouping->state) place->operands.items[0] = entry;
}

typedef struct {
    Variable *variable;
    Expr *row;
} Inlining;

// Reads `r.o` straight from `o`, so that the row of a join is not put together only to be taken apart.
static bool inline_row(Expr *expr, void *context) {
    const Inlining *inlining = context;
    bool is_member = expr->kind == EXPR_FIELD && inlining->row->kind == EXPR_RECORD;
    const Expr *subject = is_member ? expr->operands.items[0] : expr;
    if (subject->kind != EXPR_VARIABLE || subject->variable != inlining->variable) return true;
    Span span = expr->span;
    *expr = *clone_expr(is_member ? inlining->row->operands.items[expr->index] : inlining->row);
    expr->span = span;
    return false;
}

static Writer put_filters(Writer out, Clauses clauses) {
    FOR_EACH (clause, clauses) {
        if (clause.kind == CLAUSE_WHERE) out = put_if(out, clause.condition);
        if (clause.kind == CLAUSE_LET) put(out, build_let(clause.variable, clause.value));
    }
    return out;
}

static void put_fold_step(Writer out, const Aggregate *aggregate, Expr *row) {
    Expr *rows = aggregate->rows;
    if (rows->kind != EXPR_QUERY) {
        put_aggregate_step(out, aggregate, clone_expr(row));
        return;
    }
    Variable *variable = rows->query->clauses.items[0].variable;
    FOR_EACH (operand, rows->operands) walk_expr(operand, inline_row, &(Inlining){variable, row});
    bool is_captured = false;
    FOR_EACH (operand, rows->operands) is_captured |= has_variable(free_variables(operand), variable);
    if (is_captured) put(out, build_let(variable, clone_expr(row)));
    put_aggregate_step(put_filters(out, rows->query->clauses), aggregate, rows->query->select);
}

// Finds or adds the entry for the key, and returns its position.
static Variable *put_entry_search(Writer row, Writer setup, Variable *key, Variable *entries, Expr *new_entry) {
    Variable *positions = put_zero(setup, type_map(key->type, type_basic(TYPE_INT)));
    Variable *position = put_variable(row, lookup_or(use(positions), use(key), build_int(-1, row.span)));
    Writer absent = put_if(row, binary_int(use(position), OPERATOR_LESS, 0));
    put_assign(absent, use(position), length_of(use(entries)));
    put_assign(absent, item_at(use(positions), use(key)), use(position));
    put_push(absent, use(entries), new_entry);
    return position;
}

Writer put_groups(const Expansion *expansion, Writer row) {
    const Query *query = expansion->query;
    Variable *key = put_variable(row, query->group_key);
    Grouping grouping = {.query = query, .initial = VEC_OF(Exprs, use(key)), .acts = expansion->acts};
    search_clauses(&grouping);
    Expr *no_rows = build_zero(type_list(query->group_row->type), row.span);
    Expr *items = grouping.keeps_rows ? add_entry_field(no_rows, &grouping) : no_rows;
    for (int i = 0; i < grouping.folds.count; i++)
        house_aggregate(&grouping.folds.items[i].aggregate, add_entry_field, &grouping);

    Expr *new_entry = tuple_of(grouping.initial, row.span);
    Variable *entries = put_zero(expansion->setup, type_list(new_entry->type));
    Variable *position = put_entry_search(row, expansion->setup, key, entries, new_entry);
    point_state_at(&grouping, item_at(use(entries), use(position)));
    if (grouping.keeps_rows) put_push(row, clone_expr(items), clone_expr(query->group_row));
    FOR_EACH (fold, grouping.folds) put_fold_step(put_block(row), &fold.aggregate, query->group_row);

    Variable *entry = new_temporary(row.owner, new_entry->type, row.span);
    Writer each = put_each(expansion->body, entry, use(entries));
    point_state_at(&grouping, use(entry));
    put(each, build_let(query->group,
                        BUILD(EXPR_RECORD, query->group->type, row.span, field_of(entry, 0), clone_expr(items))));
    FOR_EACH (fold, grouping.folds) {
        Span span = fold.call->span;
        *fold.call = *build_variable(put_variable(each, aggregate_result(&fold.aggregate)), span);
    }
    return put_filters(each, query->group_clauses);
}
