// Each table is a switch, so that the C compiler names a kind that has no row.
#include "typed/traits.h"

typedef struct {
    const char *name;
    unsigned flags;
} Traits;

enum {
    CONSTANT = 1 << 0,
    LEAF = 1 << 1,
    COMPOUND_LITERAL = 1 << 2,
    PATH_STEP = 1 << 3,
    LOOP = 1 << 4,
    JUMP = 1 << 5,
    NAMES_FUNCTION = 1 << 6,
    DECLARES = 1 << 7,
    STRICT = 1 << 8, // it runs every operand
};

static Traits expr_traits(ExprKind kind) {
    switch (kind) {
    case EXPR_INT: return (Traits){"int", CONSTANT | LEAF | STRICT};
    case EXPR_FLOAT: return (Traits){"float", CONSTANT | LEAF | STRICT};
    case EXPR_BOOL: return (Traits){"bool", CONSTANT | LEAF | STRICT};
    case EXPR_STRING: return (Traits){"string", CONSTANT | LEAF | STRICT};
    case EXPR_ZERO: return (Traits){"zero", CONSTANT | LEAF | STRICT};
    case EXPR_VARIABLE: return (Traits){"variable", LEAF | STRICT};
    case EXPR_LIST: return (Traits){"list", COMPOUND_LITERAL | STRICT};
    case EXPR_TABLE: return (Traits){"table", COMPOUND_LITERAL | STRICT};
    case EXPR_RECORD: return (Traits){"record", COMPOUND_LITERAL | STRICT};
    case EXPR_VARIANT: return (Traits){"variant", COMPOUND_LITERAL | STRICT};
    case EXPR_FUNCTION: return (Traits){"closure", NAMES_FUNCTION | STRICT};
    case EXPR_FIELD: return (Traits){"field", PATH_STEP | STRICT};
    case EXPR_VARIANT_FIELD: return (Traits){"variant_field", PATH_STEP | STRICT};
    case EXPR_IS_VARIANT: return (Traits){"is", STRICT};
    case EXPR_UNWRAP: return (Traits){"unwrap", PATH_STEP | STRICT};
    case EXPR_INDEX: return (Traits){"index", PATH_STEP | STRICT};
    case EXPR_HELD: return (Traits){"held", PATH_STEP | STRICT};
    case EXPR_LOOKUP: return (Traits){"lookup", PATH_STEP | STRICT};
    case EXPR_SLICE: return (Traits){"slice", STRICT};
    case EXPR_CONVERT: return (Traits){"convert", PATH_STEP | STRICT};
    case EXPR_NEGATE: return (Traits){"negate", STRICT};
    case EXPR_NOT: return (Traits){"not", STRICT};
    case EXPR_BINARY: return (Traits){"binary", STRICT};
    case EXPR_AND: return (Traits){"and", 0};
    case EXPR_OR: return (Traits){"or", 0};
    case EXPR_COALESCE: return (Traits){"coalesce", 0};
    case EXPR_CALL: return (Traits){"call", NAMES_FUNCTION | STRICT};
    case EXPR_CALL_VALUE: return (Traits){"call_value", STRICT};
    case EXPR_INTRINSIC: return (Traits){"intrinsic", STRICT};
    case EXPR_QUERY: return (Traits){"query", 0};
    case EXPR_TASK: return (Traits){"task", 0};
    case EXPR_BLOCK: return (Traits){"block", STRICT};
    case EXPR_LET: return (Traits){"let", DECLARES | STRICT};
    case EXPR_ASSIGN: return (Traits){"assign", STRICT};
    case EXPR_IF: return (Traits){"if", 0};
    case EXPR_MATCH: return (Traits){"match", 0};
    case EXPR_WHILE: return (Traits){"while", LOOP};
    case EXPR_FOR_RANGE: return (Traits){"for_range", LOOP | DECLARES};
    case EXPR_FOR_EACH: return (Traits){"for_each", LOOP | DECLARES};
    case EXPR_BREAK: return (Traits){"break", JUMP | STRICT};
    case EXPR_CONTINUE: return (Traits){"continue", JUMP | STRICT};
    case EXPR_RETURN: return (Traits){"return", JUMP | STRICT};
    case EXPR_TRY: return (Traits){"try", DECLARES};
    }
    __builtin_unreachable();
}

enum { COMPARES = 1 << 0, EQUATES = 1 << 1, DIVIDES = 1 << 2 };

static Traits operator_traits(Operator op) {
    switch (op) {
    case OPERATOR_ADD: return (Traits){"+", 0};
    case OPERATOR_SUBTRACT: return (Traits){"-", 0};
    case OPERATOR_MULTIPLY: return (Traits){"*", 0};
    case OPERATOR_DIVIDE: return (Traits){"/", DIVIDES};
    case OPERATOR_REMAINDER: return (Traits){"%", DIVIDES};
    case OPERATOR_EQUAL: return (Traits){"==", COMPARES | EQUATES};
    case OPERATOR_NOT_EQUAL: return (Traits){"!=", COMPARES | EQUATES};
    case OPERATOR_LESS: return (Traits){"<", COMPARES};
    case OPERATOR_LESS_EQUAL: return (Traits){"<=", COMPARES};
    case OPERATOR_GREATER: return (Traits){">", COMPARES};
    case OPERATOR_GREATER_EQUAL: return (Traits){">=", COMPARES};
    }
    __builtin_unreachable();
}

enum { CHANGES_ARGUMENT = 1 << 0 };

static Traits intrinsic_traits(Intrinsic intrinsic) {
    switch (intrinsic) {
    case INTRINSIC_LEN: return (Traits){"len", 0};
    case INTRINSIC_CONTAINS: return (Traits){"contains", 0};
    case INTRINSIC_APPEND: return (Traits){"append", 0};
    case INTRINSIC_PUSH: return (Traits){"push", CHANGES_ARGUMENT};
    case INTRINSIC_POP: return (Traits){"pop", CHANGES_ARGUMENT};
    case INTRINSIC_ADD: return (Traits){"add", CHANGES_ARGUMENT};
    case INTRINSIC_REMOVE: return (Traits){"remove", CHANGES_ARGUMENT};
    case INTRINSIC_KEYS: return (Traits){"keys", 0};
    case INTRINSIC_VALUES: return (Traits){"values", 0};
    case INTRINSIC_FIRST_KEY: return (Traits){"first_key", 0};
    case INTRINSIC_FIRST_ROW: return (Traits){"first_row", 0};
    case INTRINSIC_ROWS: return (Traits){"rows", 0};
    case INTRINSIC_COMPARE: return (Traits){"compare", 0};
    case INTRINSIC_SORT: return (Traits){"sort", 0};
    case INTRINSIC_PRINT: return (Traits){"print", 0};
    case INTRINSIC_STR: return (Traits){"str", 0};
    case INTRINSIC_PREFETCH: return (Traits){"prefetch", 0};
    }
    __builtin_unreachable();
}

const char *expr_kind_name(ExprKind kind) { return expr_traits(kind).name; }
const char *operator_text(Operator op) { return operator_traits(op).name; }
const char *intrinsic_name(Intrinsic intrinsic) { return intrinsic_traits(intrinsic).name; }

bool expr_is_constant(const Expr *expr) { return expr_traits(expr->kind).flags & CONSTANT; }
bool expr_is_leaf(const Expr *expr) { return expr_traits(expr->kind).flags & LEAF; }
bool expr_is_compound_literal(const Expr *expr) { return expr_traits(expr->kind).flags & COMPOUND_LITERAL; }
bool expr_is_loop(const Expr *expr) { return expr_traits(expr->kind).flags & LOOP; }
bool expr_is_jump(const Expr *expr) { return expr_traits(expr->kind).flags & JUMP; }
bool expr_names_function(const Expr *expr) { return expr_traits(expr->kind).flags & NAMES_FUNCTION; }
bool expr_declares_variable(const Expr *expr) { return expr_traits(expr->kind).flags & DECLARES; }
bool expr_runs_every_operand(const Expr *expr) { return expr_traits(expr->kind).flags & STRICT; }
bool is_path_step(const Expr *expr) { return expr_traits(expr->kind).flags & PATH_STEP; }

bool operator_is_comparison(Operator op) { return operator_traits(op).flags & COMPARES; }
bool operator_is_equality(Operator op) { return operator_traits(op).flags & EQUATES; }
bool operator_divides(Operator op) { return operator_traits(op).flags & DIVIDES; }

bool intrinsic_changes_argument(Intrinsic intrinsic) { return intrinsic_traits(intrinsic).flags & CHANGES_ARGUMENT; }
