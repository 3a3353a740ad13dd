#include "syntax/node.h"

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
