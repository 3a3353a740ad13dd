// Finds what the entry package offers to C.
#include "typed/exports.h"

#include <stdlib.h>
#include <string.h>

#include "check/functions/functions.h"
#include "check/names/names.h"
#include "syntax/text.h"

static void check_name(const Exports *exports, const Symbol *symbol) {
    static const char *const reserved[] = {EXPORTS_RESERVED};
    for (int i = 0; i < COUNT_OF(reserved); i++) {
        if (strcmp(symbol->name, reserved[i]) != 0) continue;
        Diag *report = diag(DIAG_EXPORT_RESERVED, symbol->span, "`%s_%s` is one of the library's own functions",
                            exports->name, symbol->name);
        diag_help(report, "export this under another name");
    }
}

static void add_function(Exports *exports, const Symbol *symbol) {
    Definition *definition = symbol->definition;
    if (!definition->ast->type_parameters.count) {
        VEC_PUSH(exports->functions, (Export){symbol->name, symbol->span, instantiate(definition, (Types){0})});
        return;
    }
    Diag *report = diag(DIAG_EXPORT_GENERIC, symbol->span, "`%s` is generic, so C cannot call it", symbol->name);
    diag_help(report, "export a function that calls it with the types that C needs");
}

static void add_variable(Exports *exports, const Symbol *symbol) {
    Function *reader = NEW(Function, .name = symbol->name, .package = exports->package, .span = symbol->span,
                           .result = symbol->variable->type);
    reader->body = build_return(build_variable(symbol->variable, symbol->span), symbol->span);
    VEC_PUSH(exports->functions, (Export){symbol->name, symbol->span, reader});
}

// A generic type comes with the functions that use it.
static void add_type(Exports *exports, Symbol *symbol) {
    if (symbol->type.parameters.count) return;
    Type *type = type_erased(symbol->type.alias ? resolve_alias(symbol) : symbol->type.type);
    VEC_PUSH(exports->types, type);
    if (symbol->type.alias) {
        VEC_PUSH(exports->aliases, (Field){symbol->name, type});
        return;
    }
    const Scope *methods = table_get(&checker()->methods, type->declaration);
    if (!methods) return;
    FOR_EACH (method, methods->symbols) add_function(exports, method);
}

static int by_position(const void *a, const void *b) {
    Span first = ((const Export *)a)->span, second = ((const Export *)b)->span;
    return first.source != second.source ? strcmp(first.source->path, second.source->path)
                                         : (first.start > second.start) - (first.start < second.start);
}

static bool suits_c(Name name) {
    static const char LETTERS[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_0123456789";
    return *name > '9' && *name != '_' && !name[strspn(name, LETTERS)] && strcmp(name, "mochi") != 0 &&
           !text_starts_with(name, "mochi_");
}

void check_exports(Program *program, Name name) {
    const AstPackage *package = checker()->ast->entry;
    const Scope *scope = table_get(&checker()->package_scopes, package);
    Exports *exports = program->exports = NEW(Exports, .name = package->name == name_of("main") ? name : package->name,
                                              .package = package->name, .source = package->files.items[0]->source);
    if (!suits_c(exports->name))
        diag_help(diag(DIAG_EXPORT_RESERVED, (Span){exports->source, 0, 0}, "names in C cannot start with `%s_`",
                       exports->name),
                  "give the library another name with a first line such as `package shapes`");
    FOR_EACH (symbol, scope->symbols) {
        bool is_hidden = symbol->kind != SYMBOL_TYPE && table_get(&scope->values, symbol->name) != symbol;
        if (!symbol->is_exported || is_hidden) continue;
        if (symbol->kind == SYMBOL_FUNCTION || symbol->kind == SYMBOL_VARIABLE) check_name(exports, symbol);
        if (symbol->kind == SYMBOL_FUNCTION) add_function(exports, symbol);
        if (symbol->kind == SYMBOL_VARIABLE) add_variable(exports, symbol);
        if (symbol->kind == SYMBOL_TYPE) add_type(exports, symbol);
    }
    if (exports->functions.count)
        qsort(exports->functions.items, (size_t)exports->functions.count, sizeof(Export), by_position);
    else if (!diag_error_count())
        diag_help(diag(DIAG_EXPORT_NOTHING, (Span){exports->source, 0, 0}, "this library exports no function"),
                  "write `export` before each function that C is to call");
}
