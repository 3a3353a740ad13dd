#include "lower/functions/variable.h"

#include "lower/control/control.h"
#include "lower/expr.h"
#include "lower/functions/closure.h"
#include "lower/functions/function.h"
#include "lower/runtime_call.h"
#include "lower/values/collection.h"
#include "lower/values/optional.h"

static bool has_open_cell(const Variable *variable) { return variable->is_in_out && variable->storage == STORAGE_CELL; }

static Type *cell_type(const Variable *variable) {
    return has_open_cell(variable) ? type_open_cell(variable->type) : type_cell(variable->type);
}

bool is_captured_by_reference(const Variable *variable) {
    return variable->storage == STORAGE_LOCAL && variable->is_changed;
}

static Name name_for(const Variable *variable) { return variable->name ? variable->name : name_of("t"); }
static void set_home(const Variable *variable, Value *home) {
    table_put(&lowering()->frame.homes, variable, home);
    Local *holder = is_root(home) ? path_local(home) : NULL;
    bool is_users = !variable->is_synthetic && variable->owner && !variable->owner->is_library;
    if (holder && !holder->variable && is_users) holder->variable = variable->name;
}
static Value *content_of(const Local *cell) { return VALUE(VALUE_CONTENT, cell->type->element, cell->value); }

void declare_capture(Variable *variable) {
    if (variable->storage == STORAGE_CELL) {
        set_home(variable, content_of(add_ir_parameter(LOCAL_PLAIN, name_for(variable), cell_type(variable))));
    } else {
        LocalKind kind = is_captured_by_reference(variable) ? LOCAL_REFERENCE : LOCAL_PLAIN;
        set_home(variable, add_ir_parameter(kind, name_for(variable), variable->type)->value);
    }
}

Value *capture_value(const Variable *variable) {
    Value *home = variable_home(variable);
    return variable->storage == STORAGE_CELL && home->kind == VALUE_CONTENT ? first_operand(home) : home;
}

static Value *global_value(Table *table, const Variable *variable, const char *suffix, Type *type) {
    Value *value = table_get(table, variable);
    if (value) return value;
    const char *package = variable->owner && variable->owner->package ? variable->owner->package : "main";
    Local *global = ir_local(LOCAL_GLOBAL, name_of(arena_format("%s_%s%s", package, name_for(variable), suffix)), type);
    global->is_mutable = variable->is_changed || variable->may_be_read_early;
    global->variable = *suffix ? NULL : variable->name;
    if (global->variable && !variable->is_synthetic && variable->span.source && !variable->span.source->is_library)
        global->span = variable->span;
    global->may_be_unset = variable->may_be_read_early;
    table_put(table, variable, global->value);
    if (variable->kept_as && table == &lowering()->globals) {
        global->kept = variable;
        prepare_dynamic(type); // so that the value can be converted, if a later entry widens its type
    }
    return global->value;
}

static Value *readiness(const Variable *variable) {
    return global_value(&lowering()->is_ready, variable, "_is_ready", type_basic(TYPE_BOOL));
}

static void declare_global(const Variable *variable, Value *value) {
    bool is_constant = value->is_constant && !variable->is_changed && !lowering()->options.keeps_variables;
    if (is_constant && !table_get(&lowering()->globals, variable)) {
        table_put(&lowering()->globals, variable, value);
    } else {
        Value *global = global_value(&lowering()->globals, variable, "", variable->type);
        ir_assign(global, value);
        if (variable->is_read_by_tasks && is_counted(variable->type))
            call_runtime("mochi_task_publish", type_basic(TYPE_UNIT),
                         OPERANDS(DESCRIPTOR(global->type), ADDRESS(global)));
    }
    if (variable->may_be_read_early) ir_assign(readiness(variable), value_bool(true));
}

static Local *new_home(const Variable *variable) {
    Local *local = ir_local(LOCAL_PLAIN, name_for(variable), variable->type);
    local->is_mutable = variable->is_changed;
    set_home(variable, local->value);
    return local;
}

void declare_local(Variable *variable, Value *value) {
    if (variable->storage == STORAGE_GLOBAL) {
        declare_global(variable, value);
    } else if (variable->storage == STORAGE_CELL) {
        Local *cell = ir_local(LOCAL_PLAIN, name_for(variable), cell_type(variable));
        ir_set(cell, VALUE(VALUE_CELL, cell->type, value));
        set_home(variable, content_of(cell));
    } else {
        ir_set(new_home(variable), value);
    }
}

void declare_alias(Variable *variable, Value *path) {
    if (variable->storage == STORAGE_LOCAL && !variable->is_changed)
        set_home(variable, path);
    else
        declare_local(variable, path);
}

void lower_let(const Expr *let) {
    Variable *variable = let->variable;
    int earlier_locals = builder()->function->locals.count;
    Value *value = lower_first_value(variable, let->operands.items[0]);
    if (value->type != variable->type) value = value_hole(variable->type);
    builder()->span = let->span;

    // A temporary that was made for this value becomes the variable.
    Local *temporary = is_plain_local(value) ? value->local : NULL;
    if (variable->storage != STORAGE_LOCAL || !temporary || temporary->name || temporary->id < earlier_locals) {
        declare_local(variable, value);
        return;
    }
    temporary->name = name_for(variable);
    temporary->is_mutable |= variable->is_changed;
    temporary->is_snapshot = false;
    set_home(variable, value);
}

Value *variable_home(const Variable *variable) {
    if (variable->storage != STORAGE_GLOBAL) {
        Value *home = table_get(&lowering()->frame.homes, variable);
        return home ? home : value_hole(variable->type); // its declaration follows a jump, and so does this use
    }
    if (variable->may_be_read_early && lowering()->frame.source != lowering()->program->entry) {
        const char *message = arena_format("%s is used before its statement has run", variable->name);
        raise_message_if(value_not(readiness(variable)), ERROR_TYPE, message);
    }
    return global_value(&lowering()->globals, variable, "", variable->type);
}

void declare_parameter(Variable *variable) {
    LocalKind kind = variable->is_in_out ? LOCAL_REFERENCE : LOCAL_PLAIN;
    Local *parameter = add_ir_parameter(kind, name_for(variable), variable->type);
    if (variable->storage == STORAGE_CELL) {
        declare_local(variable, variable->is_in_out ? value_hole(variable->type) : parameter->value);
        if (variable->is_in_out)
            call_runtime("MOCHI_CELL_OPEN", type_basic(TYPE_UNIT),
                         OPERANDS(READ(capture_value(variable)), CHANGE(parameter->value)));
        return;
    }
    parameter->is_mutable |= variable->is_changed;
    set_home(variable, parameter->value);
    if (variable->is_in_out && variable->is_assigned) {
        Local *own = ir_local(LOCAL_PLAIN, name_for(variable), variable->type);
        ir_set(own, value_hole(own->type));
        table_put(&lowering()->frame.detached, variable, own);
    }
}

void before_assigning(const Variable *variable) {
    const Local *own = table_get(&lowering()->frame.detached, variable);
    if (own) ir_add(INSTR_DETACH, NULL, OPERANDS(CHANGE(variable_home(variable)), CHANGE(own->value)));
    if (has_open_cell(variable)) ir_add(INSTR_DETACH, NULL, OPERANDS(CHANGE(variable_home(variable))));
}

static void close_cells(void *context) {
    const Function *function = context;
    FOR_EACH (parameter, function->parameters) {
        if (has_open_cell(parameter)) before_assigning(parameter);
    }
}

static void lower_to_the_end(const Function *function) {
    lower_into(function->body, DISCARD);
    if (ir_is_dead()) return;
    builder()->span = function->body->span;
    if (builder()->span.end > builder()->span.start) builder()->span.start = builder()->span.end - 1;
    if (function->result->kind == TYPE_UNIT) {
        lower_return(value_unit());
    } else {
        const char *message = arena_format("%s ended without returning a value", builder()->function->name);
        raise_message_if(value_bool(true), ERROR_TYPE, message);
    }
}

void lower_body(const Function *function) {
    bool has_open_cells = false;
    FOR_EACH (parameter, function->parameters) has_open_cells |= has_open_cell(parameter);
    if (!has_open_cells) {
        lower_to_the_end(function);
        return;
    }
    lowering()->frame.enclosure = NEW(Enclosure, .leave = close_cells, .context = (void *)function);
    Protection protection = begin_protection();
    lower_to_the_end(function);
    end_protection(protection, close_cells, (void *)function);
}
