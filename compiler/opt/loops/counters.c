#include "opt/loops/counters.h"

#include "ir/alias.h"
#include "ir/build.h"

// A turn's steps cannot make a counter wrap while it and they stay within these.
static const int64_t FARTHEST_BOUND = INT64_C(1) << 62, LONGEST_STEP = INT64_C(1) << 32;

// What a statement assigns. With overflow checks, a sum passes through a temporary.
static const Value *assigned_value(const Counting *counting, const Instr *instr) {
    if (instr->kind != INSTR_SET) return NULL;
    const Value *value = operand_value(instr, 0);
    if (!is_plain_local(value) || !is_fixed(value->local)) return value;
    FOR_EACH (earlier, counting->statements) {
        if (earlier->kind == INSTR_CHECK && earlier->result == value->local) return operand_value(earlier, 0);
    }
    return NULL;
}

// Whether the loop changes it only by adding, or only by subtracting, what the conditions make a small step.
static bool moves_one_way(const Counting *counting, Value *variable, bool rises, Values *conditions) {
    if (!is_plain_local(variable)) return false;
    FOR_EACH (instr, counting->statements) {
        if (!instr_alters(instr, variable)) continue;
        const Value *next = assigned_value(counting, instr);
        bool is_step = next && (rises ? next->kind == VALUE_ADD || next->kind == VALUE_CHECKED_ADD
                                      : next->kind == VALUE_SUBTRACT || next->kind == VALUE_CHECKED_SUBTRACT);
        if (!is_step || first_operand(next) != variable ||
            !counting->is_invariant(counting->context, second_operand(next)))
            return false;
        VEC_PUSH(*conditions, value_test(VALUE_INSIDE, second_operand(next), value_int(LONGEST_STEP)));
    }
    return true;
}

// From `low + gap <= high`.
static void learn_order(Counting *counting, Value *low, int gap, Value *high) {
    Values conditions = {0};
    bool low_rises = !counting->is_invariant(counting->context, low),
         high_falls = !counting->is_invariant(counting->context, high);
    if (low_rises && !moves_one_way(counting, low, true, &conditions)) return;
    if (high_falls && !moves_one_way(counting, high, false, &conditions)) return;
    if (low_rises && high->kind != VALUE_LENGTH)
        VEC_PUSH(conditions, value_test(VALUE_LESS, high, value_int(FARTHEST_BOUND)));
    if (high_falls) VEC_PUSH(conditions, value_test(VALUE_GREATER, low, value_int(-FARTHEST_BOUND)));
    VEC_PUSH(conditions, value_test(gap ? VALUE_LESS : VALUE_LESS_EQUAL, low, high));
    Value *above_low = VALUE(VALUE_ADD, low->type, low, value_int(gap));
    Value *below_high = VALUE(VALUE_SUBTRACT, high->type, high, value_int(gap));
    if (low_rises) VEC_PUSH(counting->counters, (Counter){low->local, low, below_high, conditions});
    if (high_falls) VEC_PUSH(counting->counters, (Counter){high->local, above_low, high, conditions});
}

void learn_counters(Counting *counting, const Instr *instr) {
    if (instr->kind != INSTR_IF || instr->body.count != 1 || instr->otherwise.count || !block_diverges(instr->body))
        return;
    const Value *test = operand_value(instr, 0);
    bool stays_if_true = test->kind == VALUE_NOT;
    if (stays_if_true) test = first_operand(test);
    if (!is_ordering(test->kind) || first_operand(test)->type->kind != TYPE_INT) return;
    bool ascends = (test->kind == VALUE_LESS || test->kind == VALUE_LESS_EQUAL) == stays_if_true;
    bool is_strict = (test->kind == VALUE_LESS || test->kind == VALUE_GREATER) == stays_if_true;
    learn_order(counting, test->operands.items[!ascends], is_strict, test->operands.items[ascends]);
}
