#include "emit/code/function.h"

#include "emit/code/locals.h"
#include "emit/code/make.h"
#include "emit/code/nest.h"
#include "emit/code/statement.h"
#include "emit/names.h"
#include "emit/types/descriptor.h"
#include "emit/types/lower_type.h"
#include "emit/write.h"
#include "ir/walk.h"

// The runtime's sort passes its elements without a type.
static void put_head(IrFunction *function) {
    bool is_traceable = emitter()->options.traces_calls && !function->is_ordering;
    emit("static %s%s %s(",
         is_traceable            ? "MOCHI_TRACEABLE "
         : function->is_entrance ? "MOCHI_NOINLINE "
                                 : "",
         returns_value(function->result) ? lower_type(function->result)->name : "void", function_name(function));
    if (function->is_closure_code) emit(function->bound ? "void *env" : "MOCHI_UNUSED void *env");
    for (int i = function->bound; i < function->parameters.count; i++) {
        if (i || function->is_closure_code) emit(", ");
        if (function->is_ordering)
            emit("const void *%s_item_", function->parameters.items[i]->c_name);
        else
            put_declarator(function->parameters.items[i]);
    }
    emit(function->parameters.count || function->is_closure_code ? ")" : "void)");
}

static void write_prologue(IrFunction *function) {
    FOR_EACH (parameter, function->parameters) {
        if (parameter_index >= function->bound && !function->is_ordering) continue;
        begin_line();
        if (function->is_ordering) emit("const ");
        put_declarator(parameter);
        if (function->is_ordering)
            emit(" = %s_item_;\n", parameter->c_name);
        else
            emit(" = ((%s *)env)->bound_%d;\n", environment_of(function), parameter_index);
    }
    FOR_EACH (local, function->locals)
        if (local->placement && local->variable) describe_for_debugger(local->type);
}

// To a C compiler, storing into a variable's field is not a use of it.
static void discount_stores(const IrFunction *function) {
    Block all = flatten(function->body);
    FOR_EACH (instr, all) {
        const Value *place = instr->kind == INSTR_STORE ? operand_value(instr, 0) : NULL;
        if (place && path_root(place)->kind == VALUE_LOCAL) path_root(place)->local->reads--;
    }
}

static void write_body(IrFunction *function) {
    Block body = function->body;
    bool returns_at_end = body.count && VEC_LAST(body)->kind == INSTR_RETURN && !VEC_LAST(body)->operands.count;
    Span end = returns_at_end ? VEC_LAST(body)->span : (Span){0};
    body.count -= returns_at_end;
    emitter()->body.size = 0;
    emitter()->out = &emitter()->body;
    emitter()->depth = 1;
    emitter()->span = function->span;
    emitter()->line_source = NULL;
    emitter()->labels = 0;
    emitter()->runs_once = function->runs_once;
    begin_locals();
    write_block(body);
    if (end.source && emitter()->span.source) emitter()->span = end;
    emitter()->runs_once = false;
    emit_line("}");
}

void write_function(IrFunction *function) {
    ir_start_function(function);
    take_census(function);
    nest_statements(function);

    Diversion diversion = divert();
    Buffer *whole = emitter()->out;
    emit_line("");
    emitter()->quoted = (Span){0};
    quote_source(function->span);
    write_body(function);
    discount_stores(function);
    name_locals(function);

    Diversion prototype = divert();
    put_head(function);
    emit(";\n");
    finish_diversion(prototype, PART_PROTOTYPES);

    emitter()->out = whole;
    emitter()->span = function->span;
    emitter()->line_source = NULL;
    begin_line();
    put_head(function);
    emit(" {\n");
    emitter()->depth = 1;
    write_prologue(function);
    put_body();
    finish_diversion(diversion, PART_FUNCTIONS);
}
