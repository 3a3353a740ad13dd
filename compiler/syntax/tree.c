// Runs libtree-sitter, and copies its tree. A long file is parsed in pieces, which keeps the library's tree in the
// processor's cache and lets several threads share the work.
#include "syntax/node.h"

#include <pthread.h>
#include <strings.h>
#include <tree_sitter/api.h>
#include <unistd.h>

#include "support/diag.h"
#include "syntax/comments.h"
#include "syntax/recognizer.h"

const TSLanguage *tree_sitter_mochi(void);

enum { SYMBOL_CAPACITY = 512, UNKNOWN = 0, NODES_IN_BLOCK = 256 };
enum { MOST_THREADS = 8, PIECES_FOR_A_THREAD = 4, THREAD_STACK_SIZE = 64 << 20 };

#define X(name) #name,
static const char *const KIND_NAMES[] = {"", NODE_KINDS(X)};
static const char *const FIELD_NAMES[] = {"", NODE_FIELDS(X)};
#undef X

typedef struct {
    Span text;
    const char *code;
    Offsets cuts;
    const Node **statements; // the first of each piece
    int thread_count;
    pthread_mutex_t arena_lock;
} Parse;

typedef struct {
    Parse *parse;
    int first_piece;
    pthread_t thread;
    bool has_thread;
    Node *next_node, *end_of_nodes;
    uint8_t kinds[SYMBOL_CAPACITY], fields[COUNT_OF(FIELD_NAMES)]; // by tree-sitter's numbers; found on first use
} Worker;

static int position_of(const char *name, const char *const *names, int count) {
    for (int i = 1; i < count; i++)
        if (strcasecmp(names[i], name) == 0) return i;
    internal_error("node.h does not list `%s` of the grammar", name);
}

static NodeKind kind_of(Worker *worker, TSNode node) {
    if (!ts_node_is_named(node)) return NODE_TOKEN;
    uint8_t *kind = &worker->kinds[ts_node_symbol(node)];
    if (*kind == UNKNOWN) *kind = (uint8_t)position_of(ts_node_type(node), KIND_NAMES, COUNT_OF(KIND_NAMES));
    return (NodeKind)*kind;
}

static NodeField field_of(Worker *worker, const TSTreeCursor *cursor) {
    uint8_t *fields = worker->fields;
    TSFieldId id = ts_tree_cursor_current_field_id(cursor);
    if (id && fields[id] == UNKNOWN)
        fields[id] =
            (uint8_t)position_of(ts_tree_cursor_current_field_name(cursor), FIELD_NAMES, COUNT_OF(FIELD_NAMES));
    return (NodeField)fields[id];
}

static Node *new_node(Worker *worker) {
    if (worker->next_node == worker->end_of_nodes) {
        pthread_mutex_lock(&worker->parse->arena_lock);
        worker->next_node = NEW_ARRAY(Node, NODES_IN_BLOCK);
        pthread_mutex_unlock(&worker->parse->arena_lock);
        worker->end_of_nodes = worker->next_node + NODES_IN_BLOCK;
    }
    return worker->next_node++;
}

static bool is_leaf(NodeKind kind) {
    return kind == NODE_TOKEN || kind == NODE_IDENTIFIER || kind == NODE_NUMBER || kind == NODE_STRING ||
           kind == NODE_BOOLEAN || kind == NODE_NONE;
}

// The recognizer has bounded the depth.
static Node *copy_node(Worker *worker, TSTreeCursor *cursor, Span text) {
    TSNode original = ts_tree_cursor_current_node(cursor);
    Span span = {text.source, text.start + ts_node_start_byte(original), text.start + ts_node_end_byte(original)};
    Node *node = new_node(worker);
    *node = (Node){.kind = kind_of(worker, original), .field = field_of(worker, cursor), .span = span};
    if (is_leaf(node->kind) || !ts_tree_cursor_goto_first_child(cursor)) return node;
    const Node **link = &node->first;
    do {
        Node *copy = copy_node(worker, cursor, text);
        *link = copy;
        link = &copy->next;
        // A node that ends in one of the scanner's empty tokens would take in the space before it.
        node->span.end = copy->span.end;
    } while (ts_tree_cursor_goto_next_sibling(cursor));
    ts_tree_cursor_goto_parent(cursor);
    return node;
}

static Node *parse_piece(Worker *worker, TSParser *parser, Span piece, const char *code) {
    TSTree *tree = ts_parser_parse_string(parser, NULL, code, piece.end - piece.start);
    TSNode root = ts_tree_root_node(tree);
    if (ts_node_has_error(root))
        internal_error("libtree-sitter refuses %s, which the recognizer accepts", piece.source->path);
    TSTreeCursor cursor = ts_tree_cursor_new(root);
    Node *copy = copy_node(worker, &cursor, piece);
    ts_tree_cursor_delete(&cursor);
    ts_tree_delete(tree);
    return copy;
}

static void *work(void *context) {
    Worker *worker = context;
    const Parse *parse = worker->parse;
    TSParser *parser = ts_parser_new();
    if (!ts_parser_set_language(parser, tree_sitter_mochi())) internal_error("libtree-sitter cannot load the grammar");
    for (int i = worker->first_piece; i + 1 < parse->cuts.count; i += parse->thread_count) {
        Span piece = {parse->text.source, parse->cuts.items[i], parse->cuts.items[i + 1]};
        parse->statements[i] =
            parse_piece(worker, parser, piece, parse->code + (piece.start - parse->text.start))->first;
    }
    ts_parser_delete(parser);
    return NULL;
}

static int count_threads(int pieces) {
    long wanted = pieces / PIECES_FOR_A_THREAD, available = wanted > 1 ? sysconf(_SC_NPROCESSORS_ONLN) : 1;
    if (wanted > MOST_THREADS) wanted = MOST_THREADS;
    return (int)(available < 2 ? 1 : wanted < available ? wanted : available);
}

// The caller does the work of the first, and of any whose thread cannot start.
static void run_workers(Parse *parse) {
    Worker workers[MOST_THREADS];
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, THREAD_STACK_SIZE);
    for (int i = 0; i < parse->thread_count; i++) {
        workers[i] = (Worker){.parse = parse, .first_piece = i};
        workers[i].has_thread = i && pthread_create(&workers[i].thread, &attributes, work, &workers[i]) == 0;
    }
    pthread_attr_destroy(&attributes);
    for (int i = 0; i < parse->thread_count; i++) {
        if (workers[i].has_thread)
            pthread_join(workers[i].thread, NULL);
        else
            work(&workers[i]);
    }
}

const Node *parse_nodes(Span text) {
    Parse parse = {.text = text, .code = blank_comments(text), .arena_lock = PTHREAD_MUTEX_INITIALIZER};
    if (!recognize(text, parse.code, &parse.cuts)) return NULL;
    int pieces = parse.cuts.count - 1;
    parse.statements = NEW_ARRAY(const Node *, pieces);
    parse.thread_count = count_threads(pieces);
    run_workers(&parse);
    Node *file = NEW(Node, .kind = NODE_SOURCE_FILE, .span = text);
    const Node **link = &file->first;
    for (int i = 0; i < pieces; i++) {
        *link = parse.statements[i];
        while (*link) link = (const Node **)&(*link)->next;
    }
    return file;
}
