// Declares names and finds them.
#include "check/calls/calls.h"
#include "check/index/index.h"
#include "check/inference/inference.h"
#include "check/names/names.h"
#include "check/report.h"
#include "support/compile_limits.h"
#include "syntax/text.h"

Scope *push_scope(void) { return checker()->at.scope = NEW(Scope, .parent = checker()->at.scope); }
void pop_scope(void) { checker()->at.scope = checker()->at.scope->parent; }

Scope *package_scope(void) {
    Scope *scope = checker()->at.scope;
    while (scope->parent && !scope->package) scope = scope->parent;
    return scope;
}

Symbol *declare_symbol(Scope *scope, SymbolKind kind, AstName name) {
    Table *table = kind == SYMBOL_TYPE ? &scope->types : &scope->values;
    Symbol *symbol =
        NEW(Symbol, .kind = kind, .name = name.name, .span = name.span, .earlier = table_get(table, name.name));
    table_put(table, name.name, symbol);
    VEC_PUSH(scope->symbols, symbol);
    mention_symbol(name, symbol);
    return symbol;
}

Variable *declare_variable(AstName name, Type *type, bool is_let) {
    Variable *variable = NEW(Variable, .name = name.name, .type = type, .span = name.span,
                             .owner = checker()->at.function, .is_let = is_let);
    declare_symbol(checker()->at.scope, SYMBOL_VARIABLE, name)->variable = variable;
    return variable;
}

void declare_expression(AstName name, Expr *expression) {
    declare_symbol(checker()->at.scope, SYMBOL_EXPRESSION, name)->expression = expression;
}

void declare_type(AstName name, Type *type) {
    Symbol *symbol = declare_symbol(checker()->at.scope, SYMBOL_TYPE, name);
    symbol->type.type = type;
    mention_symbol(name, symbol);
}

static bool is_waiting(const Symbol *symbol) {
    return symbol->kind == SYMBOL_VARIABLE && symbol->variable->inference && symbol->variable->inference->is_waiting;
}

static bool in_top_level_code(void) { return checker()->at.function == checker()->program->entry; }

static bool stands_before(const Symbol *symbol, Span use) {
    if (is_waiting(symbol) && in_top_level_code()) return false;
    return symbol->span.source != use.source || symbol->visible_from <= use.start;
}

// Functions are visible before their declaration, and so are top-level variables from inside a function.
static bool is_hoisted(const Symbol *symbol) {
    return symbol->kind != SYMBOL_VARIABLE || (symbol->variable->is_top_level && !in_top_level_code());
}

// After `var len = len(xs)`, `len(ys)` still means the function.
static bool is_callable(const Symbol *symbol, AstName use) {
    if (symbol->kind == SYMBOL_PACKAGE) return false;
    if (symbol->kind != SYMBOL_VARIABLE && symbol->kind != SYMBOL_EXPRESSION) return true;
    Type *type = symbol->kind == SYMBOL_VARIABLE ? symbol->variable->type : symbol->expression->type;
    if (type->kind == TYPE_OPTIONAL) type = type->element;
    return type->kind == TYPE_FUNCTION || (is_dynamic(type) && !is_ruling_builtin(use));
}

// The last declaration before the use, or else the first one that is visible throughout its block.
static Symbol *find_in(const Scope *scope, AstName name, bool to_call) {
    Symbol *hoisted = NULL;
    for (Symbol *symbol = table_get(&scope->values, name.name); symbol; symbol = symbol->earlier) {
        if (to_call && !is_callable(symbol, name)) {
            if (is_waiting(symbol) && !in_top_level_code()) note_use(symbol->variable);
            continue;
        }
        if (stands_before(symbol, name.span)) return symbol;
        if (is_hoisted(symbol)) hoisted = symbol;
    }
    return hoisted;
}

static Symbol *find(AstName name, bool to_call) {
    for (const Scope *scope = checker()->at.scope; scope; scope = scope->parent) {
        Symbol *symbol = find_in(scope, name, to_call);
        if (!symbol) continue;
        symbol->is_used = true;
        mention_symbol(name, symbol);
        return symbol;
    }
    return NULL;
}

Symbol *find_value(AstName name) { return find(name, false); }
Symbol *find_callee(AstName name) { return find(name, true); }

Symbol *find_type(Name name) {
    for (const Scope *scope = checker()->at.scope; scope; scope = scope->parent) {
        Symbol *symbol = table_get(&scope->types, name);
        if (symbol) return symbol;
    }
    const AstPackage *package = package_scope()->package;
    return find_prelude_type(name, !package || package->is_library);
}

Symbol *find_member(Symbol *package, AstName name, bool is_type) {
    Scope *members = package->members;
    Symbol *symbol = is_type ? table_get(&members->types, name.name) : NULL;
    if (!symbol) symbol = table_get(&members->values, name.name);
    if (symbol && is_type && symbol->kind != SYMBOL_TYPE && symbol->kind != SYMBOL_VARIANT) symbol = NULL;
    mention_symbol(name, symbol);
    offer_exports(name, members, is_type);
    if (symbol && symbol->is_exported) return symbol;

    if (symbol) {
        Diag *report = diag(DIAG_NOT_EXPORTED, name.span, "`%s` is private to `%s`", name.name, package->name);
        label_declaration(report, symbol->span, name.name);
        if (!members->package->is_library) diag_help(report, "write `export` before its declaration");
        Span line = source_line_at(symbol->span.source, symbol->span.start);
        if (*text_at(line) != ' ') diag_fix(report, span_start(line), "export ");
        return NULL;
    }
    Names exported = {0};
    FOR_EACH (member, members->symbols) {
        if (member->is_exported && (member->kind == SYMBOL_TYPE) == is_type) VEC_PUSH(exported, member->name);
    }
    Diag *report = diag(is_type ? DIAG_UNKNOWN_TYPE : DIAG_UNKNOWN_NAME, name.span, "package `%s` has no %s`%s`",
                        package->name, is_type ? "type " : "", name.name);
    diag_suggest(report, name.name, exported);
    return NULL;
}

Names visible_names(bool of_types) {
    Names names = {0};
    if (diag_error_count() > LIMIT_DIAGNOSTICS) return names; // no suggestion would be shown

    for (const Scope *scope = checker()->at.scope; scope; scope = scope->parent) {
        FOR_EACH (symbol, scope->symbols) {
            bool is_wanted = symbol->kind == SYMBOL_VARIANT || (symbol->kind == SYMBOL_TYPE) == of_types;
            if (is_wanted && !(is_waiting(symbol) && in_top_level_code())) VEC_PUSH(names, symbol->name);
        }
    }
    return names;
}
