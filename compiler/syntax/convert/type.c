// Types and their declarations.
#include "syntax/convert/convert.h"

#define NEW_TYPE(KIND, where, ...) NEW(AstType, .kind = AST_TYPE_##KIND, .span = (where), __VA_ARGS__)

// `A | B | nil` is an optional of `A | B`.
static AstType *convert_union(const Node *list) {
    AstTypes members = {0};
    bool has_none = false;
    FOR_EACH_PART (part, list) {
        has_none |= part->kind == NODE_NONE;
        if (part->kind != NODE_NONE) VEC_PUSH(members, convert_type(part));
    }
    if (members.count == 0) return NEW_TYPE(NONE, list->span);
    AstType *rest = members.count == 1 ? members.items[0] : NEW_TYPE(UNION, list->span, .members = members);
    return has_none ? NEW_TYPE(OPTIONAL, list->span, .element = rest) : rest;
}

AstType *convert_type(const Node *node) {
    if (!node) return NULL;
    switch (node->kind) {
    case NODE_NAMED_TYPE:
        return NEW_TYPE(NAMED, node->span,
                        .named = {name_in(node, FIELD_PACKAGE), name_in(node, FIELD_NAME),
                                  convert_types(node_child(node, NODE_TYPE_ARGUMENTS))});
    case NODE_LIST_TYPE: return NEW_TYPE(LIST, node->span, .element = convert_type(first_part(node)));
    case NODE_OPTIONAL_TYPE: return NEW_TYPE(OPTIONAL, node->span, .element = convert_type(first_part(node)));
    case NODE_PARENTHESIZED_TYPE: return convert_type(first_part(node));
    case NODE_UNION_TYPE: return convert_union(node);
    case NODE_FUNCTION_TYPE:
        return NEW_TYPE(FUNCTION, node->span,
                        .function = {convert_types(node_child(node, NODE_PARAMETER_TYPES)), type_in(node)});
    case NODE_RECORD_TYPE: return NEW_TYPE(RECORD, node->span, .fields = convert_plain_fields(node));
    default: return NEW_TYPE(NONE, node->span);
    }
}

AstTypes convert_types(const Node *list) {
    AstTypes types = {0};
    FOR_EACH_PART (part, list) VEC_PUSH(types, convert_type(part));
    return types;
}

static AstFields convert_fields(const Node *list, AstFunctions *methods) {
    AstFields fields = {0};
    FOR_EACH_PART (part, list) {
        if (part->kind == NODE_FIELD_DECLARATION)
            VEC_PUSH(fields, (AstField){name_in(part, FIELD_NAME), type_in(part), expr_in(part, FIELD_VALUE)});
        else if (methods)
            VEC_PUSH(*methods, convert_function(part));
        else
            diag(DIAG_MISPLACED_SYNTAX, node_field(part, FIELD_NAME)->span,
                 "only a record declared with `type` can have methods");
    }
    return fields;
}

AstFields convert_plain_fields(const Node *list) {
    AstFields fields = convert_fields(list, NULL);
    FOR_EACH (field, fields)
        if (field.default_value)
            diag(DIAG_MISPLACED_SYNTAX, field.default_value->span,
                 "only a record or a variant declared with `type` can have defaults");
    return fields;
}

// A bare name in a list of alternatives is a variant, unless it is one of the language's own types.
static bool could_be_variant(const Node *node) {
    return node->kind == NODE_VARIANT ||
           (node->kind == NODE_NAMED_TYPE && !node->first->next &&
            !text_is_one_of(node->span,
                            " int int64 float bool string bigint bigrat any unit void time duration error "));
}

static void convert_alternatives(AstTypeDecl *declaration, const Node *list) {
    const Node *first = first_part(list), *misfit = NULL;
    FOR_EACH_PART (part, list)
        if (!misfit && !could_be_variant(part)) misfit = part;
    bool has_bar = node_child(list, NODE_TOKEN);
    if (!node_child(list, NODE_VARIANT) && (misfit || !has_bar)) {
        declaration->kind = AST_DECLARE_ALIAS;
        declaration->aliased = has_bar ? convert_union(list) : convert_type(first);
        return;
    }
    if (misfit) {
        diag_help(diag(DIAG_MISPLACED_SYNTAX, misfit->span, "expected a variant, found a type"),
                  "give it a name and a field: `Name(value: %s)`", span_text(misfit->span));
        return;
    }
    declaration->kind = AST_DECLARE_SUM;
    FOR_EACH_PART (part, list)
        VEC_PUSH(declaration->variants,
                 (AstVariant){name_in(part, FIELD_NAME), convert_fields(node_field(part, FIELD_FIELDS), NULL)});
}

AstTypeDecl *convert_type_declaration(const Node *node) {
    AstTypeDecl *declaration = NEW(AstTypeDecl, .kind = AST_DECLARE_RECORD, .name = name_in(node, FIELD_NAME),
                                   .type_parameters = convert_names(node_child(node, NODE_TYPE_PARAMETERS)));
    const Node *alternatives = node_child(node, NODE_ALTERNATIVES);
    const Node *record = node_child(alternatives && !alternatives->first->next ? alternatives : node, NODE_RECORD_TYPE);
    if (record)
        declaration->fields = convert_fields(record, &declaration->methods);
    else
        convert_alternatives(declaration, alternatives);
    return declaration;
}
