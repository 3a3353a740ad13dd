#include "emit/code/make.h"

#include "emit/code/locals.h"
#include "emit/names.h"
#include "emit/types/counting.h"
#include "emit/types/helper.h"
#include "emit/types/lower_type.h"
#include "emit/write.h"
#include "ir/alias.h"

static void write_fields(Value *whole, const Value *aggregate) {
    FOR_EACH (part, aggregate->operands) {
        bool is_record = aggregate->kind == VALUE_RECORD;
        write_assignment(
            is_record ? value_field(whole, part_index) : value_payload(whole, aggregate->variant, part_index), part);
    }
}

// tcc builds a compound literal with memset and copies it with memmove, so a struct is filled field by field.
void write_assignment(Value *place, Value *value) {
    bool is_filled = emitter()->options.is_for_tcc && value->kind == VALUE_RECORD && value->operands.count &&
                     !value_reads(value, place);
    if (is_filled)
        write_fields(place, value);
    else if (is_plain_local(place))
        emit_line("%L = %v;", place->local, value);
    else
        emit_line("%v = %v;", place, value);
}

static const char *bound_member(int index) { return arena_format("bound_%d", index); }

static const char *destructor_of(IrFunction *code);

static const char *sharer_of(IrFunction *code) { return arena_format("%s_share_", environment_of(code)); }

// A closure that holds a cell never crosses to another task.
static void write_environment_sharer(IrFunction *code) {
    emit_line("");
    emit_line("static void %s(void *object, MOCHI_UNUSED struct mochi_sharing *sharing) {", sharer_of(code));
    emit_line("MOCHI_UNUSED const %s *env = object;", environment_of(code));
    for (int i = 0; i < code->bound; i++) {
        Type *type = code->parameters.items[i]->type;
        if (is_counted(type) && type->kind != TYPE_CELL)
            emit_line("mochi_share_part(sharing, %D, &env->%s);", type, bound_member(i));
    }
    emit_line("}");
}

static void write_environment_destructor(void *subject, int unused) {
    (void)unused;
    IrFunction *code = subject;
    const char *name = environment_of(code);
    Diversion diversion = divert();
    emit_line("");
    emit_line("static void %s(void *object) {", destructor_of(code));
    emit_line("%s *env = object;", name);
    emit_line("MOCHI_DESTROY_BEGIN(env, %s);", destructor_of(code));
    for (int i = 0; i < code->bound; i++)
        write_release(named_value(arena_format("env->%s", bound_member(i)), code->parameters.items[i]->type));
    emit_line("MOCHI_DELETE(env);");
    emit_line("MOCHI_DESTROY_END();");
    emit_line("}");
    if (emitter()->program->uses_tasks) write_environment_sharer(code);
    finish_diversion(diversion, PART_HELPERS);
}

static const char *destructor_of(IrFunction *code) {
    const char *name = table_get(&emitter()->environments, environment_of(code));
    if (name) return name;
    name = derived_name(environment_of(code), "destroy");
    table_put(&emitter()->environments, environment_of(code), name);
    defer(write_environment_destructor, code, 0);
    return name;
}

const char *environment_of(IrFunction *code) {
    const char *name = table_get(&emitter()->environments, code);
    if (name) return name;
    name = derived_name(function_name(code), "env");
    table_put(&emitter()->environments, code, name);
    Diversion diversion = divert();
    emit_line("typedef struct {");
    emit_line("mochi_env header;");
    for (int i = 0; i < code->bound; i++) {
        const Local *bound = code->parameters.items[i];
        emit_line("%s %s;", bound->is_site ? "mochi_site" : lower_type(bound->type)->name, bound_member(i));
    }
    emit_line("} %s;", name);
    finish_diversion(diversion, PART_TYPES);
    return name;
}

static void make_closure(Local *result, const Value *closure) {
    const char *environment = environment_of(closure->function);
    if (result->is_borrowed) {
        keep_for_whole_call(result);
        emit_line("%s *made_ = &%l_env_;", environment, result);
        emit_line("made_->header = (mochi_env){.count = 0};");
    } else {
        emit_line("%s *made_;", environment);
        emit_line("MOCHI_NEW(made_);");
        emit_line("made_->header.count = 1;");
        emit_line("made_->header.destroy = %s;", destructor_of(closure->function));
        if (emitter()->program->uses_tasks) emit_line("made_->header.share = %s;", sharer_of(closure->function));
    }
    FOR_EACH (bound, closure->operands) emit_line("made_->%s = %v;", bound_member(bound_index), bound);
    emit_line("%l.code = (void (*)(void))%s;", result, function_name(closure->function));
    emit_line("%l.env = &made_->header;", result);
}

static void make_list(Value *made, const Value *list) {
    emit_line("%L = mochi_list_new(%D, %d);", made->local, list->type->element, list->operands.count);
    FOR_EACH (item, list->operands) write_assignment(value_element(made, value_int(item_index)), item);
}

void write_box(Value *made, const Value *value) {
    emit_line("MOCHI_NEW(%v);", made);
    emit_line("%v->count = 1;", made);
    if (value->kind == VALUE_CELL) {
        emit_line("%v->value = %v;", made, first_operand(value));
        if (type_is_open_cell(value->type)) emit_line("%v->at = &%v->value;", made, made);
    } else {
        emit_line("%v->tag = %s;", made, lower_type(value->type)->tags.items[value->variant]);
        write_fields(made, value);
    }
}

void write_make(const Instr *make) {
    const Value *value = operand_value(make, 0);
    if (value->kind == VALUE_CLOSURE) {
        emit_line("{");
        make_closure(make->result, value);
        emit_line("}");
        return;
    }
    // What is made may hold the old value of its own variable.
    Local *made = value_reads(value, make->result->value) ? ir_temporary(value->type) : make->result;
    made->reads++;
    (value->kind == VALUE_LIST ? make_list : write_box)(made->value, value);
    if (made != make->result) emit_line("%l = %l;", make->result, made);
}
