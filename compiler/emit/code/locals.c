#include "emit/code/locals.h"

#include <stdlib.h>

#include "emit/code/local_names.h"
#include "emit/code/make.h"
#include "emit/types/lower_type.h"
#include "emit/write.h"

// Positions are offsets in the body's text.
typedef struct Braces {
    struct Braces *outer;
    size_t statement;          // the start of its latest
    size_t statement_in_outer; // of the one that it belongs to
    size_t end;                // 0 while it is open
    int depth;
    Span span; // of that statement, for a debugger
} Braces;

typedef struct Placement {
    Local *local;
    Braces *braces;
    size_t at;
    Span span;
    int order;
    bool is_declared_inline;
} Placement;

typedef struct {
    size_t at;
    Placement *placement;
} Gap;

typedef struct LocalsState {
    Braces *braces, *outermost;
    VEC(Placement *) placements;
    VEC(Gap) gaps;
    Table used_globals; // by name
} LocalsState;

static LocalsState *state(void) { return emitter()->locals; }
static size_t here(void) { return emitter()->body.size; }

void begin_locals(void) {
    if (!state()) emitter()->locals = NEW(LocalsState, 0);
    state()->placements.count = state()->gaps.count = 0;
    state()->used_globals = (Table){0};
    state()->outermost = state()->braces = NEW(Braces, .depth = 1);
}

void open_scope(void) {
    Braces *outer = state()->braces;
    state()->braces = NEW(Braces, .outer = outer, .statement = here(), .statement_in_outer = outer->statement,
                          .depth = emitter()->depth);
}

void close_scope(void) {
    state()->braces->end = here();
    state()->braces = state()->braces->outer;
}

void mark_statement(void) {
    state()->braces->statement = here();
    state()->braces->depth = emitter()->depth;
    state()->braces->span = emitter()->span;
}

static void move_outwards(Placement *placement) {
    placement->at = placement->braces->statement_in_outer;
    placement->braces = placement->braces->outer;
    placement->is_declared_inline = false;
}

static Placement *place(Local *local) {
    if (!local->placement) {
        Braces *braces = local->is_parameter ? state()->outermost : state()->braces;
        local->placement = NEW(Placement, local, braces, local->is_parameter ? 0 : braces->statement,
                               state()->braces->span, .order = state()->placements.count);
        VEC_PUSH(state()->placements, local->placement);
    }
    while (local->placement->braces->end) move_outwards(local->placement);
    return local->placement;
}

void put_local(Local *local) {
    if (local->kind == LOCAL_GLOBAL && emitter()->options.keeps_names)
        table_put(&state()->used_globals, local->c_name, local);
    if (local->c_name)
        emit("%s", local->c_name);
    else
        VEC_PUSH(state()->gaps, (Gap){here(), place(local)});
}

void put_target(Local *local) {
    bool is_first = !local->c_name && !local->placement && !local->is_parameter;
    put_local(local);
    if (!is_first) return;
    local->placement->is_declared_inline = true;
    local->placement->at = here();
}

void keep_for_whole_call(Local *local) {
    Placement *placement = place(local);
    while (placement->braces->outer) move_outwards(placement);
}

static int by_position(const void *a, const void *b) {
    const Placement *first = *(Placement *const *)a, *second = *(Placement *const *)b;
    if (first->at != second->at) return first->at < second->at ? -1 : 1;
    return first->local->is_parameter != second->local->is_parameter
               ? second->local->is_parameter - first->local->is_parameter
               : first->order - second->order;
}

void name_locals(const IrFunction *function) {
    FOR_EACH (parameter, function->parameters) place(parameter);
    state()->outermost->end = SIZE_MAX;
    if (!state()->placements.count) return;
    qsort(state()->placements.items, (size_t)state()->placements.count, sizeof(Placement *), by_position);
    Lifetimes lifetimes = {0};
    FOR_EACH (placement, state()->placements)
        VEC_PUSH(lifetimes, (Lifetime){placement->local, placement->at, placement->braces->end});
    choose_names(lifetimes, &state()->used_globals);
}

static void put_type_of(const Local *local) {
    if (local->reads <= 0) emit("MOCHI_UNUSED ");
    bool is_pointer = local->kind == LOCAL_REFERENCE || local->is_view;
    emit("%s %s", local->is_site ? "mochi_site" : lower_type(local->type)->name, is_pointer ? "*" : "");
}

void put_declarator(const Local *local) {
    put_type_of(local);
    emit("%s", local->c_name);
}

static void write_declaration(const Placement *placement) {
    const Local *local = placement->local;
    const Instr *definition = local->definition;
    emitter()->depth = placement->braces->depth;
    emitter()->span = placement->span;
    begin_line();
    put_declarator(local);
    emit(";\n");
    if (local->is_view && operand_value(definition, 0)->type->kind == TYPE_STRING)
        emit_line("mochi_str %s_word_;", local->c_name);
    if (local->is_borrowed && definition && definition->kind == INSTR_MAKE)
        emit_line("%s %s_env_;", environment_of(operand_value(definition, 0)->function), local->c_name);
}

static void copy_body(size_t *done, size_t end) {
    buffer_add_bytes(emitter()->out, emitter()->body.bytes + *done, end - *done);
    *done = end;
}

void put_body(void) {
    size_t done = 0;
    int declared = 0;

    FOR_EACH (gap, state()->gaps) {
        bool declares = false;
        for (; declared < state()->placements.count && state()->placements.items[declared]->at <= gap.at; declared++) {
            const Placement *placement = state()->placements.items[declared];
            declares |= placement->is_declared_inline;
            if (placement->is_declared_inline || placement->local->is_parameter) continue;
            copy_body(&done, placement->at);
            write_declaration(placement);
        }
        copy_body(&done, gap.at);
        if (declares) put_type_of(gap.placement->local);
        buffer_add(emitter()->out, gap.placement->local->c_name);
    }
    copy_body(&done, here());
}
