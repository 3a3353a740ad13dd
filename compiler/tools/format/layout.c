// Throughout, `anchor` is the indentation of the line where the enclosing statement, item or clause starts.
// A line that continues it is indented one level more.
#include "tools/format/layout.h"

#include "syntax/text.h"
#include "tools/format/writer.h"

// How the items between a pair of brackets are set.
typedef struct {
    bool is_broken;       // the brackets stand on other lines than the items
    bool is_padded;       // `{ x }` rather than `{x}`
    bool is_one_a_line;   // when broken; otherwise items that shared a line still do
    bool has_commas;      // between the items
    bool has_final_comma; // when broken
} ListStyle;

static void lay_out(Writer *w, const Node *node, int anchor);

static bool is_token(const Node *node, const char *spellings) {
    return node->kind == NODE_TOKEN && text_is_one_of(node->span, spellings);
}

static bool breaks_between(const Node *left, const Node *right) {
    return text_between_holds(left->span, right->span, '\n');
}

static const Node *last_child(const Node *node) {
    const Node *child = node->first;
    while (child->next) child = child->next;
    return child;
}

static bool has_break_among_children(const Node *node) {
    for (const Node *child = node->first; child->next; child = child->next)
        if (breaks_between(child, child->next)) return true;
    return false;
}

static bool holds_several_statements(const Node *node) {
    int count = 0;
    FOR_EACH_PART (part, node)
        if ((node->kind == NODE_BLOCK && ++count > 1) || holds_several_statements(part)) return true;
    return false;
}

static bool is_one_liner(const Node *node) {
    return !memchr(text_at(node->span), '\n', node->span.end - node->span.start) && !holds_several_statements(node);
}

static void lay_out_item(Writer *w, const Node *item) { lay_out(w, item, write_up_to(w, item->span)->indent); }

// Lists

// Without a comma, the next arm, field or option could be read as going on with this one.
static bool needs_comma_between(const Node *item, const Node *next) {
    if (!next || (next->kind != NODE_ARM && next->kind != NODE_PAIR && next->kind != NODE_FIELD_DECLARATION))
        return false;
    if ((item->kind == NODE_FIELD_DECLARATION && !node_field(item, FIELD_VALUE)) || !item->first) return false;
    const Node *value = last_child(item);
    return strchr("{[-", *text_at(next->span)) || (value->kind == NODE_RETURN_STATEMENT && !value->first->next) ||
           text_is_one_of(next->first->span, " as in is union except intersect to with into format ");
}

static void write_comma_after(Writer *w, const Node *item) {
    if (is_token(item->next, " , ") && !breaks_between(item, item->next))
        write_token(w, item->next->span);
    else
        write_text(w, ",");
}

static void lay_out_items(Writer *w, const Node *list, ListStyle style, int indent) {
    FOR_EACH_PART (item, list) {
        lay_out_item(w, item);
        const Node *next = node_skip_tokens(item->next);
        bool has_comma = next ? style.has_commas : style.is_broken && style.has_final_comma;
        if (has_comma || needs_comma_between(item, next)) write_comma_after(w, item);
        bool ends_line = style.is_broken && (!next || style.is_one_a_line || breaks_between(item, next));
        write_gap(w, ends_line ? GAP_PARAGRAPH : GAP_SPACE, indent);
    }
}

// `indent` is that of the closing bracket, if it starts a line.
static void lay_out_list(Writer *w, const Node *list, ListStyle style, int indent) {
    Span open = list->first->span, close = last_child(list)->span;
    bool has_comment = text_between_holds(open, close, '/') || text_between_holds(open, close, '#');
    if (!node_skip_tokens(list->first) && !has_comment) style = (ListStyle){0};
    Gap padding = style.is_broken ? GAP_LINE : style.is_padded ? GAP_SPACE : GAP_NONE;
    write_token(w, open);
    write_gap(w, padding, indent + 1);
    lay_out_items(w, list, style, indent + 1);
    write_comments(w, close.start);
    write_gap(w, padding, indent);
    write_token(w, close);
}

static void lay_out_block(Writer *w, const Node *block, bool is_inline, int indent) {
    lay_out_list(w, block, (ListStyle){.is_broken = !is_inline, .is_padded = true, .is_one_a_line = true}, indent);
}

// Arms, fields and options.
static void lay_out_members(Writer *w, const Node *list, int indent) {
    bool is_broken = !is_one_liner(list);
    ListStyle style = {is_broken, .is_padded = true, .is_one_a_line = true, .has_commas = !is_broken};
    lay_out_list(w, list, style, indent);
}

static void lay_out_brackets(Writer *w, const Node *list, bool is_padded) {
    ListStyle style = {has_break_among_children(list), is_padded, .has_commas = true,
                       .has_final_comma = is_token(list->first, " [ { ")};
    lay_out_list(w, list, style, write_up_to(w, list->span)->indent);
}

// Sequences of tokens and parts

static bool is_collection_literal(const Node *node) {
    return node->kind == NODE_RECORD && text_is_one_of(node->first->span, " set omap ");
}

static bool is_spaced(const Node *parent, const Node *left, const Node *right) {
    switch (parent->kind) {
    case NODE_ATTRIBUTE:
    case NODE_CALL:
    case NODE_INDEX:
    case NODE_LIST_TYPE:
    case NODE_MEMBER:
    case NODE_NEGATIVE_NUMBER:
    case NODE_PARENTHESIZED_TYPE:
    case NODE_RANGE: return false;
    case NODE_UNARY: return !is_token(left, " - ! ");
    case NODE_SLICE:
        return node_child(parent, NODE_BINARY) && parent->first->kind != NODE_TOKEN &&
               last_child(parent)->kind != NODE_TOKEN;
    default: break;
    }
    switch (right->kind) {
    case NODE_PARAMETERS:
    case NODE_PARAMETER_TYPES:
    case NODE_PATTERNS:
    case NODE_SIGNATURE:
    case NODE_TERMS:
    case NODE_TYPE_ARGUMENTS:
    case NODE_TYPE_PARAMETERS:
    case NODE_VARIANT_FIELDS: return false;
    default: return !is_token(left, " . ... ") && !is_token(right, " . , : ? ") && !is_collection_literal(parent);
    }
}

static bool is_bracketed(const Node *node) {
    return node->kind == NODE_BLOCK || node->kind == NODE_BRACES || node->kind == NODE_LIST ||
           node->kind == NODE_RECORD_TYPE;
}

// A line may end after a sign that announces more, or before one that links to what came earlier.
static bool starts_line(const Node *parent, const Node *left, const Node *right) {
    if (parent->kind == NODE_MEMBER || parent->kind == NODE_PIPE)
        return right->kind == NODE_TOKEN && breaks_between(left, right->next);

    if (right->kind == NODE_ALTERNATIVES && has_break_among_children(right)) return true;
    if (!breaks_between(left, right) || is_bracketed(right)) return false;
    if (parent->kind == NODE_SLICE) return false;
    return is_token(left, " = += -= *= /= %= **= => : :- , ") || is_token(right, " on to where with ");
}

static void lay_out_child(Writer *w, const Node *parent, const Node *child, int indent, int anchor) {
    bool holds_fields = child->field == FIELD_FIELDS || parent->kind == NODE_RECORD_PATTERN;
    if (child->kind == NODE_BLOCK)
        lay_out_block(w, child, is_one_liner(parent), indent);
    else if (child->kind == NODE_ARMS)
        lay_out_members(w, child, indent);
    else if (holds_fields && (child->kind == NODE_BRACES || child->kind == NODE_MAP_PATTERN))
        lay_out_brackets(w, child, !is_collection_literal(parent));
    else
        lay_out(w, child, anchor);
}

static void lay_out_sequence(Writer *w, const Node *node, int anchor) {
    int indent = write_up_to(w, node->span)->indent;
    for (const Node *child = node->first, *next; child; child = next) {
        lay_out_child(w, node, child, indent, anchor);
        next = child->next;
        if (!next) break;
        if (child->kind == NODE_ATTRIBUTE && breaks_between(child, next))
            write_gap(w, GAP_LINE, indent);
        else if (starts_line(node, child, next))
            write_gap(w, GAP_LINE, anchor + 1);
        else
            write_gap(w, is_spaced(node, child, next) ? GAP_SPACE : GAP_NONE,
                      child->kind == NODE_BLOCK || next->kind == NODE_BLOCK ? indent : anchor + 1);
    }
}

// Constructs with a layout of their own

static void lay_out_alternatives(Writer *w, const Node *list, int anchor) {
    Gap before_bar = has_break_among_children(list) ? GAP_LINE : GAP_SPACE;
    for (const Node *child = list->first; child; child = child->next) {
        if (child != list->first) write_gap(w, child->kind == NODE_TOKEN ? before_bar : GAP_SPACE, anchor + 1);
        lay_out(w, child, anchor);
    }
}

// An operator ends its line, and does not start the next.
static void lay_out_binary(Writer *w, const Node *node, int anchor) {
    const Node *left = node->first, *right = last_child(node);
    bool is_broken = breaks_between(left, right);
    lay_out(w, left, anchor);
    for (const Node *sign = left->next; sign != right; sign = sign->next) {
        write_gap(w, GAP_SPACE, anchor + 1);
        if (breaks_between(left, sign))
            write_text(w, arena_format(" %s", span_text(sign->span)));
        else
            write_token(w, sign->span);
    }
    write_gap(w, is_broken ? GAP_LINE : GAP_SPACE, anchor + 1);
    lay_out(w, right, anchor);
}

// The later lines of a query or an `if` stand under its first word when that starts a line.
static int hanging_indent(const Line *first) { return first->indent + (first->code.size > 0); }

static void lay_out_query(Writer *w, const Node *query) {
    int indent = hanging_indent(write_up_to(w, query->span));
    Gap gap = has_break_among_children(query) ? GAP_LINE : GAP_SPACE;
    FOR_EACH_PART (clause, query) {
        if (clause != query->first) write_gap(w, gap, indent);
        if (gap == GAP_LINE)
            lay_out(w, clause, indent);
        else
            lay_out_item(w, clause);
    }
}

static void lay_out_if(Writer *w, const Node *node, int anchor) {
    const Line *first = write_up_to(w, node->span);
    int indent = first->indent, else_indent = hanging_indent(first);
    bool is_inline = (node_child(node, NODE_BLOCK) || node_field(node, FIELD_ALTERNATIVE)) && is_one_liner(node);
    for (const Node *part = node->first, *next; part; part = next) {
        if (part->kind == NODE_BLOCK)
            lay_out_block(w, part, is_inline, indent);
        else
            lay_out(w, part, anchor);
        next = part->next;
        if (!next) break;
        bool is_else_if = next->field == FIELD_ALTERNATIVE && next->kind == NODE_IF_EXPRESSION;
        if (is_else_if) next = next->first;
        Gap kept = breaks_between(part, next) ? GAP_LINE : GAP_SPACE;
        if (part->kind == NODE_BLOCK || next->kind == NODE_BLOCK || is_else_if || is_token(part, " if "))
            write_gap(w, GAP_SPACE, indent);
        else if (next->kind == NODE_TOKEN)
            write_gap(w, kept, is_token(next, " else ") ? else_indent : indent + 1);
        else
            write_gap(w, kept, else_indent + 1);
    }
}

static void lay_out(Writer *w, const Node *node, int anchor) {
    switch (node->kind) {
    case NODE_ARGUMENTS:
    case NODE_BRACES:
    case NODE_LIST:
    case NODE_LIST_PATTERN:
    case NODE_MAP_PATTERN:
    case NODE_PAIR_PATTERN:
    case NODE_PARAMETERS:
    case NODE_PARAMETER_TYPES:
    case NODE_PARENTHESIZED:
    case NODE_PATTERNS:
    case NODE_TERMS:
    case NODE_TYPE_ARGUMENTS:
    case NODE_TYPE_PARAMETERS:
    case NODE_VARIANT_FIELDS: lay_out_brackets(w, node, false); break;
    case NODE_OPTIONS:
    case NODE_RECORD_TYPE: lay_out_members(w, node, write_up_to(w, node->span)->indent); break;
    case NODE_ALTERNATIVES: lay_out_alternatives(w, node, anchor); break;
    case NODE_BINARY: lay_out_binary(w, node, anchor); break;
    case NODE_QUERY_EXPRESSION: lay_out_query(w, node); break;
    case NODE_IF_EXPRESSION: lay_out_if(w, node, anchor); break;
    default:
        if (node->first)
            lay_out_sequence(w, node, anchor);
        else
            write_token(w, node->span);
    }
}

void lay_out_file(const Node *file, Buffer *out) {
    Writer w = {.source = file->span.source, .gap = GAP_LINE};
    lay_out_items(&w, file, (ListStyle){.is_broken = true, .is_one_a_line = true}, 0);
    writer_finish(&w, out);
}
