// Finds the range of each int local: the join of all that is assigned to it. That spares overflow tests, tests for a
// zero divisor, and signed division.
//
//     seed = seed * 48271 % 2147483647    // from 0 to 2147483646, so the product fits
//     i = i + 1                           // a counter: it stays within 2^60 of where it starts
#include "ir/walk.h"
#include "opt/passes.h"

enum { LONGEST_STEP = 4, ROUNDS_BEFORE_WIDENING = 3, MOST_ROUNDS = 8 };
static const int64_t FARTHEST_COUNT = INT64_C(1) << 60;

static bool is_tracked(const Local *local) {
    return local && local->kind == LOCAL_PLAIN && local->type->kind == TYPE_INT && !local->is_parameter &&
           !local->is_changed && !local->is_view;
}

// What the statement adds to its own result, if that is a short step; else 0. `before` may hold the checked sum.
static int64_t step_of(const Instr *instr, const Instr *before) {
    if (instr->kind != INSTR_SET) return 0;
    const Value *value = operand_value(instr, 0);
    if (before && before->kind == INSTR_CHECK && value == before->result->value && is_fixed(before->result))
        value = operand_value(before, 0);
    bool adds = value->kind == VALUE_ADD || value->kind == VALUE_CHECKED_ADD;
    if (!adds && value->kind != VALUE_SUBTRACT && value->kind != VALUE_CHECKED_SUBTRACT) return 0;
    const Value *step = second_operand(value);
    if (first_operand(value) != instr->result->value || step->kind != VALUE_INT) return 0;
    return step->integer < -LONGEST_STEP || step->integer > LONGEST_STEP ? 0 : adds ? step->integer : -step->integer;
}

Range range_of_definition(const Instr *instr) {
    if (instr->kind == INSTR_SET || instr->kind == INSTR_CHECK) return range_of(operand_value(instr, 0));
    if (instr->kind == INSTR_CALL && instr->function->is_optimised) return instr->function->result_range;
    if (instr->kind != INSTR_FOR || instr->end_may_wrap || instr->result->definitions != 1) return EVERY_INT;
    Range from = range_of(operand_value(instr, 0)), to = range_of(operand_value(instr, 1));
    if (is_empty_range(from) || is_empty_range(to)) return NO_INT;
    return (Range){from.low, to.high > from.low ? to.high - 1 : from.low, from.is_presumed || to.is_presumed};
}

typedef struct {
    Range starts; // of what is assigned, other than steps
    bool rises, falls;
} Assigned;

static Range with_steps(Assigned assigned) {
    Range range = assigned.starts;
    if (is_empty_range(range) || (!assigned.rises && !assigned.falls)) return range;
    if (assigned.rises && __builtin_add_overflow(range.high, FARTHEST_COUNT, &range.high)) return EVERY_INT;
    if (assigned.falls && __builtin_sub_overflow(range.low, FARTHEST_COUNT, &range.low)) return EVERY_INT;
    range.is_presumed = true;
    return range;
}

// Returns whether the range has grown.
static bool assign(const Instr *instr, Assigned *assigned, bool widens) {
    Range old = assigned->starts, range = range_join(old, range_of_definition(instr));
    if (range.low == old.low && range.high == old.high && range.is_presumed == old.is_presumed) return false;
    widens &= instr->result->definitions > 1 && !is_empty_range(old);
    if (widens && range.low < old.low) range.low = INT64_MIN;
    if (widens && range.high > old.high) range.high = INT64_MAX;
    assigned->starts = range;
    instr->result->range = with_steps(*assigned);
    return true;
}

void find_ranges(IrFunction *function) {
    Assigned *assigned = NEW_ARRAY(Assigned, function->locals.count);
    Block all = flatten(function->body), definitions = {0};
    FOR_EACH (instr, all) {
        Local *local = instr->result;
        if (!is_tracked(local)) continue;
        local->has_range = true;
        local->range = assigned[local->id].starts = NO_INT;
        int64_t step = step_of(instr, instr_index ? all.items[instr_index - 1] : NULL);
        assigned[local->id].rises |= step > 0;
        assigned[local->id].falls |= step < 0;
        if (!step) VEC_PUSH(definitions, instr);
    }
    bool has_grown = true;
    for (int round = 1; has_grown && round <= MOST_ROUNDS; round++) {
        has_grown = false;
        FOR_EACH (instr, definitions)
            has_grown |= assign(instr, &assigned[instr->result->id], round >= ROUNDS_BEFORE_WIDENING);
    }
    function->result_range = has_grown ? EVERY_INT : NO_INT;
    FOR_EACH (instr, all) {
        if (has_grown && instr->result) instr->result->has_range = false;
        if (instr->kind == INSTR_RETURN && instr->operands.count)
            function->result_range = range_join(function->result_range, range_of(operand_value(instr, 0)));
    }
}
