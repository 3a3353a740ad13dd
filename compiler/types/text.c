// Types as the user would write them.
#include "support/buffer.h"
#include "types/type.h"

// A type can double in size at each step of a program, so a message shows only its start.
enum { LONGEST_TEXT = 400 };

static const char *const KIND_NAMES[] = {
    [TYPE_UNIT] = "unit",   [TYPE_NEVER] = "never",       [TYPE_BOOL] = "bool",     [TYPE_INT] = "int",
    [TYPE_FLOAT] = "float", [TYPE_BIGINT] = "bigint",     [TYPE_BIGRAT] = "bigrat", [TYPE_STRING] = "string",
    [TYPE_TIME] = "time",   [TYPE_DURATION] = "duration", [TYPE_ERROR] = "error",   [TYPE_ANY] = "any",
    [TYPE_LIST] = "list",   [TYPE_MAP] = "map",           [TYPE_OMAP] = "omap",     [TYPE_SET] = "set",
    [TYPE_CELL] = "cell",   [TYPE_BYTE] = "int",          [TYPE_UNKNOWN] = "_",     [TYPE_INVALID] = "_",
};

static void write_type(Buffer *out, Type *type);

static void write_list(Buffer *out, const char *open, Types types, const char *close) {
    buffer_add(out, open);
    FOR_EACH (type, types) {
        if (type_index) buffer_add(out, ", ");
        write_type(out, type);
    }
    buffer_add(out, close);
}

static void write_fields(Buffer *out, Fields fields) {
    buffer_add(out, "{");
    FOR_EACH (field, fields) {
        buffer_format(out, "%s%s: ", field_index ? ", " : "", field.name);
        write_type(out, field.type);
    }
    buffer_add(out, "}");
}

static void write_optional(Buffer *out, Type *element) {
    bool is_function = element->kind == TYPE_FUNCTION;
    if (element->kind == TYPE_UNKNOWN)
        buffer_add(out, "none");
    else
        write_list(out, is_function ? "(" : "", VEC_OF(Types, element), is_function ? ")?" : "?");
}

static void write_type(Buffer *out, Type *type) {
    if (out->size > LONGEST_TEXT) {
        buffer_add(out, "…");
    } else if (type->declaration) {
        buffer_add(out, type->declaration->name);
        if (type->arguments.count) write_list(out, "<", type->arguments, ">");
    } else if (type->kind == TYPE_RECORD) {
        write_fields(out, type->fields);
    } else if (type->kind == TYPE_OPTIONAL) {
        write_optional(out, type->element);
    } else if (type->kind == TYPE_FUNCTION) {
        write_list(out, "fun(", type->arguments, "): ");
        write_type(out, type->result);
    } else if (type_is_bytes(type)) {
        buffer_add(out, "bytes");
    } else if (type->kind == TYPE_PARAMETER) {
        buffer_add(out, type->name);
    } else {
        buffer_add(out, KIND_NAMES[type->kind]);
        if (type_is_map(type))
            write_list(out, "<", VEC_OF(Types, type->key, type->element), ">");
        else if (type->element)
            write_list(out, "<", VEC_OF(Types, type->key ? type->key : type->element), ">");
    }
}

const char *type_text(Type *type) {
    Buffer out = {0};
    write_type(&out, type);
    return buffer_text(&out);
}
