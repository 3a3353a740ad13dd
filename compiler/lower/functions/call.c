#include "lower/functions/call.h"

#include "ir/effects.h"
#include "lower/expr.h"
#include "lower/functions/function.h"
#include "lower/functions/variable.h"
#include "lower/operands.h"
#include "lower/places/place.h"
#include "lower/places/write_back.h"
#include "lower/runtime_call.h"
#include "support/compile_limits.h"
#include "typed/type_facts.h"

typedef struct {
    Instr shape; // the call, without its arguments
    Type *result;
    Arguments arguments;
    Value *dynamic_callee; // an `any`, which takes copies of all its arguments in one array
} Call;

static bool can_be_written_into(Type *type) {
    return !type_is_atomic(type) && type->kind != TYPE_FUNCTION && form_of(type) != FORM_ENUM;
}

static bool has_bit(uint64_t mask, int position) {
    return position >= 0 && position < LIMIT_PARAMETERS && mask >> position & 1;
}

// The mask starts at the expression `first`.
static Arguments lower_arguments(Exprs exprs, int first, uint64_t in_out_mask) {
    if (!in_out_mask) {
        Arguments plain = {0};
        Values values = lower_operands(exprs);
        FOR_EACH (value, values) VEC_PUSH(plain, (Argument){.value = value});
        return plain;
    }
    int last_changing = exprs.count - 1;
    while (last_changing > 0 && changes_nothing(exprs.items[last_changing])) last_changing--;
    Span span = builder()->span;
    Arguments arguments = {0};
    FOR_EACH (expr, exprs) {
        if (has_bit(in_out_mask, expr_index - first)) {
            VEC_PUSH(arguments, (Argument){.place = lower_argument_place(expr)});
        } else {
            Value *value = lower_value(expr);
            VEC_PUSH(arguments, (Argument){.value = expr_index < last_changing ? snapshot(value) : value});
        }
    }
    builder()->span = span;
    return arguments;
}

static Value *argument_value(Argument argument) { return argument.place ? read_place(argument.place) : argument.value; }

// Gives the parameter what it takes: a place if it is in-out, else a value.
static Argument fitted(Argument argument, bool is_in_out) {
    if (!is_in_out) return (Argument){.value = argument_value(argument)};
    if (!argument.place) return (Argument){.place = temporary_place(argument.value)};
    const Place *source = argument.place;
    while (source->kind == PLACE_CONVERTED) source = source->parent;
    if (can_be_written_into(source->type)) return argument;
    return (Argument){.place = temporary_place(snapshot(read_place(argument.place)))};
}

// Whether the callee gets something other than the variable itself.
static bool is_indirect(const Call *call, const Place *place) {
    return place && (place->parent || call->dynamic_callee) && !place_origin(place)->is_temporary;
}

static int place_depth(const Place *place) { return place->parent ? place_depth(place->parent) + 1 : 0; }

static bool may_overlap(const Place *a, const Place *b) {
    int deeper = place_depth(a) - place_depth(b);
    if (deeper) return deeper > 0 ? may_overlap(a->parent, b) : may_overlap(a, b->parent);
    if (a->parent)
        return (a->kind != PLACE_FIELD || b->kind != PLACE_FIELD || a->number == b->number) &&
               may_overlap(a->parent, b->parent);
    if (a->is_temporary || b->is_temporary || a->type != b->type) return false;
    return same_value(a->value, b->value) || (a->value->reads_shared && b->value->reads_shared);
}

static bool overlaps_another(Arguments arguments, int index) {
    FOR_EACH (other, arguments) {
        if (other_index != index && other.place && may_overlap(arguments.items[index].place, other.place)) return true;
    }
    return false;
}

// The callee replaces the arguments that it writes into.
static void pack_arguments(Instr *instr, Value *callee, WriteBacks pending) {
    Values values = {0};
    FOR_EACH (operand, instr->operands) VEC_PUSH(values, operand.value);
    Value *pack =
        owned_copy(value_make((Value){.kind = VALUE_RECORD, .type = argument_pack(values.count), .operands = values}));
    FOR_EACH (value, values) {
        FOR_EACH (copy, pending) {
            if (copy->value == value) copy->value = value_field(pack, value_index);
        }
    }
    instr->operands = OPERANDS(READ(callee), CHANGE(pack), READ(value_int(values.count)), READ(site_here()));
}

static void add_call(const Call *call, bool copies_shared, Local *result) {
    Span span = builder()->span;
    Instr *instr = arena_copy(&call->shape, sizeof call->shape);
    WriteBacks pending = {0};
    FOR_EACH (argument, call->arguments) {
        Place *place = argument.place;
        bool is_shared = is_indirect(call, place) && (overlaps_another(call->arguments, argument_index) ||
                                                      (copies_shared && place_origin(place)->value->reads_shared));
        Value *(*open)(Place *, WriteBacks *) = is_shared              ? open_shared_copy
                                                : call->dynamic_callee ? open_copy
                                                                       : open_place;
        VEC_PUSH(instr->operands, place ? CHANGE(open(place, &pending)) : READ(argument.value));
    }
    builder()->span = instr->span = span;
    instr->result = result;
    if (call->dynamic_callee) pack_arguments(instr, call->dynamic_callee, pending);
    append_call_on(instr, pending);
    close_places(pending);
}

static Value *make_call(Call call) {
    bool has_paths = false;
    Values shared_roots = {0};
    FOR_EACH (argument, call.arguments) {
        has_paths |= argument.place && argument.place->parent;
        if (is_indirect(&call, argument.place) && place_origin(argument.place)->value->reads_shared)
            VEC_PUSH(shared_roots, place_origin(argument.place)->value);
    }
    FOR_EACH (argument, call.arguments) {
        if (has_paths && argument.value) call.arguments.items[argument_index].value = snapshot(argument.value);
    }
    call.shape.trace = trace_here();
    Local *result = returns_value(call.result) ? ir_temporary(call.result) : NULL;
    if (shared_roots.count) {
        Instr *choice = ir_if(value_bool(true));
        WITHIN(&choice->body) add_call(&call, true, result);
        WITHIN(&choice->otherwise) add_call(&call, false, result);
        VEC_PUSH(lowering()->pending_calls, (PendingCall){choice, call.shape.effects, shared_roots});
    } else {
        add_call(&call, false, result);
    }
    return result ? result->value : value_integer(call.result, 0);
}

void settle_pending_calls(void) {
    FOR_EACH (pending, lowering()->pending_calls) {
        bool can_reach = false;
        FOR_EACH (root, pending.roots) can_reach |= (pending.callee->touches & value_regions(root)) != 0;
        Instr *choice = pending.choice;
        *choice =
            (Instr){.kind = INSTR_BLOCK, .span = choice->span, .body = can_reach ? choice->body : choice->otherwise};
    }
}

Value *call_function(Function *function, Values captures, Arguments arguments) {
    if (function->primitive) {
        Values values = {0};
        FOR_EACH (argument, arguments) VEC_PUSH(values, argument_value(argument));
        return call_primitive(function, values);
    }
    IrFunction *callee = declare_function(function);
    Call call = {.shape = {.kind = INSTR_CALL, .function = callee, .effects = &callee->effects},
                 .result = function->result};
    if (function->is_library) VEC_PUSH(call.arguments, (Argument){.value = site_here()});
    FOR_EACH (capture, captures) {
        bool by_reference = is_captured_by_reference(function->captures.items[capture_index]);
        Place *place = !by_reference ? NULL : path_root(capture) ? root_place(capture) : temporary_place(capture);
        VEC_PUSH(call.arguments, (Argument){by_reference ? NULL : capture, place});
    }
    FOR_EACH (argument, arguments)
        VEC_PUSH(call.arguments, fitted(argument, function->parameters.items[argument_index]->is_in_out));
    return make_call(call);
}

Value *call_closure(Value *closure, Arguments arguments) {
    Call call = {.shape = {.kind = INSTR_CALL_VALUE, .effects = &builder()->program->indirect},
                 .result = closure->type->result};
    VEC_PUSH(call.arguments, (Argument){.value = ir_atom(closure)});
    FOR_EACH (argument, arguments)
        VEC_PUSH(call.arguments, fitted(argument, has_bit(in_out_mask_of(closure->type), argument_index)));
    return make_call(call);
}

Type *argument_pack(int count) {
    Fields fields = {0};
    for (int i = 0; i < count; i++) VEC_PUSH(fields, (Field){name_of(arena_format("a%d", i)), type_basic(TYPE_ANY)});
    return type_anonymous_record(fields);
}

Value *call_any(Value *callee, Arguments arguments, uint64_t in_out_mask) {
    Call call = {.shape = {.kind = INSTR_RUNTIME,
                           .symbol = "mochi_any_call",
                           .can_fail = true,
                           .effects = &builder()->program->indirect},
                 .result = callee->type,
                 .dynamic_callee = snapshot(callee)};
    FOR_EACH (argument, arguments) VEC_PUSH(call.arguments, fitted(argument, has_bit(in_out_mask, argument_index)));
    return make_call(call);
}

Value *lower_call(const Expr *expr) {
    Function *function = expr->function;
    uint64_t in_out_mask = 0;
    FOR_EACH (parameter, function->parameters) in_out_mask |= (uint64_t)parameter->is_in_out << parameter_index;
    Arguments arguments = lower_arguments(expr->operands, 0, in_out_mask);
    Values captures = {0};
    FOR_EACH (variable, function->captures) VEC_PUSH(captures, capture_value(variable));
    if (ir_is_dead()) return value_hole(expr->type);
    Value *result = call_function(function, captures, arguments);
    Instr *last = builder()->block->count ? VEC_LAST(*builder()->block) : NULL;
    if (last && last->kind == INSTR_CALL && !in_out_mask && is_counted(expr->type)) {
        Footprint step = footprint_of_step((Expr *)expr);
        last->is_pure = !step.has_effect && !step.is_open && !step.writes.count && !step.reads.count;
    }
    return result;
}

Value *lower_value_call(const Expr *expr) {
    Type *type = expr->operands.items[0]->type;
    uint64_t in_out_mask = in_out_mask_of(type);
    Arguments all = lower_arguments(expr->operands, 1, in_out_mask);
    Arguments arguments = {all.items + 1, all.count - 1, 0};
    Value *callee = all.items[0].value;
    return type->kind == TYPE_ANY ? call_any(callee, arguments, in_out_mask) : call_closure(callee, arguments);
}
