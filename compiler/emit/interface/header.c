// The text of a library's header.
#include <string.h>

#include "emit/interface/plan.h"
#include "emit/names.h"
#include "emit/write.h"
#include "syntax/comments.h"

static const char RULES[] =
    "Ownership. Arguments are borrowed. Every result is yours, to give to its type's __release once; __retain makes a\n"
    "second owner. What you read from a member is borrowed from the value that holds it. A pointer argument is "
    "changed\n"
    "in place, and stays yours. Lists and maps are values: a change through one owner never shows through another.\n"
    "\n"
    "Errors. A call that fails gives a value of all zeros, which may be released but not used, and sets the error's\n"
    "code. Exported functions, __call, __get, a list's __set and conversions also clear it when they succeed.\n"
    "\n"
    "Threads. Any thread may call. The calls to all of a process's Mochi libraries take turns.\n"
    "\n"
    "`mochi doc libraries` tells more.";

static const char BASICS[] = "#ifndef MOCHI_INTERFACE\n"
                             "#define MOCHI_INTERFACE 1\n"
                             "typedef int64_t mochi_time; // nanoseconds since 1970 in UTC\n"
                             "typedef int64_t mochi_dur;  // nanoseconds\n"
                             "typedef struct mochi_str { uint64_t word; } mochi_str;\n"
                             "typedef struct mochi_str_iter { mochi_str text; size_t byte; } mochi_str_iter;\n"
                             "#elif MOCHI_INTERFACE != 1\n"
                             "#error \"build all of a program's Mochi libraries with one release of mochi\"\n"
                             "#endif\n";

static bool is_pointer(Type *type) {
    return type->kind == TYPE_LIST || type->kind == TYPE_ERROR || type_is_table(type) || form_of(type) == FORM_BOXED;
}

static const char *member_comment(Type *type, int index) {
    const TypeDeclaration *declaration = type->declaration;
    return declaration && index < declaration->member_spans.count ? comment_of(declaration->member_spans.items[index])
                                                                  : "";
}

static void write_type_name(const PublicType *public) {
    const char *name = public->name;
    if (form_of(public->type) == FORM_ENUM)
        emit_line("typedef uint8_t %s;", name);
    else if (is_pointer(public->type))
        emit_line("typedef const struct %s__object *%s;", name, name);
    else
        emit_line("typedef struct %s %s;", name, name);
}

static void write_tags(const PublicType *public) {
    emit_line("typedef enum {");
    FOR_EACH (tag, public->tags) {
        write_comment(member_comment(public->type, tag_index));
        emit_line("%s,", tag);
    }
    emit_line("} %s;", public->tag_type);
}

// `record` is null for a variant's.
static void write_fields(Fields fields, Type *record) {
    Table taken = {0};
    Names names = {0};
    FOR_EACH (field, fields) VEC_PUSH(names, public_member(&taken, field.name));
    Fields stored = record ? stored_fields(record) : fields;
    FOR_EACH (field, stored) {
        int declared = stored.items == fields.items ? field_index : find_field(fields, field.name);
        if (record) write_comment(member_comment(record, declared));
        emit_line("%s %s;", public_type(field.type)->name, names.items[declared]);
    }
    if (!fields.count) emit_line("uint8_t nothing;");
}

static void write_variants(const PublicType *public) {
    Type *type = public->type;
    if (form_of(type) == FORM_BOXED)
        emit_line("// Only a variant with fields points here: ask %s before you look.",
                  type->kind == TYPE_SUM ? "__tag" : "__is_some");
    if (form_of(type) == FORM_BOXED) emit_line("uint32_t owners;");
    if (form_of(type) != FORM_NICHE) emit_line(public->tag_type ? "%s tag;" : "uint32_t is_some;", public->tag_type);
    if (type->kind == TYPE_OPTIONAL) {
        emit_line("%s value;", public_type(type->element)->name);
        return;
    }
    if (first_filled_variant(type) < 0) return;
    Table taken = {0};
    emit_line("union {");
    FOR_EACH (variant, type_variants(type)) {
        if (!variant.fields.count) continue;
        emit_line("struct {");
        write_fields(variant.fields, NULL);
        emit_line("} %s;", public_member(&taken, variant.name));
    }
    emit_line("} u;");
}

static bool has_struct(Type *type) {
    return !is_scalar(type) && type->kind != TYPE_STRING && type->kind != TYPE_ERROR && !type_is_table(type) &&
           form_of(type) != FORM_ENUM;
}

static void write_struct(const PublicType *public) {
    Type *type = public->type;
    emit_line(is_pointer(type) ? "struct %s__object {" : "struct %s {", public->name);
    if (type->kind == TYPE_RECORD) {
        write_fields(type_fields(type), type);
    } else if (has_variants(type)) {
        write_variants(public);
    } else if (type->kind == TYPE_LIST) {
        emit_line("uint32_t owners;");
        emit_line("int64_t len, cap;");
        emit_line("const %s *data;", public_type(type->element)->name);
    } else if (type->kind == TYPE_FUNCTION) {
        emit_line("void (*code)(void); // for __call, which keeps an error from ending the process");
        emit_line("void *env;");
    } else {
        if (type->kind == TYPE_ANY) emit_line("const void *type;");
        emit_line("uint64_t word;");
    }
    emit_line("};");
}

static void write_prototypes(Operations operations, bool are_spaced) {
    FOR_EACH (operation, operations) {
        if (are_spaced && operation->comment) emit_line("");
        write_comment(operation->comment ?: "");
        put_signature(operation, true);
        emit(";\n");
    }
}

// A closure belongs to its library. In a file that includes several, the short names are those of the first.
static void write_short_names(const PublicType *public) {
    size_t prefix = strlen(interface()->exports->name);
    emit_line("#ifndef mochi%s", public->name + prefix);
    emit_line("#define mochi%s %s", public->name + prefix, public->name);
    FOR_EACH (operation, public->operations) emit_line("#define mochi%s %s", operation->name + prefix, operation->name);
    emit_line("#endif");
}

// After the types that lie inside it.
static void write_type(Type *type, Table *written) {
    if ((!has_struct(type) && type->kind != TYPE_SUM) || table_get(written, type)) return;
    table_put(written, type, type);
    Types parts = type->kind == TYPE_RECORD || has_variants(type) ? type_parts(type) : (Types){0};
    FOR_EACH (part, parts)
        if (!is_pointer(part)) write_type(part, written);
    const PublicType *public = public_type(type);
    emit_line("");
    const char *comment =
        type->declaration && type->declaration->span.source ? comment_of(type->declaration->span) : "";
    write_comment(*comment ? comment : type_text(type));
    if (public->is_common)
        emit_line("#ifndef %s__DEFINED\n#define %s__DEFINED", in_capitals(public->name), in_capitals(public->name));
    if (public->tag_type) write_tags(public);
    if (has_struct(type)) write_struct(public);
    if (public->is_common) emit_line("#endif");
}

static void write_functions_of(const PublicType *public) {
    if (!public->operations.count) return;
    emit_line("");
    write_comment(arena_format("---- %s", type_text(public->type)));
    write_prototypes(public->operations, false);
    if (public->type->kind == TYPE_FUNCTION) write_short_names(public);
}

static void write_declarations(const Exports *exports) {
    emit("%s", BASICS);
    write_prototypes(interface()->own, true);
    emit_line("");
    FOR_EACH (type, exports->types)
        if (!is_scalar(type) && type->kind != TYPE_STRING) write_type_name(public_type(type));
    FOR_EACH (alias, exports->aliases)
        emit_line("typedef %s %s;", public_type(alias.type)->name, interface()->aliases.items[alias_index]);
    Table written = {0};
    FOR_EACH (type, exports->types) write_type(type, &written);
    write_prototypes(interface()->exported, true);
    FOR_EACH (type, exports->types) write_functions_of(public_type(type));
}

const char *interface_header(void) {
    const Exports *exports = interface()->exports;
    Buffer text = {0};
    emitter()->out = &text;
    emitter()->depth = 0;
    emitter()->span = (Span){0};
    emit_line("%s", LIBRARY_HEADER_MARK);
    const char *about = comment_of_file(exports->source);
    write_comment(arena_format("\n%s%s%s", about, *about ? "\n\n" : "", RULES));
    const char *guard = arena_format("%s_MOCHI_H", in_capitals(exports->name));
    emit("#ifndef %s\n#define %s\n\n#include <stdbool.h>\n#include <stddef.h>\n#include <stdint.h>\n\n", guard, guard);
    emit("#ifdef __cplusplus\nextern \"C\" {\n#endif\n\n");
    write_declarations(exports);
    emit("\n#ifdef __cplusplus\n}\n#endif\n\n#endif\n");
    return buffer_text(&text);
}
