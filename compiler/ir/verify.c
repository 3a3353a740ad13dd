#include "ir/verify.h"

#include "ir/build.h"
#include "ir/walk.h"
#include "support/diag.h"

static struct {
    const char *pass;
    IrFunction *function;
    Instr *instr;
    Block open_blocks;
} at;

static void require(bool holds, const char *what) {
    if (holds) return;
    int line = at.instr && at.instr->span.source ? span_position(at.instr->span).line : 0;
    internal_error("after %s, in %s at line %d: %s", at.pass, at.function->stem, line, what);
}

static void require_type(const Value *value, Type *type) {
    if (value->type != type)
        require(false, arena_format("found %s in place of %s", type_text(value->type), type_text(type)));
}

static void verify_local(const Local *local) {
    Locals home = local->kind == LOCAL_GLOBAL ? builder.program->globals : at.function->locals;
    require(local->id < home.count && home.items[local->id] == local, "a local belongs to another function");
    require(local->kind == LOCAL_GLOBAL || local->definitions, "a local is never given a value");
}

static void verify_fields(const Value *value, Fields fields) {
    require(value->operands.count == fields.count, "an aggregate has the wrong number of fields");
    FOR_EACH (field, fields) require_type(value->operands.items[field_index], field.type);
}

static void verify_value(const Value *value, bool is_outermost) {
    require(is_outermost || !(value_allocates(value) || is_check(value)), "an impure value is nested");
    FOR_EACH (operand, value->operands) verify_value(operand, false);
    switch (value->kind) {
    case VALUE_LOCAL: verify_local(value->local); break;
    case VALUE_RECORD: verify_fields(value, type_fields(value->type)); break;
    case VALUE_VARIANT: verify_fields(value, type_variants(value->type).items[value->variant].fields); break;
    case VALUE_LIST:
    case VALUE_CELL:
        FOR_EACH (operand, value->operands) require_type(operand, value->type->element);
        break;
    case VALUE_ELEMENT:
    case VALUE_SLOT: require_type(second_operand(value), type_basic(TYPE_INT)); break;
    case VALUE_FIND: require_type(second_operand(value), first_operand(value)->type->key); break;
    default:
        if (value->kind >= VALUE_EQUAL && value->kind <= VALUE_OR)
            require_type(second_operand(value), first_operand(value)->type);
    }
}

static void verify_call(const Instr *call) {
    Locals parameters = call->function->parameters;
    require(call->operands.count == parameters.count, "a call has the wrong number of arguments");
    FOR_EACH (argument, call->operands) {
        const Local *parameter = parameters.items[argument_index];
        require_type(argument.value, parameter->type);
        require(is_written(argument) == (parameter->kind == LOCAL_REFERENCE), "an argument is passed the wrong way");
    }
    if (call->result) require_type(call->result->value, call->function->result);
}

static void verify_closure_call(const Instr *call) {
    Type *type = operand_value(call, 0)->type;
    require(call->operands.count == type->arguments.count + 1, "a call has the wrong number of arguments");
    FOR_EACH (parameter, type->arguments) require_type(operand_value(call, parameter_index + 1), parameter);
}

static bool is_open(const Instr *target) {
    FOR_EACH (block, at.open_blocks) {
        if (block == target) return true;
    }
    return false;
}

static void verify_types(const Instr *instr) {
    switch (instr->kind) {
    case INSTR_SET:
    case INSTR_MAKE:
    case INSTR_CHECK: require_type(operand_value(instr, 0), instr->result->type); break;
    case INSTR_STORE: require_type(operand_value(instr, 1), operand_value(instr, 0)->type); break;
    case INSTR_PUSH: require_type(operand_value(instr, 1), operand_value(instr, 0)->type->element); break;
    case INSTR_CALL: verify_call(instr); break;
    case INSTR_CALL_VALUE: verify_closure_call(instr); break;
    case INSTR_IF: require_type(operand_value(instr, 0), type_basic(TYPE_BOOL)); break;
    case INSTR_BREAK: require(is_open(instr->target), "a break is outside its block"); break;
    case INSTR_RETURN:
        require(instr->operands.count == returns_value(at.function->result), "a return has the wrong form");
        if (instr->operands.count) require_type(operand_value(instr, 0), at.function->result);
        break;
    default: break;
    }
}

static void verify_block(Block block) {
    FOR_EACH (instr, block) {
        at.instr = instr;
        if (instr->result) verify_local(instr->result);
        FOR_EACH (operand, instr->operands) {
            verify_value(operand.value, instr->kind == INSTR_MAKE || instr->kind == INSTR_CHECK);
            require(!is_written(operand) || path_root(operand.value), "what is written is not a path");
        }
        verify_types(instr);
        VEC_PUSH(at.open_blocks, instr);
        verify_block(instr->body);
        verify_block(instr->otherwise);
        verify_block(instr->cleanup);
        at.open_blocks.count--;
    }
}

void ir_verify(IrProgram *program, const char *after_pass) {
    ir_start_program(program);
    at.pass = after_pass;
    at.open_blocks = (Block){0};
    FOR_EACH (function, program->functions) {
        at.function = function;
        at.instr = NULL;
        take_census(function);
        require(block_diverges(function->body), "control reaches the end of the function");
        verify_block(function->body);
    }
}
