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

static struct {
    Facts facts;
    VEC(Meeting *) block_ends; // by a block's mark
    int loop_depth, inlining_depth;
} known;

static void arrive(Meeting *meeting) {
    if (ir_is_dead()) return;
    if (meeting->is_reached)
        keep_common(&meeting->facts, &known.facts);
    else
        *meeting = (Meeting){true, known.facts};
}

static bool is_worth_remembering(const Value *value) {
    return value->kind == VALUE_FIND || value->kind == VALUE_CHARACTER || is_check(value);
}

static Value *replaced(Value *value) {
    return value->kind == VALUE_LOCAL && value->local->replacement ? value->local->replacement : value;
}

static Value *rewrite(Value *value) {
    if (!value->mentions) return value;
    value = value->kind == VALUE_LOCAL ? replaced(value) : value_map(value, rewrite);
    bool is_snapshot = value->kind == VALUE_LOCAL && value->local->is_snapshot;
    bool is_test = value->type->kind == TYPE_BOOL && !path_root(value);
    Value *equal = is_snapshot || is_test || is_worth_remembering(value) ? recall_equal(&known.facts, value) : NULL;
    return equal ? equal : value;
}

static void rewrite_operands(Instr *instr) {
    FOR_EACH (operand, instr->operands) {
        // What a closure binds stays fixed, so that a later call of it can be inlined.
        bool is_closure = operand.value->kind == VALUE_CLOSURE;
        instr->operands.items[operand_index].value =
            is_closure ? value_map(operand.value, replaced) : rewrite(operand.value);
    }
}

static void keep(Instr *instr) {
    forget_across(&known.facts, instr);
    if (instr->result) instr->result->definition = instr;
    ir_append(instr);
}

static void simplify_definition(Instr *instr) {
    Local *result = instr->result;
    Value *value = operand_value(instr, 0);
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
    keep(instr);
    if (!is_fixed(result) || instr->kind == INSTR_MAKE) return;
    if (is_worth_remembering(value))
        learn(&known.facts, value, result->value);
    else if (result->is_snapshot && value->weight <= MOST_SUBSTITUTED_WEIGHT &&
             (result->reads == 1 || path_root(value)))
        learn(&known.facts, result->value, value);
}

static void simplify_unshare(Instr *instr) {
    Value *is_unique = value_is_unique(operand_value(instr, 0));
    if (instr->kind == INSTR_UNSHARE && recall_equal(&known.facts, is_unique)) return;
    keep(instr);
    learn(&known.facts, is_unique, value_bool(true));
}

static void simplify_block(Block block);

static void simplify_insert(Instr *instr) {
    Value *table = operand_value(instr, 0);
    Value *key = operand_value(instr, 1);
    Value *found = operand_value(instr, 2);
    Value *is_found = rewrite(value_is_found(found));
    if (is_integer(is_found, true)) {
        Block instead = {0};
        WITHIN(&instead) {
            ir_unshare(table);
            ir_set(instr->result, found);
        }
        simplify_block(instead);
        return;
    }
    simplify_unshare(instr);
    if (key->mentions & table->mentions || (key->reads_shared && table->reads_shared && !is_atom(key))) return;
    learn(&known.facts, VALUE(VALUE_FIND, found->type, table, key), instr->result->value);
    learn_outcome(&known.facts, value_is_found(instr->result->value), true);
}

static void simplify_call(Instr *call) {
    Block body = known.inlining_depth < MOST_INLINING_DEPTH ? inline_call(call, known.loop_depth > 0) : (Block){0};
    if (!body.count) {
        keep(call);
        return;
    }
    known.inlining_depth++;
    simplify_block(body);
    known.inlining_depth--;
}

// Rebuilds one of a statement's blocks, and notes what is known at its end.
static void simplify_within(Block *block, Meeting *after) {
    Block old = *block;
    *block = (Block){0};
    WITHIN(block) {
        simplify_block(old);
        if (after) arrive(after);
    }
}

static void simplify_if(Instr *instr) {
    Value *test = operand_value(instr, 0);
    if (test->kind == VALUE_INT) {
        simplify_block(test->integer ? instr->body : instr->otherwise);
        return;
    }
    Meeting after = {0};
    Facts before = known.facts;
    learn_outcome(&known.facts, test, true);
    simplify_within(&instr->body, &after);
    known.facts = before;
    learn_outcome(&known.facts, test, false);
    simplify_within(&instr->otherwise, &after);
    known.facts = after.facts;
    ir_append(instr);
}

static void simplify_labelled(Instr *instr) {
    Meeting after = {0};
    instr->mark = known.block_ends.count;
    VEC_PUSH(known.block_ends, &after);
    simplify_within(&instr->body, &after);
    known.block_ends.count--;
    known.facts = after.facts;
    ir_finish_block(instr);
}

static void forget_throughout(Block block) {
    for (int i = 0; i < block.count && known.facts.count; i++) {
        forget_across(&known.facts, block.items[i]);
        forget_throughout(block.items[i]->body);
        forget_throughout(block.items[i]->otherwise);
    }
}

// A counter that runs from zero or more up to a length is a valid index.
static void learn_counter(const Instr *loop) {
    Value *counter = loop->result->value;
    Value *from = operand_value(loop, 0);
    Value *to = operand_value(loop, 1);
    if (from->kind != VALUE_INT || from->integer < 0 || (to->kind != VALUE_LENGTH && to->kind != VALUE_INT)) return;
    bool is_string = to->kind == VALUE_LENGTH && first_operand(to)->type->kind == TYPE_STRING;
    learn(&known.facts, VALUE(is_string ? VALUE_CHECKED_POSITION : VALUE_CHECKED_INDEX, counter->type, counter, to),
          counter);
}

static void simplify_loop(Instr *loop) {
    if (loop->kind == INSTR_FOR) learn_counter(loop);
    forget_throughout(loop->body);
    Facts throughout = known.facts;
    known.loop_depth++;
    simplify_within(&loop->body, NULL);
    known.loop_depth--;
    known.facts = throughout;
    ir_append(loop);
}

static void simplify_try(Instr *instr) {
    Facts before = known.facts;
    forget_throughout(instr->body);
    Facts throughout = known.facts;
    Meeting after = {0};
    known.facts = before;
    simplify_within(&instr->body, &after);
    known.facts = throughout;
    simplify_within(&instr->otherwise, &after);
    known.facts = after.facts;
    ir_append(instr);
}

static void simplify_instr(Instr *instr) {
    switch (instr->kind) {
    case INSTR_SET:
    case INSTR_MAKE:
    case INSTR_CHECK: simplify_definition(instr); break;
    case INSTR_UNSHARE:
    case INSTR_PUSH:
    case INSTR_POP: simplify_unshare(instr); break;
    case INSTR_INSERT: simplify_insert(instr); break;
    case INSTR_CALL:
    case INSTR_CALL_VALUE: simplify_call(instr); break;
    case INSTR_IF: simplify_if(instr); break;
    case INSTR_BLOCK: simplify_labelled(instr); break;
    case INSTR_LOOP:
    case INSTR_FOR: simplify_loop(instr); break;
    case INSTR_TRY: simplify_try(instr); break;
    case INSTR_BREAK:
        arrive(known.block_ends.items[instr->target->mark]);
        ir_append(instr);
        break;
    default: keep(instr);
    }
}

static void simplify_block(Block block) {
    for (int i = 0; i < block.count && !ir_is_dead(); i++) {
        builder.span = block.items[i]->span;
        rewrite_operands(block.items[i]);
        simplify_instr(block.items[i]);
    }
}

void simplify(IrFunction *function) {
    known = (__typeof__(known)){0};
    simplify_within(&function->body, NULL);
}
