#include "ir/verify.h"

#include "ir/build.h"
#include "ir/walk.h"
#include "support/diag.h"

typedef struct {
    const char *pass;
    IrFunction *function;
    Instr *instr;
    Block open_blocks;
} Verifier;

static void require(Verifier *at, bool holds, const char *what) {
    if (holds) return;
    int line = at->instr && at->instr->span.source ? span_position(at->instr->span).line : 0;
    internal_error("after %s, in %s at line %d: %s", at->pass, at->function->stem, line, what);
}

static void require_type(Verifier *at, const Value *value, Type *type) {
    if (value->type != type)
        require(at, false, arena_format("found %s in place of %s", type_text(value->type), type_text(type)));
}

static void verify_local(Verifier *at, const Local *local) {
    Locals home = local->kind == LOCAL_GLOBAL ? builder()->program->globals : at->function->locals;
    require(at, local->id < home.count && home.items[local->id] == local, "a local belongs to another function");
    require(at, local->kind == LOCAL_GLOBAL || local->definitions, "a local is never given a value");
}

static void verify_fields(Verifier *at, const Value *value, Fields fields) {
    require(at, value->operands.count == fields.count, "an aggregate has the wrong number of fields");
    FOR_EACH (field, fields) require_type(at, value->operands.items[field_index], field.type);
}

static void verify_value(Verifier *at, const Value *value, bool is_outermost) {
    require(at, is_outermost || !(value_allocates(value) || is_check(value)), "an impure value is nested");
    FOR_EACH (operand, value->operands) verify_value(at, operand, false);
    switch (value->kind) {
    case VALUE_LOCAL: verify_local(at, value->local); break;
    case VALUE_RECORD: verify_fields(at, value, type_fields(value->type)); break;
    case VALUE_VARIANT: verify_fields(at, value, type_variants(value->type).items[value->variant].fields); break;
    case VALUE_LIST:
    case VALUE_CELL:
        FOR_EACH (operand, value->operands) require_type(at, operand, value->type->element);
        break;
    case VALUE_ELEMENT:
    case VALUE_SLOT: require_type(at, second_operand(value), type_basic(TYPE_INT)); break;
    case VALUE_FIND: require_type(at, second_operand(value), first_operand(value)->type->key); break;
    default:
        if (is_comparison(value->kind) || is_logic(value->kind))
            require_type(at, second_operand(value), first_operand(value)->type);
    }
}

static void verify_call(Verifier *at, const Instr *call) {
    Locals parameters = call->function->parameters;
    require(at, call->operands.count == parameters.count, "a call has the wrong number of arguments");
    FOR_EACH (argument, call->operands) {
        const Local *parameter = parameters.items[argument_index];
        require_type(at, argument.value, parameter->type);
        require(at, is_written(argument) == (parameter->kind == LOCAL_REFERENCE),
                "an argument is passed the wrong way");
    }
    if (call->result) require_type(at, call->result->value, call->function->result);
}

static void verify_closure_call(Verifier *at, const Instr *call) {
    Type *type = operand_value(call, 0)->type;
    require(at, call->operands.count == type->arguments.count + 1, "a call has the wrong number of arguments");
    FOR_EACH (parameter, type->arguments) require_type(at, operand_value(call, parameter_index + 1), parameter);
}

static bool is_open(Verifier *at, const Instr *target) {
    FOR_EACH (block, at->open_blocks) {
        if (block == target) return true;
    }
    return false;
}

static void verify_types(Verifier *at, const Instr *instr) {
    switch (instr->kind) {
    case INSTR_SET:
    case INSTR_MAKE:
    case INSTR_CHECK: require_type(at, operand_value(instr, 0), instr->result->type); break;
    case INSTR_STORE: require_type(at, operand_value(instr, 1), operand_value(instr, 0)->type); break;
    case INSTR_PUSH: require_type(at, operand_value(instr, 1), operand_value(instr, 0)->type->element); break;
    case INSTR_CALL: verify_call(at, instr); break;
    case INSTR_CALL_VALUE: verify_closure_call(at, instr); break;
    case INSTR_IF: require_type(at, operand_value(instr, 0), type_basic(TYPE_BOOL)); break;
    case INSTR_BREAK: require(at, is_open(at, instr->target), "a break is outside its block"); break;
    case INSTR_RETURN:
        require(at, instr->operands.count == returns_value(at->function->result), "a return has the wrong form");
        if (instr->operands.count) require_type(at, operand_value(instr, 0), at->function->result);
        break;
    case INSTR_UNSHARE:
    case INSTR_POP:
    case INSTR_INSERT:
    case INSTR_SORT:
    case INSTR_VIEW:
    case INSTR_DETACH:
    case INSTR_RUNTIME:
    case INSTR_RETAIN:
    case INSTR_RELEASE:
    case INSTR_BLOCK:
    case INSTR_LOOP:
    case INSTR_FOR:
    case INSTR_TRY:
    case INSTR_RAISE:
    case INSTR_UNREACHABLE: break;
    }
}

static void verify_block(Verifier *at, Block block) {
    FOR_EACH (instr, block) {
        at->instr = instr;
        if (instr->result) verify_local(at, instr->result);
        FOR_EACH (operand, instr->operands) {
            verify_value(at, operand.value, instr->kind == INSTR_MAKE || instr->kind == INSTR_CHECK);
            require(at, !is_written(operand) || path_root(operand.value), "what is written is not a path");
        }
        verify_types(at, instr);
        VEC_PUSH(at->open_blocks, instr);
        verify_block(at, instr->body);
        verify_block(at, instr->otherwise);
        verify_block(at, instr->cleanup);
        at->open_blocks.count--;
    }
}

void ir_verify(IrProgram *program, const char *after_pass) {
    ir_start_program(program);
    Verifier *at = &(Verifier){.pass = after_pass};
    FOR_EACH (function, program->functions) {
        at->function = function;
        at->instr = NULL;
        take_census(function);
        require(at, block_diverges(function->body), "control reaches the end of the function");
        verify_block(at, function->body);
    }
}
