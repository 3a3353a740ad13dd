// Arithmetic, comparison, `in` and `??`.
#include "check/calls/calls.h"
#include "check/expressions/access.h"
#include "check/expressions/expressions.h"
#include "check/features/features.h"
#include "check/inference/inference.h"
#include "check/inference/narrow.h"
#include "check/report.h"
#include "check/slips.h"

static const Operator OPERATORS[] = {
    [AST_OP_ADD] = OPERATOR_ADD,
    [AST_OP_SUBTRACT] = OPERATOR_SUBTRACT,
    [AST_OP_MULTIPLY] = OPERATOR_MULTIPLY,
    [AST_OP_DIVIDE] = OPERATOR_DIVIDE,
    [AST_OP_REMAINDER] = OPERATOR_REMAINDER,
    [AST_OP_EQUAL] = OPERATOR_EQUAL,
    [AST_OP_NOT_EQUAL] = OPERATOR_NOT_EQUAL,
    [AST_OP_LESS] = OPERATOR_LESS,
    [AST_OP_LESS_EQUAL] = OPERATOR_LESS_EQUAL,
    [AST_OP_GREATER] = OPERATOR_GREATER,
    [AST_OP_GREATER_EQUAL] = OPERATOR_GREATER_EQUAL,
};

static void help_with_operands(Diag *report, AstOperator op, Type *a, Type *b) {
    bool has_string = a->kind == TYPE_STRING || b->kind == TYPE_STRING;
    bool has_number = type_is_number(a) || type_is_number(b);
    if (op == AST_OP_ADD && has_string)
        diag_help(report, "to join a value to a string, convert it with `str(…)`");
    else if (op == AST_OP_ADD && a->kind == TYPE_LIST && fits(b, a->element))
        diag_help(report, "to add one element, write `append(list, element)`");
    else if (op == AST_OP_MULTIPLY && has_string && has_number)
        diag_help(report, "to repeat a string, write `repeat(text, times)`");
    else if (has_string && has_number)
        diag_help(report, "`int(…)` and `float(…)` read a number from a string");
    else if (a == b && holds_function(a))
        diag_help(report, "functions cannot be compared");
}

static Expr *report_operands(AstOperator op, const Expr *left, const Expr *right, Span span) {
    Type *a = left->type->unwraps ? left->type->element : left->type;
    Type *b = right->type->unwraps ? right->type->element : right->type;
    if (type_holds(a, TYPE_INVALID) || type_holds(b, TYPE_INVALID) || report_partial_call(left) ||
        report_partial_call(right))
        return build_invalid(span);
    Diag *report = diag(DIAG_BAD_OPERANDS, span, "`%s` cannot be applied to `%s` and `%s`", ast_operator_text(op),
                        type_text(a), type_text(b));
    help_with_operands(report, op, a, b);
    return build_invalid(span);
}

// Beside a float, a `bigint` or `bigrat` becomes a float too.
static Type *operand_type(Type *a, Type *b) {
    Type *common = common_type(a, b);
    return !common && type_is_number(a) && type_is_number(b) ? type_basic(TYPE_FLOAT) : common;
}

static Expr *convert_operand(Expr *value, Type *type) {
    bool is_big = is_kind(value, TYPE_BIGINT) || is_kind(value, TYPE_BIGRAT);
    return is_big && type->kind == TYPE_FLOAT ? build_convert(value, type) : coerce(value, type);
}

static Expr *build_as(AstOperator op, Expr *left, Expr *right, Type *type, Span span) {
    left = build_convert(convert_operand(left, type), type);
    return build_binary(OPERATORS[op], left, convert_operand(right, type), span);
}

static Type *dynamic_operands(Type *a, Type *b) {
    if (a->kind == TYPE_INVALID || b->kind == TYPE_INVALID) return type_basic(TYPE_INVALID);
    return type_basic(a->kind == TYPE_ANY || b->kind == TYPE_ANY ? TYPE_ANY : TYPE_UNKNOWN);
}

static Expr *compare_with_none(AstOperator op, Expr *value, Span span) {
    value = unnarrowed(value);
    bool can_be_none = is_kind(value, TYPE_OPTIONAL) || is_dynamic(value->type);
    if (!can_be_none) warn_if_input_line(value, span);
    if (!can_be_none) return build_sequence(VEC_OF(Exprs, discarded(value)), build_bool(op != AST_OP_EQUAL, span));
    Expr *test = op == AST_OP_EQUAL ? build_is_none(value) : build_not(build_is_none(value));
    test->span = span;
    return test;
}

static Expr *compared_value(Expr *value, bool orders) {
    if (orders && is_kind(value, TYPE_OPTIONAL) && !value->type->unwraps && !is_none_type(value->type))
        return as_value(value);
    return group_rows_type(value->type) ? group_rows(value) : value;
}

static Expr *apply_comparison(AstOperator op, Expr *left, Expr *right, Span span) {
    bool orders = ast_operator_orders(op);
    if (!orders && right->kind == EXPR_ZERO && is_none_type(right->type)) return compare_with_none(op, left, span);
    if (!orders && left->kind == EXPR_ZERO && is_none_type(left->type)) return compare_with_none(op, right, span);
    left = compared_value(left, orders);
    right = compared_value(right, orders);
    if (left->type != right->type) {
        left = bytes_as_ints(left);
        right = bytes_as_ints(right);
    }
    propose_type(left, right->type);
    propose_type(right, left->type);
    if (is_dynamic(left->type) || is_dynamic(right->type))
        return build_binary(OPERATORS[op], to_any(left), to_any(right), span);

    Type *type = operand_type(left->type, right->type);
    if (!type && (is_kind(left, TYPE_ERROR) || is_kind(right, TYPE_ERROR)) &&
        (is_kind(left, TYPE_STRING) || is_kind(right, TYPE_STRING))) {
        Type *text = type_basic(TYPE_STRING);
        return build_binary(OPERATORS[op], coerce(left, text), coerce(right, text), span);
    }
    if (!type && (type_holds(left->type, TYPE_PARAMETER) || type_holds(right->type, TYPE_PARAMETER)))
        type = type_basic(TYPE_ANY);
    if (!type || holds_function(type) || (orders && type_is_table(type))) return report_operands(op, left, right, span);
    return build_as(op, left, right, type, span);
}

Expr *join_lists(Expr *left, Expr *right, Type *hint, Span span) {
    if (left->type == right->type) return build_binary(OPERATOR_ADD, left, right, span);
    bool left_is_open = is_open(left), right_is_open = is_open(right);
    Type *type = common_type(left->type, right->type);
    if (!type && (left_is_open || right_is_open)) type = join_types(left->type, right->type);

    // Growing a list whose type is fixed must not convert the whole of it each time.
    if (!left_is_open && fits(right->type, left->type) && (right->kind == EXPR_LIST || hint == left->type))
        type = left->type;
    else if (!right_is_open && left->kind == EXPR_LIST && fits(left->type, right->type))
        type = right->type;
    else if (hint && hint->kind == TYPE_LIST && (!type || type_holds(hint, TYPE_ANY)) && !left_is_open &&
             fits(left->type, hint) && fits(right->type, hint))
        type = hint;
    else if (!left_is_open && type && !common_type(left->type, right->type))
        type = left->type;
    return type ? build_as(AST_OP_ADD, left, right, type, span) : report_operands(AST_OP_ADD, left, right, span);
}

static Expr *apply_to_times(AstOperator op, Expr *left, Expr *right, Span span) {
    Type *time = type_basic(TYPE_TIME), *duration = type_basic(TYPE_DURATION), *whole = type_basic(TYPE_INT);
    Type *a = left->type, *b = right->type, *result = NULL;
    bool adds = op == AST_OP_ADD, subtracts = op == AST_OP_SUBTRACT;
    if (a == time && b == time && subtracts) {
        result = duration;
    } else if ((adds || subtracts) && a == time && (b == duration || b == whole)) {
        result = time;
        right = coerce(right, duration);
    } else if ((adds || subtracts) && common_type(a, b) == duration) {
        return build_as(op, left, right, duration, span);
    } else if (a == duration && b == whole && (op == AST_OP_MULTIPLY || op == AST_OP_DIVIDE)) {
        result = duration;
    } else if ((a == duration && b == time && adds) || (a == whole && b == duration && op == AST_OP_MULTIPLY)) {
        Exprs statements = {0};
        Expr *first = build_temporary(checker()->at.function, left, &statements);
        return build_sequence(statements, apply_to_times(op, right, first, span));
    } else if (a == duration && b == duration && (op == AST_OP_DIVIDE || op == AST_OP_REMAINDER)) {
        Expr *count = build_binary(OPERATORS[op], build_convert(left, whole), build_convert(right, whole), span);
        return op == AST_OP_DIVIDE ? count : build_convert(count, duration);
    }
    if (!result) return report_operands(op, left, right, span);
    Expr *expr = build_binary(OPERATORS[op], left, right, span);
    expr->type = result;
    return expr;
}

// With a string or a float on one side, the result has that type whatever `any` holds.
static Expr *apply_to_dynamic(AstOperator op, Expr *left, Expr *right, Span span) {
    Type *known = is_dynamic(left->type) ? right->type : left->type;
    Type *other = known == left->type ? right->type : left->type;
    if (other->kind != TYPE_INVALID && (known->kind == TYPE_FLOAT || (known->kind == TYPE_STRING && op == AST_OP_ADD)))
        return build_binary(OPERATORS[op], build_convert(left, known), build_convert(right, known), span);
    Type *type = dynamic_operands(left->type, right->type);
    if (type->kind == TYPE_UNKNOWN && known->kind == TYPE_LIST && op == AST_OP_ADD) type = type_list(type);
    return build_binary(OPERATORS[op], build_convert(left, type), build_convert(right, type), span);
}

static bool is_text(const Expr *value) { return is_kind(value, TYPE_STRING) || is_kind(value, TYPE_ERROR); }
static bool is_temporal(const Expr *value) { return is_kind(value, TYPE_TIME) || is_kind(value, TYPE_DURATION); }

static Expr *apply_arithmetic(AstOperator op, Expr *left, Expr *right, Type *hint, Span span) {
    left = as_value(left);
    right = as_value(right);
    bool are_numbers = type_is_number(left->type) && type_is_number(right->type);
    bool has_dynamic = is_dynamic(left->type) || is_dynamic(right->type);
    if (op == AST_OP_POWER)
        return are_numbers || has_dynamic ? CALL_PRELUDE("pow", span, left, right)
                                          : report_operands(op, left, right, span);
    if (are_numbers) return build_as(op, left, right, operand_type(left->type, right->type), span);
    if (has_dynamic) return apply_to_dynamic(op, left, right, span);
    if (op == AST_OP_ADD && is_text(left) && is_text(right)) {
        Type *text = type_basic(TYPE_STRING);
        return build_binary(OPERATOR_ADD, coerce(left, text), coerce(right, text), span);
    }
    if (op == AST_OP_ADD && is_kind(left, TYPE_LIST) && is_kind(right, TYPE_LIST))
        return join_lists(left, right, hint, span);
    if (is_temporal(left) || is_temporal(right)) return apply_to_times(op, left, right, span);
    return report_operands(op, left, right, span);
}

// The type in which `item in collection` searches. With an `any` item that is `any`, since `x in [1, 2]` is false for a
// string, and no error.
static Type *searched_type(Type *collection, Type *item) {
    Type *held = collection->kind == TYPE_LIST ? collection->element : collection->key;
    if (item->kind == TYPE_ANY || item->kind == TYPE_PARAMETER || held->kind == TYPE_PARAMETER) {
        if (item != held) return type_basic(TYPE_ANY);
    }
    if (fits(item, held) && !is_none_type(item)) return collection;
    if (!operand_type(held, item)) return NULL;
    return type_basic(TYPE_ANY);
}

Expr *build_contains(Expr *collection, Expr *item, Span span) {
    collection = bytes_as_ints(as_collection(collection));
    Type *type = collection->type, *any = type_basic(TYPE_ANY);
    if (type->kind == TYPE_STRING) {
        item = coerce(item, type);
    } else if (type->kind == TYPE_LIST || type_is_table(type)) {
        Type *held = type->kind == TYPE_LIST ? type->element : type->key;
        Type *wanted = stored_type(item, held);
        propose_type(collection, type->kind == TYPE_LIST  ? type_list(wanted)
                                 : type->kind == TYPE_SET ? type_set(wanted)
                                                          : type_map(wanted, type->element));
        if (searched_type(type, item->type) == any) collection = to_any(collection);
        item = coerce(item, is_kind(collection, TYPE_ANY) ? any : held);
    } else if (is_dynamic(type)) {
        collection = to_any(collection);
        item = to_any(item);
    } else {
        return report_not_collection(collection, "search in");
    }
    return build_intrinsic(INTRINSIC_CONTAINS, type_basic(TYPE_BOOL), VEC_OF(Exprs, collection, item), span);
}

// The collection is the first operand in the tree, but the item was written first.
static Expr *apply_in(Expr *item, Expr *collection, Span span) {
    Exprs statements = {0};
    if (!expr_is_constant(item) && !(is_pure_place(item) && is_pure_place(collection)))
        item = build_temporary(checker()->at.function, item, &statements);
    return build_sequence(statements, build_contains(collection, item, span));
}

Expr *apply_operator(AstOperator op, Expr *left, Expr *right, Span span) {
    if (op == AST_OP_IN) return apply_in(left, right, span);
    return ast_operator_compares(op) ? apply_comparison(op, left, right, span)
                                     : apply_arithmetic(op, left, right, left->type, span);
}

Expr *build_coalesce(Expr *value, Expr *fallback, Span span) {
    value = without_bytes(value);
    if (is_dynamic(value->type) || is_none_type(value->type)) {
        Type *type = is_kind(value, TYPE_ANY) ? value->type : join_types(type_basic(TYPE_UNKNOWN), fallback->type);
        if (type->kind == TYPE_NEVER) type = type_basic(TYPE_UNKNOWN);
        return BUILD(EXPR_COALESCE, type, span, to_any(value), coerce(fallback, type));
    }
    if (!is_kind(value, TYPE_OPTIONAL)) {
        Diag *report = diag(DIAG_NEVER_NONE, value->span, "the left side of `??` is `%s`, which is never `none`",
                            type_text(value->type));
        diag_help(report, "remove the `??` and its right side");
        diag_fix(report, span, "%s", span_text(value->span));
        return value;
    }
    Type *type = common_type(value->type->element, fallback->type);
    if (!type) type = value->type->element;
    propose_type(value, type_optional(type));
    return BUILD(EXPR_COALESCE, type, span, value, coerce(fallback, type));
}

Expr *check_right_operand(const AstExpr *ast, const Expr *left) {
    return check_expr(
        ast, is_dynamic(left->type) || type_is_bytes(left->type) || is_kind(left, TYPE_UNIT) ? NULL : left->type);
}

Expr *check_binary(const AstExpr *ast, Type *hint) {
    AstOperator op = ast->binary.op;
    if (ast_operator_combines_rows(op)) return check_set_operator(ast, hint);
    if (op == AST_OP_AND || op == AST_OP_OR) return check_logic(ast);
    bool passes_hint = op == AST_OP_ADD && hint && hint->kind == TYPE_LIST;
    Expr *left = check_expr(ast->binary.left, passes_hint ? hint : NULL);
    if (op == AST_OP_IN) return apply_in(left, check_expr(ast->binary.right, NULL), ast->span);
    if (op == AST_OP_COALESCE) {
        left = unnarrowed(left);
        Type *present = is_kind(left, TYPE_OPTIONAL) ? left->type->element : NULL;
        return build_coalesce(left, check_expr(ast->binary.right, present), ast->span);
    }
    Expr *right = check_right_operand(ast->binary.right, left);
    return ast_operator_compares(op) ? apply_comparison(op, left, right, ast->span)
                                     : apply_arithmetic(op, left, right, hint, ast->span);
}

Expr *check_negation(const AstExpr *ast, Type *hint) {
    Expr *value = as_value(check_expr(ast->unary.operand, hint && type_is_number(hint) ? hint : NULL));
    if (is_dynamic(value->type)) value = build_convert(value, dynamic_result(value->type));
    if (type_is_number(value->type) || is_kind(value, TYPE_DURATION) || is_dynamic(value->type))
        return BUILD(EXPR_NEGATE, value->type, ast->span, value);
    if (!report_partial_call(value)) {
        Diag *report = diag(DIAG_BAD_OPERANDS, ast->span, "`-` cannot be applied to `%s`", type_text(value->type));
        if (is_kind(value, TYPE_BOOL)) diag_help(report, "the opposite of a `bool` is `!…`");
    }
    return build_invalid(ast->span);
}
