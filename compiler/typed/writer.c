#include "typed/writer.h"

Writer new_writer(Function *owner, Span span) {
    return (Writer){.owner = owner, .span = span, .block = build_block((Exprs){0}, span)};
}

Expr *finish_writer(Writer out, Expr *value) {
    Expr *sequence = build_sequence(out.block->operands, value);
    sequence->span = out.span;
    return sequence;
}

void put(Writer out, Expr *statement) { VEC_PUSH(out.block->operands, statement); }

Variable *put_variable(Writer out, Expr *value) {
    Variable *variable = new_temporary(out.owner, value->type, value->span);
    put(out, build_let(variable, value));
    return variable;
}

Variable *put_zero(Writer out, Type *type) { return put_variable(out, build_zero(type, out.span)); }
void put_assign(Writer out, Expr *place, Expr *value) { put(out, build_assign(place, value, out.span)); }
void put_increment(Writer out, Expr *place) { put_assign(out, place, binary_int(clone_expr(place), OPERATOR_ADD, 1)); }

void put_push(Writer out, Expr *list, Expr *element) {
    put(out, build_intrinsic(INTRINSIC_PUSH, type_basic(TYPE_UNIT), VEC_OF(Exprs, list, element), out.span));
}

void put_add(Writer out, Expr *set, Expr *key) {
    put(out, build_intrinsic(INTRINSIC_ADD, type_basic(TYPE_UNIT), VEC_OF(Exprs, set, key), out.span));
}

void put_break(Writer out, Expr *loop) {
    put(out, NEW(Expr, .kind = EXPR_BREAK, .type = type_basic(TYPE_NEVER), .span = out.span, .loop = loop));
}

static Writer nested_in(Writer out) {
    out.block = build_block((Exprs){0}, out.span);
    return out;
}

Writer put_block(Writer out) {
    Writer body = nested_in(out);
    put(out, body.block);
    return body;
}

Writer put_if(Writer out, Expr *test) {
    Writer body = nested_in(out);
    put(out, build_if(test, body.block, NULL, out.span));
    return body;
}

static Writer put_loop(Writer out, ExprKind kind, Variable *variable, Exprs operands) {
    Writer body = nested_in(out);
    VEC_PUSH(operands, body.block);
    body.loop = build_node(kind, type_basic(TYPE_UNIT), out.span, operands);
    body.loop->variable = variable;
    put(out, body.loop);
    return body;
}

Writer put_while(Writer out, Expr *test) { return put_loop(out, EXPR_WHILE, NULL, VEC_OF(Exprs, test)); }

Writer put_range(Writer out, Variable *variable, Expr *from, Expr *to) {
    return put_loop(out, EXPR_FOR_RANGE, variable, VEC_OF(Exprs, from, to));
}

Writer put_each(Writer out, Variable *variable, Expr *source) {
    return put_loop(out, EXPR_FOR_EACH, variable, VEC_OF(Exprs, source));
}

Writer put_once(Writer out) { return put_range(out, new_counter(out), build_int(0, out.span), build_int(1, out.span)); }

Writer put_if_present(Writer out, Expr **value) {
    Type *type = type_erased((*value)->type);
    Variable *held = put_variable(out, *value);
    *value = use(held);
    if (type->kind != TYPE_OPTIONAL && type->kind != TYPE_ANY) return out;
    if (type->kind == TYPE_OPTIONAL) *value = build_unwrap(use(held), RAISE_INDEX);
    return put_if(out, build_not(build_is_none(use(held))));
}

Writer put_if_new(Writer out, Variable *seen, Variable *key) {
    Writer body = put_if(out, build_not(has_key(use(seen), use(key))));
    put_add(body, use(seen), use(key));
    return body;
}

Expr *characters_listed(Function *owner, Expr *value) {
    if (value->type->kind != TYPE_STRING) return value;
    Writer out = new_writer(owner, value->span);
    Variable *list = put_zero(out, type_list(value->type));
    Variable *character = new_temporary(owner, value->type, value->span);
    put_push(put_each(out, character, value), use(list), use(character));
    return finish_writer(out, use(list));
}

Variable *new_counter(Writer out) { return new_temporary(out.owner, type_basic(TYPE_INT), out.span); }
Expr *use(Variable *variable) { return build_variable(variable, variable->span); }
Expr *field_of(Variable *record, int index) { return build_field(use(record), index, record->span); }

Expr *length_of(Expr *collection) {
    return build_intrinsic(INTRINSIC_LEN, type_basic(TYPE_INT), VEC_OF(Exprs, collection), collection->span);
}

Expr *item_at(Expr *collection, Expr *index) {
    Type *type = collection->type;
    return BUILD(EXPR_INDEX, type->element ? type->element : type, collection->span, collection,
                 type->element ? index : build_convert(index, type));
}

Expr *prefix_of(Expr *list, Expr *length) {
    return BUILD(EXPR_SLICE, list->type, list->span, list, build_int(0, list->span), length);
}

Expr *has_key(Expr *table, Expr *key) {
    return build_intrinsic(INTRINSIC_CONTAINS, type_basic(TYPE_BOOL), VEC_OF(Exprs, table, key), key->span);
}

Expr *lookup_or(Expr *map, Expr *key, Expr *fallback) {
    Expr *lookup = BUILD(EXPR_LOOKUP, type_optional(map->type->element), key->span, map, key);
    return BUILD(EXPR_COALESCE, fallback->type, key->span, lookup, fallback);
}

Expr *binary(Expr *left, Operator op, Expr *right) { return build_binary(op, left, right, left->span); }
Expr *binary_int(Expr *left, Operator op, int64_t right) { return binary(left, op, build_int(right, left->span)); }

Expr *sorted_by(Expr *list, int key_count, uint64_t descending) {
    Exprs arguments = VEC_OF(Exprs, list, build_int(key_count, list->span), build_int((int64_t)descending, list->span));
    return build_intrinsic(INTRINSIC_SORT, list->type, arguments, list->span);
}

Type *tuple_type(Types types) {
    Fields fields = {0};
    FOR_EACH (type, types) VEC_PUSH(fields, (Field){name_of(arena_format("f%d", type_index)), type});
    return type_anonymous_record(fields);
}

Expr *tuple_of(Exprs values, Span span) {
    Types types = {0};
    FOR_EACH (value, values) VEC_PUSH(types, value->type);
    return build_node(EXPR_RECORD, tuple_type(types), span, values);
}

Expr *key_of(Exprs values, Span span) { return values.count == 1 ? values.items[0] : tuple_of(values, span); }
