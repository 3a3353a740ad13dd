// Loops that take their elements from a stream, in place of a list; see typed/stream.h.
#include "typed/stream.h"

#include "query/expansion.h"
#include "query/query.h"
#include "typed/walk.h"

Variable *put_stream(Writer out, Expr *call, bool checks_first) {
    Exprs arguments = call->operands;
    VEC_PUSH(arguments, build_bool(checks_first, call->span));
    return put_variable(out, build_call(call->function->stream->open, arguments, call->span));
}

static Expr *call_method(Function *method, Variable *stream) {
    return build_call(method, VEC_OF(Exprs, use(stream)), stream->span);
}

Writer put_each_streamed(Writer out, Variable *element, const Expr *call, Variable *stream) {
    Writer each = put_while(out, call_method(call->function->stream->advance, stream));
    put(each, build_let(element, build_convert(call_method(call->function->stream->take, stream), element->type)));
    return each;
}

bool is_streamed_loop(const Expr *expr) {
    return expr->kind == EXPR_FOR_EACH && is_streamed_call(expr->operands.items[0]);
}

Expr *expand_streamed_loop(Expr *loop) {
    Expr *call = loop->operands.items[0], *body = loop->operands.items[1];
    Writer out = new_writer(loop->variable->owner, loop->span);
    Writer each = put_each_streamed(out, loop->variable, call, put_stream(out, call, hazard_of(body) == HAZARD_ACTS));
    put(each, body);

    // Each `break` and `continue` in the body points at the old node.
    *loop = *each.loop;
    VEC_LAST(out.block->operands) = loop;
    return out.block;
}

// The source that a statement walks before it does anything else, or null.
static Expr **leading_source(Expr *expr) {
    if (expr->kind == EXPR_FOR_EACH && expr->operands.items[0]->kind == EXPR_VARIABLE) return &expr->operands.items[0];
    if (expr->kind == EXPR_QUERY) {
        const Query *query = expr->query;
        bool counts_first = (query->skip && !expr_is_leaf(query->skip)) || (query->take && !expr_is_leaf(query->take));
        return counts_first ? NULL : &query->clauses.items[0].value;
    }
    if (!expr_runs_every_operand(expr) && expr->kind != EXPR_FOR_EACH) return NULL;
    FOR_EACH (operand, expr->operands) {
        if (!expr_is_constant(operand)) return leading_source(operand);
    }
    return NULL;
}

typedef struct {
    const Variable *variable;
    int count;
} Uses;

static bool count_use(Expr *expr, void *context) {
    Uses *uses = context;
    uses->count += expr->kind == EXPR_VARIABLE && expr->variable == uses->variable;
    return true;
}

static bool is_used_once(const Program *program, const Variable *variable) {
    Uses uses = {variable, 0};
    Functions written = written_functions(program);
    FOR_EACH (function, written) walk_expr(function->body, count_use, &uses);
    return uses.count == 1 && !variable->is_exported && !variable->kept_as;
}

void move_streams_to_their_loops(const Program *program, Expr *block) {
    for (int i = 0; i + 1 < block->operands.count; i++) {
        Expr *let = block->operands.items[i];
        if (let->kind != EXPR_LET || !is_streamed_call(let->operands.items[0])) continue;
        Expr **source = leading_source(block->operands.items[i + 1]);
        bool reads_it = source && (*source)->kind == EXPR_VARIABLE && (*source)->variable == let->variable;
        if (!reads_it || !is_used_once(program, let->variable)) continue;
        **source = *let->operands.items[0];
        block->operands.items[i] = build_unit(let->span);
    }
}
