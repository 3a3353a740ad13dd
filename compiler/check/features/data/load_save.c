// `load`, `save` and `parse_json(text) as T` become calls of primitives, with the formats that they can meet.
#include "check/features/data/options.h"
#include "check/features/features.h"

#include "check/calls/calls.h"
#include "check/expressions/expressions.h"
#include "check/inference/inference.h"
#include "check/names/names.h"

// Whether its values are written as one number or piece of text.
static bool is_scalar(Type *type) {
    if (type->kind == TYPE_OPTIONAL) return is_scalar(type->element);
    if (type->kind != TYPE_SUM) return type_is_atomic(type) || type->kind == TYPE_ANY;
    Variants variants = type_variants(type);
    FOR_EACH (variant, variants)
        if (variant.fields.count) return false;
    return true;
}

static bool has_nested_cells(Type *row) {
    if (row->kind == TYPE_LIST || type_is_map(row)) return !is_scalar(row->element);
    if (row->kind != TYPE_RECORD) return !is_scalar(row);
    Fields fields = type_fields(row);
    FOR_EACH (field, fields)
        if (!is_scalar(field.type)) return true;
    return false;
}

typedef struct {
    bool is_loading;
    Table visited; // declarations, so that the search ends in recursive types
    Name field;    // the innermost one around what was found
} TypeSearch;

static Type *find_unstorable(TypeSearch *search, Type *type);

static Type *find_in_fields(TypeSearch *search, Fields fields) {
    FOR_EACH (field, fields) {
        Type *found = find_unstorable(search, field.type);
        if (found && !search->field) search->field = field.name;
        if (found) return found;
    }
    return NULL;
}

// A part of the type that no data file can hold, or null.
static Type *find_unstorable(TypeSearch *search, Type *type) {
    if (type->kind == TYPE_FUNCTION || (search->is_loading && type->kind == TYPE_ERROR)) return type;
    if (search->is_loading && type_is_map(type) && !is_scalar(type->key) && !is_dynamic(type->key)) return type;
    if (type->kind == TYPE_SET) return find_unstorable(search, type->key);
    if (type->kind != TYPE_RECORD && type->kind != TYPE_SUM)
        return type->element ? find_unstorable(search, type->element) : NULL;
    if (type->declaration && table_get(&search->visited, type->declaration)) return NULL;
    if (type->declaration) table_put(&search->visited, type->declaration, type);
    if (type->kind == TYPE_RECORD) return find_in_fields(search, type_fields(type));
    Variants variants = type_variants(type);
    FOR_EACH (variant, variants) {
        Type *found = find_in_fields(search, variant.fields);
        if (found) return found;
    }
    return NULL;
}

static void check_storable(Type *type, bool is_loading, Span span) {
    TypeSearch search = {.is_loading = is_loading};
    Type *found = find_unstorable(&search, type);
    if (!found) return;
    Diag *error =
        diag(DIAG_DATA_TYPE, span, "`%s` cannot be %s", type_text(found), is_loading ? "read from data" : "saved");
    if (type_is_map(found))
        diag_help(error, "the keys of a map are text in a data file; use a list of records instead");
    else if (search.field)
        diag_help(error, "use a record without the field `%s`", search.field);
}

static Expr *check_path(const AstExpr *ast, Span span) {
    if (!ast) return build_string(name_of("-"), span);
    if (ast->kind == AST_EXPR_STRING && !name_size(ast->string_value))
        diag_help(diag(DIAG_DATA_EMPTY_PATH, ast->span, "the path is empty"),
                  "for standard input or output, leave it out");
    return check_as(ast, type_basic(TYPE_STRING));
}

static Expr *kit_part(bool is_needed, const char *name, Span span) {
    return is_needed ? call_prelude(arena_format("mochi_%s", name), (Types){0}, (Exprs){0}, span) : build_int(0, span);
}

// `row` is null for saving. The content of a file can overrule a name that is unknown, or that ends in ".gz".
static Expr *build_kit(const Expr *path, int format, Type *row) {
    Span span = path->span;
    bool is_literal = path->kind == EXPR_STRING, is_open = format == FORMAT_AT_RUN_TIME;
    bool is_gzip = is_literal && mochi_path_is_gzip(path->text, name_size(path->text));
    bool takes_any_text = is_open || is_gzip || format == MOCHI_FORMAT_UNKNOWN;
    const char *role = row ? "reader" : "writer";
    const char *table = arena_format("%stable_%s", row && has_nested_cells(row) ? "nested_" : "", role);
    return BUILD(EXPR_RECORD, prelude_type("DataKit"), span,
                 kit_part(takes_any_text || !is_tree_format(format), table, span),
                 kit_part(takes_any_text || format == MOCHI_FORMAT_JSON || format == MOCHI_FORMAT_JSONL,
                          arena_format("json_%s", role), span),
                 kit_part(is_open || format == MOCHI_FORMAT_YAML,
                          arena_format("%syaml_%s", is_open ? "optional_" : "", role), span),
                 kit_part(is_gzip || !is_literal, is_gzip ? "gzip_codec" : "optional_gzip_codec", span));
}

// The primitives declare `fs`, but the effect of standard input and output is `io`.
static Expr *with_effect_of(const Expr *path, Expr *call) {
    if (call->kind != EXPR_CALL || path->kind != EXPR_STRING || path->text != name_of("-")) return call;
    call->function = arena_copy(call->function, sizeof(Function));
    call->function->effects = EFFECT_IO | EFFECT_FAIL;
    return call;
}

// A list of rows; but where the row's own type is wanted, as for a file of settings, the only row.
static Type *loaded_type(Type *row, Type *hint) {
    if (hint && hint->kind == TYPE_OPTIONAL) hint = hint->element;
    return hint == row && row->kind != TYPE_ANY ? row : type_list(row);
}

Expr *check_load(const AstExpr *ast, Type *hint) {
    Expr *path = check_path(ast->load.path, ast->span);
    Type *type = type_basic(TYPE_ANY), *row = type;
    if (ast->load.type) {
        type = loaded_type(resolve_type(ast->load.type), hint);
        row = type->kind == TYPE_LIST ? type->element : type;
        check_storable(row, true, ast->load.type->span);
    }
    DataOptions options = check_data_options(ast->load.options, path, true);
    bool is_rows =
        type->kind == TYPE_LIST || (type->kind == TYPE_ANY && !ast->load.type && path->kind == EXPR_STRING &&
                                    !mochi_path_is_gzip(path->text, name_size(path->text)) &&
                                    (options.format == MOCHI_FORMAT_CSV || options.format == MOCHI_FORMAT_TSV ||
                                     options.format == MOCHI_FORMAT_JSONL));
    Expr *call = call_prelude(is_rows ? "mochi_load_rows" : "mochi_load_value", VEC_OF(Types, row, options.value->type),
                              VEC_OF(Exprs, path, options.value, build_kit(path, options.format, row)), ast->span);
    return build_convert(with_effect_of(path, call), type);
}

Expr *check_save(const AstExpr *ast) {
    Expr *value = check_value(ast->save.value);
    check_storable(value->type, false, ast->save.value->span);
    Expr *path = check_path(ast->save.path, ast->span);
    DataOptions options = check_data_options(ast->save.options, path, false);
    Exprs arguments = VEC_OF(Exprs, value, path, options.value, build_kit(path, options.format, NULL));
    return with_effect_of(
        path, call_prelude("mochi_save", VEC_OF(Types, value->type, options.value->type), arguments, ast->span));
}

Expr *decode_parsed_json(Expr *value, Type *target) {
    if (value->kind != EXPR_CALL || !value->function->is_library || value->function->name != name_of("parse_json"))
        return NULL;
    if (target->kind == TYPE_ANY || target->kind == TYPE_UNIT || type_holds(target, TYPE_UNKNOWN)) return NULL;
    check_storable(target, true, value->span);
    return call_prelude("mochi_parse_json", VEC_OF(Types, target), value->operands, value->span);
}
