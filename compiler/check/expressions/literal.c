// Literals of lists, sets and maps.
#include "check/expressions/expressions.h"
#include "check/inference/inference.h"
#include "check/slips.h"

// The parts of one kind in a literal: its elements, keys or values.
typedef struct {
    Expr **items;
    int count, step;
} Parts;

static Type *present_hint(Type *hint) { return hint && hint->kind == TYPE_OPTIONAL ? hint->element : hint; }

// `any` in place of a type that would make a float of one of the ints.
static Type *keeping_ints(Parts parts, Type *type) {
    for (int i = 0; i < parts.count && type_holds(type, TYPE_FLOAT); i += parts.step) {
        if (is_kind(parts.items[i], TYPE_INT)) return type_basic(TYPE_ANY);
    }
    return type;
}

static bool is_any(const Type *hint) { return hint && hint->kind == TYPE_ANY; }

// The hint where every part fits it without a check at run time, else what the parts have in common.
static Type *parts_type(Parts parts, Type *hint) {
    Type *joined = type_basic(TYPE_UNKNOWN), *last = joined;
    bool keeps_hint = hint != NULL;
    for (int i = 0; i < parts.count; i += parts.step) {
        Type *type = parts.items[i]->type;
        if (type == last || type->kind == TYPE_NEVER) continue;
        last = type;
        joined = join_types(joined, type);
        keeps_hint = keeps_hint && common_type(hint, stored_type(parts.items[i], hint)) == hint;
    }
    return keeps_hint ? hint : joined;
}

static Type *coerce_to_one_type(Parts parts, Type *type) {
    for (int i = 0; i < parts.count; i += parts.step) {
        Expr *part = parts.items[i];
        // An int keeps its identity under the conversion, in case the literal is given another type later.
        bool is_int = part->kind == EXPR_INT && type->kind == TYPE_FLOAT;
        parts.items[i] = is_int ? build_convert(part, type) : coerce(part, type);
    }
    return type;
}

static Exprs check_elements(AstExprs elements, Type *hint) {
    Exprs values = {0};
    FOR_EACH (element, elements) VEC_PUSH(values, check_expr(element, hint));
    return values;
}

Expr *check_list_literal(const AstExpr *ast, Type *hint) {
    hint = present_hint(hint);
    Type *element_hint = hint && hint->kind == TYPE_LIST ? hint->element : NULL;
    Exprs values = check_elements(ast->elements, is_any(hint) ? hint : element_hint);
    Parts parts = {values.items, values.count, 1};
    Type *element = parts_type(parts, element_hint);
    if (is_any(hint)) element = keeping_ints(parts, element);
    return build_node(EXPR_LIST, type_list(coerce_to_one_type(parts, element)), ast->span, values);
}

void check_key_type(Type *key, Span span) {
    if (holds_function(key))
        diag(DIAG_BAD_KEY, span, "`%s` cannot be a key, because functions cannot be compared", type_text(key));
}

static Type *keys_type(Parts keys, Type *hint, Span span) {
    for (int i = 0; i < keys.count; i += keys.step) {
        if (keys.items[i]->kind == EXPR_LOOKUP) keys.items[i] = unwrapped(keys.items[i]);
    }
    Type *type = coerce_to_one_type(keys, parts_type(keys, hint));
    if (type != hint) check_key_type(type, span);
    return type;
}

Expr *check_table_literal(const AstExpr *ast, Type *hint) {
    hint = present_hint(hint);
    if (hint && !type_is_table(hint)) hint = NULL;
    Type *key_hint = hint ? hint->key : NULL, *value_hint = hint && type_is_map(hint) ? hint->element : NULL;
    if (ast->kind == AST_EXPR_SET) {
        Exprs keys = check_elements(ast->elements, key_hint);
        return build_node(EXPR_TABLE, type_set(keys_type((Parts){keys.items, keys.count, 1}, key_hint, ast->span)),
                          ast->span, keys);
    }
    if (!ast->entries.count) {
        Type *unknown = type_basic(TYPE_UNKNOWN);
        Type *type = ast->kind == AST_EXPR_MAP ? type_map(unknown, unknown) : type_omap(unknown, unknown);
        return build_node(EXPR_TABLE, hint ? refine(type, hint) : type, ast->span, (Exprs){0});
    }

    Exprs entries = {0};
    FOR_EACH (entry, ast->entries) {
        VEC_PUSH(entries, check_expr(entry.key, key_hint));
        VEC_PUSH(entries, check_expr(entry.value, value_hint));
    }
    Type *key = keys_type((Parts){entries.items, entries.count, 2}, key_hint, ast->span);
    Parts values = {entries.items + 1, entries.count - 1, 2};
    Type *value = parts_type(values, value_hint);
    // As the fields of a record would, a count and an average under two names keep their own types.
    if (value != value_hint && key->kind == TYPE_STRING) value = keeping_ints(values, value);
    coerce_to_one_type(values, value);
    Type *type = ast->kind == AST_EXPR_MAP ? type_map(key, value) : type_omap(key, value);
    FOR_EACH (entry, ast->entries) {
        bool is_bare = entry.key->kind == AST_EXPR_STRING && entry.key->span.source->text[entry.key->span.start] != '"';
        if (is_bare)
            warn_if_variable_key((AstName){entry.key->string_value, entry.key->span}, values.items[2 * entry_index],
                                 type);
    }
    return build_node(EXPR_TABLE, type, ast->span, entries);
}
