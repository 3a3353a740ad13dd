#include "lower/functions/call.h"

#include "ir/effects.h"
#include "lower/expr.h"
#include "lower/functions/function.h"
#include "lower/functions/variable.h"
#include "lower/operands.h"
#include "lower/places/place.h"
#include "lower/runtime_call.h"
#include "typed/type_facts.h"

typedef struct {
    Instr shape; // the call, without its arguments
    Type *result;
    Arguments arguments;
} Call;

static bool can_be_written_into(Type *type) {
    return !type_is_atomic(type) && type->kind != TYPE_FUNCTION && form_of(type) != FORM_ENUM;
}

static Arguments lower_arguments(Exprs exprs, uint64_t in_out_mask) {
    int last_changing = exprs.count - 1;
    while (last_changing > 0 && changes_nothing(exprs.items[last_changing])) last_changing--;
    Span span = builder()->span;
    Arguments arguments = {0};
    FOR_EACH (expr, exprs) {
        if (in_out_mask >> expr_index & 1) {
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

static bool points_inside(const Place *place) {
    if (!place || !place->parent || place_origin(place)->is_temporary) return false;
    for (; place; place = place->parent) {
        if (place->kind == PLACE_CONVERTED) return false;
    }
    return true;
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

static void add_call(const Call *call, bool copies_shared, Local *result) {
    Span span = builder()->span;
    Instr *instr = arena_copy(&call->shape, sizeof call->shape);
    WriteBacks pending = {0};
    FOR_EACH (argument, call->arguments) {
        Place *place = argument.place;
        bool is_copied = points_inside(place) && (overlaps_another(call->arguments, argument_index) ||
                                                  (copies_shared && place_origin(place)->value->reads_shared));
        Operand operand = !place ? READ(argument.value) : CHANGE((is_copied ? open_copy : open_place)(place, &pending));
        VEC_PUSH(instr->operands, operand);
    }
    builder()->span = instr->span = span;
    instr->result = result;
    ir_append(instr);
    close_places(pending);
}

static Value *make_call(Call call) {
    bool has_paths = false;
    Values shared_roots = {0};
    FOR_EACH (argument, call.arguments) {
        has_paths |= argument.place && argument.place->parent;
        if (points_inside(argument.place) && place_origin(argument.place)->value->reads_shared)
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
    Variables captured = captured_variables(function);
    FOR_EACH (capture, captures) {
        bool by_reference = is_captured_by_reference(captured.items[capture_index]);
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
        VEC_PUSH(call.arguments, fitted(argument, in_out_mask_of(closure->type) >> argument_index & 1));
    return make_call(call);
}

Type *argument_pack(int count) {
    Fields fields = {0};
    for (int i = 0; i < count; i++) VEC_PUSH(fields, (Field){name_of(arena_format("a%d", i)), type_basic(TYPE_ANY)});
    return type_anonymous_record(fields);
}

Value *call_any(Value *callee, Arguments arguments, uint64_t in_out_mask) {
    Span span = builder()->span;
    Values values = {0};
    WriteBacks pending = {0};
    VEC(int) positions = {0};
    FOR_EACH (given, arguments) {
        Argument argument = fitted(given, in_out_mask >> given_index & 1);
        VEC_PUSH(values, argument.place ? open_copy(argument.place, &pending) : argument.value);
        if (positions.count < pending.count) VEC_PUSH(positions, given_index);
    }
    builder()->span = span;
    Value *pack =
        owned_copy(value_make((Value){.kind = VALUE_RECORD, .type = argument_pack(values.count), .operands = values}));
    Value *result = call_failing("mochi_any_call", callee->type,
                                 OPERANDS(READ(callee), CHANGE(pack), READ(value_int(values.count))));
    if (!ir_is_dead()) {
        VEC_LAST(*builder()->block)->effects = &builder()->program->indirect;
        VEC_LAST(*builder()->block)->trace = trace_here();
    }
    FOR_EACH (write_back, pending) write_place(write_back->place, value_field(pack, positions.items[write_back_index]));
    return result;
}

Value *lower_call(const Expr *expr) {
    Function *function = expr->function;
    uint64_t in_out_mask = 0;
    FOR_EACH (parameter, function->parameters) in_out_mask |= (uint64_t)parameter->is_in_out << parameter_index;
    Arguments arguments = lower_arguments(expr->operands, in_out_mask);
    Values captures = {0};
    Variables captured = captured_variables(function);
    FOR_EACH (variable, captured) VEC_PUSH(captures, capture_value(variable));
    return ir_is_dead() ? value_hole(expr->type) : call_function(function, captures, arguments);
}

Value *lower_value_call(const Expr *expr) {
    Type *type = expr->operands.items[0]->type;
    uint64_t in_out_mask = in_out_mask_of(type);
    Arguments all = lower_arguments(expr->operands, in_out_mask << 1);
    Arguments arguments = {all.items + 1, all.count - 1, 0};
    Value *callee = all.items[0].value;
    return type->kind == TYPE_ANY ? call_any(callee, arguments, in_out_mask) : call_closure(callee, arguments);
}
