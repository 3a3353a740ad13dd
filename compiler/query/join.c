// The sources of a query become nested loops, each over a list or over the matches in an index.
#include "query/index.h"
#include "typed/footprint.h"
#include "typed/stream.h"

typedef struct {
    const Clause *clause;
    Rows rows;        // unset for a source that is evaluated where its loop starts
    Variable *stream; // in place of `rows`, for a first source that can stream
    Variable *position;
} Step;
typedef VEC(Step *) Steps;

static Writer index_home(const Expansion *expansion, const Access *access) {
    return access->is_shared ? expansion->enclosing->setup : expansion->setup;
}

static Writer put_scan(Writer out, const Step *step, Exprs tests) {
    const Clause *source = step->clause;
    if (step->stream) return put_tests(put_each_streamed(out, source->variable, source->value, step->stream), tests);
    Expr *rows = step->rows.rows ? use(step->rows.rows) : source->value;
    Expr *end = step->rows.end ? use(step->rows.end) : source->end;
    Writer each = end ? put_range(out, source->variable, rows, end) : put_each(out, source->variable, rows);
    each.loop->is_inclusive = source->is_inclusive;
    return put_tests(each, tests);
}

static Writer put_indexed(Writer out, Planner *planner, Step *step, const Access *access) {
    Cursor cursor = put_probe(&out, index_home(planner->expansion, access), step->rows, step->clause->variable, access);
    bind_source(planner, step->clause, access);
    Writer match = put_matches(out, &cursor);
    step->position = cursor.position;
    return match;
}

static Writer put_inner_join(Writer out, Planner *planner, Step *step) {
    Access access = plan_access(planner, step->clause);
    access.passes = planner->passes;
    bool is_repeated = step->rows.rows && (planner->bound.count || access.is_shared);
    if (is_repeated && (access.keys.count || access.filters.count)) return put_indexed(out, planner, step, &access);
    return put_scan(out, step, bind_variable(planner, step->clause->variable));
}

// The condition of an outer join decides what matches, not which rows stay, so it is planned by itself.
static Cursor put_outer_probe(Writer out, const Planner *planner, const Step *step) {
    Planner own = {.expansion = planner->expansion};
    FOR_EACH (variable, planner->bound) VEC_PUSH(own.bound, variable);
    if (step->clause->condition) add_conjuncts(&own, step->clause->condition, NULL);
    Access access = plan_access(&own, step->clause);
    if (step->rows.rows)
        return put_probe(&out, index_home(own.expansion, &access), step->rows, step->clause->variable, &access);
    Rows rows = put_source(out, own.expansion, step->clause);
    return put_probe(&out, out, rows, step->clause->variable, &access);
}

// Each turn takes the next match. The first turn runs without one too.
static Writer put_left_join(Writer out, Planner *planner, const Step *step) {
    Cursor cursor = put_outer_probe(out, planner, step);
    Variable *joined = VEC_LAST(step->clause->rebindings).after;
    Variable *is_due = put_variable(out, build_bool(true, out.span));
    Writer turn = put_while(out, build_bool(true, out.span));
    put(turn, build_let(joined, build_zero(joined->type, out.span)));

    Writer match = put_matches(turn, &cursor);
    put_assign(match, use(joined), build_convert(use(cursor.row), joined->type));
    put_assign(match, use(is_due), build_bool(true, out.span));
    put_break(match, match.loop);

    put_break(put_if(turn, build_not(use(is_due))), turn.loop);
    put_assign(turn, use(is_due), build_bool(false, out.span));
    return put_tests(turn, bind_variable(planner, joined));
}

static Expr *rebound_row(const Clause *join, bool has_left, Expr *right, Span span) {
    Exprs values = {0};
    FOR_EACH (rebinding, join->rebindings) {
        Expr *value = rebinding.before == join->variable ? right : has_left ? use(rebinding.before) : NULL;
        VEC_PUSH(values, value ? build_convert(value, rebinding.after->type) : build_zero(rebinding.after->type, span));
    }
    return tuple_of(values, span);
}

// Unmatched right rows come after all the others, so the rows so far are gathered, and new loops start over them.
static Writer put_right_join(Writer out, Planner *planner, const Step *step) {
    const Expansion *expansion = planner->expansion;
    const Clause *join = step->clause;
    Expr *matched_row = rebound_row(join, true, use(join->variable), out.span);
    Variable *rows = put_zero(expansion->setup, type_list(matched_row->type));
    Variable *matched = put_zero(expansion->setup, type_set(type_basic(TYPE_INT)));

    Cursor cursor = put_outer_probe(out, planner, step);
    Variable *count_before = put_variable(out, length_of(use(rows)));
    Writer match = put_matches(out, &cursor);
    put_add(match, use(matched), use(cursor.position));
    put_push(match, use(rows), matched_row);
    if (join->kind == CLAUSE_OUTER_JOIN) {
        Writer alone = put_if(out, binary(length_of(use(rows)), OPERATOR_EQUAL, use(count_before)));
        put_push(alone, use(rows), rebound_row(join, true, NULL, out.span));
    }

    Variable *position = new_counter(out);
    Writer each = put_range(expansion->body, position, build_int(0, out.span), row_count(step->rows));
    Writer unmatched = put_if(each, build_not(has_key(use(matched), use(position))));
    put_push(unmatched, use(rows), rebound_row(join, false, row_at(step->rows, position), out.span));

    Variable *row = new_temporary(out.owner, matched_row->type, out.span);
    out = put_each(expansion->body, row, use(rows));
    FOR_EACH (rebinding, join->rebindings) put(out, build_let(rebinding.after, field_of(row, rebinding_index)));
    return out;
}

static bool is_plain_join(const Step *step) {
    return step->rows.rows && (step->clause->kind == CLAUSE_FROM || step->clause->kind == CLAUSE_JOIN);
}

// The first source not bound yet that an equality ties to those that are; null when there is none.
static Step *first_tied(const Planner *planner, Steps steps) {
    FOR_EACH (step, steps) {
        if (has_variable(planner->bound, step->clause->variable)) continue;
        if (plan_access(planner, step->clause).keys.count) return step;
    }
    return NULL;
}

// In `from a in as from b in bs from c in cs where a.x == c.x && b.y == c.y`, nothing ties `b` to `a`, so looping as
// written would build a product. Gives the plain joins from `first` on in such a case, and otherwise none.
static Steps detour_from(const Planner *planner, Steps steps, int first) {
    Steps run = {0};
    for (int i = first; i < steps.count && is_plain_join(steps.items[i]); i++) VEC_PUSH(run, steps.items[i]);
    Step *tied = planner->bound.count ? first_tied(planner, run) : NULL;
    if (!tied || tied == run.items[0]) run.count = 0;
    return run;
}

// Joins the sources in an order that follows their ties, then sorts the matches back into nested-loop order.
static Writer put_reordered(Writer out, Planner *planner, Steps steps) {
    Writer search = new_writer(out.owner, out.span), found = search;
    for (int i = 0, untied = 0; i < steps.count; i++) {
        while (has_variable(planner->bound, steps.items[untied]->clause->variable)) untied++;
        Step *step = first_tied(planner, steps);
        if (!step) step = steps.items[untied];
        Access access = plan_access(planner, step->clause);
        found = put_indexed(found, planner, step, &access);
    }
    Exprs positions = {0};
    FOR_EACH (step, steps) VEC_PUSH(positions, use(step->position));
    Expr *match = tuple_of(positions, out.span);
    Variable *matches = put_zero(out, type_list(match->type));
    put_push(found, use(matches), match);
    put(out, search.block);

    Variable *each_match = new_temporary(out.owner, match->type, out.span);
    Writer each = put_each(out, each_match, sorted_by(use(matches), 0, 0));
    FOR_EACH (step, steps) {
        Variable *row = step->clause->variable;
        rename_variable(search.block, row, new_temporary(out.owner, row->type, out.span));
        put(each, build_let(row, row_at(step->rows, put_variable(each, field_of(each_match, step_index)))));
    }
    return each;
}

// The outermost loop, together with the next one if that is a hash join. Sets how many steps it took.
static Writer put_leading_joins(Writer out, Planner *planner, Steps steps, int *taken) {
    const Step *first = steps.items[0], *second = steps.items[1];
    Scan scan = {first->rows, first->clause->variable, bind_variable(planner, first->clause->variable)};
    Access access = plan_access(planner, second->clause);
    access.passes = planner->passes;
    *taken = access.keys.count ? 2 : 1;
    if (!access.keys.count) return put_scan(out, first, scan.tests);
    Cursor cursor;
    out = put_batched_probes(out, planner->expansion->setup, scan, second->rows, second->clause->variable, &access,
                             &cursor);
    bind_source(planner, second->clause, &access);
    return put_matches(out, &cursor);
}

static Writer put_step(Writer out, Planner *planner, Step *step) {
    const Clause *clause = step->clause;
    switch (clause->kind) {
    case CLAUSE_LET:
        put(out, build_let(clause->variable, clause->value));
        return put_tests(out, bind_variable(planner, clause->variable));
    case CLAUSE_LEFT_JOIN: return put_left_join(out, planner, step);
    case CLAUSE_RIGHT_JOIN:
    case CLAUSE_OUTER_JOIN: return put_right_join(out, planner, step);
    default: return put_inner_join(out, planner, step);
    }
}

// A table that is the only source is left to its loop, which lists no keys if it stops at the first.
static bool walks_table_alone(const Expansion *expansion, const Clause *clause) {
    FOR_EACH (other, expansion->query->clauses) {
        if (other_index && other.kind != CLAUSE_WHERE && other.kind != CLAUSE_LET) return false;
    }
    return clause == expansion->query->clauses.items && !expansion->enclosing && listed_table(clause->value) &&
           hazard_of(clause->value) == HAZARD_NONE;
}

// Takes the clauses up to and including the next right or outer join, which no condition may cross.
static Steps gather_steps(Planner *planner, int *next) {
    const Expansion *expansion = planner->expansion;
    Clauses clauses = expansion->query->clauses;
    Steps steps = {0};
    Variable *guard = NULL;
    while (*next < clauses.count) {
        const Clause *clause = &clauses.items[(*next)++];
        if (clause->kind != CLAUSE_WHERE) VEC_PUSH(steps, NEW(Step, .clause = clause));
        if (clause == clauses.items && is_streamed_call(clause->value) && !clause->end)
            VEC_LAST(steps)->stream = put_stream(expansion->setup, clause->value, !expansion->may_run_ahead);
        else if (is_source(clause) && !is_dependent(expansion->query, clause) && !walks_table_alone(expansion, clause))
            VEC_LAST(steps)->rows = put_source(expansion->setup, expansion, clause);
        else if (is_source(clause) && !clause->rebindings.count)
            guard = clause->variable;
        if (expansion->runs_as_written && clause->variable)
            guard = clause->rebindings.count ? VEC_LAST(clause->rebindings).after : clause->variable;
        if (keeps_unmatched_right(clause)) break;
        if (clause->condition && !clause->rebindings.count) add_conjuncts(planner, clause->condition, guard);
    }
    return steps;
}

// A condition that can fail is tested before the sources that it does not use. Nested loops would never reach it if
// one of those is empty.
static Writer put_unless_empty(Writer out, const Planner *planner, Steps steps) {
    bool can_fail = false;
    FOR_EACH (conjunct, planner->conjuncts) can_fail |= conjunct->can_fail;
    FOR_EACH (step, steps) {
        if (!can_fail || planner->expansion->runs_as_written) break;
        if (step_index && is_plain_join(step)) out = put_if(out, has_rows(step->rows));
        if (!step->rows.rows && !step->stream && hazard_of(step->clause->value) == HAZARD_ACTS) break;
    }
    return out;
}

static bool may_run_in_passes(const Planner *planner, Steps steps) {
    const Expansion *expansion = planner->expansion;
    if (!expansion->may_run_ahead || steps.count < 2 || !steps.items[0]->rows.rows || steps.items[0]->rows.end)
        return false;
    FOR_EACH (clause, expansion->query->clauses) {
        if (keeps_unmatched_right(&clause)) return false;
    }
    bool ties_sources = false;
    FOR_EACH (conjunct, planner->conjuncts) ties_sources |= conjunct->needs.count > 1;
    return ties_sources;
}

static Writer put_passes(Writer out, Planner *planner, Variable *leading) {
    Passes *passes = planner->passes =
        NEW(Passes, .pass = new_counter(out), .count = build_int(1, out.span), .leading = leading);
    Writer each = put_range(out, passes->pass, build_int(0, out.span), passes->count);
    passes->is_needed = put_variable(each, build_bool(true, out.span));
    passes->choice = put_block(each);
    return put_if(each, use(passes->is_needed));
}

static Writer put_steps(Writer out, Planner *planner, Steps steps) {
    out = put_unless_empty(out, planner, steps);
    if (may_run_in_passes(planner, steps)) out = put_passes(out, planner, steps.items[0]->rows.rows);
    int done = 0;
    if (planner->expansion->may_run_ahead && !planner->bound.count && steps.count > 1 && !steps.items[0]->stream &&
        is_plain_join(steps.items[1]))
        out = put_leading_joins(out, planner, steps, &done);
    while (done < steps.count) {
        Steps detour = detour_from(planner, steps, done);
        out = detour.count ? put_reordered(out, planner, detour) : put_step(out, planner, steps.items[done]);
        done += detour.count ? detour.count : 1;
    }
    return out;
}

Writer put_rows(const Expansion *expansion) {
    Writer out = expansion->body;
    const Clause *right_join = NULL;
    int next = 0;
    do {
        Planner planner = {.expansion = expansion};
        Steps steps = gather_steps(&planner, &next);
        if (right_join) {
            FOR_EACH (rebinding, right_join->rebindings) out = put_tests(out, bind_variable(&planner, rebinding.after));
        }
        out = put_steps(out, &planner, steps);
        right_join = &expansion->query->clauses.items[next - 1];
    } while (next < expansion->query->clauses.count);
    return out;
}
