#include "emit/types/descriptor.h"

#include "emit/names.h"
#include "emit/types/comparing.h"
#include "emit/types/helper.h"
#include "emit/types/lower_type.h"
#include "emit/write.h"

static bool is_built_in(const Type *type) {
    bool holds_any = type->element && type->element->kind == TYPE_ANY;
    if (type->kind == TYPE_MAP) return holds_any && (type->key->kind == TYPE_ANY || type->key->kind == TYPE_STRING);
    return is_runtime_type(type) || (type->kind == TYPE_LIST && holds_any);
}

// Asks for all that write_descriptor will name, so that writing it brings up nothing new.
static void require_parts(void *subject, int unused) {
    (void)unused;
    Type *type = subject;
    Types parts = type_parts(type);
    FOR_EACH (part, parts) descriptor_of(part);
    FOR_EACH (argument, type->arguments) descriptor_of(argument);
    if (type_is_table(type)) slot_type(type);
    // A table that one entry fills without the helper, the next may search with it.
    if (emitter()->program->is_open_ended && has_own_hash(type)) helper_of(type, HELPER_HASH);
    if (!is_counted(type)) return;
    helper_of(type, HELPER_RETAIN);
    helper_of(type, HELPER_RELEASE);
}

const char *descriptor_of(Type *type) {
    CType *c_type = lower_type(type);
    if (c_type->descriptor) return c_type->descriptor;
    if (is_built_in(type)) return c_type->descriptor = arena_format("mochi_%s__type", c_type->mangled);
    c_type->descriptor = derived_name(c_type->name, "type");
    buffer_format(&emitter()->parts[PART_PROTOTYPES], "static const mochi_type %s;\n", c_type->descriptor);
    VEC_PUSH(emitter()->described, c_type);
    defer(require_parts, type, 0);
    return c_type->descriptor;
}

// A debugger shows a variable through its type's descriptor.
void describe_for_debugger(Type *type) {
    if (type->kind == TYPE_CELL) type = type->element;
    if (emitter()->options.line_directives && !is_runtime_type(type)) descriptor_of(type);
}

void keep_descriptors_for_debugger(void) {
    if (!emitter()->options.line_directives) return;
    FOR_EACH (described, emitter()->described) emit_line("__asm__(\"\" : : \"r\"(&%s));", described->descriptor);
}

static const char *offset_of(const CType *c_type, int variant, int field) {
    Type *type = c_type->type;
    if (type->kind == TYPE_FUNCTION || form_of(type) == FORM_NICHE) return "0";
    const char *whole = c_type->box ? arena_format("struct %s", c_type->box) : c_type->name;
    if (type->kind == TYPE_OPTIONAL) return arena_format("offsetof(%s, value)", whole);
    const char *member = c_type->members.items[variant].items[field];
    if (type->kind == TYPE_RECORD) return arena_format("offsetof(%s, %s)", whole, member);
    return arena_format("offsetof(%s, as.%s.%s)", whole, c_type->variants.items[variant], member);
}

static const char *write_fields(const CType *c_type, int variant, Fields fields) {
    if (!fields.count) return "NULL";
    const char *name = derived_name(c_type->name, "fields");
    emit_line("static const mochi_field %s[] = {", name);
    FOR_EACH (field, fields)
        emit_line("{%q, %D, %s},", field.name, field.type, offset_of(c_type, variant, field_index));
    emit_line("};");
    return name;
}

static const char *write_variants(const CType *c_type) {
    Variants variants = type_variants(c_type->type);
    Names fields = {0};
    FOR_EACH (variant, variants) VEC_PUSH(fields, write_fields(c_type, variant_index, variant.fields));
    const char *name = derived_name(c_type->name, "variants");
    emit_line("static const mochi_variant %s[] = {", name);
    FOR_EACH (variant, variants)
        emit_line("{%q, %d, %s},", variant.name, variant.fields.count, fields.items[variant_index]);
    emit_line("};");
    return name;
}

static Fields described_fields(Type *type) {
    if (type->kind == TYPE_RECORD) return type_fields(type);
    Fields parameters = {0};
    if (type->kind != TYPE_FUNCTION) return parameters;
    FOR_EACH (parameter, type->arguments) VEC_PUSH(parameters, (Field){"", parameter});
    return parameters;
}

static const char *kind_name(const Type *type) {
    static const char *const names[] = {
        [TYPE_LIST] = "LIST",         [TYPE_MAP] = "MAP",       [TYPE_OMAP] = "OMAP", [TYPE_SET] = "SET",
        [TYPE_OPTIONAL] = "OPTIONAL", [TYPE_RECORD] = "RECORD", [TYPE_SUM] = "SUM",   [TYPE_FUNCTION] = "FUNCTION",
    };
    return type->kind == TYPE_RECORD && !type->declaration ? "ANONYMOUS_RECORD" : names[type->kind];
}

static void write_table_members(Type *type) {
    const char *slot = slot_type(type);
    emit_line(".key = %D, .slot_size = sizeof(%s),", type->key, slot);
    if (type->kind != TYPE_SET) emit_line(".value_offset = offsetof(%s, value),", slot);
    if (has_order(type)) emit_line(".order_offset = offsetof(%s, order),", slot);
}

static void write_function_members(const Type *type) {
    emit_line(".element = %D,", type->result);
    FOR_EACH (dynamic, emitter()->program->dynamic_functions) {
        if (dynamic.type != type) continue;
        emit_line(".call = (mochi_value (*)(const mochi_closure *, mochi_value *, mochi_site))(void (*)(void))%s,",
                  function_name(dynamic.call));
        emit_line(".adapter = (void (*)(void))%s,", function_name(dynamic.adapter));
    }
}

static const char *write_type_arguments(const CType *c_type) {
    if (!c_type->type->declaration || !c_type->type->arguments.count) return "NULL";
    const char *name = derived_name(c_type->name, "arguments");
    emit_line("static const mochi_field %s[] = {", name);
    FOR_EACH (argument, c_type->type->arguments) emit_line("{NULL, %D, 0},", argument);
    emit_line("};");
    return name;
}

static int declaration_number(const TypeDeclaration *declaration) {
    if (emitter()->program->is_in_session)
        return (int)(name_hash(lasting_key(declaration->span, declaration->name)) % INT32_MAX) + 1;
    Table *numbers = &emitter()->declarations;
    if (!table_get(numbers, declaration)) table_put(numbers, declaration, NEW(int, (int)numbers->count + 1));
    return *(int *)table_get(numbers, declaration);
}

void write_descriptor(CType *described) {
    static const char *const forms[] = {
        [FORM_ENUM] = "ENUM", [FORM_NICHE] = "NICHE", [FORM_TAGGED] = "TAGGED", [FORM_BOXED] = "BOXED"};
    Type *type = described->type;
    const char *const *helpers = described->helpers;
    Diversion diversion = divert();
    Fields fields = described_fields(type);
    const char *parts = has_variants(type) ? write_variants(described) : write_fields(described, 0, fields);
    const char *arguments = write_type_arguments(described);
    emit_line("static const mochi_type %s = {", described->descriptor);
    emit_line(".kind = MOCHI_%s, .size = sizeof(%s), .name = %q,", kind_name(type), described->name, type_text(type));
    if (is_counted(type)) emit_line(".retain = %s, .release = %s,", helpers[HELPER_RETAIN], helpers[HELPER_RELEASE]);
    if (helpers[HELPER_EQUAL]) emit_line(".equal = %s,", helpers[HELPER_EQUAL]);
    if (helpers[HELPER_HASH]) emit_line(".hash = %s,", helpers[HELPER_HASH]);
    if (type->element && type->kind != TYPE_SET) emit_line(".element = %D,", type->element);
    if (type_is_table(type)) write_table_members(type);
    if (fields.count) emit_line(".count = %d, .fields = %s,", fields.count, parts);
    if (has_variants(type))
        emit_line(".count = %d, .variants = %s, .form = MOCHI_FORM_%s,", type_variants(type).count, parts,
                  forms[form_of(type)]);
    if (type->declaration)
        emit_line(".declaration = %d, .argument_count = %d, .arguments = %s,", declaration_number(type->declaration),
                  type->arguments.count, arguments);
    if (described->box) emit_line(".box_size = sizeof(struct %s),", described->box);
    if (type->kind == TYPE_FUNCTION) write_function_members(type);
    emit_line("};");
    finish_diversion(diversion, PART_DATA);
}
