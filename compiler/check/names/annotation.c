// Types as they are written.
#include <string.h>

#include "check/expressions/expressions.h"
#include "check/index/index.h"
#include "check/names/names.h"
#include "check/report.h"

typedef struct {
    const char *name;
    TypeKind kind;
    int argument_count;
} BuiltinType;

static const BuiltinType BUILTIN_TYPES[] = {
    {"int", TYPE_INT, 0},       {"int64", TYPE_INT, 0},     {"float", TYPE_FLOAT, 0},   {"bool", TYPE_BOOL, 0},
    {"string", TYPE_STRING, 0}, {"bigint", TYPE_BIGINT, 0}, {"bigrat", TYPE_BIGRAT, 0}, {"any", TYPE_ANY, 0},
    {"unit", TYPE_UNIT, 0},     {"void", TYPE_UNIT, 0},     {"time", TYPE_TIME, 0},     {"duration", TYPE_DURATION, 0},
    {"error", TYPE_ERROR, 0},   {"list", TYPE_LIST, 1},     {"set", TYPE_SET, 1},       {"map", TYPE_MAP, 2},
    {"omap", TYPE_OMAP, 2},     {"never", TYPE_NEVER, 0},   {"bytes", TYPE_BYTE, 0},
};

static const struct {
    const char *written, *meant;
} TYPE_HABITS[] = {
    {"str", "string"},   {"char", "string"},  {"double", "float"}, {"float64", "float"}, {"f64", "float"},
    {"number", "float"}, {"i32", "int"},      {"i64", "int"},      {"int32", "int"},     {"long", "int"},
    {"integer", "int"},  {"boolean", "bool"}, {"dict", "map"},     {"array", "list"},    {"Vec", "list"},
};

static const BuiltinType *find_builtin_type(AstName name) {
    for (int i = 0; i < COUNT_OF(BUILTIN_TYPES); i++) {
        if (strcmp(BUILTIN_TYPES[i].name, name.name) != 0) continue;
        return BUILTIN_TYPES[i].kind != TYPE_NEVER || is_library_span(name.span) ? &BUILTIN_TYPES[i] : NULL;
    }
    return NULL;
}

static Type *report_unknown_type(AstName name) {
    offer_types(name);
    Diag *report = diag(DIAG_UNKNOWN_TYPE, name.span, "unknown type `%s`", name.name);
    for (int i = 0; i < COUNT_OF(TYPE_HABITS); i++) {
        if (strcmp(TYPE_HABITS[i].written, name.name) != 0) continue;
        diag_meant(report, name.name, TYPE_HABITS[i].meant);
        return type_basic(TYPE_INVALID);
    }
    Names names = visible_names(true);
    for (int i = 0; i < COUNT_OF(BUILTIN_TYPES); i++) {
        if (BUILTIN_TYPES[i].kind != TYPE_NEVER) VEC_PUSH(names, BUILTIN_TYPES[i].name);
    }
    diag_suggest(report, name.name, names);
    return type_basic(TYPE_INVALID);
}

Types resolve_types(AstTypes types) {
    Types resolved = {0};
    FOR_EACH (type, types) VEC_PUSH(resolved, resolve_type(type));
    return resolved;
}

// A generic type without its arguments holds `any`.
static bool resolve_arguments(const AstType *ast, int count, Types *arguments) {
    *arguments = resolve_types(ast->named.arguments);
    if (!arguments->count) {
        for (int i = 0; i < count; i++) VEC_PUSH(*arguments, type_basic(TYPE_ANY));
    }
    if (arguments->count == count) return true;
    diag(DIAG_TYPE_ARGUMENT_COUNT, ast->span, "`%s` takes %d type argument%s, not %d", ast->named.name.name, count,
         plural(count), arguments->count);
    return false;
}

static Type *resolve_builtin(const AstType *ast, const BuiltinType *builtin) {
    Types arguments;
    if (!resolve_arguments(ast, builtin->argument_count, &arguments)) return type_basic(TYPE_INVALID);
    if (builtin->kind == TYPE_BYTE) return type_list(type_basic(TYPE_BYTE));
    if (!arguments.count) return type_basic(builtin->kind);
    Type *first = arguments.items[0];
    if (builtin->kind == TYPE_LIST) return type_list(first);
    check_key_type(first, ast->span);
    if (builtin->kind == TYPE_SET) return type_set(first);
    return builtin->kind == TYPE_MAP ? type_map(first, arguments.items[1]) : type_omap(first, arguments.items[1]);
}

Type *resolve_alias(Symbol *symbol) {
    if (symbol->type.type) return symbol->type.type;
    if (!symbol->type.scope) {
        Diag *report =
            diag(DIAG_TYPE_CYCLE, symbol->span, "the alias `%s` is defined in terms of itself", symbol->name);
        diag_help(report, "only a record or a sum type can refer to itself");
        return symbol->type.type = type_basic(TYPE_INVALID);
    }
    Scope *outer = checker()->at.scope;
    checker()->at.scope = symbol->type.scope;
    symbol->type.scope = NULL;
    symbol->type.type = resolve_type(symbol->type.alias->aliased);
    checker()->at.scope = outer;
    return symbol->type.type;
}

Symbol *find_named_type(const AstType *ast) {
    AstName name = ast->named.name;
    if (ast->named.package.name) {
        Symbol *package = find_value(ast->named.package);
        if (package && package->kind == SYMBOL_PACKAGE) return find_member(package, name, true);
        diag(DIAG_UNKNOWN_NAME, ast->named.package.span, "unknown package `%s`", ast->named.package.name);
        return NULL;
    }
    Symbol *symbol = find_type(name.name);
    mention_symbol(name, symbol);
    if (symbol || find_builtin_type(name)) return symbol;
    symbol = find_value(name);
    return symbol && symbol->kind == SYMBOL_VARIANT ? symbol : NULL;
}

static Type *resolve_named(const AstType *ast) {
    Symbol *symbol = find_named_type(ast);
    if (!symbol) {
        if (ast->named.package.name) return type_basic(TYPE_INVALID);
        const BuiltinType *builtin = find_builtin_type(ast->named.name);
        if (!builtin) return report_unknown_type(ast->named.name);
        Type *type = resolve_builtin(ast, builtin);
        mention_type(ast->named.name, type);
        return type;
    }
    bool is_variant = symbol->kind == SYMBOL_VARIANT;
    Types parameters = is_variant ? symbol->variant.sum->parameters : symbol->type.parameters, arguments;
    Type *type = is_variant ? type_named(symbol->variant.sum, parameters) : resolve_alias(symbol);
    if (!resolve_arguments(ast, parameters.count, &arguments)) return type_basic(TYPE_INVALID);
    return type_substitute(type, parameters, arguments);
}

Fields resolve_fields(AstFields fields) {
    Fields resolved = {0};
    FOR_EACH (field, fields) {
        Field entry = {field.name.name, resolve_type(field.type)};
        if (find_field(resolved, entry.name) < 0) {
            VEC_PUSH(resolved, entry);
            continue;
        }
        Diag *report = diag(DIAG_DUPLICATE_NAME, field.name.span, "the field `%s` is declared twice", entry.name);
        int first = 0;
        while (fields.items[first].name.name != entry.name) first++;
        diag_label(report, fields.items[first].name.span, "first declared here");
    }
    return resolved;
}

// Variants of one sum type make that type. Any other union is told apart at run time, as `any` is.
static Type *resolve_union(AstTypes members) {
    Types types = resolve_types(members);
    FOR_EACH (type, types) {
        if (type != types.items[0]) return type_basic(TYPE_ANY);
    }
    return types.items[0];
}

Type *resolve_type(const AstType *ast) {
    switch (ast->kind) {
    case AST_TYPE_NAMED: return resolve_named(ast);
    case AST_TYPE_LIST: return type_list(resolve_type(ast->element));
    case AST_TYPE_OPTIONAL: return type_optional(resolve_type(ast->element));
    case AST_TYPE_UNION: return resolve_union(ast->members);
    case AST_TYPE_FUNCTION: {
        Types parameters = resolve_types(ast->function.parameters);
        return type_function(parameters,
                             ast->function.result ? resolve_type(ast->function.result) : type_basic(TYPE_ANY));
    }
    case AST_TYPE_RECORD: {
        Type *record = type_anonymous_record(resolve_fields(ast->fields));
        mention_declared_fields(ast->fields, record);
        return record;
    }
    case AST_TYPE_NONE: return type_optional(type_basic(TYPE_UNKNOWN));
    }
    internal_error("unknown kind of type %d", ast->kind);
}
