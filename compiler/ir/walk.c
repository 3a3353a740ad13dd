#include "ir/walk.h"

// Most statements hold none, and these walks run after every pass.
static bool holds_statements(const Instr *instr) {
    return instr->body.count || instr->otherwise.count || instr->cleanup.count;
}

static void flatten_into(Block *all, Block block) {
    FOR_EACH (instr, block) {
        VEC_PUSH(*all, instr);
        if (!holds_statements(instr)) continue;
        flatten_into(all, instr->body);
        flatten_into(all, instr->otherwise);
        flatten_into(all, instr->cleanup);
    }
}

static int count_statements(Block block) {
    int count = block.count;
    FOR_EACH (instr, block) {
        if (!holds_statements(instr)) continue;
        count += count_statements(instr->body) + count_statements(instr->otherwise) + count_statements(instr->cleanup);
    }
    return count;
}

Block flatten(Block block) {
    int count = count_statements(block);
    Block all = {NEW_ARRAY(Instr *, count), 0, count};
    flatten_into(&all, block);
    return all;
}

static void count_value(const Value *value, int sign) {
    if (value->kind == VALUE_LOCAL) value->local->reads += sign;
    if (value->view) value->view->reads += sign;
    if (!value->mentions) return;
    FOR_EACH (operand, value->operands) count_value(operand, sign);
}

void count_reads(const Instr *instr, int sign) {
    FOR_EACH (operand, instr->operands) count_value(operand.value, sign);
}

static int count_block(Block block) {
    int size = block.count;
    FOR_EACH (instr, block) {
        count_reads(instr, 1);
        if (instr->result) {
            instr->result->definitions++;
            instr->result->definition = instr;
        }
        FOR_EACH (operand, instr->operands) {
            const Value *root = is_written(operand) ? path_root(operand.value) : NULL;
            if (root && root->kind == VALUE_LOCAL) root->local->is_changed = true;
        }
        if (!holds_statements(instr)) continue;
        size += count_block(instr->body) + count_block(instr->otherwise) + count_block(instr->cleanup);
    }
    return size;
}

void take_census(IrFunction *function) {
    FOR_EACH (local, function->locals) {
        local->definitions = local->is_parameter;
        local->reads = 0;
        local->is_changed = false;
        local->definition = NULL;
    }
    function->size = count_block(function->body);
}

static void gather_named(IrFunctions *named, const Value *value) {
    if (!value->names_function) return;
    if (value->kind == VALUE_CLOSURE) VEC_PUSH(*named, value->function);
    FOR_EACH (operand, value->operands) gather_named(named, operand);
}

static void gather_callees(IrFunction *function, Block block) {
    FOR_EACH (instr, block) {
        if (instr->function) VEC_PUSH(function->callees, instr->function);
        FOR_EACH (operand, instr->operands) gather_named(&function->callees, operand.value);
        gather_callees(function, instr->body);
        gather_callees(function, instr->otherwise);
    }
}

static void visit(IrProgram *program, IrFunction *function) {
    if (function->mark) return;
    function->mark = 1;
    function->callees.count = 0;
    function->calls_itself = false;
    gather_callees(function, function->body);
    FOR_EACH (callee, function->callees) {
        function->calls_itself |= callee == function;
        visit(program, callee);
    }
    VEC_PUSH(program->functions, function);
}

void order_functions(IrProgram *program) {
    program->functions = (IrFunctions){0};
    FOR_EACH (dynamic, program->dynamic_functions) {
        visit(program, dynamic.call);
        visit(program, dynamic.adapter);
    }
    FOR_EACH (test, program->tests) visit(program, test.function);
    FOR_EACH (entrance, program->entrances) visit(program, entrance);
    visit(program, program->start);
    FOR_EACH (function, program->functions) function->mark = 0;
}
