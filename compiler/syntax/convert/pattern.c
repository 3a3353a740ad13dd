// Patterns.
#include "syntax/convert/convert.h"

#define NEW_PATTERN(KIND, where, ...) NEW(AstPattern, .kind = AST_PATTERN_##KIND, .span = (where), __VA_ARGS__)

static AstPattern *convert_list_pattern(const Node *node) {
    AstPattern *pattern = NEW_PATTERN(LIST, node->span);
    FOR_EACH_PART (part, node) {
        if (part->kind != NODE_REST_PATTERN)
            VEC_PUSH(pattern->list.elements, convert_pattern(part));
        else if (node_skip_tokens(part->next))
            diag(DIAG_MISPLACED_SYNTAX, part->span, "`...` takes the rest of the list, so it must come last");
        else
            pattern->list.rest = convert_pattern(node_field(part, FIELD_NAME));
    }
    return pattern;
}

static AstFieldPatterns convert_field_patterns(const Node *list) {
    AstFieldPatterns fields = {0};
    FOR_EACH_PART (part, list) {
        const Node *key = node_field(part, FIELD_KEY), *pattern = node_field(part, FIELD_PATTERN);
        VEC_PUSH(fields, (AstFieldPattern){convert_name(key), convert_pattern(pattern ? pattern : key)});
    }
    return fields;
}

static AstPattern *convert_variant_pattern(const Node *node) {
    AstPatterns arguments = {0};
    const Node *list = node_child(node, NODE_PATTERNS);
    FOR_EACH_PART (part, list) VEC_PUSH(arguments, convert_pattern(part));
    return NEW_PATTERN(VARIANT, node->span,
                       .variant = {name_in(node, FIELD_PACKAGE), name_in(node, FIELD_NAME), arguments});
}

static AstPattern *convert_or_pattern(const Node *node) {
    AstPattern *pattern = NEW_PATTERN(OR, node->span);
    FOR_EACH_PART (part, node) VEC_PUSH(pattern->alternatives, convert_pattern(part));
    return pattern;
}

AstPattern *convert_pattern(const Node *node) {
    Span span = node->span;
    switch (node->kind) {
    case NODE_IDENTIFIER:
        return text_is(span, "_") ? NEW_PATTERN(WILDCARD, span) : NEW_PATTERN(NAME, span, .name = convert_name(node));
    case NODE_TYPED_PATTERN: return NEW_PATTERN(TYPED, span, .typed = {name_in(node, FIELD_NAME), type_in(node)});
    case NODE_VARIANT_PATTERN: return convert_variant_pattern(node);
    case NODE_RECORD_PATTERN:
        return NEW_PATTERN(RECORD, span,
                           .record = {name_in(node, FIELD_PACKAGE), name_in(node, FIELD_NAME),
                                      convert_field_patterns(node_child(node, NODE_MAP_PATTERN))});
    case NODE_ALTERNATIVES: return convert_or_pattern(node);
    case NODE_LIST_PATTERN: return convert_list_pattern(node);
    case NODE_MAP_PATTERN: return NEW_PATTERN(MAP, span, .entries = convert_field_patterns(node));
    case NODE_PAIR_PATTERN:
        return NEW_PATTERN(
            PAIR, span,
            .pair = {convert_pattern(node_field(node, FIELD_KEY)), convert_pattern(node_field(node, FIELD_VALUE))});
    default: return NEW_PATTERN(LITERAL, span, .literal = convert_expr(node));
    }
}
