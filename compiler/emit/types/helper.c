#include "emit/types/helper.h"

#include "emit/names.h"
#include "emit/types/comparing.h"
#include "emit/types/counting.h"
#include "emit/types/lower_type.h"
#include "emit/write.h"

static const struct {
    const char *suffix, *result, *parameters;
    void (*write_body)(CType *c_type, Helper helper);
} HELPERS[] = {
    [HELPER_RETAIN] = {"retain", "void", "const void *value", write_counting_helper},
    [HELPER_RELEASE] = {"release", "void", "const void *value", write_counting_helper},
    [HELPER_DESTROY] = {"destroy", "void", "void *object", write_counting_helper},
    [HELPER_UNSHARE] = {"unshare", "void *", "void *object", write_counting_helper},
    [HELPER_EQUAL] = {"eq", "bool", "const void *left, const void *right", write_comparing_helper},
    [HELPER_HASH] = {"hash", "uint64_t", "const void *value", write_comparing_helper},
    [HELPER_COMPARE] = {"compare", "mochi_int", "const void *left, const void *right", write_comparing_helper},
};

static void put_head(const CType *c_type, Helper helper) {
    bool is_slow_path = helper == HELPER_DESTROY || helper == HELPER_UNSHARE;
    emit("static %s%s %s(%s)", is_slow_path ? "" : "inline ", HELPERS[helper].result, c_type->helpers[helper],
         HELPERS[helper].parameters);
}

static void write_helper(void *subject, int helper) {
    Diversion diversion = divert();
    emit("\n");
    put_head(subject, (Helper)helper);
    emit(" {\n");
    emitter()->depth++;
    HELPERS[helper].write_body(subject, (Helper)helper);
    emit_line("}");
    finish_diversion(diversion, PART_HELPERS);
}

const char *helper_of(Type *type, Helper helper) {
    CType *c_type = lower_type(type);
    if (c_type->helpers[helper]) return c_type->helpers[helper];
    c_type->helpers[helper] = derived_name(c_type->name, HELPERS[helper].suffix);
    Diversion diversion = divert();
    put_head(c_type, helper);
    emit(";\n");
    finish_diversion(diversion, PART_PROTOTYPES);
    defer(write_helper, c_type, (int)helper);
    return c_type->helpers[helper];
}

static Value *c_variable(LocalKind kind, const char *name, Type *type) {
    Local *local = NEW(Local, .kind = kind, .type = type, .c_name = name);
    return value_make((Value){.kind = VALUE_LOCAL, .type = type, .local = local});
}

Value *pointed_to(const char *pointer, Type *type) { return c_variable(LOCAL_REFERENCE, pointer, type); }
Value *named_value(const char *name, Type *type) { return c_variable(LOCAL_PLAIN, name, type); }

// For a sum type, both values hold the same variant.
void write_for_fields(Value *whole, Value *other, void (*write)(Value *field, Value *other_field)) {
    if (whole->type->kind == TYPE_RECORD) {
        for (int i = 0; i < type_fields(whole->type).count; i++) write(value_field(whole, i), value_field(other, i));
        return;
    }
    FOR_EACH (variant, type_variants(whole->type)) {
        if (!variant.fields.count) continue;
        emit_line("if (%v) {", value_is_variant(whole, variant_index));
        for (int i = 0; i < variant.fields.count; i++)
            write(value_payload(whole, variant_index, i), value_payload(other, variant_index, i));
        emit_line("}");
    }
}
