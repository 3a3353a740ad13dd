#include <string.h>

#include "check/features/features.h"
#include "check/index/indexer.h"
#include "check/inference/inference.h"

// The last visit to the placeholder counts.
static bool begin_offers(AstName name, Offers offers) {
    if (!indexer() || name.name != indexer()->placeholder || (in_instantiation() && indexer()->offered.count))
        return false;
    if (indexer()->cursor && indexer()->cursor->start < name.span.start) return false;
    indexer()->cursor = arena_copy(&name.span, sizeof name.span);
    indexer()->offered.count = 0;
    indexer()->offers = offers;
    return true;
}

static void offer(Referent referent) { VEC_PUSH(indexer()->offered, referent); }

static void offer_symbol(const Symbol *symbol) {
    if (!strchr(symbol->name, ' ') && symbol->name != indexer()->placeholder) offer((Referent){.symbol = symbol});
}

// What each name in scope would mean here. A look is no use of it.
static void offer_visible(AstName place, bool (*is_suitable)(const Symbol *symbol, Type *type), Type *type) {
    Indexer *recording = indexer();
    Table seen = {0};
    for (const Scope *scope = checker()->at.scope; scope; scope = scope->parent) {
        FOR_EACH (declared, scope->symbols) {
            if (!declared->name) continue;
            current_compilation->indexer = NULL;
            const Symbol *symbol = declared->kind == SYMBOL_TYPE ? find_type(declared->name)
                                                                 : find_value((AstName){declared->name, place.span});
            current_compilation->indexer = recording;
            if (!symbol || table_get(&seen, symbol) || !is_suitable(symbol, type)) continue;
            table_put(&seen, symbol, symbol);
            offer_symbol(symbol);
        }
    }
}

static bool starts_expression(const Symbol *symbol, Type *type) {
    (void)type;
    return symbol->kind != SYMBOL_TYPE || (symbol->type.type && symbol->type.type->kind == TYPE_RECORD);
}

static bool starts_type(const Symbol *symbol, Type *type) {
    (void)type;
    return symbol->kind == SYMBOL_TYPE || symbol->kind == SYMBOL_PACKAGE;
}

// Whether `value.name(…)` can call it. One that takes anything would be offered everywhere, and is left out.
static bool takes_first(const Symbol *symbol, Type *type) {
    if (symbol->kind != SYMBOL_FUNCTION || symbol->definition->receiver) return false;
    Variables parameters = symbol->definition->generic->parameters;
    Type *first = parameters.count ? parameters.items[0]->type : NULL;
    if (!first || first->kind != type->kind || first->declaration != type->declaration || is_dynamic(type))
        return false;
    return type_holds(first, TYPE_PARAMETER) || fits(type, first);
}

void offer_values(AstName name) {
    if (begin_offers(name, (Offers){.takes_expression = true})) offer_visible(name, starts_expression, NULL);
}

void offer_types(AstName name) {
    if (begin_offers(name, (Offers){.takes_type = true})) offer_visible(name, starts_type, NULL);
}

void offer_exports(AstName name, const Scope *package, bool only_types) {
    if (!begin_offers(name, (Offers){0})) return;
    FOR_EACH (symbol, package->symbols)
        if (symbol->is_exported && (!only_types || symbol->kind == SYMBOL_TYPE || symbol->kind == SYMBOL_VARIANT))
            offer_symbol(symbol);
}

static void add_fields(Type *owner, Fields fields) {
    FOR_EACH (field, fields) offer((Referent){.meaning = field_meaning(owner, field)});
}

// The exports of the package that declares a type can be called on it without an import.
static void add_functions_of_package(Type *type) {
    FOR_EACH (package, checker()->ast->packages) {
        const Scope *scope = table_get(&checker()->package_scopes, package);
        const Symbol *declared =
            scope && scope != package_scope() ? table_get(&scope->types, type->declaration->name) : NULL;
        if (!declared || !declared->type.type || declared->type.type->declaration != type->declaration) continue;
        FOR_EACH (symbol, scope->symbols)
            if (symbol->is_exported && takes_first(symbol, type)) offer_symbol(symbol);
    }
}

static Fields fields_of_error(void) {
    return VEC_OF(Fields, {name_of("code"), type_basic(TYPE_INT)}, {name_of("message"), type_basic(TYPE_STRING)},
                  {name_of("cause"), type_optional(type_basic(TYPE_ERROR))});
}

void offer_members(AstName name, Type *type) {
    if (!indexer() || name.name != indexer()->placeholder) return;
    if (type->kind == TYPE_OPTIONAL) type = type->element;
    Type *rows = group_rows_type(type);
    if (!begin_offers(name, (Offers){.receiver = rows ? rows : type})) return;

    Fields state = agent_state(type);
    add_fields(type, type->kind == TYPE_ERROR ? fields_of_error() : state.count ? state : fields_of_any_variant(type));
    FOR_EACH (part, lenders_of_fields(type)) add_fields(part, type_fields(part));
    const Scope *methods = type->declaration ? table_get(&checker()->methods, type->declaration) : NULL;
    if (methods) {
        FOR_EACH (method, methods->symbols) offer_symbol(method);
    }
    offer_visible(name, takes_first, type);
    if (type->declaration) add_functions_of_package(type);
}

void offer_fields(AstName name, Type *owner, Fields fields) {
    if (begin_offers(name, (Offers){0})) add_fields(owner, fields);
}

void offer_variants(AstName name, Type *subject) {
    if (subject->kind != TYPE_SUM || !begin_offers(name, (Offers){0})) return;
    FOR_EACH (variant, type_variants(subject)) offer((Referent){.meaning = variant_meaning(subject, variant.name)});
}
