// Turns a query into loops, stage by stage: rows, groups, order, `skip` and `take`, `select`, and its aggregate.
#include "query/aggregate.h"
#include "query/expansion.h"
#include "query/query.h"
#include "typed/stream.h"
#include "typed/walk.h"

// More rows than any list holds, and small enough that sums and doubles of it do not overflow.
static const int64_t MOST_ROWS = INT64_C(1) << 60;

static Variable *put_row_count(Writer out, Expr *value) {
    if (!value) return NULL;
    Variable *count = put_variable(out, value);
    put_assign(put_if(out, binary_int(use(count), OPERATOR_LESS, 0)), use(count), build_int(0, out.span));
    Writer too_many = put_if(out, binary_int(use(count), OPERATOR_GREATER, MOST_ROWS));
    put_assign(too_many, use(count), build_int(MOST_ROWS, out.span));
    return count;
}

// How many rows must reach `skip` for the result to be complete; null when all must.
static Variable *put_limit(Writer out, Variable *skip, Variable *take, bool wants_one_row) {
    if (!take && !wants_one_row) return NULL;
    Variable *limit = put_variable(out, take ? use(take) : build_int(1, out.span));
    if (take && wants_one_row)
        put_assign(put_if(out, binary_int(use(limit), OPERATOR_GREATER, 1)), use(limit), build_int(1, out.span));
    if (skip) put_assign(out, use(limit), binary(use(limit), OPERATOR_ADD, use(skip)));
    return limit;
}

static Expr *place_in_setup(Expr *initial, void *context) {
    const Expansion *expansion = context;
    return use(put_variable(expansion->setup, initial));
}

static void put_select(Writer row, const Expansion *expansion, const Aggregate *aggregate) {
    Expr *value = expansion->query->select;
    if (expansion->query->is_distinct) {
        Variable *held = put_variable(row, value);
        row = put_if_new(row, put_zero(expansion->setup, type_set(value->type)), held);
        value = use(held);
    }
    put_aggregate_step(row, aggregate, value);
}

static void put_stages(Expansion expansion, const Aggregate *aggregate) {
    const Query *query = expansion.query;
    Variable *skip = put_row_count(expansion.setup, query->skip), *take = put_row_count(expansion.setup, query->take);
    Variable *limit = put_limit(expansion.setup, skip, take, needs_one_row(aggregate->kind));
    if (take) expansion.body = put_if(expansion.body, binary_int(use(take), OPERATOR_GREATER, 0));
    bool stops_early = limit && !query->sort_keys.count;
    if (stops_early) expansion.body = put_once(expansion.body);
    expansion.may_run_ahead &= !stops_early;

    Writer row = put_rows(&expansion);
    if (query->group) row = put_groups(&expansion, row);
    if (query->sort_keys.count) row = put_sorted(&expansion, row, limit);

    Variable *reached = skip || stops_early ? put_zero(expansion.setup, type_basic(TYPE_INT)) : NULL;
    if (reached) put_increment(row, use(reached));
    put_select(skip ? put_if(row, binary(use(reached), OPERATOR_GREATER, use(skip))) : row, &expansion, aggregate);
    if (stops_early) put_break(put_if(row, binary(use(reached), OPERATOR_EQUAL, use(limit))), expansion.body.loop);
}

static Expr *expand(Expr *expr, const Enclosing *enclosing);

static bool expand_subquery(Expr *expr, void *context) {
    if (!is_query(expr)) return true;
    const Enclosing *enclosing = context;
    *expr =
        *(is_constant_in(enclosing, expr, NULL) ? cached_in(enclosing, expand(expr, NULL)) : expand(expr, enclosing));
    return false;
}

static bool has_unsteady_condition(const Query *query, Footprint whole) {
    FOR_EACH (clause, query->clauses) {
        if (!clause.condition) continue;
        if (hazard_of(clause.condition) == HAZARD_ACTS || may_disturb(whole, footprint_of(clause.condition)))
            return true;
    }
    return false;
}

// Opening a stream comes before every row, so it is no effect of theirs.
static bool rows_act(Expr *expr, const Query *query) {
    Expr *source = query->clauses.items[0].value, written = *source;
    if (is_streamed_call(source)) *source = *build_zero(source->type, source->span);
    bool acts = hazard_of(expr) == HAZARD_ACTS;
    *source = written;
    return acts;
}

static Expr *expand(Expr *expr, const Enclosing *enclosing) {
    Aggregate aggregate = aggregate_of(expr);
    Query *query = aggregate.rows->query;
    Expansion expansion = {.query = query,
                           .setup = new_writer(query->owner, expr->span),
                           .body = new_writer(query->owner, expr->span),
                           .enclosing = enclosing};
    Enclosing own = {.setup = expansion.setup};
    const Enclosing *for_subqueries = enclosing;
    expansion.acts = !enclosing && rows_act(expr, query);
    expansion.runs_as_written = expansion.acts && has_unsteady_condition(query, footprint_of(expr));
    if (!enclosing && !expansion.acts) {
        own.constants = free_variables(expr);
        for_subqueries = &own;
        expansion.may_run_ahead = true;
    }

    split_sort_keys(query);
    spare_later_keys(query, needs_one_row(aggregate.kind));
    house_aggregate(&aggregate, place_in_setup, &expansion);
    put_stages(expansion, &aggregate);
    walk_expr(expansion.setup.block, expand_subquery, (void *)enclosing);
    walk_expr(expansion.body.block, expand_subquery, (void *)for_subqueries);
    put(expansion.setup, expansion.body.block);
    return finish_writer(expansion.setup, aggregate_result(&aggregate));
}

Expr *expand_query(Expr *expr) { return expand(expr, NULL); }
