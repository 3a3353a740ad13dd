#include "check/features/data/options.h"

#include "check/calls/calls.h"
#include "check/expressions/expressions.h"
#include "check/inference/inference.h"

typedef struct {
    AstName name;
    Type *type;
    const AstExpr *written; // null when the options are not a literal
} GivenOption;
typedef VEC(GivenOption) GivenOptions;

static GivenOption written_option(const AstExpr *ast, Field field) {
    if (ast->kind == AST_EXPR_ANONYMOUS_RECORD)
        FOR_EACH (argument, ast->fields)
            if (argument.name.name == field.name) return (GivenOption){argument.name, field.type, argument.value};
    return (GivenOption){{field.name, ast->span}, field.type, NULL};
}

// Those whose names are known now. The values of a map have one type between them, so only a literal's are checked.
static GivenOptions given_options(const AstExpr *ast, Type *type, bool *are_all_known) {
    GivenOptions given = {0};
    *are_all_known = type->kind == TYPE_RECORD || ast->kind == AST_EXPR_MAP;
    if (type->kind == TYPE_RECORD) {
        Fields fields = type_fields(type);
        FOR_EACH (field, fields) VEC_PUSH(given, written_option(ast, field));
    } else if (ast->kind == AST_EXPR_MAP && type_is_map(type)) {
        FOR_EACH (entry, ast->entries) {
            if (entry.key->kind == AST_EXPR_STRING)
                VEC_PUSH(given, (GivenOption){{entry.key->string_value, entry.key->span}, type->element, entry.value});
            else
                *are_all_known = false;
        }
    }
    return given;
}

static void report_unknown(AstName name, bool is_loading) {
    Names known = {0};
    const char *list = NULL;
    for (int option = 0; option < MOCHI_OPTION_COUNT; option++) {
        const mochi_option_rule *rule = &mochi_option_rules[option];
        if (is_loading ? rule->is_for_saving : rule->is_for_loading) continue;
        VEC_PUSH(known, name_of(rule->name));
        list = list ? arena_format("%s, `%s`", list, rule->name) : arena_format("`%s`", rule->name);
    }
    Diag *error =
        diag(DIAG_DATA_UNKNOWN_OPTION, name.span, "`%s` has no option `%s`", is_loading ? "load" : "save", name.name);
    if (!diag_suggest(error, name.name, known)) diag_help(error, "its options are %s", list);
}

// The choice that a literal makes, or -1.
static int written_choice(mochi_option option, const AstExpr *written) {
    if (!written || written->kind != AST_EXPR_STRING) return -1;
    return mochi_option_choice(option, written->string_value, name_size(written->string_value));
}

static void check_option_value(mochi_option option, GivenOption given) {
    const mochi_option_rule *rule = &mochi_option_rules[option];
    const AstExpr *written = given.written;
    Span span = written ? written->span : given.name.span;
    Type *type = given.type->kind == TYPE_OPTIONAL ? given.type->element : given.type;
    TypeKind wanted = rule->kind == MOCHI_STRING ? TYPE_STRING : rule->kind == MOCHI_BOOL ? TYPE_BOOL : TYPE_INT;
    if (type->kind != wanted && !is_dynamic(type)) {
        diag(DIAG_DATA_OPTION_VALUE, span, "the option `%s` takes %s, but this is `%s`", rule->name, rule->expected,
             type_text(given.type));
        return;
    }
    bool is_wrong_text =
        written && written->kind == AST_EXPR_STRING && (wanted != TYPE_STRING || written_choice(option, written) < 0);
    bool is_negative = written && written->kind == AST_EXPR_INT && written->int_value < 0;
    if (is_wrong_text || is_negative)
        diag(DIAG_DATA_OPTION_VALUE, span, "the option `%s` takes %s", rule->name, rule->expected);
}

static void check_option_applies(mochi_option option, AstName name, int format, bool is_loading) {
    const mochi_option_rule *rule = &mochi_option_rules[option];
    bool is_for_tables = rule->is_for_tables || (option == MOCHI_OPTION_DECIMAL && !is_loading);
    if (is_loading ? rule->is_for_saving : rule->is_for_loading)
        diag(DIAG_DATA_IDLE_OPTION, name.span, "the option `%s` does nothing in `%s`", rule->name,
             is_loading ? "load" : "save");
    else if (is_for_tables && is_tree_format(format))
        diag(DIAG_DATA_IDLE_OPTION, name.span, "the option `%s` is for CSV and TSV, but the format is \"%s\"",
             rule->name, mochi_option_rules[MOCHI_OPTION_FORMAT].choices[format]);
}

DataOptions check_data_options(const AstExpr *ast, const Expr *path, bool is_loading) {
    int format =
        path->kind == EXPR_STRING ? (int)mochi_format_of_path(path->text, name_size(path->text)) : FORMAT_AT_RUN_TIME;
    if (!ast) return (DataOptions){build_unit(path->span), format};

    Expr *value = check_value(ast);
    Type *type = value->type;
    bool has_string_keys = type_is_map(type) && (type->key->kind == TYPE_STRING || is_dynamic(type->key));
    if (type->kind != TYPE_RECORD && !has_string_keys && !is_dynamic(type)) {
        Diag *error =
            diag(DIAG_DATA_OPTIONS, ast->span, "the options must be a record, but this is `%s`", type_text(type));
        diag_help(error, "write them as in `with {format: \"csv\"}`");
    }
    bool are_all_known;
    GivenOptions given = given_options(ast, type, &are_all_known);
    if (!are_all_known) format = FORMAT_AT_RUN_TIME;
    FOR_EACH (option, given)
        if (option.name.name == name_of("format")) format = written_choice(MOCHI_OPTION_FORMAT, option.written);
    FOR_EACH (option, given) {
        int known = mochi_option_named(option.name.name, name_size(option.name.name));
        if (known < 0) {
            report_unknown(option.name, is_loading);
            continue;
        }
        check_option_value((mochi_option)known, option);
        if (option.written) check_option_applies((mochi_option)known, option.name, format, is_loading);
    }
    return (DataOptions){value, format};
}
