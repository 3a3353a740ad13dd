#include "emit/types/counting.h"

#include "emit/types/helper.h"
#include "emit/types/lower_type.h"
#include "emit/write.h"

static Value *filling_of(Value *niche) { return value_payload(niche, first_filled_variant(niche->type), 0); }

void write_retain(Value *value) {
    Type *type = value->type;
    if (!is_counted(type) || value->is_constant) return;
    if (form_of(type) == FORM_NICHE)
        write_retain(filling_of(value));
    else if (is_struct(type))
        emit_line("%s(%a);", helper_of(type, HELPER_RETAIN), value);
    else if (lower_type(type)->box)
        emit_line("MOCHI_BOX_RETAIN(%v);", value);
    else if (type->kind == TYPE_BIGINT || type->kind == TYPE_BIGRAT || type->kind == TYPE_STRING)
        emit_line("MOCHI_WORD_RETAIN(%v);", value);
    else
        emit_line(type->kind == TYPE_ANY        ? "MOCHI_ANY_RETAIN(%v);"
                  : type->kind == TYPE_FUNCTION ? "MOCHI_RETAIN(%o.env);"
                                                : "MOCHI_RETAIN(%v);",
                  value);
}

void write_release(Value *value) {
    static const char *const formats[] = {
        [TYPE_BIGINT] = "MOCHI_BIG_RELEASE(%v);", [TYPE_BIGRAT] = "MOCHI_BIG_RELEASE(%v);",
        [TYPE_STRING] = "mochi_str_release(%v);", [TYPE_ERROR] = "MOCHI_ERROR_RELEASE(%v);",
        [TYPE_ANY] = "MOCHI_ANY_RELEASE(%v);",    [TYPE_FUNCTION] = "MOCHI_ENV_RELEASE(%o.env);",
    };
    Type *type = value->type;
    if (!is_counted(type) || value->is_constant) return;
    if (form_of(type) == FORM_NICHE)
        write_release(filling_of(value));
    else if (is_struct(type))
        emit_line("%s(%a);", helper_of(type, HELPER_RELEASE), value);
    else if (lower_type(type)->box)
        emit_line("MOCHI_BOX_RELEASE(%v, %s);", value, helper_of(type, HELPER_DESTROY));
    else if (type->kind == TYPE_LIST)
        emit_line("mochi_list_release(%v, %D);", value, type->element);
    else if (type_is_table(type))
        emit_line("MOCHI_MAP_RELEASE(%v, %D);", value, type);
    else
        emit_line(formats[type->kind], value);
}

static void retain_field(Value *field, Value *unused) {
    (void)unused;
    write_retain(field);
}

static void release_field(Value *field, Value *unused) {
    (void)unused;
    write_release(field);
}

static void write_destroy(const CType *c_type) {
    Value *box = named_value("box", c_type->type);
    emit_line("%s box = object;", c_type->name);
    if (c_type->type->kind == TYPE_CELL) {
        write_release(named_value("box->value", c_type->type->element));
        emit_line("MOCHI_DELETE(box);");
        return;
    }
    emit_line("MOCHI_DESTROY_BEGIN(box, %s);", c_type->helpers[HELPER_DESTROY]);
    write_for_fields(box, box, release_field);
    emit_line("MOCHI_DELETE(box);");
    emit_line("MOCHI_DESTROY_END();");
}

static void write_unshare(const CType *c_type) {
    Value *copy = named_value("copy", c_type->type);
    emit_line("%s shared = object, copy;", c_type->name);
    emit_line("MOCHI_NEW(copy);");
    if (emitter()->program->uses_tasks) { // another task may be changing the count, and may let go meanwhile
        emit_line("copy->count = 1, copy->tag = shared->tag, copy->as = shared->as;");
        write_for_fields(copy, copy, retain_field);
        write_release(named_value("shared", c_type->type));
    } else {
        emit_line("*copy = *shared;");
        emit_line("copy->count = 1;");
        emit_line("shared->count--;");
        write_for_fields(copy, copy, retain_field);
    }
    emit_line("return copy;");
}

void write_counting_helper(CType *c_type, Helper helper) {
    if (helper == HELPER_DESTROY || helper == HELPER_UNSHARE) {
        (helper == HELPER_DESTROY ? write_destroy : write_unshare)(c_type);
        return;
    }
    Value *self = pointed_to("self", c_type->type);
    void (*count)(Value *, Value *) = helper == HELPER_RETAIN ? retain_field : release_field;
    emit_line("const %s *self = value;", c_type->name);
    if (is_struct(c_type->type))
        write_for_fields(self, self, count);
    else
        count(self, self);
}
