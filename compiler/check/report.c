#include <string.h>

#include "check/calls/calls.h"
#include "check/features/features.h"
#include "check/index/index.h"
#include "check/inference/inference.h"
#include "check/names/names.h"
#include "check/patterns/patterns.h"
#include "check/report.h"
#include "support/buffer.h"
#include "support/embedded.h"
#include "syntax/text.h"

typedef struct {
    const char *written, *hint;
} Habit;

// What people bring from other languages.
static const Habit NAME_HABITS[] = {
    {"async", "before a `[`, put what follows in parentheses: `async ([…])`"},
    {"await", "`await_all([…])` waits for a list of futures"},
    {"True", "write `true`"},
    {"False", "write `false`"},
    {"None", "write `none`"},
    {"NULL", "write `none`"},
    {"undefined", "write `none`"},
    {"this", "a method's receiver is `self`"},
    {"self", "only a method, declared inside a `type`, has a `self`"},
    {"println", "`print` ends the line"},
    {"printf", "`print` takes any number of values, and `str` gives the text of one"},
    {"puts", "write `print(…)`"},
    {"console", "write `print(…)`"},
    {"fmt", "write `print(…)`"},
    {"length", "write `len(…)`"},
    {"sorted", "write `sort(…)`"},
    {"reversed", "write `reverse(…)`"},
    {"parseInt", "write `int(…)`"},
    {"parseFloat", "write `float(…)`"},
    {"pass", "a block may be empty"},
    {"throw", "`panic(message)` raises an error"},
    {"raise", "`panic(message)` raises an error"},
    {"Math", "add `import \"std/math\"`, and write `math`"},
};

// Those of them that another name mends.
static const Habit NAME_REPLACEMENTS[] = {
    {"True", "true"},    {"False", "false"},      {"None", "none"},        {"NULL", "none"},  {"undefined", "none"},
    {"this", "self"},    {"println", "print"},    {"puts", "print"},       {"length", "len"}, {"sorted", "sort"},
    {"parseInt", "int"}, {"reversed", "reverse"}, {"parseFloat", "float"},
};

static const Habit MEMBER_HABITS[] = {
    {"length", "len"},         {"size", "len"},
    {"includes", "contains"},  {"has", "contains"},
    {"toString", "str"},       {"to_string", "str"},
    {"toUpperCase", "upper"},  {"toLowerCase", "lower"},
    {"strip", "trim"},         {"startsWith", "starts_with"},
    {"endsWith", "ends_with"}, {"delete", "remove"},
};

static const char *find_habit(const Habit *habits, int count, Name name) {
    for (int i = 0; i < count; i++) {
        if (strcmp(habits[i].written, name) == 0) return habits[i].hint;
    }
    return NULL;
}

const char *plural(int count) { return count == 1 ? "" : "s"; }

void label_declaration(Diag *report, Span span, Name name) {
    if (!is_library_span(span)) diag_label(report, span, "`%s` is declared here", name);
}

// Short code is quoted as it is, and anything longer stands as an ellipsis.
static const char *quoted(const Expr *value) {
    enum { LONGEST_QUOTE = 30 };
    if (!value->span.source || value->span.end - value->span.start > LONGEST_QUOTE) return "…";
    const char *text = span_text(value->span);
    return strchr(text, '\n') ? "…" : text;
}

void report_missing_arguments(const Function *function, int first, int end, Span span) {
    bool has_names = function->definition != NULL;
    Buffer names = {0};
    for (int i = first; i < end && has_names; i++)
        buffer_format(&names, "%s `%s`", i > first ? "," : "", function->parameters.items[i]->name);
    Name name = function->name ? function->name : "the function";
    Diag *report = diag(DIAG_MISSING_ARGUMENT, span, "missing argument%s%s in the call of `%s`", plural(end - first),
                        buffer_text(&names), name);
    if (has_names && !function->is_library)
        diag_label(report, function->parameters.items[first]->span, "`%s` takes it here", name);
}

bool report_partial_call(const Expr *value) {
    if (value->kind != EXPR_FUNCTION || !value->operands.count) return false;
    const Function *function = value->function;
    if (value->operands.count == function->parameters.count) return false;
    report_missing_arguments(function, value->operands.count, function->parameters.count, value->span);
    return true;
}

void report_maybe_none(const Expr *value) {
    if (is_none_type(value->type)) {
        diag(DIAG_MAYBE_NONE, value->span, "`none` cannot be used here, where a value is needed");
        return;
    }
    const char *text = quoted(value);
    Diag *report =
        diag(DIAG_MAYBE_NONE, value->span, "this value may be `none`: its type is `%s`", type_text(value->type));
    if (value->kind == EXPR_VARIABLE && !value->variable->is_synthetic)
        label_declaration(report, value->variable->span, value->variable->name);
    if (is_pure_place(value))
        diag_help(report, "test it first with `if %s != none`, or give a default with `%s ?? …`", text, text);
    else
        diag_help(report, "give a default with `%s ?? …`, or name it with `let` and test it against `none`", text);
}

static void help_with_fields(Diag *report, Fields given, Fields wanted) {
    FOR_EACH (field, wanted) {
        if (can_be_omitted(field) || find_field(given, field.name) >= 0) continue;
        diag_help(report, "it lacks the field `%s`", field.name);
        return;
    }
    FOR_EACH (field, given) {
        if (find_field(wanted, field.name) >= 0) continue;
        diag_help(report, "the field `%s` is not expected", field.name);
        return;
    }
}

static void help_to_wrap(Diag *report, const char *advice, const char *before, const Expr *value, const char *after) {
    diag_help(report, "%s `%s%s%s`", advice, before, quoted(value), after);
    diag_fix(report, value->span, "%s%s%s", before, span_text(value->span), after);
}

static void help_to_convert(Diag *report, const Expr *value, Type *type) {
    Type *from = value->type;
    if (is_none_type(from))
        diag_help(report, "only an optional type, such as `%s`, holds `none`", type_text(type_optional(type)));
    else if (from->kind == TYPE_UNIT)
        diag_help(report, "this gives no value");
    else if (type->kind == TYPE_STRING && (type_is_number(from) || from->kind == TYPE_BOOL))
        help_to_wrap(report, "convert it with", "str(", value, ")");
    else if ((type->kind == TYPE_INT || type->kind == TYPE_FLOAT) &&
             (type_is_number(from) || from->kind == TYPE_STRING))
        help_to_wrap(report, "convert it with", arena_format("%s(", type_text(type)), value, ")");
    else if (from->kind == TYPE_FUNCTION && fits(from->result, type))
        from->arguments.count ? diag_help(report, "call it: `%s(…)`", quoted(value))
                              : help_to_wrap(report, "call it:", "", value, "()");
    else if (type->kind == TYPE_LIST && fits(from, type->element))
        help_to_wrap(report, "a list of this one value is", "[", value, "]");
    else if (type->kind == TYPE_RECORD && is_anonymous_record(from))
        help_with_fields(report, from->fields, type_fields(type));
    else if (type->kind == TYPE_SUM && from->declaration && find_variant(type, from->declaration->name) >= 0)
        diag_help(report, "the variant `%s` is not the type of that name; to hold one, declare it as `%s(value: %s)`",
                  from->declaration->name, from->declaration->name, type_text(from));
    else if (type->kind == TYPE_RECORD && type_is_map(from))
        help_to_wrap(report, "convert it with", "", value, arena_format(" as %s", type_text(type)));
}

void report_mismatch(const Expr *value, Type *type, Reason reason) {
    Type *from = value->type;
    if (type_holds(from, TYPE_INVALID) || type_holds(type, TYPE_INVALID)) return;
    if (type->kind != TYPE_FUNCTION && report_partial_call(value)) return;
    if (from->kind == TYPE_OPTIONAL && !is_none_type(from) && fits(from->element, type)) {
        report_maybe_none(value);
        return;
    }
    if (from->unwraps && type->kind != TYPE_OPTIONAL) from = from->element;
    Diag *report = diag(DIAG_TYPE_MISMATCH, value->span, "expected `%s`, found `%s`", type_text(type), type_text(from));
    if (reason.label && !is_library_span(reason.span)) diag_label(report, reason.span, "%s", reason.label);
    if (reason.help) diag_help(report, "%s", reason.help);
    help_to_convert(report, value, type);
}

static const Symbol *declared_later(Name name) {
    for (const Scope *scope = checker()->at.scope; scope; scope = scope->parent) {
        const Symbol *symbol = table_get(&scope->values, name);
        if (symbol) return symbol;
    }
    return NULL;
}

// Before the file's first import, or else after a line that must stay first.
static Span place_for_import(Source *file) {
    Span place = {file, 0, 0};
    for (Span line = place; line.start < file->size; line.start = line.end + 1) {
        line = source_line_at(file, line.start);
        if (text_starts_with(text_at(line), "import ")) return span_start(line);
        if (text_starts_with(text_at(line), "package ") || text_starts_with(text_at(line), "#!"))
            place.start = place.end = line.end + (line.end < file->size);
    }
    return place;
}

static bool suggest_import(Diag *report, AstName name) {
    if (*text_after(name.span) != '.' || !embedded_find(arena_format("stdlib/std/%s.mochi", name.name))) return false;
    diag_help(report, "add `import \"std/%s\"`", name.name);
    diag_fix(report, place_for_import(name.span.source), "import \"std/%s\"\n", name.name);
    return true;
}

Expr *report_unknown_name(AstName name) {
    offer_values(name);
    if (report_grouped_variable(name)) return build_invalid(name.span);
    if (strcmp(name.name, "eval") == 0) {
        diag(DIAG_UNSUPPORTED, name.span,
             "`eval` needs a compiler at run time, which a compiled program does not have");
        return build_invalid(name.span);
    }
    Symbol *type = find_type(name.name);
    if (type) {
        Diag *report = diag(DIAG_NOT_A_VALUE, name.span, "`%s` is a type, not a value", name.name);
        if (type->type.type && type->type.type->kind == TYPE_RECORD)
            diag_help(report, "a record is built with braces: `%s { … }`", name.name);
        return build_invalid(name.span);
    }
    const Symbol *later = declared_later(name.name);
    if (later) {
        Diag *report = diag(DIAG_UNKNOWN_NAME, name.span, "`%s` is used before it has a value", name.name);
        label_declaration(report, later->span, name.name);
        return build_invalid(name.span);
    }
    Diag *report = diag(DIAG_UNKNOWN_NAME, name.span, "unknown name `%s`", name.name);
    if (suggest_import(report, name)) return build_invalid(name.span);
    const char *replacement = find_habit(NAME_REPLACEMENTS, COUNT_OF(NAME_REPLACEMENTS), name.name);
    if (replacement) diag_fix(report, name.span, "%s", replacement);
    const char *habit = find_habit(NAME_HABITS, COUNT_OF(NAME_HABITS), name.name);
    Names names = visible_names(false);
    add_builtin_names(&names);
    if (habit)
        diag_help(report, "%s", habit);
    else
        diag_suggest(report, name.name, names);
    return build_invalid(name.span);
}

static Names member_names(Type *type, bool is_call) {
    Names names = {0};
    if (type->kind == TYPE_RECORD) {
        FOR_EACH (field, type_fields(type)) VEC_PUSH(names, field.name);
    } else if (type->kind == TYPE_SUM) {
        FOR_EACH (variant, type_variants(type)) {
            FOR_EACH (field, variant.fields) VEC_PUSH(names, field.name);
        }
    } else if (type->kind == TYPE_ERROR) {
        names = VEC_OF(Names, "code", "message", "cause");
    } else if (is_call) {
        add_builtin_names(&names);
    }
    const Scope *methods = type->declaration ? table_get(&checker()->methods, type->declaration) : NULL;
    if (methods) {
        FOR_EACH (method, methods->symbols) VEC_PUSH(names, method->name);
    }
    return names;
}

Expr *report_unknown_field(const Expr *object, AstName name, bool is_call) {
    enum { MOST_LISTED = 8 };
    Type *type = object->type;
    if (report_partial_call(object)) return build_invalid(name.span);
    Diag *report = diag(DIAG_UNKNOWN_FIELD, name.span, "`%s` has no %s `%s`", type_text(type),
                        is_call ? "method" : "field", name.name);
    if (type->declaration) label_declaration(report, type->declaration->span, type->declaration->name);

    Names names = member_names(type, is_call);
    const char *builtin = find_habit(MEMBER_HABITS, COUNT_OF(MEMBER_HABITS), name.name);
    if (!builtin && is_builtin(name)) builtin = name.name;
    Symbol *function = is_call ? find_callee(name) : NULL;
    if (function && function->kind == SYMBOL_FUNCTION) {
        diag_help(report, "`%s` is a function: write `%s(%s, …)`", name.name, name.name, quoted(object));
    } else if (builtin && type->kind != TYPE_RECORD && type->kind != TYPE_SUM) {
        diag_help(report, "use the builtin `%s`: `%s(%s)`", builtin, builtin, is_call ? "…" : quoted(object));
        if (builtin != name.name || !is_call) diag_fix(report, name.span, "%s%s", builtin, is_call ? "" : "()");
    } else if (!diag_suggest(report, name.name, names) && names.count && names.count <= MOST_LISTED) {
        Buffer listed = {0};
        FOR_EACH (member, names) buffer_format(&listed, "%s`%s`", member_index ? ", " : "", member);
        diag_help(report, "it has %s", buffer_text(&listed));
    }
    return build_invalid(name.span);
}

Expr *report_not_collection(const Expr *value, const char *action) {
    if (!report_partial_call(value)) {
        Diag *report = diag(DIAG_NOT_A_COLLECTION, value->span, "cannot %s `%s`", action, type_text(value->type));
        if (value->kind == EXPR_VARIABLE && !value->variable->is_synthetic)
            label_declaration(report, value->variable->span, value->variable->name);
        if (is_kind(value, TYPE_INT) && strcmp(action, "loop over") == 0)
            help_to_wrap(report, "to count from zero, write", "0..", value, "");
    }
    return build_invalid(value->span);
}
