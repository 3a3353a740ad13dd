#include "ir/build.h"

// Past this many, a chain of tests stays flat: C compilers limit nesting.
enum { MOST_NESTED_ELSES = 12 };

void ir_start_program(IrProgram *program) {
    *COMPILATION_PART(builder) = (Builder){.program = program};
    if (program->unit) return;
    program->unit = value_integer(type_basic(TYPE_UNIT), 0);
    for (int truth = 0; truth < 2; truth++) program->truths[truth] = value_integer(type_basic(TYPE_BOOL), truth);
}

void ir_start_function(IrFunction *function) {
    *builder() = (Builder){builder()->program, function, &function->body, function->span};
}

Block *ir_enter(Block *block) {
    Block *outer = builder()->block;
    builder()->block = block;
    return outer;
}

Local *ir_local(LocalKind kind, Name name, Type *type) {
    Locals *home = kind == LOCAL_GLOBAL ? &builder()->program->globals : &builder()->function->locals;
    Local *local = NEW(Local, .kind = kind, .id = home->count, .name = name, .type = type);
    local->is_mutable = kind == LOCAL_REFERENCE;
    local->value = value_make((Value){.kind = VALUE_LOCAL, .type = type, .local = local});
    VEC_PUSH(*home, local);
    return local;
}

Local *ir_temporary(Type *type) { return ir_local(LOCAL_PLAIN, NULL, type); }

bool block_diverges(Block block) {
    if (!block.count) return false;
    const Instr *last = VEC_LAST(block);
    switch (last->kind) {
    case INSTR_IF:
    case INSTR_TRY: return block_diverges(last->otherwise) && block_diverges(last->body);
    case INSTR_BLOCK: return !last->breaks && block_diverges(last->body);
    default: return last->kind == INSTR_LOOP || is_jump(last);
    }
}

Instr *ir_append(Instr *instr) {
    if (!ir_is_dead()) VEC_PUSH(*builder()->block, instr);
    return instr;
}

Instr *ir_add(InstrKind kind, Local *result, Operands operands) {
    return ir_append(NEW(Instr, .kind = kind, .span = builder()->span, .result = result, .operands = operands));
}

void ir_splice(Block block) {
    FOR_EACH (instr, block) ir_append(instr);
}

void ir_set(Local *local, Value *value) {
    ir_add(value_allocates(value) ? INSTR_MAKE : INSTR_SET, local, OPERANDS(CONSUME(value)));
}

void ir_assign(Value *path, Value *value) {
    if (is_plain_local(path))
        ir_set(path->local, value);
    else
        ir_add(INSTR_STORE, NULL, OPERANDS({USE_WRITE, path}, CONSUME(value)));
}

Value *ir_copy(Value *value) {
    Local *copy = ir_temporary(value->type);
    ir_set(copy, value);
    return copy->value;
}

Value *ir_atom(Value *value) { return is_atom(value) ? value : ir_copy(value); }
void ir_unshare(Value *path) { ir_add(INSTR_UNSHARE, NULL, OPERANDS(CHANGE(path))); }
Instr *ir_if(Value *test) { return ir_add(INSTR_IF, NULL, OPERANDS(READ(test))); }
Instr *ir_loop(void) { return ir_add(INSTR_LOOP, NULL, (Operands){0}); }

Instr *ir_for(Local *counter, Value *from, Value *to) {
    return ir_add(INSTR_FOR, counter, OPERANDS(READ(from), READ(to)));
}

Instr *ir_new_block(void) { return NEW(Instr, .kind = INSTR_BLOCK, .span = builder()->span); }

void ir_break(Instr *block) {
    if (!ir_is_dead()) ir_add(INSTR_BREAK, NULL, (Operands){0})->target = block;
}

static bool ends_by_leaving(Block block, const Instr *target) {
    return block.count && VEC_LAST(block)->kind == INSTR_BREAK && VEC_LAST(block)->target == target;
}

// Turns `if c { a; break } b` into `if c { a } else { b }`, and drops a break that would only fall off the end.
static void drop_final_breaks(Block *block, const Instr *target, int depth) {
    for (int i = 0; depth < MOST_NESTED_ELSES && i < block->count - 1; i++) {
        Instr *instr = block->items[i];
        if (instr->kind != INSTR_IF || instr->otherwise.count || !ends_by_leaving(instr->body, target)) continue;
        int rest = block->count - i - 1;
        instr->otherwise = (Block){arena_copy(block->items + i + 1, sizeof(Instr *) * (size_t)rest), rest, rest};
        block->count = i + 1;
    }
    if (ends_by_leaving(*block, target)) block->count--;
    if (!block->count || VEC_LAST(*block)->kind != INSTR_IF) return;
    drop_final_breaks(&VEC_LAST(*block)->body, target, depth + 1);
    drop_final_breaks(&VEC_LAST(*block)->otherwise, target, depth + 1);
}

static int count_breaks(Block block, const Instr *target) {
    int count = 0;
    FOR_EACH (instr, block) {
        count += instr->kind == INSTR_BREAK && instr->target == target;
        count += count_breaks(instr->body, target) + count_breaks(instr->otherwise, target);
    }
    return count;
}

void ir_finish_block(Instr *block) {
    drop_final_breaks(&block->body, block, 0);
    block->breaks = count_breaks(block->body, block);
    if (block->breaks)
        ir_append(block);
    else
        ir_splice(block->body);
}
