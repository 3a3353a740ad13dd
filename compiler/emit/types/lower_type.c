#include <string.h>

#include "emit/names.h"
#include "emit/types/lower_type.h"
#include "emit/write.h"
#include "support/diag.h"
#include "typed/type_facts.h"

static const struct {
    const char *name, *mangled;
} BASIC[] = {
    [TYPE_UNIT] = {"mochi_unit", "unit"},
    [TYPE_NEVER] = {"mochi_unit", "unit"},
    [TYPE_BOOL] = {"bool", "bool"},
    [TYPE_INT] = {"mochi_int", "i64"},
    [TYPE_BYTE] = {"uint8_t", "byte"},
    [TYPE_FLOAT] = {"double", "f64"},
    [TYPE_BIGINT] = {"mochi_bigint", "bigint"},
    [TYPE_BIGRAT] = {"mochi_bigrat", "bigrat"},
    [TYPE_STRING] = {"mochi_str", "str"},
    [TYPE_TIME] = {"mochi_time", "time"},
    [TYPE_DURATION] = {"mochi_dur", "dur"},
    [TYPE_ERROR] = {"mochi_error_ref", "error"},
    [TYPE_ANY] = {"mochi_value", "any"},
};

static const char *joined(const char *head, Types parts) {
    enum { LONGEST = 80 };
    for (int i = 0; i < parts.count && strlen(head) < LONGEST; i++)
        head = arena_format("%s%s%s", head, i ? "_" : "__", mangled_name(parts.items[i]));
    return head;
}

const char *constructor_name(const Type *type) {
    static const char *const words[] = {
        [TYPE_LIST] = "list",       [TYPE_MAP] = "map",       [TYPE_OMAP] = "omap",        [TYPE_SET] = "set",
        [TYPE_OPTIONAL] = "option", [TYPE_RECORD] = "record", [TYPE_FUNCTION] = "closure", [TYPE_CELL] = "cell",
    };
    return words[type->kind];
}

Types naming_parts(Type *type) {
    if (type->kind != TYPE_FUNCTION) return type->kind == TYPE_SET ? VEC_OF(Types, type->key) : type_parts(type);
    Types parts = VEC_OF(Types, type->result);
    FOR_EACH (parameter, type->arguments) VEC_PUSH(parts, parameter);
    return parts;
}

// Without the prefix `mochi_`. It may be the same for two types; global_name tells them apart.
const char *mangled_name(Type *type) {
    if (is_runtime_type(type)) return BASIC[type->kind].mangled;
    const TypeDeclaration *declaration = type->declaration;
    if (declaration) {
        const char *package = declaration->package ? declaration->package : "main";
        const char *guard = strncmp(package, "mochi", 5) ? "" : "user_";
        return joined(arena_format("%s%s_%s", guard, package, declaration->name), type->arguments);
    }
    if (type->kind == TYPE_RECORD) {
        const char *name = "record_";
        for (int i = 0; i < type->fields.count && i < 4; i++)
            name = arena_format("%s_%s", name, type->fields.items[i].name);
        return name;
    }

    return joined(constructor_name(type), naming_parts(type));
}

static Names member_names(Fields fields) {
    Table taken = {0};
    Names names = {0};
    FOR_EACH (field, fields) VEC_PUSH(names, member_name(&taken, field.name));
    return names;
}

static void define_record(CType *c_type) {
    Fields fields = type_fields(c_type->type);
    Fields stored = stored_fields(c_type->type);
    VEC_PUSH(c_type->members, member_names(fields));
    emit_line("typedef struct {");
    FOR_EACH (field, stored) {
        int declared = stored.items == fields.items ? field_index : find_field(fields, field.name);
        emit_line("%t %s;", field.type, c_type->members.items[0].items[declared]);
    }
    if (!fields.count) emit_line("mochi_unit nothing;");
    emit_line("} %s;", c_type->name);
}

static void write_payloads(const CType *c_type) {
    if (c_type->type->kind == TYPE_OPTIONAL) {
        emit_line("%t value;", c_type->type->element);
        return;
    }
    if (first_filled_variant(c_type->type) < 0) return;
    emit_line("union {");
    FOR_EACH (variant, type_variants(c_type->type)) {
        if (!variant.fields.count) continue;
        emit_line("struct {");
        FOR_EACH (field, variant.fields)
            emit_line("%t %s;", field.type, c_type->members.items[variant_index].items[field_index]);
        emit_line("} %s;", c_type->variants.items[variant_index]);
    }
    emit_line("} as;");
}

// A box may hold types that hold pointers to it, so it waits until they are defined.
static void define_box(void *subject, int unused) {
    (void)unused;
    const CType *c_type = subject;
    Diversion diversion = divert();
    emit_line("struct %s {", c_type->box);
    if (c_type->type->kind == TYPE_CELL) {
        emit_line("uint32_t count;");
        if (type_is_open_cell(c_type->type)) emit_line("%t *at;", c_type->type->element);
        emit_line("%t value;", c_type->type->element);
    } else {
        emit_line("uint32_t count, tag;");
        write_payloads(c_type);
    }
    emit_line("};");
    finish_diversion(diversion, PART_TYPES);
}

static void define_boxed(CType *c_type) {
    c_type->box = derived_name(c_type->name, "box");
    emit_line("typedef struct %s *%s;", c_type->box, c_type->name);
    defer(define_box, c_type, 0);
}

static void define_tags(CType *c_type) {
    if (c_type->type->kind == TYPE_OPTIONAL) {
        c_type->tags = VEC_OF(Names, "MOCHI_NONE", "MOCHI_SOME");
        return;
    }

    Table taken = {0};
    emit_line("enum {");
    FOR_EACH (variant, type_variants(c_type->type)) {
        VEC_PUSH(c_type->tags, global_name(tag_name(c_type->name, variant.name)));
        VEC_PUSH(c_type->variants, member_name(&taken, variant.name));
        VEC_PUSH(c_type->members, member_names(variant.fields));
        emit_line("%s,", VEC_LAST(c_type->tags));
    }
    emit_line("};");
}

static void define_sum(CType *c_type) {
    define_tags(c_type);
    switch (form_of(c_type->type)) {
    case FORM_ENUM: emit_line("typedef uint8_t %s;", c_type->name); break;
    case FORM_NICHE: emit_line("typedef %t %s;", type_parts(c_type->type).items[0], c_type->name); break;
    case FORM_BOXED: define_boxed(c_type); break;
    case FORM_NOT_A_SUM: internal_error("%s has no variants", type_text(c_type->type));
    case FORM_TAGGED:
        emit_line("typedef struct {");
        emit_line("uint32_t tag;");
        write_payloads(c_type);
        emit_line("} %s;", c_type->name);
    }
}

static void define(CType *c_type) {
    switch (c_type->type->kind) {
    case TYPE_LIST: emit_line("typedef mochi_list *%s;", c_type->name); break;
    case TYPE_MAP:
    case TYPE_OMAP:
    case TYPE_SET: emit_line("typedef mochi_map *%s;", c_type->name); break;
    case TYPE_FUNCTION: emit_line("typedef mochi_closure %s;", c_type->name); break;
    case TYPE_CELL: define_boxed(c_type); break;
    case TYPE_RECORD: define_record(c_type); break;
    case TYPE_OPTIONAL:
    case TYPE_SUM: define_sum(c_type); break;
    case TYPE_UNIT:
    case TYPE_NEVER:
    case TYPE_BOOL:
    case TYPE_INT:
    case TYPE_BYTE:
    case TYPE_FLOAT:
    case TYPE_BIGINT:
    case TYPE_BIGRAT:
    case TYPE_STRING:
    case TYPE_TIME:
    case TYPE_DURATION:
    case TYPE_ERROR:
    case TYPE_ANY:
    case TYPE_PARAMETER:
    case TYPE_UNKNOWN:
    case TYPE_INVALID: internal_error("%s has no definition in C", type_text(c_type->type));
    }
}

CType *lower_type(Type *type) {
    CType *c_type = table_get(&emitter()->c_types, type);
    if (c_type) return c_type;
    if (type_is_checker_only(type)) internal_error("the type %s reached the C printer", type_text(type));
    c_type = NEW(CType, .type = type, .mangled = mangled_name(type));
    table_put(&emitter()->c_types, type, c_type);
    if (is_runtime_type(type)) {
        c_type->name = BASIC[type->kind].name;
        return c_type;
    }
    c_type->name = global_name(arena_format("%s%s", type->declaration ? "" : "mochi_", c_type->mangled));
    c_type->is_recursive = type->kind != TYPE_FUNCTION && is_recursive(type);
    Diversion diversion = divert();
    define(c_type);
    finish_diversion(diversion, PART_TYPES);
    return c_type;
}

// The runtime makes maps of `any` too, and those keep their order.
bool has_order(const Type *table) {
    bool is_dynamic = table->kind == TYPE_MAP && table->element->kind == TYPE_ANY &&
                      (table->key->kind == TYPE_ANY || table->key->kind == TYPE_STRING);
    return table->kind == TYPE_OMAP || keeps_order(table) || is_dynamic;
}

const char *slot_type(Type *table) {
    CType *c_type = lower_type(table);
    if (c_type->slot) return c_type->slot;
    c_type->slot = derived_name(c_type->name, "slot");
    Diversion diversion = divert();
    emit_line("typedef struct {");
    emit_line("%t key;", table->key);
    if (table->kind != TYPE_SET) emit_line("%t value;", table->element);
    if (has_order(table)) emit_line("uint64_t order;");
    emit_line("} %s;", c_type->slot);
    finish_diversion(diversion, PART_TYPES);
    return c_type->slot;
}

const char *code_type(Type *function) {
    CType *c_type = lower_type(function);
    if (c_type->code) return c_type->code;
    c_type->code = derived_name(c_type->name, "code");
    Diversion diversion = divert();
    emit("typedef %s (*%s)(void *env", returns_value(function->result) ? lower_type(function->result)->name : "void",
         c_type->code);
    FOR_EACH (parameter, function->arguments)
        emit(in_out_mask_of(function) >> parameter_index & 1 ? ", %t *" : ", %t", parameter);
    emit(");\n");
    finish_diversion(diversion, PART_TYPES);
    return c_type->code;
}
