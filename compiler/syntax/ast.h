// The program as it was written. Nothing changes a tree after parsing, so a generic body can be checked many times.
// Parentheses leave no node. A part that was not written is null, empty, or an AstName without a name.
#ifndef MOCHI_SYNTAX_AST_H
#define MOCHI_SYNTAX_AST_H

#include "support/name.h"
#include "support/source.h"

typedef struct AstType AstType;
typedef struct AstPattern AstPattern;
typedef struct AstExpr AstExpr;
typedef struct AstStmt AstStmt;
typedef struct AstFunction AstFunction;

typedef struct {
    Name name;
    Span span;
} AstName;

typedef VEC(AstName) AstNames;
typedef VEC(AstType *) AstTypes;
typedef VEC(AstPattern *) AstPatterns;
typedef VEC(AstExpr *) AstExprs;
typedef VEC(AstStmt *) AstStmts;
typedef VEC(AstFunction *) AstFunctions;

typedef struct {
    Span span; // with its braces
    AstStmts statements;
} AstBlock;

// `name: value` in a literal, a call or a list of options.
typedef struct {
    AstName name; // absent for a positional argument and for a spread
    AstExpr *value;
    bool is_spread; // `...value`
} AstArgument;
typedef VEC(AstArgument) AstArguments;

// `name: type` in a record, a variant or a stream.
typedef struct {
    AstName name;
    AstType *type;
    AstExpr *default_value; // only in the declaration of a record or a variant
} AstField;
typedef VEC(AstField) AstFields;

// Types

typedef enum {
    AST_TYPE_NAMED,    // int, list<T>, boxes.Box<int>
    AST_TYPE_LIST,     // [T]
    AST_TYPE_OPTIONAL, // T?, and T | nil
    AST_TYPE_UNION,    // int | string; with `| nil` it is an optional of the union of the rest
    AST_TYPE_FUNCTION, // fun(int): bool
    AST_TYPE_RECORD,   // { x: int }
    AST_TYPE_NONE,     // nil, none or null by itself, as in `x is nil`
} AstTypeKind;

struct AstType {
    AstTypeKind kind;
    Span span;
    union {
        struct {
            AstName package, name;
            AstTypes arguments;
        } named;
        AstType *element; // LIST, OPTIONAL
        AstTypes members; // UNION
        struct {
            AstTypes parameters;
            AstType *result;
        } function;
        AstFields fields; // RECORD
    };
};

// Patterns, of `match`, `let`, `var` and `for`

typedef enum {
    AST_PATTERN_WILDCARD, // _
    AST_PATTERN_NAME,     // a binding, or in `match` a variant without fields: only the checker can tell
    AST_PATTERN_LITERAL,  // a number (its minus sign folded in), a string, a bool or none
    AST_PATTERN_TYPED,    // n: int
    AST_PATTERN_VARIANT,  // Node(l, v, r), trees.Node(l, v, r), trees.Leaf
    AST_PATTERN_RECORD,   // Point { x: 0, y }
    AST_PATTERN_LIST,     // [head, ...tail]
    AST_PATTERN_MAP,      // {"name": who}, {name: who}, {name}
    AST_PATTERN_PAIR,     // (k, v), only as the pattern of a `for`
    AST_PATTERN_OR,       // Plus | Minus
} AstPatternKind;

typedef struct {
    AstName name;        // a bare name or a decoded string
    AstPattern *pattern; // for the short form `{ y }`, the binding `y`
} AstFieldPattern;
typedef VEC(AstFieldPattern) AstFieldPatterns;

struct AstPattern {
    AstPatternKind kind;
    Span span;
    union {
        AstName name;
        AstExpr *literal;
        struct {
            AstName name; // may be `_`
            AstType *type;
        } typed;
        struct {
            AstName package, name;
            AstPatterns arguments;
        } variant;
        struct {
            AstName package, name;
            AstFieldPatterns fields;
        } record;
        struct {
            AstPatterns elements;
            AstPattern *rest; // a NAME or a WILDCARD
        } list;
        AstFieldPatterns entries; // MAP
        AstPatterns alternatives; // OR
        struct {
            AstPattern *key, *value;
        } pair;
    };
};

// Functions: declarations, methods, lambdas, intents and externs

typedef struct {
    AstName name;
    AstType *type; // of a variadic parameter, the type of one element
    AstExpr *default_value;
    bool is_variadic; // `values: ...int`
} AstParameter;
typedef VEC(AstParameter) AstParameters;

struct AstFunction {
    Span span;
    AstName name; // absent for a lambda
    AstNames type_parameters;
    AstParameters parameters;
    AstType *result;
    AstNames effects;     // `! io, time`; empty when there is no annotation
    AstExpr *description; // of an intent: a STRING

    // An extern has neither of these, any other function has one. `=> { statements }` is a body.
    AstBlock *body;
    AstExpr *value; // `=> value`
};

// Queries and rules

typedef enum {
    AST_CLAUSE_FROM,
    AST_CLAUSE_JOIN,
    AST_CLAUSE_LEFT_JOIN,
    AST_CLAUSE_RIGHT_JOIN,
    AST_CLAUSE_OUTER_JOIN,
    AST_CLAUSE_LET,
    AST_CLAUSE_WHERE,
} AstClauseKind;

typedef struct {
    AstClauseKind kind;
    Span span;
    AstName variable;   // absent for WHERE
    AstExpr *value;     // the source, or what a LET binds
    AstExpr *condition; // of a join or a WHERE
} AstClause;
typedef VEC(AstClause) AstClauses;

typedef struct {
    AstClauses clauses; // as written; the first is a FROM
    AstExprs group_keys;
    AstName group_name; // absent without `into`
    AstExpr *having;
    AstClauses group_lets; // LET clauses after `group by`
    AstExprs sort_keys;    // a descending key is a NEGATE
    AstExpr *skip, *take;
    bool is_distinct;
    AstExpr *select;
} AstQuery;

// `parent(x, "Ada")`. A term is any expression; the checker tells which NAMEs are logic variables.
typedef struct {
    Span span;
    AstName name;
    AstExprs terms;
} AstPredicate;

// One of the two is set.
typedef struct {
    AstPredicate *predicate;
    AstExpr *comparison; // a BINARY of two terms, such as `x != y`
    bool is_negated;     // `not` stands before the predicate
} AstRuleCondition;

// Expressions

typedef enum {
    AST_OP_NEGATE,
    AST_OP_NOT,
    AST_OP_POWER,
    AST_OP_MULTIPLY,
    AST_OP_DIVIDE,
    AST_OP_REMAINDER,
    AST_OP_ADD,
    AST_OP_SUBTRACT,
    AST_OP_LESS,
    AST_OP_LESS_EQUAL,
    AST_OP_GREATER,
    AST_OP_GREATER_EQUAL,
    AST_OP_EQUAL,
    AST_OP_NOT_EQUAL,
    AST_OP_IN,
    AST_OP_AND,
    AST_OP_OR,
    AST_OP_COALESCE,
    AST_OP_UNION,
    AST_OP_UNION_ALL,
    AST_OP_EXCEPT,
    AST_OP_INTERSECT,
} AstOperator;

typedef enum {
    AST_EXPR_INT, // a minus sign before a number is folded into it, so that the least int can be written
    AST_EXPR_FLOAT,
    AST_EXPR_STRING,
    AST_EXPR_BOOL,
    AST_EXPR_NONE,
    AST_EXPR_NAME,
    AST_EXPR_LIST,             // [1, 2]
    AST_EXPR_SET,              // {1, 2}, set{}
    AST_EXPR_MAP,              // {}, {"a": 1}, {a: 1, "b": 2}: a bare name as a key has become a STRING
    AST_EXPR_ORDERED_MAP,      // omap{"b": 1}, keys likewise
    AST_EXPR_ANONYMOUS_RECORD, // {id: 1, ...old}: every key is a bare name
    AST_EXPR_RECORD,           // P { x: 1, ...old }; also a variant, an agent, or a tool with its description
    AST_EXPR_UNARY,
    AST_EXPR_BINARY,
    AST_EXPR_RANGE, // a..b, a..=b
    AST_EXPR_CAST,  // x as T
    AST_EXPR_IS,    // x is T
    AST_EXPR_FIELD, // x.f, x?.f, package.name
    AST_EXPR_INDEX, // x[i], x?[i]
    AST_EXPR_SLICE, // x[a:b], x[a:b:step], x[a..b], x[a..=b], x[..b]
    AST_EXPR_CALL,  // also `x | f(y)` and `x | f`, which are f(x, y) and f(x)
    AST_EXPR_LAMBDA,
    AST_EXPR_BLOCK, // only as the branch of an IF or the arm of a MATCH; a last EXPR statement gives its value
    AST_EXPR_IF,    // as a statement too, inside an AST_STMT_EXPR
    AST_EXPR_MATCH, // likewise
    AST_EXPR_QUERY,
    AST_EXPR_LOGIC_QUERY, // query parent(x, y)
    AST_EXPR_LOAD,
    AST_EXPR_SAVE,
    AST_EXPR_FETCH, // `fetch url as T` is a CAST of a FETCH; `fetch url into x` is `let x = fetch url`
    AST_EXPR_GENERATE,
    AST_EXPR_ASYNC, // async f(x)
    AST_EXPR_AWAIT, // await task
    AST_EXPR_SPAWN, // spawn Agent()
} AstExprKind;

typedef struct {
    AstExpr *key, *value;
} AstEntry;
typedef VEC(AstEntry) AstEntries;

typedef struct {
    AstExpr *condition;
    AstExpr *body; // a BLOCK, or any expression after `then`
} AstBranch;
typedef VEC(AstBranch) AstBranches;

typedef struct {
    Span span;
    AstPattern *pattern;
    AstExpr *guard;
    AstExpr *body; // `=> return x`, `=> break` and `=> x = 1` are BLOCKs of one statement
} AstArm;
typedef VEC(AstArm) AstArms;

struct AstExpr {
    AstExprKind kind;
    Span span;
    union {
        int64_t int_value;
        double float_value;
        Name string_value; // decoded; it may hold NUL, so take its size from name_size
        bool bool_value;
        Name name;
        AstExprs elements;   // LIST, SET
        AstEntries entries;  // MAP, ORDERED_MAP
        AstArguments fields; // ANONYMOUS_RECORD
        struct {
            AstType *type; // NAMED
            AstArguments fields;
        } record;
        struct {
            AstOperator op;
            AstExpr *operand;
        } unary;
        struct {
            AstOperator op;
            Span op_span;
            AstExpr *left, *right;
        } binary;
        struct {
            AstExpr *start, *end;
            bool is_inclusive;
        } range;
        struct {
            AstExpr *value;
            AstType *type;
        } cast; // CAST, IS
        struct {
            AstExpr *object;
            AstName name;
            bool is_optional;
        } field;
        struct {
            AstExpr *object, *index;
            bool is_optional;
        } index;
        struct {
            AstExpr *object, *start, *end, *step;
            bool is_inclusive;
        } slice;
        struct {
            AstExpr *callee;
            AstTypes type_arguments;
            AstArguments arguments;
            bool is_piped; // the first argument stood before a `|`
        } call;
        AstExpr *operand; // ASYNC, AWAIT, SPAWN
        AstFunction *lambda;
        AstBlock *block;
        struct {
            AstBranches branches; // the `if` and each `else if`
            AstExpr *otherwise;
        } conditional;
        struct {
            AstExpr *subject;
            AstArms arms;
        } match;
        AstQuery *query;
        AstPredicate *logic_query;
        struct {
            AstExpr *path;
            AstType *type;
            AstExpr *options; // after `with`; `format = "csv"` has become the record {format: "csv"}
        } load;
        struct {
            AstExpr *value, *path;
            AstExpr *options; // as for load
        } save;
        struct {
            AstExpr *url, *options;
        } fetch;
        struct {
            AstType *target; // NAMED: text, embedding or a record type
            AstArguments fields;
            bool as_json;
        } generate;
    };
};

// Declarations and statements

typedef struct {
    AstName name;
    AstFields fields;
} AstVariant;

typedef enum {
    AST_DECLARE_RECORD, // type P { … }, type P = { … }
    AST_DECLARE_SUM,    // type T = A | B(x: int), and a single variant with fields
    AST_DECLARE_ALIAS,  // type Id = int; also `type N = int | string` and `type M = P | nil`
} AstTypeDeclKind;

typedef struct {
    AstTypeDeclKind kind;
    AstName name;
    AstNames type_parameters;
    bool is_compact;          // @layout(compact)
    AstFields fields;         // RECORD
    AstFunctions methods;     // RECORD
    VEC(AstVariant) variants; // SUM
    AstType *aliased;         // ALIAS
} AstTypeDecl;

typedef enum {
    AST_HANDLER_EVENT, // on Stream [as name] [where guard]
    AST_HANDLER_START, // on_start
    AST_HANDLER_STOP,  // on_stop
    AST_HANDLER_ERROR, // on_error [as name]
} AstHandlerKind;

typedef struct {
    AstHandlerKind kind;
    Span span;
    AstName package, stream; // EVENT
    AstName variable;
    AstExpr *guard;
    AstBlock *body;
} AstHandler;

typedef struct {
    AstName name;
    AstStmts state; // LET and ASSIGN statements, in order
    VEC(AstHandler *) handlers;
    AstFunctions intents;
    AstFunctions methods; // declared with `fun`
} AstAgent;

typedef struct {
    AstName language; // absent for a Mochi package
    AstName path;     // decoded
    AstName alias;    // after `as`; else the path's last part without its extension, `-` as `_`, at the path's span
    bool is_auto;
} AstImport;

typedef enum {
    AST_EXTERN_FUNCTION,
    AST_EXTERN_VARIABLE, // extern let, extern var
    AST_EXTERN_TYPE,
    AST_EXTERN_OBJECT,
} AstExternKind;

typedef struct {
    AstExternKind kind;
    AstNames path;         // `math.sqrt` is two names
    AstFunction *function; // FUNCTION, named by the last of the path
    AstType *type;         // VARIABLE
    AstName language;      // FUNCTION: the `python` of `extern python fun`
} AstExtern;

typedef enum {
    AST_STMT_EXPR,
    AST_STMT_LET, // and var
    AST_STMT_ASSIGN,
    AST_STMT_RETURN,
    AST_STMT_BREAK,
    AST_STMT_CONTINUE,
    AST_STMT_WHILE,
    AST_STMT_FOR,
    AST_STMT_TRY,
    AST_STMT_EXPECT,
    AST_STMT_TEST,
    AST_STMT_BENCH,
    AST_STMT_FUNCTION,
    AST_STMT_TYPE,
    AST_STMT_IMPORT, // only at the top level
    AST_STMT_EXTERN,
    AST_STMT_UPDATE,
    AST_STMT_FACT,
    AST_STMT_RULE,
    AST_STMT_STREAM,
    AST_STMT_EMIT,
    AST_STMT_ON,
    AST_STMT_AGENT,
    AST_STMT_MODEL,
} AstStmtKind;

struct AstStmt {
    AstStmtKind kind;
    Span span;
    bool is_exported;
    union {
        AstExpr *expr; // EXPR, EXPECT, RETURN (null without a value), EMIT (a RECORD)
        struct {
            bool is_mutable;
            Span keyword;
            AstPattern *pattern; // NAME, WILDCARD, LIST or MAP
            AstType *type;
            AstExpr *value;
        } let;
        struct {
            AstExpr *target; // a NAME, or a FIELD or an INDEX of anything
            AstExpr *value;
            bool is_compound;
            AstOperator op; // when compound
            Span op_span;
        } assign;
        struct {
            AstExpr *condition;
            AstBlock *body;
        } while_loop;
        struct {
            AstPattern *pattern;
            AstExpr *source; // may be a RANGE
            AstBlock *body;
        } for_loop;
        struct {
            AstBlock *body;
            AstName variable;
            AstBlock *handler;
        } try_catch;
        struct {
            AstName name;
            AstBlock *body;
        } test; // TEST, BENCH
        AstFunction *function;
        AstTypeDecl *type;
        AstImport *import;
        AstExtern *external;
        struct {
            AstExpr *target; // a NAME or a FIELD
            AstArguments fields;
            AstExpr *condition;
        } update;
        AstPredicate *fact;
        struct {
            AstPredicate *head;
            VEC(AstRuleCondition) conditions;
        } rule;
        struct {
            AstName name;
            AstFields fields;
        } stream;
        AstHandler *handler; // ON, always an EVENT
        AstAgent *agent;
        struct {
            AstName name;
            AstArguments fields;
        } model;
    };
};

typedef struct {
    Source *source;
    AstName package; // from its `package` line
    AstStmts statements;
} AstFile;

// The operator as it is written: "+", "union all".
const char *ast_operator_text(AstOperator op);

#endif
