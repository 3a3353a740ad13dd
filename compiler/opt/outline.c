// A C compiler takes quadratic time over a very long function, such as thousands of stores or arms. So runs of its
// statements become functions of their own. Loops stay where they are, with their variables in registers.
//
// A run reads the caller's locals as parameters and writes them through references. It gives 0 when it reaches its
// end, and otherwise the number of the jump that the caller must make for it.
#include "ir/walk.h"
#include "opt/clone.h"
#include "opt/passes.h"

enum { LONGEST_FUNCTION = 1000, RUN_SIZE = 100 }; // statements

typedef struct {
    Block statements, all; // at its top, and with those inside them
    Locals used;
    Block exits;     // a jump for each way out
    Local *returned; // the caller's, for the value of a `return`
} Run;

static void note_local(Run *run, Local *local) {
    if (local->kind == LOCAL_GLOBAL || local->replacement) return;
    local->replacement = local->value;
    VEC_PUSH(run->used, local);
}

static void note_locals(Run *run, const Value *value) {
    if (value->kind == VALUE_LOCAL) note_local(run, value->local);
    FOR_EACH (operand, value->operands) {
        if (operand->mentions) note_locals(run, operand);
    }
}

typedef struct {
    int definitions;
    bool is_changed;
} Writes;

static Writes writes_in(const Run *run, const Local *local) {
    Writes writes = {0};
    FOR_EACH (instr, run->all) {
        writes.definitions += instr->result == local;
        FOR_EACH (operand, instr->operands)
            writes.is_changed |= is_written(operand) && path_local(operand.value) == local;
    }
    return writes;
}

static bool holds(Block block, const Instr *wanted) {
    FOR_EACH (instr, block)
        if (instr == wanted) return true;
    return false;
}

// Replaces the jumps out of the run with returns of their numbers.
static void number_exits(Run *run, Block *block, Value *returned) {
    Block old = *block;
    *block = (Block){0};
    FOR_EACH (instr, old) {
        number_exits(run, &instr->body, returned);
        number_exits(run, &instr->otherwise, returned);
        if (instr->kind != INSTR_RETURN && (instr->kind != INSTR_BREAK || holds(run->all, instr->target))) {
            VEC_PUSH(*block, instr);
            continue;
        }
        int number = 0;
        while (number < run->exits.count && run->exits.items[number]->target != instr->target) number++;
        if (number == run->exits.count) VEC_PUSH(run->exits, instr);
        builder()->span = instr->span;
        WITHIN(block) {
            if (instr->operands.count) ir_assign(returned, operand_value(instr, 0));
            ir_add(INSTR_RETURN, NULL, OPERANDS(CONSUME(value_int(number + 1))));
        }
    }
}

static void add_parameter(Local *original, LocalKind kind, Operands *arguments) {
    Local *parameter = ir_local(kind, original->name, original->type);
    parameter->is_parameter = true;
    parameter->is_site = original->is_site;
    parameter->variable = original->variable;
    original->replacement = parameter->value;
    VEC_PUSH(builder()->function->parameters, parameter);
    VEC_PUSH(*arguments, kind == LOCAL_REFERENCE ? CHANGE(original->value) : READ(original->value));
}

// Only a plain local can be the result of a statement.
static void store_results(Block *block) {
    Block old = *block;
    *block = (Block){0};
    FOR_EACH (instr, old) {
        store_results(&instr->body);
        store_results(&instr->otherwise);
        VEC_PUSH(*block, instr);
        Local *target = instr->result;
        if (!target || target->kind != LOCAL_REFERENCE) continue;
        instr->result = ir_temporary(target->type);
        builder()->span = instr->span;
        WITHIN(block) ir_assign(target->value, instr->result->value);
    }
}

typedef struct {
    IrFunction *function;
    Block start; // gives a first value to what runs write through references
    Local *returned;
} Outliner;

static void make_jumps(const Run *run, Value *number) {
    FOR_EACH (exit, run->exits) {
        bool is_certain = exit_index == run->exits.count - 1 && block_diverges(run->statements);
        number->local->reads += !is_certain;
        WITHIN(is_certain ? builder()->block
                          : &ir_if(value_test(VALUE_EQUAL, number, value_int(exit_index + 1)))->body) {
            if (exit->kind == INSTR_BREAK)
                ir_break(exit->target);
            else
                ir_add(INSTR_RETURN, NULL,
                       exit->operands.count ? OPERANDS(CONSUME(run->returned->value)) : (Operands){0});
        }
    }
    if (block_diverges(run->statements)) ir_add(INSTR_UNREACHABLE, NULL, (Operands){0});
}

static void outline(Outliner *outliner, Block statements) {
    IrFunction *caller = outliner->function;
    Run run = {statements, flatten(statements), .returned = outliner->returned};
    number_exits(&run, &run.statements, run.returned ? run.returned->value : NULL);
    run.all = flatten(run.statements);
    FOR_EACH (instr, run.all) {
        count_reads(instr, -1);
        if (instr->result) note_local(&run, instr->result);
        FOR_EACH (operand, instr->operands) note_locals(&run, operand.value);
    }
    Builder outer = *builder();
    IrFunction *part =
        NEW(IrFunction, .stem = arena_format("%s_part", caller->stem), .name = caller->name, .span = caller->span,
            .result = type_basic(TYPE_INT), .is_optimised = true, .runs_once = caller->runs_once);
    ir_start_function(part);
    Operands arguments = {0};
    Locals unset = {0};
    FOR_EACH (local, run.used) {
        Writes writes = writes_in(&run, local);
        if (!local->is_parameter && local != run.returned && !local->reads &&
            writes.definitions == local->definitions) {
            clone_local(local);
            continue;
        }
        bool is_written_here = writes.definitions || writes.is_changed || local->kind == LOCAL_REFERENCE;
        add_parameter(local, is_written_here ? LOCAL_REFERENCE : LOCAL_PLAIN, &arguments);
        local->reads++;
        if (writes.definitions && !local->is_parameter) VEC_PUSH(unset, local);
    }
    clone_block(run.statements, (CallSite){0});
    ir_add(INSTR_RETURN, NULL, OPERANDS(CONSUME(value_int(0))));
    store_results(&part->body);
    take_census(part);
    FOR_EACH (local, run.used) local->replacement = NULL;

    *builder() = outer;
    builder()->span = statements.items[0]->span;
    FOR_EACH (local, unset) WITHIN(&outliner->start) ir_set(local, value_hole(local->type));
    Instr *call = ir_add(INSTR_CALL, ir_temporary(part->result), arguments);
    call->result->definitions = 1;
    call->function = part;
    call->effects = &part->effects;
    make_jumps(&run, call->result->value);
    FOR_EACH (local, unset) local->definitions++;
}

// Its size, or -1 if it must stay.
static int movable_size(const Instr *instr) {
    if (is_loop(instr) || instr->kind == INSTR_DETACH || (instr->kind == INSTR_RAISE && !instr->symbol)) return -1;
    int size = 1;
    for (int side = 0; side < 2; side++) {
        FOR_EACH (inner, side ? instr->otherwise : instr->body) {
            int inner_size = movable_size(inner);
            if (inner_size < 0) return -1;
            size += inner_size;
        }
    }
    return size;
}

static void outline_within(Outliner *outliner, Block *block) {
    Block old = *block, run = {0};
    int size = 0;
    *block = (Block){0};
    FOR_EACH (instr, old) {
        if (!is_loop(instr)) outline_within(outliner, &instr->body);
        outline_within(outliner, &instr->otherwise);
        int own_size = movable_size(instr);
        VEC_PUSH(run, instr);
        size += own_size;
        if (own_size >= 0 && size < RUN_SIZE) continue;
        WITHIN(block) {
            if (own_size >= 0)
                outline(outliner, run);
            else
                ir_splice(run);
        }
        run = (Block){0};
        size = 0;
    }
    WITHIN(block) ir_splice(run);
}

void outline_long_function(IrFunction *function) {
    if (function->size <= LONGEST_FUNCTION) return;
    Outliner outliner = {.function = function};
    FOR_EACH (local, function->locals) local->replacement = NULL;
    if (returns_value(function->result)) {
        outliner.returned = ir_temporary(function->result);
        WITHIN(&outliner.start) ir_set(outliner.returned, value_hole(function->result));
    }
    outline_within(&outliner, &function->body);
    FOR_EACH (instr, function->body) VEC_PUSH(outliner.start, instr);
    function->body = outliner.start;
}
