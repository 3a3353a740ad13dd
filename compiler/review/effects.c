// Infers effects, and checks them against annotations and the conditions of queries.
//
// The graph has a node for each function, each condition, and each holder of function values (a variable, or a
// function's result). It is built only as far as some annotation or condition reaches.
#include "check/check.h"
#include "review/passes.h"
#include "support/buffer.h"
#include "support/diag.h"
#include "support/table.h"
#include "typed/place.h"
#include "typed/query.h"
#include "typed/walk.h"

static const char *const LABELS[] = {"io", "fs", "net", "time", "meta"}; // in the order of their bits
enum { LABEL_COUNT = COUNT_OF(LABELS), STEPS_SHOWN = 3 };

typedef struct Node Node;

// `user` has the effects of `used`.
typedef struct {
    Node *user, *used;
    Span span;
    Node *only_if_calls; // when set, only if this function may call the function values that it is given
} Edge;

struct Node {
    unsigned effects;
    Edge *causes[LABEL_COUNT];
    VEC(Edge *) users;
    Exprs sources; // what it runs, or what it holds
    Function *function;
    bool is_holder, is_needed;
};
typedef VEC(Node *) Nodes;

typedef struct {
    Node *node;
    const char *keyword;
} QueryCondition;

typedef struct {
    Table nodes;
    Nodes needed;
    VEC(QueryCondition) conditions;
    Node *current;
    Function *function;
    Node print;
} Graph;

static Node *node_of(Graph *graph, const void *key) {
    Node *node = table_get(&graph->nodes, key);
    if (!node) table_put(&graph->nodes, key, node = NEW(Node, 0));
    return node;
}

static Node *holder_of(Graph *graph, const void *key) {
    Node *node = node_of(graph, key);
    node->is_holder = true;
    return node;
}

// All instantiations share one node, so a recursion at a growing type ends.
static Node *function_node(Graph *graph, Function *function) {
    if (function->type_arguments.count && function->generic) function = function->generic;
    Node *node = node_of(graph, function);
    node->function = function;
    return node;
}

static Node *need(Graph *graph, Node *node) {
    if (!node->is_needed) VEC_PUSH(graph->needed, node);
    node->is_needed = true;
    return node;
}

static void add_edge(Graph *graph, Node *used, Span span, Node *only_if_calls) {
    need(graph, used);
    VEC_PUSH(used->users, NEW(Edge, graph->current, used, span, only_if_calls));
}

// Functions in a record or behind `any` are not followed: a wrong guess at the one called would refuse a good program.
static bool is_followed(const Type *type) {
    while (type->element) type = type->element;
    return type->kind == TYPE_FUNCTION;
}

static void call_value(Graph *graph, const Expr *value, Node *only_if_calls) {
    if (!is_followed(value->type)) return;
    if (value->kind == EXPR_FUNCTION) {
        add_edge(graph, function_node(graph, value->function), value->span, only_if_calls);
    } else if (value->kind == EXPR_VARIABLE) {
        add_edge(graph, holder_of(graph, value->variable), value->span, only_if_calls);
    } else if (value->kind == EXPR_CALL) {
        Function *callee = function_node(graph, value->function)->function;
        add_edge(graph, holder_of(graph, &callee->result), value->span, only_if_calls);
    } else {
        FOR_EACH (operand, value->operands) call_value(graph, operand, only_if_calls);
    }
}

static bool add_calls(Expr *expr, void *context) {
    Graph *graph = context;
    if (is_intrinsic(expr, INTRINSIC_PRINT)) {
        add_edge(graph, &graph->print, expr->span, NULL);
    } else if (expr->kind == EXPR_CALL) {
        Node *callee = function_node(graph, expr->function);
        add_edge(graph, callee, expr->span, NULL);
        FOR_EACH (argument, expr->operands) call_value(graph, argument, callee);
    } else if (expr->kind == EXPR_CALL_VALUE) {
        graph->current->effects |= EFFECT_CALL;
        FOR_EACH (operand, expr->operands) call_value(graph, operand, NULL);
    }
    return true;
}

static void expand_function(Graph *graph, Node *node) {
    Function *function = node->function;
    bool is_trusted = function->primitive || (function->is_library && function->has_effects);
    if (is_trusted) {
        node->effects = function->effects | (function->primitive ? 0 : EFFECT_CALL);
        return;
    }
    check_body(function);
    if (function->body) walk_expr(function->body, add_calls, graph);
}

static void expand(Graph *graph, Node *node) {
    graph->current = node;
    if (node->function) expand_function(graph, node);
    FOR_EACH (source, node->sources) {
        if (node->is_holder)
            call_value(graph, source, NULL);
        else
            walk_expr(source, add_calls, graph);
    }
}

static void hold(Graph *graph, const void *holder, Expr *value) {
    if (!holder || !is_followed(value->type)) return;
    Node *node = holder_of(graph, holder);
    VEC_PUSH(node->sources, value);
}

static bool note_holders_and_conditions(Expr *expr, void *context) {
    Graph *graph = context;
    Expr **operands = expr->operands.items;
    if (expr->kind == EXPR_LET || expr->kind == EXPR_FOR_EACH) hold(graph, expr->variable, operands[0]);
    if (expr->kind == EXPR_ASSIGN) hold(graph, place_root(operands[1]), operands[0]);
    if (expr->kind == EXPR_RETURN) hold(graph, &graph->function->result, operands[0]);
    if (expr->kind != EXPR_QUERY) return true;
    FOR_EACH (operand, expr->operands) {
        const char *keyword = query_condition_keyword(expr, operand_index);
        if (!keyword) continue;
        Node *node = need(graph, NEW(Node, .sources = VEC_OF(Exprs, operand)));
        VEC_PUSH(graph->conditions, (QueryCondition){node, keyword});
    }
    return true;
}

// Breadth first, so that the chain of causes is a shortest one.
static void spread(const Graph *graph, unsigned effect) {
    Nodes reached = {0};
    FOR_EACH (node, graph->needed) {
        if (node->effects & effect) VEC_PUSH(reached, node);
    }
    FOR_EACH (node, reached) {
        FOR_EACH (edge, node->users) {
            bool is_idle = edge->only_if_calls && !(edge->only_if_calls->effects & EFFECT_CALL);
            if (is_idle || edge->user->effects & effect) continue;
            edge->user->effects |= effect;
            if (effect & EFFECT_LABELS) edge->user->causes[__builtin_ctz(effect)] = edge;
            VEC_PUSH(reached, edge->user);
        }
    }
}

static void show_chain(Diag *report, const Edge *first, int label) {
    const Edge *step = first->used->causes[label];
    for (int shown = 0; step && shown < STEPS_SHOWN; step = step->used->causes[label]) {
        if (step->user->is_holder || step->span.source->is_library) continue;
        diag_label(report, step->span, "`%s` comes from here", LABELS[label]);
        shown++;
    }
}

static const char *labels_text(unsigned effects) {
    Buffer text = {0};
    for (int i = 0; i < LABEL_COUNT; i++)
        if (effects >> i & 1) buffer_format(&text, "%s%s", text.size ? ", " : "", LABELS[i]);
    return buffer_text(&text);
}

static void check_annotation(const Node *node) {
    const Function *function = node->function;
    const char *name = function->name ? arena_format("`%s`", function->name) : "the function";
    for (int i = 0; i < LABEL_COUNT; i++) {
        if (!((node->effects & ~function->effects) >> i & 1)) continue;
        Diag *report =
            diag(DIAG_UNDECLARED_EFFECT, node->causes[i]->span, "this has the effect `%s`, but %s declares only `%s`",
                 LABELS[i], name, labels_text(function->effects));
        show_chain(report, node->causes[i], i);
        diag_help(report, "declare it with `! %s`", labels_text(node->effects | function->effects));
    }
}

static void check_query_condition(QueryCondition condition) {
    if (!(condition.node->effects & EFFECT_LABELS)) return;
    int label = __builtin_ctz(condition.node->effects);
    const Edge *cause = condition.node->causes[label];
    Diag *report = diag(DIAG_EFFECT_IN_CONDITION, cause->span, "this has the effect `%s`, but `%s` must have none",
                        LABELS[label], condition.keyword);
    show_chain(report, cause, label);
    diag_help(report, "do it before the query, or use a `for` loop");
}

void check_effects(Functions written) {
    Graph graph = {.print.effects = EFFECT_IO};
    Nodes annotated = {0};
    FOR_EACH (function, written) {
        graph.function = function;
        walk_expr(function->body, note_holders_and_conditions, &graph);
        if (function->has_effects) VEC_PUSH(annotated, need(&graph, function_node(&graph, function)));
    }
    FOR_EACH (node, graph.needed) expand(&graph, node);
    spread(&graph, EFFECT_CALL);
    for (int i = 0; i < LABEL_COUNT; i++) spread(&graph, 1U << i);
    FOR_EACH (node, annotated) check_annotation(node);
    FOR_EACH (condition, graph.conditions) check_query_condition(condition);
}
