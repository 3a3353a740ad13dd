#include "emit/code/nest.h"

#include <ctype.h>

#include "emit/code/check.h"
#include "emit/code/constant.h"

enum { MOST_IN_SEQUENCE = 3, HEAVIEST_STATEMENT = 40 };

// A primitive in capitals is a macro.
static bool calls_function(const Instr *instr) {
    if (instr->kind != INSTR_CALL && (instr->kind != INSTR_RUNTIME || isupper((unsigned char)*instr->symbol)))
        return false;
    FOR_EACH (operand, instr->operands)
        if (is_written(operand)) return false;
    return !instr->result_by_address;
}

static bool is_expression(const Instr *instr) {
    if (!instr->result || instr->unwinds) return false;
    if (instr->kind == INSTR_SET) return !is_aggregate(operand_value(instr, 0));
    if (instr->kind == INSTR_CHECK) return is_index_expression(instr);
    return calls_function(instr) && !(emitter()->options.traces_calls && instr->trace);
}

static bool has_effect(const Value *value);

static bool sequence_has_effect(Block sequence) {
    FOR_EACH (instr, sequence)
        if (sequence.count > 1 || instr->kind != INSTR_SET || has_effect(operand_value(instr, 0))) return true;
    return false;
}

static bool has_effect(const Value *value) {
    if (value->kind == VALUE_LOCAL) return sequence_has_effect(value->local->nested);
    if (!value->mentions) return false;
    FOR_EACH (operand, value->operands)
        if (has_effect(operand)) return true;
    return false;
}

// Whether it may be evaluated before a check that came first, or before a call.
static bool is_inert(const Value *value, const Instr *earlier) {
    if (value->is_constant) return true;
    if (value->reads_shared && is_call(earlier)) return false;
    if (value->kind == VALUE_LOCAL) {
        Block nested = value->local->nested;
        return !nested.count || (!sequence_has_effect(nested) && is_inert(operand_value(nested.items[0], 0), earlier));
    }
    bool is_total = value->kind == VALUE_FIELD || value->kind == VALUE_LENGTH || value->kind == VALUE_CAST ||
                    value->kind == VALUE_NOT || can_wrap(value->kind);
    FOR_EACH (operand, value->operands) is_total = is_total && is_inert(operand, earlier);
    return is_total;
}

// A statement that is to move into the next, and whether it does more than compute.
typedef struct {
    const Instr *instr;
    bool has_effect;
} Moving;

static bool may_pass(const Value *other, Moving moving) {
    return moving.has_effect ? is_inert(other, moving.instr) : !has_effect(other);
}

// Other operations are macros that may repeat an operand, or they take its address.
static bool evaluates_once(const Value *value, int operand) {
    Type *type = value->operands.items[operand]->type;
    if (value->kind == VALUE_AND || value->kind == VALUE_OR) return operand == 0;
    if (value->kind == VALUE_ELEMENT || value->kind == VALUE_CHARACTER) return operand == 1;
    if (value->kind == VALUE_NOT || value->kind == VALUE_NEGATE || can_wrap(value->kind)) return true;
    bool compares_words = is_scalar(type) || (type->kind == TYPE_STRING && is_short_string(VEC_LAST(value->operands)));
    return is_comparison(value->kind) ? compares_words : value->kind == VALUE_FIELD;
}

static bool takes_in_statement(const Instr *instr, Moving moving);

// Whether the value reads the result once, whatever happens, and nothing that C may evaluate first minds.
static bool takes(const Value *value, Moving moving) {
    if (value == moving.instr->result->value) return true;
    if (value->kind == VALUE_LOCAL)
        return value->local->nested.count && takes_in_statement(value->local->nested.items[0], moving);
    if (!value->mentions) return false;
    FOR_EACH (operand, value->operands) {
        if (!evaluates_once(value, operand_index) || !takes(operand, moving)) continue;
        FOR_EACH (other, value->operands)
            if (other != operand && !is_logic(value->kind) && !may_pass(other, moving)) return false;
        return true;
    }
    return false;
}

static bool takes_in_statement(const Instr *instr, Moving moving) {
    bool is_plain = instr->kind == INSTR_SET || instr->kind == INSTR_IF || instr->kind == INSTR_RETURN ||
                    (instr->kind == INSTR_STORE && !is_aggregate(operand_value(instr, 1)));
    if (!is_plain && (!calls_function(instr) || instr->consumes_by_address)) return false;
    FOR_EACH (operand, instr->operands) {
        if (operand.use == USE_ADDRESS || !takes(operand.value, moving)) continue;
        FOR_EACH (other, instr->operands)
            if (other_index != operand_index && !may_pass(other.value, moving)) return false;
        return true;
    }
    return false;
}

static int weight_of_statement(const Instr *instr);

static int weight_of(const Value *value) {
    int weight = 1;
    if (value->kind == VALUE_LOCAL)
        FOR_EACH (instr, value->local->nested) weight += weight_of_statement(instr);
    if (value->mentions)
        FOR_EACH (operand, value->operands) weight += weight_of(operand);
    return weight;
}

static int weight_of_statement(const Instr *instr) {
    int weight = instr->kind == INSTR_SET ? 0 : 4;
    FOR_EACH (operand, instr->operands) weight += weight_of(operand.value);
    return weight;
}

// A constant would lose its type.
static bool move_into(Instr *earlier, const Instr *instr) {
    Local *result = earlier->result;
    if (!result || result->variable || result->reads != 1 || !is_fixed(result) || !is_expression(earlier)) return false;
    if (earlier->kind == INSTR_SET && operand_value(earlier, 0)->is_constant) return false;
    Block alone = {&earlier, 1, 1};
    if (!takes_in_statement(instr, (Moving){earlier, sequence_has_effect(alone)})) return false;
    bool is_condition = result->type->kind == TYPE_BOOL;
    if (!is_condition && weight_of_statement(earlier) + weight_of_statement(instr) > HEAVIEST_STATEMENT) return false;
    result->nested = VEC_OF(Block, earlier);
    return true;
}

static Value *as_expression(Block sequence) {
    if (sequence.count == 1 && sequence.items[0]->kind == INSTR_SET) return operand_value(sequence.items[0], 0);
    Local *stand_in = ir_temporary(type_basic(TYPE_BOOL));
    stand_in->nested = sequence;
    return stand_in->value;
}

static bool block_reads(Block block, const Local *local);

static bool reads(const Value *value, const Local *local) {
    if (value->kind == VALUE_LOCAL) return value->local == local || block_reads(value->local->nested, local);
    FOR_EACH (operand, value->operands)
        if (operand->mentions && reads(operand, local)) return true;
    return false;
}

static bool block_reads(Block block, const Local *local) {
    FOR_EACH (instr, block) {
        FOR_EACH (operand, instr->operands)
            if (reads(operand.value, local)) return true;
    }
    return false;
}

static bool is_sequence(Block block) {
    FOR_EACH (instr, block)
        if (!is_expression(instr)) return false;
    return block.count <= MOST_IN_SEQUENCE;
}

// `flag = a; if (!flag) flag = b;` becomes `flag = a || b;`.
static Instr *join_ladder(Instr *first, const Instr *choice) {
    Local *flag = first->result;
    if (choice->kind != INSTR_IF || !flag || flag->is_changed || choice->otherwise.count || !choice->body.count)
        return NULL;
    const Value *test = operand_value(choice, 0);
    bool is_or = test->kind == VALUE_NOT;
    if ((is_or ? first_operand(test) : test) != flag->value || VEC_LAST(choice->body)->result != flag) return NULL;
    if (!is_expression(first) || !is_sequence(choice->body) || block_reads(choice->body, flag)) return NULL;
    for (int i = 0; i + 1 < choice->body.count; i++)
        if (choice->body.items[i]->result == flag) return NULL;
    flag->definitions--;
    flag->reads--;
    Value *both =
        value_test(is_or ? VALUE_OR : VALUE_AND, as_expression(VEC_OF(Block, first)), as_expression(choice->body));
    flag->definition =
        NEW(Instr, .kind = INSTR_SET, .span = first->span, .result = flag, .operands = OPERANDS(READ(both)));
    return flag->definition;
}

// `if (a) { if (b) … }` becomes `if (a && b) …`.
static void join_tests(Instr *outer) {
    if (outer->kind != INSTR_IF || outer->otherwise.count || outer->body.count != 1) return;
    const Instr *inner = outer->body.items[0];
    if (inner->kind != INSTR_IF || inner->otherwise.count) return;
    outer->operands = OPERANDS(READ(value_test(VALUE_AND, operand_value(outer, 0), operand_value(inner, 0))));
    outer->body = inner->body;
    outer->mark = 1;
}

// A joined test that leaves its block no longer needs a jump: what follows it is its `else`.
static void restore_else(Block *block, const Instr *exit) {
    FOR_EACH (instr, *block) {
        bool leaves = instr->kind == INSTR_IF && instr->mark && instr->body.count > 1 &&
                      VEC_LAST(instr->body)->kind == INSTR_BREAK && VEC_LAST(instr->body)->target == exit;
        if (!leaves) continue;
        instr->body.count--;
        instr->otherwise = (Block){block->items + instr_index + 1, block->count - instr_index - 1, 0};
        block->count = instr_index + 1;
        restore_else(&instr->otherwise, exit);
        return;
    }
}

static void nest_block(Block *block) {
    int kept = 0;
    FOR_EACH (instr, *block) {
        if (holds_blocks(instr)) {
            nest_block(&instr->body);
            nest_block(&instr->otherwise);
            if (instr->kind == INSTR_BLOCK) restore_else(&instr->body, instr);
            instr->mark = 0;
        }
        Instr *joined = kept ? join_ladder(block->items[kept - 1], instr) : NULL;
        Instr *current = joined ?: instr;
        kept -= joined != NULL;
        join_tests(current);
        while (kept && move_into(block->items[kept - 1], current)) kept--;
        block->items[kept++] = current;
    }
    block->count = kept;
}

void nest_statements(IrFunction *function) { nest_block(&function->body); }
