// The concrete tree, copied out of libtree-sitter's: the library's nodes are slow to index, and a cursor is awkward
// to recurse with. Comments are not nodes; they lie in the text between tokens.
#ifndef MOCHI_SYNTAX_NODE_H
#define MOCHI_SYNTAX_NODE_H

#include "support/source.h"

// The rules and fields of grammar.js, in upper case.
// clang-format off
#define NODE_KINDS(X) X(SOURCE_FILE) X(BLOCK) X(EXPRESSION_STATEMENT) X(ASSIGNMENT) X(RETURN_STATEMENT) \
    X(BREAK_STATEMENT) X(CONTINUE_STATEMENT) X(WHILE_STATEMENT) X(FOR_STATEMENT) X(TRY_STATEMENT) \
    X(EXPECT_STATEMENT) X(TEST_BLOCK) X(BENCH_BLOCK) X(UPDATE_STATEMENT) X(EMIT_STATEMENT) X(PACKAGE_CLAUSE) \
    X(IMPORT_DECLARATION) X(EXPORT_DECLARATION) X(ANNOTATED_DECLARATION) X(ATTRIBUTE) X(VARIABLE_DECLARATION) \
    X(FUNCTION_DECLARATION) X(SIGNATURE) X(TYPE_PARAMETERS) X(PARAMETERS) X(PARAMETER) X(EFFECTS) \
    X(TYPE_DECLARATION) X(ALTERNATIVES) X(VARIANT) X(VARIANT_FIELDS) X(FIELD_DECLARATION) X(EXTERN_DECLARATION) \
    X(PATH) X(STREAM_DECLARATION) X(MODEL_DECLARATION) X(OPTIONS) X(AGENT_DECLARATION) X(INTENT) X(HANDLER) X(HOOK) \
    X(FACT_DECLARATION) X(RULE_DECLARATION) X(PREDICATE) X(TERMS) X(COMPARISON) X(UNION_TYPE) X(NAMED_TYPE) \
    X(TYPE_ARGUMENTS) X(OPTIONAL_TYPE) X(LIST_TYPE) X(PARENTHESIZED_TYPE) X(FUNCTION_TYPE) X(PARAMETER_TYPES) \
    X(RECORD_TYPE) X(NEGATIVE_NUMBER) X(TYPED_PATTERN) X(VARIANT_PATTERN) X(PATTERNS) X(RECORD_PATTERN) \
    X(LIST_PATTERN) X(REST_PATTERN) X(MAP_PATTERN) X(FIELD_PATTERN) X(PAIR_PATTERN) X(PARENTHESIZED) X(LIST) \
    X(BRACES) X(RECORD) X(PAIR) X(SPREAD) X(UNARY) X(BINARY) X(RANGE) X(PIPE) X(TYPE_TEST) X(CAST) X(MEMBER) \
    X(INDEX) X(SLICE) X(CALL) X(ARGUMENTS) X(LAMBDA) X(IF_EXPRESSION) X(MATCH_EXPRESSION) X(ARMS) X(ARM) \
    X(QUERY_EXPRESSION) X(FROM_CLAUSE) X(JOIN_CLAUSE) X(LET_CLAUSE) X(WHERE_CLAUSE) X(GROUP_CLAUSE) X(HAVING_CLAUSE) \
    X(SORT_CLAUSE) X(SKIP_CLAUSE) X(TAKE_CLAUSE) X(SELECT_CLAUSE) X(LOGIC_QUERY) X(LOAD_EXPRESSION) \
    X(SAVE_EXPRESSION) X(FETCH_EXPRESSION) X(GENERATE_EXPRESSION) X(IDENTIFIER) X(NUMBER) X(STRING) X(BOOLEAN) \
    X(NONE)

#define NODE_FIELDS(X) X(ALTERNATIVE) X(BODY) X(CONDITION) X(FIELDS) X(HANDLER) X(KEY) X(LANGUAGE) X(LEFT) \
    X(MODIFIER) X(NAME) X(OPERATOR) X(OPTIONS) X(PACKAGE) X(PATH) X(PATTERN) X(RIGHT) X(STEP) X(TARGET) X(TYPE) \
    X(VALUE)
// clang-format on

typedef enum {
    NODE_TOKEN, // a keyword or a sign
#define X(name) NODE_##name,
    NODE_KINDS(X)
#undef X
} NodeKind;

typedef enum {
    NO_FIELD,
#define X(name) FIELD_##name,
    NODE_FIELDS(X)
#undef X
} NodeField;

typedef struct Node Node;
struct Node {
    NodeKind kind;
    NodeField field; // what it is to its parent
    Span span;
    const Node *first, *next; // child, sibling
};

// Returns null after reporting the syntax errors.
const Node *parse_nodes(Span text);

// Each returns the first such child, or null.
const Node *node_field(const Node *node, NodeField field);
const Node *node_child(const Node *node, NodeKind kind);

// The node itself or the next of its siblings, passing over keywords and signs.
const Node *node_skip_tokens(const Node *node);

#define FOR_EACH_PART(part, node)                                                                                      \
    for (const Node *part = (node) ? node_skip_tokens((node)->first) : NULL; part; part = node_skip_tokens(part->next))

#endif
