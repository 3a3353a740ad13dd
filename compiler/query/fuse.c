// A chain of `map` and `filter` runs as one loop, together with the aggregate or `reduce` that ends it, and makes no
// list on the way:
//
//     xs | filter(f) | map(g) | sum    // for x in xs { if f(x) { total += g(x) } }
//
// The stages then take turns for each element, in place of each running to its end. So that nothing shows, none of them
// may have an effect, and at most one may fail.
#include "query/aggregate.h"
#include "query/query.h"
#include "typed/footprint.h"

static bool calls(const Expr *expr, const char *name, int argument_count) {
    return expr->kind == EXPR_CALL && expr->function->is_library && expr->function->name == name_of(name) &&
           expr->operands.count == argument_count;
}

// The operand that the call applies to each element of its first, if that is a function that we can see.
static Expr *applied_function(const Expr *call) {
    bool applies = calls(call, "map", 2) || calls(call, "filter", 2) || calls(call, "reduce", 3);
    if (!applies || call->operands.items[0]->type->kind != TYPE_LIST || may_write_argument(call, 0)) return NULL;
    int position = call->function->parameters.items[1]->name == name_of("start") ? 2 : 1;
    Expr *function = call->operands.items[position];
    return function->kind == EXPR_FUNCTION && !function->operands.count ? function : NULL;
}

static bool is_stage(const Expr *expr) {
    return (calls(expr, "map", 2) || calls(expr, "filter", 2)) && applied_function(expr);
}

static bool is_range(const Expr *expr) { return calls(expr, "range", 1) || calls(expr, "range", 2); }

static Expr *applied(const Expr *call, Exprs arguments) {
    const Expr *function = applied_function(call);
    return build_call(function->function, arguments, function->span);
}

static Expr *start_of(const Expr *reduce) {
    return reduce->operands.items[reduce->operands.items[1] == applied_function(reduce) ? 2 : 1];
}

// A call of the stage's function that stands nowhere, to ask what it may do.
static Expr *sample_call(Function *owner, const Expr *call) {
    Exprs arguments = {0};
    FOR_EACH (parameter, applied_function(call)->function->parameters)
        VEC_PUSH(arguments, use(new_temporary(owner, parameter->type, call->span)));
    return applied(call, arguments);
}

static bool may_interleave(Exprs work) {
    int failing = 0;
    FOR_EACH (one, work) {
        if (work.count > 1 && hazard_of(one) == HAZARD_ACTS) return false;
        failing += footprint_of(one).may_fail;
    }
    return failing <= 1;
}

// The stages that can join the work of the chain's end, the last first.
static Exprs stages_before(Function *owner, Expr *rows, Exprs work) {
    Exprs stages = {0};
    for (; is_stage(rows); rows = rows->operands.items[0]) {
        Expr *call = sample_call(owner, rows);
        VEC_PUSH(work, call);
        if (may_write_argument(call, 0) || !may_interleave(work)) break;
        VEC_PUSH(stages, rows);
    }
    return stages;
}

// Gives the writer for each element that comes out of the last stage, and sets *element to it.
static Writer put_stages(Writer out, Expr *rows, Exprs stages, Variable **element) {
    Expr *source = stages.count ? VEC_LAST(stages)->operands.items[0] : rows;
    *element = new_temporary(out.owner, source->type->element, source->span);
    if (is_range(source)) {
        Expr *from = source->operands.count == 1 ? build_int(0, source->span) : source->operands.items[0];
        out = put_range(out, *element, from, VEC_LAST(source->operands));
    } else {
        out = put_each(out, *element, source);
    }
    for (int i = stages.count - 1; i >= 0; i--) {
        Expr *answer = applied(stages.items[i], VEC_OF(Exprs, use(*element)));
        if (calls(stages.items[i], "filter", 2))
            out = put_if(out, answer);
        else
            *element = put_variable(out, answer);
    }
    return out;
}

static Expr *place_in(Expr *initial, void *out) { return use(put_variable(*(Writer *)out, initial)); }

// Also for a chain whose result is a list.
static Expr *fuse_aggregate(Function *owner, Expr *expr) {
    Aggregate aggregate = aggregate_of(expr);
    if (aggregate.kind != AGGREGATE_LIST && aggregate.rows != expr->operands.items[0]) return expr;
    if (aggregate.kind != AGGREGATE_LIST && type_holds(aggregate.element, TYPE_ANY)) return expr; // its steps may fail
    Exprs stages = stages_before(owner, aggregate.rows, (Exprs){0});
    if (!stages.count) return expr;
    if (aggregate.kind == AGGREGATE_LIST && stages.count == 1 && !is_range(expr->operands.items[0])) return expr;
    Writer out = new_writer(owner, expr->span);
    house_aggregate(&aggregate, place_in, &out);
    Variable *element;
    Writer each = put_stages(out, aggregate.rows, stages, &element);
    put_aggregate_step(each, &aggregate, use(element));
    return finish_writer(out, aggregate_result(&aggregate));
}

static Expr *fuse_reduce(Function *owner, Expr *reduce) {
    Expr *rows = reduce->operands.items[0], *start = start_of(reduce), *step = sample_call(owner, reduce);
    Exprs stages = stages_before(owner, rows, VEC_OF(Exprs, step, start));
    // The start is evaluated before the source.
    bool may_lead = hazard_of(start) == HAZARD_NONE && !may_disturb(footprint_of(rows), footprint_of(start));
    if ((!stages.count && !is_range(rows)) || !may_lead || may_write_argument(step, 0) || may_write_argument(step, 1))
        return reduce;
    Writer out = new_writer(owner, reduce->span);
    Variable *result = put_variable(out, start), *element;
    Writer each = put_stages(out, rows, stages, &element);
    put_assign(each, use(result), applied(reduce, VEC_OF(Exprs, use(result), use(element))));
    return finish_writer(out, use(result));
}

Expr *fuse_chain(Function *owner, Expr *expr) {
    if (calls(expr, "reduce", 3)) return applied_function(expr) ? fuse_reduce(owner, expr) : expr;
    bool ends_chain = is_stage(expr) || (called_aggregate(expr) != AGGREGATE_LIST && is_stage(expr->operands.items[0]));
    return ends_chain ? fuse_aggregate(owner, expr) : expr;
}
