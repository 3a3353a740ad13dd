#include "lower/expr.h"

#include "lower/control/control.h"
#include "lower/control/match.h"
#include "lower/functions/call.h"
#include "lower/functions/closure.h"
#include "lower/functions/variable.h"
#include "lower/operands.h"
#include "lower/places/assign.h"
#include "lower/places/place.h"
#include "lower/places/update.h"
#include "lower/runtime_call.h"
#include "lower/values/collection.h"
#include "lower/values/convert.h"
#include "lower/values/intrinsic.h"
#include "lower/values/operator.h"
#include "lower/values/optional.h"
#include "lower/values/zero.h"
#include "support/diag.h"
#include "typed/traits.h"

// A heavier value goes into a temporary, which keeps every pass's walks short and the C shallow.
enum { MOST_VALUE_WEIGHT = 40, MOST_MADE_ELEMENTS = 16 };

// Elements that take statements to make are stored a few at a time, or all would be alive at once, which a C compiler
// takes quadratic time over.
static Value *lower_long_list(const Expr *expr) {
    Value *list = NULL;
    for (int done = 0; done < expr->operands.count;) {
        Values part = {0};
        for (int made_here = 0; done < expr->operands.count && made_here < MOST_MADE_ELEMENTS; done++) {
            Value *element = lower_value(expr->operands.items[done]);
            VEC_PUSH(part, snapshot(element));
            made_here += !element->is_constant;
        }
        builder()->span = expr->span;
        Value *piece = made(value_make((Value){.kind = VALUE_LIST, .type = expr->type, .operands = part}));
        if (!list && done == expr->operands.count) return piece;
        if (list)
            update_list("mochi_list_extend", list, OPERANDS(READ(piece)));
        else
            list = owned_copy(piece);
    }
    return list;
}

static Value *lower_aggregate(const Expr *expr) {
    if (expr->kind == EXPR_LIST && expr->operands.count > MOST_MADE_ELEMENTS) return lower_long_list(expr);
    Values parts = lower_operands(expr->operands);
    if (expr->kind == EXPR_TABLE) return table_of(expr->type, parts);
    if (expr->kind == EXPR_VARIANT) return made_variant(value_variant(expr->type, expr->index, parts));
    if (expr->kind == EXPR_LIST && !parts.count) return value_empty(expr->type);
    ValueKind kind = expr->kind == EXPR_LIST ? VALUE_LIST : VALUE_RECORD;
    return made(value_make((Value){.kind = kind, .type = expr->type, .operands = parts}));
}

static Value *lower_variant_test(const Expr *expr) {
    const Expr *subject = expr->operands.items[0];
    if (subject->type->kind != TYPE_OPTIONAL) return value_is_variant(lower_value(subject), expr->index);
    Value *is_present = lower_maybe(subject).is_present;
    return expr->index == VARIANT_SOME ? is_present : value_not(is_present);
}

static Value *lower_through_temporary(const Expr *expr) {
    if (!returns_value(expr->type)) {
        lower_into(expr, DISCARD);
        return value_integer(expr->type, 0);
    }
    if (expr->kind == EXPR_BLOCK) {
        for (int i = 0; i < expr->operands.count - 1; i++) lower_into(expr->operands.items[i], DISCARD);
        return convert(lower_value(VEC_LAST(expr->operands)), expr->type);
    }
    Local *result = ir_temporary(expr->type);
    lower_into(expr, (Sink){.local = result});
    return result->value;
}

static Value *lower_by_kind(const Expr *expr) {
    switch (expr->kind) {
    case EXPR_INT:
    case EXPR_BOOL: return value_integer(expr->type, expr->integer);
    case EXPR_FLOAT: return value_float(expr->number);
    case EXPR_STRING: return value_string(expr->text);
    case EXPR_ZERO: return zero_value(expr->type);
    case EXPR_VARIABLE: return variable_home(expr->variable);
    case EXPR_LIST:
    case EXPR_TABLE:
    case EXPR_RECORD:
    case EXPR_VARIANT: return lower_aggregate(expr);
    case EXPR_FUNCTION: return lower_closure(expr);
    case EXPR_FIELD:
    case EXPR_VARIANT_FIELD:
    case EXPR_UNWRAP:
    case EXPR_INDEX:
    case EXPR_CONVERT: return read_place(lower_place(expr, false));
    case EXPR_HELD: return lower_value(expr->operands.items[1]);
    case EXPR_IS_VARIANT: return lower_variant_test(expr);
    case EXPR_LOOKUP: return lower_lookup(expr);
    case EXPR_SLICE: return lower_update(expr);
    case EXPR_NEGATE: return lower_negation(expr);
    case EXPR_NOT: return value_not(lower_value(expr->operands.items[0]));
    case EXPR_BINARY: return lower_binary(expr);
    case EXPR_AND:
    case EXPR_OR: return lower_logic(expr);
    case EXPR_COALESCE: return lower_coalesce(expr);
    case EXPR_CALL: return lower_call(expr);
    case EXPR_CALL_VALUE: return lower_value_call(expr);
    case EXPR_INTRINSIC: return lower_intrinsic(expr);
    case EXPR_TASK:
    case EXPR_QUERY: internal_error("a query reached lowering");
    case EXPR_BLOCK:
    case EXPR_LET:
    case EXPR_ASSIGN:
    case EXPR_IF:
    case EXPR_MATCH:
    case EXPR_WHILE:
    case EXPR_FOR_RANGE:
    case EXPR_FOR_EACH:
    case EXPR_BREAK:
    case EXPR_CONTINUE:
    case EXPR_RETURN:
    case EXPR_TRY: break;
    }
    return lower_through_temporary(expr);
}

// The operands that run before the node itself does anything.
static int strict_operands(const Expr *expr) {
    switch (expr->kind) {
    case EXPR_BLOCK:
    case EXPR_TRY:
    case EXPR_WHILE:
    case EXPR_RETURN: return 0;
    case EXPR_AND:
    case EXPR_OR:
    case EXPR_COALESCE:
    case EXPR_IF:
    case EXPR_MATCH:
    case EXPR_FOR_EACH: return 1;
    case EXPR_FOR_RANGE: return 2;
    default: return expr->operands.count;
    }
}

// When an operand never finishes, as in `f(a, panic("no"))`, only the operands up to it are lowered. So the code for
// each kind of node may assume that its operands have values.
static bool lower_if_cut_short(const Expr *expr) {
    for (int i = 0, count = strict_operands(expr); i < count; i++) {
        if (expr->operands.items[i]->type->kind != TYPE_NEVER) continue;
        for (int j = 0; j <= i; j++) lower_into(expr->operands.items[j], DISCARD);
        return true;
    }
    return false;
}

Value *lower_value(const Expr *expr) {
    if (ir_is_dead() || lower_if_cut_short(expr)) return value_hole(expr->type);
    builder()->span = expr->span;
    Value *value = lower_by_kind(expr);
    if (expr->type->kind == TYPE_NEVER) ir_add(INSTR_UNREACHABLE, NULL, (Operands){0});
    if (ir_is_dead()) return value_hole(expr->type);
    return value->weight > MOST_VALUE_WEIGHT ? ir_copy(value) : value;
}

void deliver(Value *value, Sink sink) {
    if (ir_is_dead()) return;
    if (sink.local) ir_set(sink.local, value);
    if (sink.returns) lower_return(value);
}

// Whether it lowers to statements, which hand any value that it has to a sink.
static bool is_statement(const Expr *expr) {
    switch (expr->kind) {
    case EXPR_BLOCK:
    case EXPR_LET:
    case EXPR_ASSIGN:
    case EXPR_IF:
    case EXPR_MATCH:
    case EXPR_TRY: return true;
    default: return expr_is_loop(expr) || expr_is_jump(expr);
    }
}

static void lower_statement(const Expr *expr, Sink sink) {
    switch (expr->kind) {
    case EXPR_BLOCK:
        FOR_EACH (statement, expr->operands)
            lower_into(statement, statement_index == expr->operands.count - 1 ? sink : DISCARD);
        break;
    case EXPR_LET: lower_let(expr); break;
    case EXPR_ASSIGN: lower_assignment(expr); break;
    case EXPR_IF: lower_if(expr, sink); break;
    case EXPR_MATCH: lower_match(expr, sink); break;
    case EXPR_BREAK:
    case EXPR_CONTINUE: lower_jump(expr); break;
    case EXPR_RETURN: lower_into(expr->operands.items[0], (Sink){.returns = true}); break;
    case EXPR_TRY: lower_try(expr); break;
    case EXPR_WHILE:
    case EXPR_FOR_RANGE:
    case EXPR_FOR_EACH: lower_loop(expr); break;
    default: internal_error("%s is no statement", expr_kind_name(expr->kind));
    }
}

void lower_into(const Expr *expr, Sink sink) {
    if (!is_statement(expr)) {
        deliver(lower_value(expr), sink);
        return;
    }
    if (ir_is_dead() || lower_if_cut_short(expr)) return;
    builder()->span = expr->span;
    lower_statement(expr, returns_value(expr->type) ? sink : DISCARD);
    if (expr->type->kind == TYPE_NEVER) ir_add(INSTR_UNREACHABLE, NULL, (Operands){0});
    if (expr->type->kind == TYPE_UNIT) deliver(value_unit(), sink);
}
