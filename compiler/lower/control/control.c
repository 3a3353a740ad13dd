#include "lower/control/control.h"

#include "lower/expr.h"
#include "lower/functions/variable.h"
#include "lower/operands.h"
#include "lower/runtime_call.h"
#include "lower/values/collection.h"
#include "lower/values/convert.h"
#include "typed/traits.h"

static Value *lower_test(const Expr *test) { return convert(lower_value(test), type_basic(TYPE_BOOL)); }

// The body runs under nested tests, so that what each test has found is known inside.
static void lower_conjuncts(Exprs tests, int from, const Expr *body, Sink sink, Instr *done) {
    if (from == tests.count) {
        lower_into(body, sink);
        ir_break(done);
        return;
    }
    Instr *choice = ir_if(lower_test(tests.items[from]));
    WITHIN(&choice->body) lower_conjuncts(tests, from + 1, body, sink, done);
}

static void add_conjuncts(Exprs *tests, const Expr *test, int depth) {
    enum { MOST_NESTED_TESTS = 4 };
    if (test->kind == EXPR_AND && depth < MOST_NESTED_TESTS) {
        add_conjuncts(tests, test->operands.items[0], depth + 1);
        VEC_PUSH(*tests, test->operands.items[1]);
    } else {
        VEC_PUSH(*tests, (Expr *)test);
    }
}

static void lower_when(const Expr *test, const Expr *body, Sink sink, Instr *done) {
    Exprs tests = {0};
    add_conjuncts(&tests, test, 0);
    lower_conjuncts(tests, 0, body, sink, done);
}

void lower_if(const Expr *expr, Sink sink) {
    Exprs parts = expr->operands;
    Instr *done = ir_new_block();
    WITHIN(&done->body) {
        for (int i = 0; i + 1 < parts.count; i += 2) lower_when(parts.items[i], parts.items[i + 1], sink, done);
        if (parts.count % 2) lower_into(VEC_LAST(parts), sink);
    }
    ir_finish_block(done);
}

// `&&` and `||` stay expressions unless the right side needs statements, which must run only when it is evaluated. Then
// one flag serves the whole condition.
static Value *lower_condition(const Expr *expr, Local **flag) {
    if (expr->kind != EXPR_AND && expr->kind != EXPR_OR) return lower_test(expr);
    Value *left = lower_condition(expr->operands.items[0], flag);
    Value *right = NULL;
    Block preparation = {0};
    WITHIN(&preparation) right = lower_condition(expr->operands.items[1], flag);
    if (!preparation.count) return value_test(expr->kind == EXPR_AND ? VALUE_AND : VALUE_OR, left, right);
    if (!*flag) *flag = ir_temporary(type_basic(TYPE_BOOL));
    Value *result = (*flag)->value;
    if (left != result) ir_set(*flag, left);
    WITHIN(&ir_if(expr->kind == EXPR_AND ? result : value_not(result))->body) {
        ir_splice(preparation);
        if (right != result) ir_set(*flag, right);
    }
    return result;
}

Value *lower_logic(const Expr *expr) { return lower_condition(expr, &(Local *){NULL}); }

static void enter(Enclosure enclosure) {
    enclosure.outer = lowering()->frame.enclosure;
    lowering()->frame.enclosure = arena_copy(&enclosure, sizeof enclosure);
}

static void exit_enclosure(void) { lowering()->frame.enclosure = lowering()->frame.enclosure->outer; }

static void lower_turn(const Expr *loop, Instr *exit) {
    Instr *turn = ir_new_block();
    enter((Enclosure){.loop = loop, .exit = exit, .turn = turn});
    WITHIN(&turn->body) lower_into(VEC_LAST(loop->operands), DISCARD);
    exit_enclosure();
    ir_finish_block(turn);
}

static void break_if(Value *test, Instr *exit) {
    if (is_integer(test, false)) return;
    WITHIN(&ir_if(test)->body) ir_break(exit);
}

static void lower_while(const Expr *loop, Instr *exit) {
    Exprs tests = {0};
    add_conjuncts(&tests, loop->operands.items[0], 0);
    WITHIN(&ir_loop()->body) {
        FOR_EACH (test, tests) break_if(value_not(lower_test(test)), exit);
        lower_turn(loop, exit);
    }
}

static void lower_range_loop(const Expr *loop, Instr *exit) {
    Values bounds = lower_operands((Exprs){loop->operands.items, 2, 2});
    Local *counter = ir_local(LOCAL_PLAIN, loop->variable->name, type_basic(TYPE_INT));
    Value *end = bounds.items[1];
    if (loop->is_inclusive) end = VALUE(VALUE_ADD, end->type, end, value_int(1));
    Instr *counted = ir_for(counter, bounds.items[0], end);
    counted->end_may_wrap = loop->is_inclusive && (end->kind != VALUE_INT || end->integer == INT64_MIN);
    WITHIN(&counted->body) {
        declare_local(loop->variable, counter->value);
        lower_turn(loop, exit);
    }
}

static void lower_string_loop(const Expr *loop, Value *string, Instr *exit) {
    Value *size = ir_copy(value_byte_count(string));
    Value *offset = owned_copy(value_int(0));
    WITHIN(&ir_loop()->body) {
        break_if(value_test(VALUE_GREATER_EQUAL, offset, size), exit);
        Value *character = ir_copy(VALUE(VALUE_CHARACTER_AT_BYTE, string->type, string, offset));
        ir_set(offset->local, VALUE(VALUE_ADD, offset->type, offset, value_byte_count(character)));
        declare_local(loop->variable, character);
        lower_turn(loop, exit);
    }
}

static Value *walked_value(Value *source) {
    if (type_is_table(source->type)) return table_list("mochi_map_keys", source, source->type->key);
    if (source->type->kind != TYPE_ANY) return ir_atom(snapshot(source));
    return call_failing("mochi_any_items", type_list(source->type), OPERANDS(READ(source)));
}

// `inner` are the loops around the expression that lie inside the one in question.
static bool may_leave(const Expr *expr, Exprs *inner) {
    bool leaves = expr->kind == EXPR_RETURN || expr->kind == EXPR_BREAK;
    FOR_EACH (loop, *inner) leaves &= expr->kind != EXPR_BREAK || expr->loop != loop;
    if (expr_is_loop(expr)) VEC_PUSH(*inner, (Expr *)expr);
    FOR_EACH (operand, expr->operands) leaves = leaves || may_leave(operand, inner);
    inner->count -= expr_is_loop(expr);
    return leaves;
}

// A loop that may stop at its first key gets the others only on its second turn.
static void lower_early_table_loop(const Expr *loop, const Expr *table, bool as_rows, Instr *exit) {
    Value *source = owned_copy(lower_value(table));
    Value *count = ir_copy(value_length(source)), *keys = owned_copy(table_keys(source, as_rows, true));
    Local *index = ir_temporary(type_basic(TYPE_INT));
    WITHIN(&ir_for(index, value_int(0), count)->body) {
        WITHIN(&ir_if(value_test(VALUE_EQUAL, index->value, value_int(1)))->body) {
            ir_set(keys->local, table_keys(source, as_rows, false));
            ir_set(source->local, value_empty(source->type));
        }
        declare_local(loop->variable, value_element(keys, index->value));
        lower_turn(loop, exit);
    }
}

static void lower_each_loop(const Expr *loop, Instr *exit) {
    const Expr *walked = loop->operands.items[0], *table = type_is_table(walked->type) ? walked : listed_table(walked);
    if (table && may_leave(loop->operands.items[1], &(Exprs){0})) {
        lower_early_table_loop(loop, table, is_intrinsic(walked, INTRINSIC_ROWS), exit);
        return;
    }
    Value *source = walked_value(lower_value(loop->operands.items[0]));
    if (source->type->kind == TYPE_STRING) {
        lower_string_loop(loop, source, exit);
        return;
    }
    Local *index = ir_temporary(type_basic(TYPE_INT));
    WITHIN(&ir_for(index, value_int(0), value_length(source))->body) {
        declare_local(loop->variable, value_element(source, index->value));
        // A record is better read where it lies than copied, and counted, on every turn.
        Value *home = variable_home(loop->variable);
        if (is_plain_local(home) && home->type->kind == TYPE_RECORD) home->local->is_snapshot = true;
        lower_turn(loop, exit);
    }
}

void lower_loop(const Expr *expr) {
    Instr *exit = ir_new_block();
    WITHIN(&exit->body) {
        if (expr->kind == EXPR_WHILE)
            lower_while(expr, exit);
        else if (expr->kind == EXPR_FOR_RANGE)
            lower_range_loop(expr, exit);
        else
            lower_each_loop(expr, exit);
    }
    ir_finish_block(exit);
}

// Runs what leaving each enclosure takes, out to that of the loop, or to the function's end if it is null.
static const Enclosure *leave_up_to(const Expr *loop) {
    const Enclosure *enclosure = lowering()->frame.enclosure;
    for (; enclosure && !(loop && enclosure->loop == loop); enclosure = enclosure->outer) {
        if (enclosure->leave) enclosure->leave(enclosure->context);
    }
    return enclosure;
}

void lower_jump(const Expr *expr) {
    const Enclosure *loop = leave_up_to(expr->loop);
    ir_break(expr->kind == EXPR_BREAK ? loop->exit : loop->turn);
}

void lower_return(Value *value) {
    for (const Enclosure *enclosure = lowering()->frame.enclosure; enclosure; enclosure = enclosure->outer) {
        if (enclosure->leave) value = snapshot(value);
    }
    leave_up_to(NULL);
    ir_add(INSTR_RETURN, NULL, returns_value(builder()->function->result) ? OPERANDS(CONSUME(value)) : (Operands){0});
}

static void leave_try(void *saved) { call_runtime("mochi_try_end", type_basic(TYPE_UNIT), OPERANDS(READ(saved))); }

static void lower_enclosed(const Expr *body, Value *saved) {
    enter((Enclosure){.leave = leave_try, .context = saved});
    lower_into(body, DISCARD);
    exit_enclosure();
    leave_try(saved);
}

void lower_try(const Expr *expr) {
    Value *saved = call_runtime("mochi_try_begin", type_basic(TYPE_INT), (Operands){0});
    Instr *instr = ir_add(INSTR_TRY, NULL, (Operands){0});
    instr->catches = true;
    WITHIN(&instr->body) lower_enclosed(expr->operands.items[0], saved);
    WITHIN(&instr->otherwise) {
        Value *error = call_runtime("mochi_catch_begin", type_basic(TYPE_ERROR), OPERANDS(READ(saved)));
        if (expr->variable) declare_local(expr->variable, error);
        lower_enclosed(expr->operands.items[1], saved);
    }
}

Protection begin_protection(void) {
    Instr *instr = ir_add(INSTR_TRY, NULL, (Operands){0});
    return (Protection){instr, ir_enter(&instr->body)};
}

void end_protection(Protection protection, void (*tidy)(void *context), void *context) {
    builder()->block = &protection.instr->otherwise;
    tidy(context);
    ir_add(INSTR_RAISE, NULL, (Operands){0})->can_fail = true;
    builder()->block = protection.outer;
}
