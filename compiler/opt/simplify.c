// One forward walk that rebuilds a function's statements, carrying the facts that hold at the point it has reached
// (facts.h). A test teaches its outcome, a check that it passed, a probe its slot, and an unshare that the path has one
// owner. A statement forgets the facts that it may make untrue, and where two ways meet only the facts of both remain.
//
//     if k in m { m[k] = m[k] + 1 }    // one probe of the map serves all three
//
// A call that is inlined is simplified on the spot, with what is known of its arguments.
#include <string.h>

#include "opt/facts.h"
#include "opt/passes.h"

// A snapshot of anything heavier stays, so that substitution cannot build huge values.
enum { MOST_SUBSTITUTED_WEIGHT = 16 };

// Closures that call closures are inlined this deep.
enum { MOST_INLINING_DEPTH = 6 };

// What is known on every way to a point.
typedef struct {
    bool is_reached;
    Facts facts;
} Meeting;

typedef struct {
    Facts facts;
    VEC(Meeting *) block_ends; // by a block's mark
    int loop_depth, inlining_depth;
} Simplifier;

static void arrive(Simplifier *known, Meeting *meeting) {
    if (ir_is_dead()) return;
    if (meeting->is_reached)
        keep_common(&meeting->facts, &known->facts);
    else
        *meeting = (Meeting){true, known->facts};
}

static bool is_worth_remembering(const Value *value) {
    return value->kind == VALUE_FIND || value->kind == VALUE_CHARACTER || is_check(value);
}

static Value *replaced(Value *value) {
    return value->kind == VALUE_LOCAL && value->local->replacement ? value->local->replacement : value;
}

static Value *rewrite(void *context, Value *value) {
    Simplifier *known = context;
    if (!value->mentions) return value;
    value = value->kind == VALUE_LOCAL ? replaced(value) : value_map_with(value, rewrite, known);
    bool is_snapshot = value->kind == VALUE_LOCAL && value->local->is_snapshot;
    bool is_test = value->type->kind == TYPE_BOOL && !path_root(value);
    Value *equal = is_snapshot || is_test || is_worth_remembering(value) ? recall_equal(&known->facts, value) : NULL;
    if (!equal && is_comparison(value->kind)) equal = settled_by_ranges(value);
    return equal ? equal : value;
}

static void rewrite_operands(Simplifier *known, Instr *instr) {
    FOR_EACH (operand, instr->operands) {
        // What a closure binds stays fixed, so that a later call of it can be inlined.
        bool is_closure = operand.value->kind == VALUE_CLOSURE;
        instr->operands.items[operand_index].value =
            is_closure ? value_map(operand.value, replaced) : rewrite(known, operand.value);
    }
}

static void keep(Simplifier *known, Instr *instr) {
    forget_across(&known->facts, instr);
    Local *result = instr->result;
    if (result) result->definition = instr;
    // Inlining has shown more of what it is made of.
    if (result && is_fixed(result) && result->type->kind == TYPE_INT && !result->is_view) {
        result->range = range_of_definition(instr);
        result->has_range = true;
    }
    ir_append(instr);
}

static void simplify_definition(Simplifier *known, Instr *instr) {
    Local *result = instr->result;
    Value *value = operand_value(instr, 0);
    if (value_has(value->kind, TRAIT_OVERFLOW_CHECK) && !may_overflow(value)) {
        value = VALUE(without_overflow_check(value->kind), value->type, first_operand(value), second_operand(value));
        instr->operands.items[0].value = value;
        result->is_snapshot = true;
    }
    if (!is_check(value)) {
        InstrKind kind = value_allocates(value) ? INSTR_MAKE : INSTR_SET;
        *instr = (Instr){.kind = kind, .span = instr->span, .result = result, .operands = instr->operands};
        if (kind == INSTR_SET) instr->operands.count = 1;
        instr->operands.items[0].use = USE_CONSUME;
    }
    if (is_fixed(result) && is_fixed_atom(value)) {
        result->replacement = value;
        return;
    }
    if (value == result->value) return;
    keep(known, instr);
    if (!is_fixed(result) || instr->kind == INSTR_MAKE) return;
    if (is_worth_remembering(value))
        learn(&known->facts, value, result->value);
    else if (result->is_snapshot && value->weight <= MOST_SUBSTITUTED_WEIGHT &&
             (result->reads == 1 || path_root(value)))
        learn(&known->facts, result->value, value);
}

static void simplify_unshare(Simplifier *known, Instr *instr) {
    Value *is_unique = value_is_unique(operand_value(instr, 0));
    if (instr->kind == INSTR_UNSHARE && recall_equal(&known->facts, is_unique)) return;
    keep(known, instr);
    learn(&known->facts, is_unique, value_bool(true));
}

static void simplify_block(Simplifier *known, Block block);

static void simplify_insert(Simplifier *known, Instr *instr) {
    Value *table = operand_value(instr, 0);
    Value *key = operand_value(instr, 1);
    Value *found = operand_value(instr, 2);
    Value *is_found = rewrite(known, value_is_found(found));
    if (is_integer(is_found, true)) {
        Block instead = {0};
        WITHIN(&instead) {
            ir_unshare(table);
            ir_set(instr->result, found);
        }
        simplify_block(known, instead);
        return;
    }
    simplify_unshare(known, instr);
    if (key->mentions & table->mentions || (key->reads_shared && table->reads_shared && !is_atom(key))) return;
    learn(&known->facts, VALUE(VALUE_FIND, found->type, table, key), instr->result->value);
    learn_outcome(&known->facts, value_is_found(instr->result->value), true);
}

static bool is_slice_of_one(const Instr *call) {
    if (strcmp(call->symbol, "mochi_str_slice") != 0 || call->mark) return false;
    const Value *from = operand_value(call, 1), *to = operand_value(call, 2);
    return to->kind == VALUE_ADD && same_value(first_operand(to), from) && is_integer(second_operand(to), 1);
}

// `s[i:i + 1]` is `s[i]` when that exists, and a fast loop can then read it as a byte.
static void simplify_runtime_call(Simplifier *known, Instr *call) {
    if (!is_slice_of_one(call)) {
        keep(known, call);
        return;
    }
    Value *text = operand_value(call, 0), *index = operand_value(call, 1);
    call->mark = true;
    call->result->definitions++;
    Block instead = {0};
    WITHIN(&instead) {
        Instr *choice = ir_if(value_test(VALUE_INSIDE, index, value_length(text)));
        WITHIN(&choice->body) ir_set(call->result, VALUE(VALUE_CHARACTER, text->type, text, index));
        VEC_PUSH(choice->otherwise, call);
    }
    simplify_block(known, instead);
}

static void simplify_call(Simplifier *known, Instr *call) {
    Block body = known->inlining_depth < MOST_INLINING_DEPTH ? inline_call(call, known->loop_depth > 0) : (Block){0};
    if (!body.count) {
        keep(known, call);
        return;
    }
    known->inlining_depth++;
    simplify_block(known, body);
    known->inlining_depth--;
}

// Rebuilds one of a statement's blocks, and notes what is known at its end.
static void simplify_within(Simplifier *known, Block *block, Meeting *after) {
    Block old = *block;
    *block = (Block){0};
    WITHIN(block) {
        simplify_block(known, old);
        if (after) arrive(known, after);
    }
}

static void simplify_if(Simplifier *known, Instr *instr) {
    Value *test = operand_value(instr, 0);
    if (test->kind == VALUE_INT) {
        simplify_block(known, test->integer ? instr->body : instr->otherwise);
        return;
    }
    Meeting after = {0};
    Facts before = known->facts;
    learn_outcome(&known->facts, test, true);
    simplify_within(known, &instr->body, &after);
    known->facts = before;
    learn_outcome(&known->facts, test, false);
    simplify_within(known, &instr->otherwise, &after);
    known->facts = after.facts;
    ir_append(instr);
}

static void simplify_labelled(Simplifier *known, Instr *instr) {
    Meeting after = {0};
    instr->mark = known->block_ends.count;
    VEC_PUSH(known->block_ends, &after);
    simplify_within(known, &instr->body, &after);
    known->block_ends.count--;
    known->facts = after.facts;
    ir_finish_block(instr);
}

static void forget_throughout(Simplifier *known, Block block) {
    for (int i = 0; i < block.count && known->facts.count; i++) {
        forget_across(&known->facts, block.items[i]);
        forget_throughout(known, block.items[i]->body);
        forget_throughout(known, block.items[i]->otherwise);
    }
}

// A counter that runs from zero or more up to a length is a valid index.
static void learn_counter(Simplifier *known, const Instr *loop) {
    Value *counter = loop->result->value;
    Value *from = operand_value(loop, 0);
    Value *to = operand_value(loop, 1);
    if (from->kind != VALUE_INT || from->integer < 0 || (to->kind != VALUE_LENGTH && to->kind != VALUE_INT)) return;
    bool is_string = to->kind == VALUE_LENGTH && first_operand(to)->type->kind == TYPE_STRING;
    learn(&known->facts, VALUE(is_string ? VALUE_CHECKED_POSITION : VALUE_CHECKED_INDEX, counter->type, counter, to),
          counter);
}

static void simplify_loop(Simplifier *known, Instr *loop) {
    if (loop->kind == INSTR_FOR) learn_counter(known, loop);
    if (loop->kind == INSTR_FOR && loop->result->has_range) loop->result->range = range_of_definition(loop);
    forget_throughout(known, loop->body);
    Facts throughout = known->facts;
    known->loop_depth++;
    simplify_within(known, &loop->body, NULL);
    known->loop_depth--;
    known->facts = throughout;
    ir_append(loop);
}

static void simplify_try(Simplifier *known, Instr *instr) {
    Facts before = known->facts;
    forget_throughout(known, instr->body);
    Facts throughout = known->facts;
    Meeting after = {0};
    known->facts = before;
    simplify_within(known, &instr->body, &after);
    known->facts = throughout;
    simplify_within(known, &instr->otherwise, &after);
    known->facts = after.facts;
    ir_append(instr);
}

static void simplify_instr(Simplifier *known, Instr *instr) {
    switch (instr->kind) {
    case INSTR_SET:
    case INSTR_MAKE:
    case INSTR_CHECK: simplify_definition(known, instr); break;
    case INSTR_UNSHARE:
    case INSTR_PUSH:
    case INSTR_POP: simplify_unshare(known, instr); break;
    case INSTR_INSERT: simplify_insert(known, instr); break;
    case INSTR_CALL:
    case INSTR_CALL_VALUE: simplify_call(known, instr); break;
    case INSTR_IF: simplify_if(known, instr); break;
    case INSTR_BLOCK: simplify_labelled(known, instr); break;
    case INSTR_LOOP:
    case INSTR_FOR: simplify_loop(known, instr); break;
    case INSTR_TRY: simplify_try(known, instr); break;
    case INSTR_BREAK:
        arrive(known, known->block_ends.items[instr->target->mark]);
        ir_append(instr);
        break;
    case INSTR_RUNTIME: simplify_runtime_call(known, instr); break;
    case INSTR_STORE:
    case INSTR_SORT:
    case INSTR_VIEW:
    case INSTR_DETACH:
    case INSTR_RETAIN:
    case INSTR_RELEASE:
    case INSTR_RETURN:
    case INSTR_RAISE:
    case INSTR_UNREACHABLE: keep(known, instr); break;
    }
}

static void simplify_block(Simplifier *known, Block block) {
    for (int i = 0; i < block.count && !ir_is_dead(); i++) {
        builder()->span = block.items[i]->span;
        rewrite_operands(known, block.items[i]);
        simplify_instr(known, block.items[i]);
    }
}

void simplify(IrFunction *function) {
    Simplifier *known = &(Simplifier){0};
    simplify_within(known, &function->body, NULL);
}
