#include "emit/code/function.h"

#include "emit/code/make.h"
#include "emit/code/statement.h"
#include "emit/names.h"
#include "emit/types/descriptor.h"
#include "emit/types/lower_type.h"
#include "emit/write.h"
#include "ir/walk.h"

static void put_declarator(const Local *local) {
    if (local->reads <= 0) emit("MOCHI_UNUSED ");
    bool is_pointer = local->kind == LOCAL_REFERENCE || local->is_view;
    emit("%s %s%s", local->is_site ? "mochi_site" : lower_type(local->type)->name, is_pointer ? "*" : "",
         local->c_name);
}

// The runtime's sort passes its elements without a type.
static bool takes_untyped(const IrFunction *function) { return function->is_ordering; }

static void put_head(IrFunction *function) {
    bool is_traceable = emitter()->options.traces_calls && !takes_untyped(function);
    emit("static %s%s %s(",
         is_traceable            ? "MOCHI_TRACEABLE "
         : function->is_entrance ? "MOCHI_NOINLINE "
                                 : "",
         returns_value(function->result) ? lower_type(function->result)->name : "void", function_name(function));
    if (function->is_closure_code) emit(function->bound ? "void *env" : "MOCHI_UNUSED void *env");
    for (int i = function->bound; i < function->parameters.count; i++) {
        if (i || function->is_closure_code) emit(", ");
        if (takes_untyped(function))
            emit("const void *%s_item_", function->parameters.items[i]->c_name);
        else
            put_declarator(function->parameters.items[i]);
    }
    emit(function->parameters.count || function->is_closure_code ? ")" : "void)");
}

static void write_declaration(IrFunction *function, const Local *local, int parameter) {
    begin_line();
    if (local->is_parameter && takes_untyped(function)) emit("const ");
    put_declarator(local);
    if (local->is_parameter && takes_untyped(function))
        emit(" = %s_item_", local->c_name);
    else if (local->is_parameter)
        emit(" = ((%s *)env)->bound_%d", environment_of(function), parameter);
    emit(";\n");
    const Instr *definition = local->definition;
    if (local->is_view && operand_value(definition, 0)->type->kind == TYPE_STRING)
        emit_line("mochi_str %s_word_;", local->c_name);
    if (local->is_borrowed && definition && definition->kind == INSTR_MAKE)
        emit_line("%s %s_env_;", environment_of(operand_value(definition, 0)->function), local->c_name);
}

static void write_declarations(IrFunction *function) {
    FOR_EACH (parameter, function->parameters) {
        if (parameter_index < function->bound || takes_untyped(function))
            write_declaration(function, parameter, parameter_index);
    }
    FOR_EACH (local, function->locals) {
        if (local->definitions && !local->is_parameter) write_declaration(function, local, 0);
        if (local->definitions && local->name) describe_for_debugger(local->type);
    }
}

// To a C compiler, storing into a variable's field is not a use of it.
static void discount_stores(const IrFunction *function) {
    Block all = flatten(function->body);
    FOR_EACH (instr, all) {
        const Value *place = instr->kind == INSTR_STORE ? operand_value(instr, 0) : NULL;
        if (place && path_root(place)->kind == VALUE_LOCAL) path_root(place)->local->reads--;
    }
}

void write_function(IrFunction *function) {
    ir_start_function(function);
    take_census(function);
    name_locals(function);
    emitter()->labels = 0;

    // The statements come first, since writing them shows which temporaries are needed.
    Diversion diversion = divert();
    Buffer *whole = emitter()->out;
    emitter()->body.size = 0;
    emitter()->out = &emitter()->body;
    emitter()->depth = 1;
    emitter()->span = function->span;
    emitter()->line_source = NULL;
    emitter()->runs_once = function->runs_once;
    write_block(function->body);
    emitter()->runs_once = false;
    emit_line("}");
    discount_stores(function);

    emitter()->out = &emitter()->parts[PART_PROTOTYPES];
    put_head(function);
    emit(";\n");

    emitter()->out = whole;
    emitter()->span = function->span;
    emitter()->line_source = NULL;
    emit_line("");
    begin_line();
    put_head(function);
    emit(" {\n");
    emitter()->depth = 1;
    write_declarations(function);
    emit("%s", buffer_text(&emitter()->body));
    finish_diversion(diversion, PART_FUNCTIONS);
}
