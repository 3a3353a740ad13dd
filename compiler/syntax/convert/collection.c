// What stands between braces or in the brackets of a call. The grammar lets any of them hold any kind of item.
#include "syntax/convert/convert.h"

static bool has_name_as_key(const Node *item) {
    return item->kind == NODE_PAIR && node_field(item, FIELD_KEY)->kind == NODE_IDENTIFIER;
}

static AstArgument convert_argument(const Node *item) {
    if (item->kind == NODE_SPREAD) return (AstArgument){.value = expr_in(item, FIELD_VALUE), .is_spread = true};
    if (item->kind != NODE_PAIR) return (AstArgument){.value = convert_expr(item)};
    const Node *key = node_field(item, FIELD_KEY);
    if (key->kind != NODE_IDENTIFIER) {
        Diag *report = diag(DIAG_UNEXPECTED_TOKEN, key->span, "expected a name before `:`");
        if (key->kind == NODE_STRING) diag_help(report, "leave out the quotes");
    }
    return (AstArgument){.name = convert_name(key), .value = expr_in(item, FIELD_VALUE)};
}

AstArguments convert_arguments(const Node *list) {
    AstArguments arguments = {0};
    FOR_EACH_PART (item, list) VEC_PUSH(arguments, convert_argument(item));
    return arguments;
}

AstArguments convert_named_values(const Node *list, bool allows_spread) {
    FOR_EACH_PART (item, list) {
        if (item->kind == NODE_PAIR || (item->kind == NODE_SPREAD && allows_spread)) continue;
        Diag *report = diag(DIAG_UNEXPECTED_TOKEN, item->span, "expected a field, written as `name: value`");
        if (item->kind == NODE_IDENTIFIER) {
            diag_help(report, "write `%s: %s`", span_text(item->span), span_text(item->span));
            diag_fix(report, span_end(item->span), ": %s", span_text(item->span));
        }
        return (AstArguments){0};
    }
    return convert_arguments(list);
}

static AstEntries convert_entries(const Node *list) {
    AstEntries entries = {0};
    FOR_EACH_PART (item, list) {
        if (item->kind != NODE_PAIR) {
            diag(DIAG_UNEXPECTED_TOKEN, item->span, "expected an entry of the map, written as `key: value`");
            break;
        }
        const Node *key = node_field(item, FIELD_KEY);
        AstExpr *converted = has_name_as_key(item) ? NEW_EXPR(STRING, key->span, .string_value = convert_name(key).name)
                                                   : convert_expr(key);
        VEC_PUSH(entries, (AstEntry){converted, expr_in(item, FIELD_VALUE)});
    }
    return entries;
}

static AstExpr *convert_set(const Node *list, Span span) {
    AstExpr *set = NEW_EXPR(SET, span);
    FOR_EACH_PART (item, list) {
        if (item->kind == NODE_PAIR || item->kind == NODE_SPREAD) {
            diag(DIAG_UNEXPECTED_TOKEN, item->span, "expected an element of the set, without `:` or `...`");
            break;
        }
        VEC_PUSH(set->elements, convert_expr(item));
    }
    return set;
}

AstExpr *convert_braces(const Node *node) {
    const Node *first = first_part(node);
    if (first && first->kind != NODE_PAIR && first->kind != NODE_SPREAD) return convert_set(node, node->span);
    bool is_record = first != NULL;
    FOR_EACH_PART (item, node) is_record &= item->kind != NODE_PAIR || has_name_as_key(item);
    if (is_record) return NEW_EXPR(ANONYMOUS_RECORD, node->span, .fields = convert_named_values(node, true));
    return NEW_EXPR(MAP, node->span, .entries = convert_entries(node));
}

// Before the brace it could only be read as an expression.
static AstType *convert_record_type(const Node *record) {
    const Node *name = node_field(record, FIELD_TYPE), *package = NULL,
               *arguments = node_child(record, NODE_TYPE_ARGUMENTS);
    Span span = span_between(name->span, arguments ? arguments->span : name->span);
    if (name->kind == NODE_MEMBER) {
        package = node_field(name, FIELD_VALUE);
        if (package->kind != NODE_IDENTIFIER || !text_is(node_field(name, FIELD_OPERATOR)->span, "."))
            diag(DIAG_UNEXPECTED_TOKEN, name->span, "expected the name of a type before `{`");
        name = node_field(name, FIELD_NAME);
    }
    return NEW(AstType, AST_TYPE_NAMED, span,
               .named = {convert_name(package), convert_name(name), convert_types(arguments)});
}

AstExpr *convert_record(const Node *node) {
    const Node *items = node_field(node, FIELD_FIELDS);
    AstType *type = convert_record_type(node);
    if (text_is(type->span, "set")) return convert_set(items, node->span);
    if (text_is(type->span, "omap")) return NEW_EXPR(ORDERED_MAP, node->span, .entries = convert_entries(items));
    return NEW_EXPR(RECORD, node->span, .record = {type, convert_named_values(items, true)});
}
