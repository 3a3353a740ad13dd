#include <string.h>

#include "check/calls/calls.h"
#include "check/expressions/access.h"
#include "check/expressions/expressions.h"
#include "check/features/features.h"
#include "check/index/index.h"
#include "check/inference/inference.h"
#include "check/inference/narrow.h"
#include "check/names/names.h"
#include "check/report.h"

static Expr *index_dynamic(ExprKind kind, Expr *object, Expr *index, Span span) {
    return BUILD(kind, dynamic_result(object->type), span, to_any(object), to_any(index));
}

static Expr *record_as_map(Expr *record) {
    Type *map = type_map(type_basic(TYPE_STRING), join_fields(record->type));
    // `var ages = {ada: 36}` followed by `ages[name]` makes the variable itself a map, which saves converting it at
    // each lookup.
    if (is_anonymous_record(record->type) && !type_holds(map, TYPE_ANY)) widen_place(record, map);
    return is_anonymous_record(record->type) ? coerce(record, map) : build_convert(record, map);
}

Expr *as_collection(Expr *value) {
    value = as_value(value);
    return is_anonymous_record(value->type) ? record_as_map(value) : value;
}

Expr *build_lookup(Expr *collection, Expr *key, Span span) {
    Type *type = collection->type, *element = type->element;
    if (is_dynamic(type)) return index_dynamic(EXPR_LOOKUP, collection, key, span);
    if (type_is_map(type)) propose_type(collection, type_map(stored_type(key, type->key), element));
    key = coerce(key, type_is_map(type) ? type->key : type_basic(TYPE_INT));
    Expr *lookup =
        BUILD(EXPR_LOOKUP, element->kind == TYPE_UNKNOWN ? element : type_unwrapping(element), span, collection, key);
    if (element->kind != TYPE_OPTIONAL) return lookup;
    // In a `map<K, V?>`, a stored `none` and a missing key both read as `none`.
    Type *flat = type_unwrapping(element->element);
    if (is_none_type(element)) return BUILD(EXPR_LOOKUP, flat, span, collection, key);
    return BUILD(EXPR_COALESCE, flat, span, lookup, build_zero(flat, span));
}

Expr *as_place(Expr *read) {
    if (flattened_lookup(read)) read = flattened_lookup(read);
    if (!is_path_step(read)) return read;
    Expr *object = read->operands.items[0] = as_place(read->operands.items[0]);
    if (read->kind != EXPR_LOOKUP) return read;
    return build_node(EXPR_INDEX, is_dynamic(object->type) ? read->type : object->type->element, read->span,
                      read->operands);
}

// `shape.radius` on a sum type. Where variants give the field different types, it is read as from an `any`.
static Expr *variant_field(Expr *sum, AstName name, Span span) {
    mention_field(name, sum->type);
    Type *type = NULL;
    FOR_EACH (variant, type_variants(sum->type)) {
        int index = find_field(variant.fields, name.name);
        if (index < 0) continue;
        Type *found = variant.fields.items[index].type;
        if (type && type != found)
            return index_dynamic(EXPR_INDEX, to_any(sum), build_string(name.name, name.span), span);
        type = found;
    }
    if (!type) return NULL;
    Expr *field = BUILD(EXPR_VARIANT_FIELD, type, span, sum);
    field->text = name.name;
    return field;
}

static Expr *record_field(Expr *record, AstName name, Span span) {
    mention_field(name, record->type);
    Expr *field = record->type->declaration ? agent_field(record, name, span) : NULL;
    if (field) return field;
    int index = find_field(type_fields(record->type), name.name);
    return index >= 0 ? build_field(record, index, span) : query_field(record, name, span);
}

static Expr *error_field(Expr *error, Name name, Span span) {
    bool is_field = strcmp(name, "code") == 0 || strcmp(name, "message") == 0 || strcmp(name, "cause") == 0;
    return is_field ? CALL_PRELUDE(arena_format("mochi_error_%s", name), span, error) : NULL;
}

static Expr *find_field_of(Expr *object, AstName name, Span span) {
    Type *type = object->type;
    if (is_dynamic(type)) return index_dynamic(EXPR_INDEX, object, build_string(name.name, name.span), span);
    if (type->kind == TYPE_RECORD) return record_field(object, name, span);
    if (type->kind == TYPE_SUM) return variant_field(object, name, span);
    if (type->kind == TYPE_ERROR) return error_field(object, name.name, span);
    if (type_is_map(type) && fits(type_basic(TYPE_STRING), type->key))
        return build_lookup(object, build_string(name.name, name.span), span);
    return NULL;
}

static Expr *access_member(Expr *object, AstName name, Span span, Type *hint) {
    offer_members(name, object->type);
    object = unwrapped(object);
    Expr *field = find_field_of(object, name, span);
    if (field) return narrowed(field);
    Definition *method = find_method(object->type, name.name);
    if (!method) return report_unknown_field(object, name, false);
    mention_definition(name, method);
    return function_value((AstName){name.name, span}, method, object, hint);
}

Expr *access_field(Expr *object, AstName name, Span span) { return access_member(object, name, span, NULL); }

Expr *begin_optional_chain(OptionalChain *chain, Expr *object, const char *symbol) {
    *chain = (OptionalChain){0};
    object = unnarrowed(object);
    if (!is_kind(object, TYPE_OPTIONAL) && !is_dynamic(object->type)) {
        Diag *report = diag(DIAG_NEVER_NONE, object->span, "`%s` is applied to `%s`, which is never `none`", symbol,
                            type_text(object->type));
        diag_help(report, "remove the `?`");
        return object;
    }
    object = build_pure_place(checker()->at.function, object, &chain->statements);
    chain->is_none = build_is_none(clone_expr(object));
    return is_kind(object, TYPE_OPTIONAL) ? build_unwrap(object, RAISE_TYPE) : object;
}

Expr *end_optional_chain(OptionalChain *chain, Expr *result) {
    if (!chain->is_none || is_kind(result, TYPE_INVALID)) return result;
    Span span = result->span;
    if (is_kind(result, TYPE_UNIT) || is_kind(result, TYPE_NEVER))
        return build_sequence(chain->statements, build_if(build_not(chain->is_none), result, NULL, span));
    Type *present = is_kind(result, TYPE_OPTIONAL) ? result->type->element : result->type;
    Type *type = present->kind == TYPE_UNKNOWN ? present : type_optional(present);
    return build_sequence(chain->statements,
                          build_if(chain->is_none, build_zero(type, span), build_convert(result, type), span));
}

Expr *check_field(const AstExpr *ast, Type *hint) {
    Symbol *host = find_host_root(ast);
    if (host) return check_host_use(host, ast, hint);
    AstName name = ast->field.name;
    Symbol *package = find_package(ast->field.object);
    if (package) {
        Symbol *member = find_member(package, name, false);
        return member ? use_symbol(member, (AstName){name.name, ast->span}, hint) : build_invalid(ast->span);
    }
    Expr *object = check_expr(ast->field.object, NULL);
    if (!ast->field.is_optional) return access_member(object, name, ast->span, hint);
    OptionalChain chain;
    object = begin_optional_chain(&chain, object, "?.");
    return end_optional_chain(&chain, access_field(object, name, ast->span));
}

static Expr *index_record(Expr *record, Expr *key, Span span) {
    if (key->kind == EXPR_STRING) {
        AstName name = {key->text, key->span};
        Expr *field = record_field(record, name, span);
        if (field) return field;
        if (record->type->declaration) return report_unknown_field(record, name, false);
    }
    return build_lookup(record_as_map(record), key, span);
}

Expr *access_index(Expr *object, Expr *index, Span span) {
    object = unwrapped(object);
    if (group_rows_type(object->type) && !is_kind(index, TYPE_STRING)) object = group_rows(object);
    Type *type = object->type;
    if (is_dynamic(type)) return index_dynamic(EXPR_INDEX, object, index, span);
    if (type_is_map(type)) return build_lookup(object, index, span);
    if (type->kind == TYPE_RECORD) return index_record(object, index, span);
    if (type->kind != TYPE_LIST && type->kind != TYPE_STRING) return report_not_collection(object, "index");
    index = coerce(index, type_basic(TYPE_INT));
    return BUILD(EXPR_INDEX, type->kind == TYPE_LIST ? type->element : type, span, object, index);
}

Expr *check_index(const AstExpr *ast) {
    Expr *object = check_expr(ast->index.object, NULL);
    OptionalChain chain = {0};
    if (ast->index.is_optional) object = begin_optional_chain(&chain, object, "?[ ]");
    Expr *index = check_expr(ast->index.index, object->type->key);
    if (chain.is_none && (is_kind(object, TYPE_LIST) || is_dynamic(object->type)))
        return end_optional_chain(&chain, build_lookup(object, index, ast->span));
    return end_optional_chain(&chain, narrowed(access_index(object, index, ast->span)));
}

static Expr *slice_bound(Expr *bound, int64_t otherwise, Span span) {
    return bound ? coerce(bound, type_basic(TYPE_INT)) : build_int(otherwise, span);
}

Expr *build_slice(Expr *object, Expr *from, Expr *to, Span span) {
    object = as_value(object);
    if (is_dynamic(object->type))
        object = build_convert(object, dynamic_result(object->type));
    else if (!is_kind(object, TYPE_LIST) && !is_kind(object, TYPE_STRING))
        return report_not_collection(object, "slice");
    return BUILD(EXPR_SLICE, object->type, span, object, slice_bound(from, 0, span), slice_bound(to, INT64_MAX, span));
}

Expr *check_slice(const AstExpr *ast) {
    Expr *object = check_expr(ast->slice.object, NULL);
    Expr *from = ast->slice.start ? check_expr(ast->slice.start, NULL) : NULL;
    Expr *to = ast->slice.end ? check_as(ast->slice.end, type_basic(TYPE_INT)) : NULL;
    if (to && ast->slice.is_inclusive) to = CALL_PRELUDE("slice_end_after", to->span, to);
    if (!ast->slice.step) return build_slice(object, from, to, ast->span);
    Expr *none = build_zero(type_optional(type_basic(TYPE_INT)), ast->span);
    Expr *step = check_as(ast->slice.step, type_basic(TYPE_INT));
    Expr *whole = build_slice(object, NULL, NULL, ast->span);
    if (whole->kind != EXPR_SLICE) return whole;
    from = from ? coerce(from, type_basic(TYPE_INT)) : clone_expr(none);
    return CALL_PRELUDE("slice_by", ast->span, whole->operands.items[0], from, to ? to : none, step);
}

Type *loop_element(Expr *source) {
    Type *type = source->type;
    if (is_dynamic(type)) return dynamic_result(type);
    if (type->kind == TYPE_LIST) return type->element;
    if (type->kind == TYPE_STRING) return type;
    return type_is_table(type) ? type->key : report_not_collection(source, "loop over")->type;
}
