// A value can be changed in place only after its last read. So a change that has no effect is moved down, past the
// statements that still read the old value:
//
//     total(append(xs, 1), sum + xs[0])    // xs[0] is read first, and the append then needs no copy
#include "ir/alias.h"
#include "own/owning.h"

enum { FARTHEST_DELAY = 24 }; // statements

// The statements from `first` to before `end`, which make `result` out of `source`.
typedef struct {
    int first, end;
    const Value *source;
    Local *result;
    bool is_pinned; // it may fail or have an effect, and so keeps its place among all that could show that
} Change;

// Whether it does nothing but change the local, and compute what that takes.
static bool changes_only(const Instr *instr, const Local *local, bool is_nested) {
    bool changes_it = false;
    FOR_EACH (operand, instr->operands) {
        if (is_written(operand) && path_local(operand.value) != local) return false;
        changes_it |= is_written(operand);
    }
    if (instr_can_fail(instr) || instr->effects || is_jump(instr) || (instr->result && instr->result->definitions != 1))
        return false;
    if (instr->kind != INSTR_FOR)
        return is_nested ? changes_it || instr->kind == INSTR_SET : changes_it && !instr->result;
    FOR_EACH (inner, instr->body) {
        if (!changes_only(inner, local, true)) return false;
    }
    return true;
}

static const Value *changed_argument(const Instr *instr) {
    const Value *parts = instr->kind == INSTR_RUNTIME && instr->is_pure ? operand_value(instr, 0) : NULL;
    if (parts) return path_root(first_operand(parts)) ? first_operand(parts) : NULL;
    FOR_EACH (operand, instr->operands) {
        if (operand.use == USE_CONSUME && path_root(operand.value) && operand_want(instr, operand_index) == WANT_CHANGE)
            return operand.value;
    }
    return NULL;
}

// Its source is null when no change starts there.
static Change change_at(Block block, int first) {
    const Instr *start = block.items[first];
    if (!start->result || start->result->definitions != 1 || (start->kind != INSTR_SET && !is_call(start)))
        return (Change){0};
    Change change = {first, first + 1, changed_argument(start), start->result,
                     instr_can_fail(start) || (is_call(start) && !start->is_pure)};
    for (int at = change.end; change.source && at < block.count && at - first < FARTHEST_DELAY; at++) {
        const Instr *next = block.items[at];
        bool defines_once = (next->kind == INSTR_SET || next->kind == INSTR_VIEW) && next->result->definitions == 1;
        if (defines_once && operand_value(next, 0) == change.result->value && !change.result->variable)
            change.result = next->result;
        else if (defines_once && !is_counted(next->result->type) && !value_reads(operand_value(next, 0), change.source))
            continue; // perhaps for a loop that follows
        else if (!changes_only(next, change.result, false))
            break;
        change.end = at + 1;
    }
    return change;
}

static bool reads_anywhere(const Instr *instr, const Value *path) {
    FOR_EACH (operand, instr->operands) {
        if (value_reads(operand.value, path)) return true;
    }
    FOR_EACH (inner, instr->body)
        if (reads_anywhere(inner, path)) return true;
    FOR_EACH (inner, instr->otherwise)
        if (reads_anywhere(inner, path)) return true;
    return false;
}

static bool are_independent(const Instr *own, const Instr *other) {
    if (own->result && reads_anywhere(other, own->result->value)) return false;
    FOR_EACH (operand, own->operands)
        if (instr_disturbs(other, operand.value)) return false;
    FOR_EACH (operand, other->operands)
        if (instr_disturbs(own, operand.value)) return false;
    FOR_EACH (inner, own->body)
        if (!are_independent(inner, other)) return false;
    return true;
}

static bool counts_owners(const Value *value) {
    FOR_EACH (operand, value->operands)
        if (operand->mentions && counts_owners(operand)) return true;
    return value->kind == VALUE_IS_UNIQUE;
}

// A change may start as a second owner, so whether a value has only one must not be asked before it.
static bool asks_for_owners(const Instr *instr) {
    FOR_EACH (operand, instr->operands)
        if (counts_owners(operand.value)) return true;
    return false;
}

static bool may_pass(Block block, Change change, const Instr *instr) {
    bool is_silent = instr->kind == INSTR_SET && instr->result->definitions == 1;
    if ((change.is_pinned && !is_silent) || asks_for_owners(instr)) return false;
    for (int i = change.first; i < change.end; i++) {
        if (!are_independent(block.items[i], instr)) return false;
    }
    FOR_EACH (inner, instr->body)
        if (!may_pass(block, change, inner)) return false;
    FOR_EACH (inner, instr->otherwise)
        if (!may_pass(block, change, inner)) return false;
    return true;
}

typedef struct {
    Block block;
    Change change;
} Reading;

static bool is_disturbed(const Reading *reading, const Value *value) {
    for (int i = reading->change.first; i < reading->change.end; i++) {
        if (instr_disturbs(reading->block.items[i], value)) return true;
    }
    return false;
}

// Copies out the parts of a value that read the source without being it.
static Value *read_early(void *context, Value *value) {
    const Change *change = &((Reading *)context)->change;
    if (!value_reads(value, change->source)) return value;
    bool is_part =
        !is_counted(value->type) || (path_root(value) && path_relation(value, change->source) == PATH_INSIDE);
    if (is_part && value->kind != VALUE_ARRAY && !is_check(value) && !is_disturbed(context, value))
        return ir_copy(value);
    return path_root(value) || is_logic(value->kind) ? value : value_map_with(value, read_early, context);
}

// A change of the result, as in `(s union a) except b`, moves with the first one. What lies between goes before both.
static Change joined_with_next(Block block, Change change) {
    int stop = change.end;
    while (stop < block.count && stop - change.end < FARTHEST_DELAY && may_pass(block, change, block.items[stop]))
        stop++;
    Change next = stop < block.count ? change_at(block, stop) : (Change){0};
    if (next.source != change.result->value || change.result->variable) return change;
    for (; change.end < stop; change.first++, change.end++) {
        Instr *passed = block.items[change.end];
        for (int i = change.end; i > change.first; i--) block.items[i] = block.items[i - 1];
        VEC_PUSH(*builder()->block, block.items[change.first] = passed);
    }
    return joined_with_next(
        block, (Change){change.first, next.end, change.source, next.result, change.is_pinned || next.is_pinned});
}

// Gives the position after the last statement that it has placed.
static int delay(Block old, Change change) {
    int last_read = change.end - 1, stop = change.end;
    for (; stop < old.count && stop - change.end < FARTHEST_DELAY && may_pass(old, change, old.items[stop]); stop++) {
        if (reads_anywhere(old.items[stop], change.source)) last_read = stop;
    }
    Instr *user = stop < old.count && stop - change.end < FARTHEST_DELAY ? old.items[stop] : NULL;
    bool user_reads = false;
    for (int i = 0; user && !is_loop(user) && !asks_for_owners(user) && i < user->operands.count; i++)
        user_reads |= !is_written(user->operands.items[i]) && value_reads(operand_value(user, i), change.source);
    if (user_reads) last_read = stop - 1;
    for (int i = change.end; i <= last_read; i++) VEC_PUSH(*builder()->block, old.items[i]);
    for (int i = 0; user_reads && i < user->operands.count; i++) {
        builder()->span = user->span;
        if (!is_written(user->operands.items[i]))
            user->operands.items[i].value = read_early(&(Reading){old, change}, operand_value(user, i));
    }
    for (int i = change.first; i < change.end; i++) VEC_PUSH(*builder()->block, old.items[i]);
    return last_read + 1;
}

static void delay_within(Block *block) {
    Block old = *block;
    FOR_EACH (instr, old) {
        delay_within(&instr->body);
        delay_within(&instr->otherwise);
    }
    *block = (Block){0};
    for (int i = 0; i < old.count;) {
        Change change = change_at(old, i);
        if (change.source) {
            WITHIN(block) i = delay(old, joined_with_next(old, change));
        } else {
            VEC_PUSH(*block, old.items[i++]);
        }
    }
}

void delay_changes(IrFunction *function) { delay_within(&function->body); }
