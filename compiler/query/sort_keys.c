// A sort key that is a list literal, such as `[p.age, -p.id]`, orders as its elements do in turn. As separate keys
// they need no list for each row.
#include "query/expansion.h"
#include "query/query.h"
#include "support/compile_limits.h"

// What was converted to `any` only to share a list orders the same without that.
static Exprs parts_of_key(Expr *key) {
    if (key->kind != EXPR_LIST || !key->operands.count) return VEC_OF(Exprs, key);
    Exprs parts = {0};
    FOR_EACH (part, key->operands) {
        bool is_boxed = part->kind == EXPR_CONVERT && part->type->kind == TYPE_ANY;
        VEC_PUSH(parts, is_boxed && type_is_atomic(part->operands.items[0]->type) ? part->operands.items[0] : part);
    }
    return parts;
}

void split_sort_keys(Query *query) {
    Exprs keys = {0};
    uint64_t descending = 0;
    FOR_EACH (key, query->sort_keys) {
        Exprs parts = parts_of_key(key);
        if (keys.count + parts.count > LIMIT_SORT_KEYS) return;
        FOR_EACH (part, parts) {
            descending |= (query->descending >> key_index & 1) << keys.count;
            VEC_PUSH(keys, part);
        }
    }
    query->sort_keys = keys;
    query->descending = descending;
}

// The `return` that is the whole body of a lambda, or null.
static Expr *only_return(const Expr *lambda) {
    if (lambda->kind != EXPR_FUNCTION || lambda->function->name || lambda->operands.count) return NULL;
    Expr *body = lambda->function->body;
    while (body && body->kind == EXPR_BLOCK && body->operands.count == 1) body = body->operands.items[0];
    return body && body->kind == EXPR_RETURN ? body : NULL;
}

Expr *sort_by_parts(Function *owner, Expr *call) {
    if (call->kind != EXPR_CALL || !call->function->is_library || call->function->name != name_of("sort_by"))
        return call;
    Expr *lambda = call->operands.items[1], *answer = only_return(lambda);
    if (!answer || answer->operands.items[0]->kind != EXPR_LIST || hazard_of(answer->operands.items[0]) == HAZARD_ACTS)
        return call;
    Expr *key = answer->operands.items[0] = tuple_of(parts_of_key(answer->operands.items[0]), answer->span);
    lambda->function->result = key->type;

    Writer out = new_writer(owner, call->span);
    Variable *rows = put_variable(out, call->operands.items[0]), *position = new_counter(out);
    Expr *row = item_at(use(rows), use(position));
    Expr *entry = tuple_of(VEC_OF(Exprs, build_call(lambda->function, VEC_OF(Exprs, row), lambda->span), use(position)),
                           out.span);
    Variable *entries = put_zero(out, type_list(entry->type)), *sorted = put_zero(out, call->type);
    put_push(put_range(out, position, build_int(0, out.span), length_of(use(rows))), use(entries), entry);
    Variable *next = new_temporary(owner, entry->type, out.span);
    put_push(put_each(out, next, sorted_by(use(entries), 1, 0)), use(sorted), item_at(use(rows), field_of(next, 1)));
    return finish_writer(out, use(sorted));
}
