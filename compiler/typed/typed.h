// The typed tree: the checker's output, and the small core that all of the surface language comes down to.
//
// It has one kind of node, Expr, for expressions and statements alike. Names are resolved, and sugar is gone: `a?.b` is
// an `if`, a method call is a call, an agent is a record and some globals. Every conversion is written out, so an
// operand has exactly the type that its place needs (or `never`). Operands are evaluated left to right. It is a tree:
// no node has two parents, so a pass may change a node in place.
#ifndef MOCHI_TYPED_TYPED_H
#define MOCHI_TYPED_TYPED_H

#include "types/type.h"

typedef struct Expr Expr;
typedef struct Function Function;
typedef VEC(Expr *) Exprs;
typedef VEC(Function *) Functions;

typedef enum {
    STORAGE_LOCAL,  // captured by value if it never changes, else by reference
    STORAGE_CELL,   // changes, and is captured by a function that is used as a value
    STORAGE_GLOBAL, // top-level, and used by some function
} Storage;

typedef struct Variable {
    Name name;
    Type *type;
    Span span;
    Function *owner;
    bool is_let;
    bool is_top_level;           // declared directly in a file, outside every block
    bool is_exported;            // so other packages may read it
    bool is_synthetic;           // made by the compiler, so never the subject of a warning
    const char *role;            // of a global that the compiler made: what it is for, in a user's terms
    Name kept_as;                // in a session, where a top-level variable outlives its entry: its lasting_key
    bool is_row;                 // declared by a clause of a query
    struct Inference *inference; // the checker's; set when later uses may widen its type

    // Found by flow/.
    Storage storage;
    bool is_assigned;           // as a whole, after its declaration
    bool is_assigned_elsewhere; // likewise, by a function other than its owner
    bool is_captured;           // used by a function other than its owner
    bool is_changed;            // assigned, written into, or passed to an in-out parameter
    bool is_in_out;             // a parameter that may be written into before it is assigned as a whole
    bool may_be_read_early;     // a global that a function may use before its statement has run
    bool is_read_by_tasks;
    bool is_pinned; // it is kept, and a function value uses it, whose code cannot learn of a change of its type
} Variable;
typedef VEC(Variable *) Variables;

// The run-time errors that the tree raises by itself; see mochi/errors.h.
enum { RAISE_TYPE = -3, RAISE_INDEX = -4 };

typedef enum {
    EFFECT_IO = 1,
    EFFECT_FS = 2,
    EFFECT_NET = 4,
    EFFECT_TIME = 8,
    EFFECT_META = 16,
    EFFECT_LABELS = EFFECT_IO | EFFECT_FS | EFFECT_NET | EFFECT_TIME | EFFECT_META,
    // Only primitives declare these two.
    EFFECT_FAIL = 32, // may raise an error
    EFFECT_CALL = 64, // may call a function value that it is given
} Effect;

// A top-level function, method (the receiver is its first parameter), local function, lambda or test; or one
// instantiation of any of them.
struct Function {
    Name name;    // `area`, a test's title, or null for a lambda
    Name package; // "main" for the entry package
    Span span;
    Type *receiver;   // the type that a method belongs to
    Function *parent; // the function whose body holds this one; null at the top level
    Types type_arguments;
    Variables parameters;
    Type *result;
    Expr *body; // gives its result by `return` only; reaching its end is error -3 unless the result is unit

    // What it is an instantiation of; all instantiations of one function share it. Null when the compiler made it.
    Function *generic;
    struct Definition *definition; // the checker's, like the next
    struct Body *progress;

    struct Stream *stream; // set when a loop over its result need not make that list; see stream.h
    struct Atom *atom;     // set when query/ is to write its body; see rules.h

    // A primitive has no body: it is the C function of this name. See "Primitives" in mochi/base.h.
    Name primitive;
    uint64_t generic_parameters; // a bit for each parameter of a primitive that is declared as a bare type parameter
    bool generic_result;         // likewise for its result
    struct Foreign *foreign;     // set when emit/ is to write the primitive, as glue for another language

    bool is_library;          // errors inside it are reported at the user's call
    bool is_being_summarised; // by footprint.c
    bool has_effects;         // it has an annotation, which `effects` holds
    unsigned effects;

    // Found by flow/.
    Variables captures; // other functions' locals and cells that it uses, itself or through the functions it names
    bool is_used_as_value;
};

typedef enum {
    OPERATOR_ADD, // numbers, strings and lists; time + duration
    OPERATOR_SUBTRACT,
    OPERATOR_MULTIPLY, // also duration * int
    OPERATOR_DIVIDE,   // also duration / int
    OPERATOR_REMAINDER,
    OPERATOR_EQUAL, // every type; structural
    OPERATOR_NOT_EQUAL,
    OPERATOR_LESS, // every type; see INTRINSIC_COMPARE
    OPERATOR_LESS_EQUAL,
    OPERATOR_GREATER,
    OPERATOR_GREATER_EQUAL,
} Operator;

// Builtins that change a place or need code made for their types. Each takes `any` for its collection too.
typedef enum {
    INTRINSIC_LEN,       // string, list or table -> int
    INTRINSIC_CONTAINS,  // string, list or table; substring, element or key -> bool
    INTRINSIC_APPEND,    // list, element -> list
    INTRINSIC_PUSH,      // list place, element -> unit
    INTRINSIC_POP,       // list place -> element
    INTRINSIC_ADD,       // set place, key -> unit
    INTRINSIC_REMOVE,    // table place, key -> unit
    INTRINSIC_KEYS,      // table -> list, in the order of a `for` loop (list<any> for `any`)
    INTRINSIC_VALUES,    // likewise
    INTRINSIC_ROWS,      // table -> list of keys in insertion order; `any` -> list<any> of what a query walks
    INTRINSIC_FIRST_KEY, // table -> list of the first of INTRINSIC_KEYS, if there is one
    INTRINSIC_FIRST_ROW, // likewise for INTRINSIC_ROWS
    INTRINSIC_COMPARE,   // two values of one type -> int below, at or above 0; `none` first, then part by part
    INTRINSIC_SORT,      // list, EXPR_INT count, EXPR_INT mask -> list, stable. A count of 0 orders whole elements;
                         // otherwise elements are records ordered by their first `count` fields, reversed by mask bit.
    INTRINSIC_PRINT,     // any number of values of any types -> unit
    INTRINSIC_STR,       // a value of any type -> string
    INTRINSIC_PREFETCH,  // list or map; index in range, or key -> unit. Only a hint to the processor
} Intrinsic;

// A place is an EXPR_VARIABLE under any chain of EXPR_FIELD, EXPR_VARIANT_FIELD, EXPR_UNWRAP, EXPR_CONVERT, and
// EXPR_INDEX on a list, map or `any`. Where a place is wanted, any other expression is a temporary.
typedef enum {
    // Kind               operands                       and the rest
    EXPR_INT,           //                               integer; of type int, time or duration
    EXPR_FLOAT,         //                               number
    EXPR_BOOL,          //                               integer
    EXPR_STRING,        //                               text, from name_of_bytes
    EXPR_ZERO,          //                               the type's zero value: unit, `none`, empty, first variant
    EXPR_VARIABLE,      //                               variable
    EXPR_LIST,          // elements
    EXPR_TABLE,         // key, value, key, value...     only keys for a set
    EXPR_RECORD,        // fields in declaration order
    EXPR_VARIANT,       // fields                        index; of a sum or an optional
    EXPR_FUNCTION,      // leading arguments to bind     function: a lambda, a name as a value, a partial call
    EXPR_FIELD,         // record                        index
    EXPR_VARIANT_FIELD, // sum                           text names the field; -3 on a variant without it
    EXPR_IS_VARIANT,    // sum or optional               index
    EXPR_UNWRAP,        // optional                      integer is the error code for `none`, such as -4
    EXPR_INDEX,         // list, string or map; index    -4 on a miss. Or `any`, `any` -> `any`, also for fields
    EXPR_HELD,     // place, its earlier value       an argument: the first if its parameter is in-out, else the second
    EXPR_LOOKUP,   // map or list; key or index     an optional (for values of `any`, `any`): none on a miss
    EXPR_SLICE,    // list, string or `any`; from; to   ints; a missing `to` is INT64_MAX
    EXPR_CONVERT,  // value                         see below
    EXPR_NEGATE,   // number, duration or `any`
    EXPR_NOT,      // bool
    EXPR_BINARY,   // left, right                   op; both of one type, but for times and durations
    EXPR_AND,      // bool, bool
    EXPR_OR,       // bool, bool
    EXPR_COALESCE, // optional or `any`; fallback   the present value is converted to this node's type
    EXPR_CALL,     // arguments                     function
    EXPR_CALL_VALUE, // callee, arguments             when the callee is `any`, so are arguments and result
    EXPR_INTRINSIC,  // arguments                     intrinsic
    EXPR_QUERY,      // its clauses' expressions      query; mono/ replaces it with loops
    EXPR_TASK,       // what follows `async`          a function that evaluates it; flow/ makes it one

    EXPR_BLOCK,     // statements                        its value is its last operand's, unless its type is unit
    EXPR_LET,       // value                             variable
    EXPR_ASSIGN,    // value, place
    EXPR_IF,        // test, then, test, then... [else]  of type unit, it discards its branches' values
    EXPR_MATCH,     // subject, guard, body, guard, body...  patterns; no guard is EXPR_BOOL true; no arm is -3
    EXPR_WHILE,     // test, body
    EXPR_FOR_RANGE, // from, to, body                    variable, is_inclusive
    EXPR_FOR_EACH,  // list, string, table or `any`; body    variable; a table gives its keys
    EXPR_BREAK,     //                                   loop
    EXPR_CONTINUE,  //                                   loop
    EXPR_RETURN,    // value                             EXPR_ZERO in a function of unit
    EXPR_TRY,       // body, handler                     variable is the error; of type unit or never
} ExprKind;

// EXPR_CONVERT goes from its operand's type to its own. Lowering knows these conversions, nested in any way:
// - `never` to anything, and anything to unit; anything to and from `any` (-3 on a wrong kind);
// - among int, float, bigint and bigrat, narrowing too; between int and time, duration or byte (-6);
// - T to U?, T? to U?, and T? to U (-4 on `none`);
// - lists, sets and maps (omaps too) element by element; functions, by converting arguments and result;
// - a record to a record by field name (absent fields become `none`), and to or from a map with string keys.
// Whatever parses or prints text, and truth as a condition, is a call of a prelude function instead.

typedef enum {
    PATTERN_ANYTHING,
    PATTERN_LITERAL, // matches what equals `literal`, which has the pattern's type
    PATTERN_VARIANT, // of a sum or an optional; a part for each field
    PATTERN_RECORD,  // a part for each field
} PatternKind;

typedef struct Pattern Pattern;
typedef VEC(Pattern *) Patterns;

struct Pattern {
    PatternKind kind;
    Type *type;
    Span span;
    Variable *binding; // takes the whole matched value; may be null
    Expr *literal;
    int variant;
    Patterns parts;
};

struct Expr {
    ExprKind kind;
    bool is_inclusive; // a range that reaches its end
    Type *type;
    Span span;
    Exprs operands;
    union {
        int64_t integer;
        double number;
        Name text;
        int index;
        Variable *variable;
        Function *function;
        Operator op;
        Intrinsic intrinsic;
        Patterns patterns;
        Expr *loop;
        struct Query *query;
    };
};

typedef struct {
    Function *entry; // the top-level statements of every package, in dependency order
    Functions tests;
    Functions written; // every function that the user wrote, reached or not, for warnings; generic ones uninstantiated

    struct Rules *rules;     // null without facts and rules
    struct Exports *exports; // null unless it is built as a library

    // Both are null outside a session.
    Expr *past;  // a block in the entry's body, of what has run already. It is analysed, and flow/ then empties it
    Type *shown; // of the value that the latest entry prints, if it prints one

    // Found by mono/: the entry first, then everything that it reaches, with no checker-only type left.
    Functions reachable;
    bool uses_tasks; // or channels; found by flow/
} Program;

#endif
