// Words for what a name means.
#include "syntax/comments.h"
#include "syntax/text.h"
#include "tools/lsp/requests.h"

const char *shown_type(Type *type) {
    return type && !type_holds(type, TYPE_INVALID) ? type_text(type_erased(type)) : NULL;
}

static const char *typed_name(Name name, Type *type) {
    return shown_type(type) ? arena_format("%s: %s", name, shown_type(type)) : name;
}

static const char *joined_fields(Fields fields, const char *before, const char *after, const char *between) {
    Buffer text = {0};
    FOR_EACH (field, fields)
        buffer_format(&text, "%s%s%s%s", field_index ? between : "", before, typed_name(field.name, field.type), after);
    return buffer_text(&text);
}

static const char *variant_text(Variant variant) {
    return variant.fields.count ? arena_format("%s(%s)", variant.name, joined_fields(variant.fields, "", "", ", "))
                                : variant.name;
}

static const char *type_signature(const Meaning *meaning) {
    Type *type = meaning->type;
    if (!shown_type(type) || type->kind == TYPE_PARAMETER) return arena_format("type %s", meaning->name);
    if (!type->declaration || type->declaration->name != meaning->name)
        return meaning->declaration.source ? arena_format("type %s = %s", meaning->name, shown_type(type))
                                           : shown_type(type);
    if (type->kind == TYPE_RECORD)
        return arena_format("type %s {\n%s}", type_text(type), joined_fields(type_fields(type), "  ", "\n", ""));
    Buffer text = {0};
    buffer_format(&text, "type %s =", type_text(type));
    FOR_EACH (variant, type_variants(type)) buffer_format(&text, "\n  | %s", variant_text(variant));
    return buffer_text(&text);
}

static const char *variant_signature(const Meaning *meaning) {
    FOR_EACH (variant, type_variants(meaning->type))
        if (variant.name == meaning->name)
            return arena_format("%s: %s", variant_text(variant), type_text(meaning->type));
    return meaning->name;
}

const char *meaning_signature(const Meaning *meaning) {
    const Variable *variable = meaning->variable;
    switch (meaning->kind) {
    case MEANING_VARIABLE: {
        const char *keyword = !variable || !variable->inference ? "" : variable->is_let ? "let " : "var ";
        return arena_format("%s%s", keyword, typed_name(meaning->name, meaning->type));
    }
    case MEANING_FIELD: return typed_name(meaning->name, meaning->type);
    case MEANING_FUNCTION: return signature_text(meaning->name, meaning->syntax, meaning->function);
    case MEANING_METHOD:
        return signature_text(arena_format("%s.%s", meaning->function->receiver->declaration->name, meaning->name),
                              meaning->syntax, meaning->function);
    case MEANING_VARIANT: return variant_signature(meaning);
    case MEANING_TYPE: return type_signature(meaning);
    case MEANING_PACKAGE: return meaning->package ? arena_format("package %s", meaning->package->path) : meaning->name;
    case MEANING_BUILTIN: break;
    }
    return NULL;
}

bool is_builtin_function(const Meaning *meaning) {
    const Source *source = meaning->declaration.source;
    return meaning->kind == MEANING_BUILTIN ||
           (meaning->kind == MEANING_FUNCTION && source && source->is_library && strstr(source->path, "/prelude/"));
}

Declarations builtins_named(const Workspace *workspace, const char *name) {
    Declarations found = {0};
    FOR_EACH (builtin, workspace->builtins)
        if (builtin->kind == MEANING_FUNCTION && strcmp(builtin->name.name, name) == 0) VEC_PUSH(found, builtin);
    return found;
}

const char *meaning_comment(const Workspace *workspace, const Meaning *meaning) {
    if (meaning->package) {
        FOR_EACH (file, meaning->package->files)
            if (*comment_of_file(file->source)) return comment_of_file(file->source);
        return "";
    }
    // What stands above a function or a loop is not about its variables.
    if (meaning->variable && !meaning->variable->inference && !meaning->variable->is_top_level) return "";
    if (!is_builtin_function(meaning)) return meaning->declaration.source ? comment_of(meaning->declaration) : "";
    Declarations overloads = builtins_named(workspace, meaning->name);
    FOR_EACH (overload, overloads)
        if (meaning->declaration.source && overload->name.span.start == meaning->declaration.start)
            return overload->comment;
    return overloads.count ? overloads.items[0]->comment : "";
}

const char *markup_json(const Workspace *workspace, const char *code, const char *comment) {
    const char *shown = !code ? "" : workspace->shows_markdown ? arena_format("```mochi\n%s\n```", code) : code;
    return json_format("{'kind':%s,'value':%s}", workspace->shows_markdown ? "markdown" : "plaintext",
                       arena_format("%s%s%s", shown, code && *comment ? "\n\n" : "", comment));
}
