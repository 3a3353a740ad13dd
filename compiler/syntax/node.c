#include "syntax/node.h"

#include <strings.h>
#include <tree_sitter/api.h>

#include "support/diag.h"
#include "syntax/comments.h"
#include "syntax/recognizer.h"

const TSLanguage *tree_sitter_mochi(void);

enum { SYMBOL_CAPACITY = 512, UNKNOWN = 0 };

#define X(name) #name,
static const char *const KIND_NAMES[] = {"", NODE_KINDS(X)};
static const char *const FIELD_NAMES[] = {"", NODE_FIELDS(X)};
#undef X

// By tree-sitter's numbers; each is found on first use.
static uint8_t kinds[SYMBOL_CAPACITY], fields[COUNT_OF(FIELD_NAMES)];

static int position_of(const char *name, const char *const *names, int count) {
    for (int i = 1; i < count; i++)
        if (strcasecmp(names[i], name) == 0) return i;
    internal_error("node.h does not list `%s` of the grammar", name);
}

static NodeKind kind_of(TSNode node) {
    if (!ts_node_is_named(node)) return NODE_TOKEN;
    uint8_t *kind = &kinds[ts_node_symbol(node)];
    if (*kind == UNKNOWN) *kind = (uint8_t)position_of(ts_node_type(node), KIND_NAMES, COUNT_OF(KIND_NAMES));
    return (NodeKind)*kind;
}

static NodeField field_of(const TSTreeCursor *cursor) {
    TSFieldId id = ts_tree_cursor_current_field_id(cursor);
    if (id && fields[id] == UNKNOWN)
        fields[id] =
            (uint8_t)position_of(ts_tree_cursor_current_field_name(cursor), FIELD_NAMES, COUNT_OF(FIELD_NAMES));
    return (NodeField)fields[id];
}

// The recognizer has bounded the depth.
static Node *copy_node(TSTreeCursor *cursor, Span text) {
    TSNode original = ts_tree_cursor_current_node(cursor);
    Span span = {text.source, text.start + ts_node_start_byte(original), text.start + ts_node_end_byte(original)};
    Node *node = NEW(Node, .kind = kind_of(original), .field = field_of(cursor), .span = span);
    if (node->kind == NODE_TOKEN || node->kind >= NODE_IDENTIFIER || !ts_tree_cursor_goto_first_child(cursor))
        return node;
    const Node **link = &node->first;
    do {
        Node *copy = copy_node(cursor, text);
        *link = copy;
        link = &copy->next;
        // A node that ends in one of the scanner's empty tokens would take in the space before it.
        node->span.end = copy->span.end;
    } while (ts_tree_cursor_goto_next_sibling(cursor));
    ts_tree_cursor_goto_parent(cursor);
    return node;
}

const Node *parse_nodes(Span text) {
    const char *code = blank_comments(text);
    if (!recognize(text, code)) return NULL;
    TSParser *parser = ts_parser_new();
    if (!ts_parser_set_language(parser, tree_sitter_mochi())) internal_error("libtree-sitter cannot load the grammar");
    TSTree *tree = ts_parser_parse_string(parser, NULL, code, text.end - text.start);
    TSNode root = ts_tree_root_node(tree);
    if (ts_node_has_error(root))
        internal_error("libtree-sitter refuses %s, which the recognizer accepts", text.source->path);
    TSTreeCursor cursor = ts_tree_cursor_new(root);
    const Node *copy = copy_node(&cursor, text);
    ts_tree_cursor_delete(&cursor);
    ts_tree_delete(tree);
    ts_parser_delete(parser);
    return copy;
}

const Node *node_field(const Node *node, NodeField field) {
    const Node *child = node->first;
    while (child && child->field != field) child = child->next;
    return child;
}

const Node *node_child(const Node *node, NodeKind kind) {
    const Node *child = node->first;
    while (child && child->kind != kind) child = child->next;
    return child;
}

const Node *node_skip_tokens(const Node *node) {
    while (node && node->kind == NODE_TOKEN) node = node->next;
    return node;
}
