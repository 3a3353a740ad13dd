#include <string.h>

#include "check/index/indexer.h"
#include "syntax/text.h"

// The checker may pass a place many times. The best rank counts, and within that the last visit, which knows most.
typedef enum { RANK_INSTANTIATION, RANK_USE, RANK_DECLARATION } Rank;

typedef struct Note {
    Span span;
    Rank rank;
    Referent referent;
} Note;

void start_name_index(Name placeholder) { current_compilation->indexer = NEW(Indexer, .placeholder = placeholder); }

bool in_instantiation(void) {
    for (const Function *function = checker()->at.function; function; function = function->parent)
        if (function->generic && function->generic != function) return true;
    return false;
}

static bool stands_in_text(AstName name) { return name.name && name.span.source && text_is(name.span, name.name); }

static bool is_wanted(AstName name) { return indexer() && stands_in_text(name) && !name.span.source->is_library; }

static bool is_same_place(Span a, Span b) { return a.source == b.source && a.start == b.start; }

static void note(AstName name, Referent referent, bool declares) {
    bool is_field = !referent.symbol && referent.meaning.kind == MEANING_FIELD;
    const void *place = pair_key(text_at(name.span), is_field ? name.span.source : NULL);
    Rank rank = in_instantiation() ? RANK_INSTANTIATION : declares ? RANK_DECLARATION : RANK_USE;
    Note *known = table_get(&indexer()->notes_by_place, place);
    if (!known) {
        table_put(&indexer()->notes_by_place, place, known = NEW(Note, .span = name.span));
        VEC_PUSH(indexer()->notes, known);
    }
    if (rank >= known->rank) *known = (Note){name.span, rank, referent};
}

static void note_meaning(AstName name, Meaning meaning) {
    note(name, (Referent){.meaning = meaning}, is_same_place(name.span, meaning.declaration));
}

static Meaning definition_meaning(const Definition *definition) {
    return (Meaning){definition->receiver ? MEANING_METHOD : MEANING_FUNCTION, definition->ast->name.name,
                     definition->ast->name.span, .function = definition->generic, .syntax = definition->ast};
}

static Meaning variable_meaning(const Variable *variable) {
    return (Meaning){MEANING_VARIABLE, variable->name, variable->span, variable->type, .variable = variable};
}

// Anonymous records with the same names share their declarations, whatever the types of the fields.
static const void *part_key(Type *owner, Name name) {
    Names names = VEC_OF(Names, name);
    if (!owner->declaration) {
        FOR_EACH (field, owner->fields) VEC_PUSH(names, field.name);
    }
    return pair_key(owner->declaration, name_of_bytes(names.items, sizeof(Name) * (size_t)names.count));
}

static void declare_part(Type *owner, AstName name) {
    const void *key = part_key(owner, name.name);
    if (!table_get(&indexer()->parts, key)) table_put(&indexer()->parts, key, arena_copy(&name.span, sizeof(Span)));
}

static Span part_declaration(Type *owner, Name name) {
    const Span *span = table_get(&indexer()->parts, part_key(owner, name));
    return span ? *span : (Span){0};
}

Meaning field_meaning(Type *owner, Field field) {
    return (Meaning){MEANING_FIELD, field.name, part_declaration(owner, field.name), field.type, .owner = owner};
}

// A field may have the name of a variant.
static Name variant_key(Name name) { return name_of(arena_format("| %s", name)); }

Meaning variant_meaning(Type *sum, Name name) {
    return (Meaning){MEANING_VARIANT, name, part_declaration(sum, variant_key(name)), .type = sum};
}

static Type *sum_of(const Symbol *variant) {
    return type_named(variant->variant.sum, variant->variant.sum->parameters);
}

static Meaning type_meaning(const Symbol *symbol) {
    const Span *parameter = symbol->type.alias ? NULL : table_get(&indexer()->type_parameters, symbol->type.type);
    return (Meaning){MEANING_TYPE, symbol->name, parameter ? *parameter : symbol->span, .type = symbol->type.type};
}

// The bare name of a field in a method or an `update`, or an agent's state.
static Meaning expression_meaning(const Symbol *symbol) {
    const Expr *expr = symbol->expression;
    if (expr->kind != EXPR_FIELD) return (Meaning){MEANING_VARIABLE, symbol->name, symbol->span, .type = expr->type};
    return field_meaning(expr->operands.items[0]->type, (Field){symbol->name, expr->type});
}

static Meaning symbol_meaning(const Symbol *symbol) {
    switch (symbol->kind) {
    case SYMBOL_VARIABLE: return variable_meaning(symbol->variable);
    case SYMBOL_EXPRESSION: return expression_meaning(symbol);
    case SYMBOL_VARIANT: return variant_meaning(sum_of(symbol), symbol->name);
    case SYMBOL_TYPE: return type_meaning(symbol);
    case SYMBOL_PACKAGE:
        return (Meaning){MEANING_PACKAGE, symbol->name, symbol->span, .package = symbol->members->package};
    case SYMBOL_HOST: return (Meaning){MEANING_PACKAGE, symbol->name, .declaration = symbol->span};
    case SYMBOL_FUNCTION: break;
    }
    Meaning meaning = definition_meaning(symbol->definition);
    meaning.name = symbol->name; // a lambda has that of its `let`
    meaning.declaration = symbol->span;
    return meaning;
}

Meaning meaning_of(Referent referent) {
    Meaning meaning = referent.symbol ? symbol_meaning(referent.symbol) : referent.meaning;
    if (meaning.variable) meaning.type = meaning.variable->type;
    if (meaning.kind != MEANING_PACKAGE && !stands_in_text((AstName){meaning.name, meaning.declaration}))
        meaning.declaration = (Span){0};
    return meaning;
}

void mention_symbol(AstName name, const Symbol *symbol) {
    if (!indexer() || !symbol || !stands_in_text(name)) return;
    bool declares = is_same_place(name.span, symbol->span);
    Type *type = symbol->kind == SYMBOL_TYPE && !symbol->type.alias ? symbol->type.type : NULL;
    if (declares && type && type->kind == TYPE_PARAMETER) table_put(&indexer()->type_parameters, type, &symbol->span);
    if (declares && symbol->kind == SYMBOL_VARIANT && symbol->variant.sum)
        declare_part(sum_of(symbol), (AstName){variant_key(name.name), name.span});

    // The signature of an instantiation finds its type argument under the parameter's name.
    bool is_type_argument = type && type->kind != TYPE_PARAMETER && !text_is(symbol->span, name.name);
    if (is_wanted(name) && !is_type_argument) note(name, (Referent){.symbol = symbol}, declares);
}

void mention_definition(AstName name, const Definition *definition) {
    if (is_wanted(name) && name.name == definition->ast->name.name) note_meaning(name, definition_meaning(definition));
}

void mention_variable(AstName name, const Variable *variable) {
    if (is_wanted(name)) note_meaning(name, variable_meaning(variable));
}

void mention_builtin(AstName name) {
    if (is_wanted(name)) note_meaning(name, (Meaning){MEANING_BUILTIN, .name = name.name});
}

void mention_type(AstName name, Type *type) {
    if (!is_wanted(name)) return;
    note_meaning(name, (Meaning){MEANING_TYPE, name.name, type->declaration ? type->declaration->span : (Span){0},
                                 .type = type});
}

Fields fields_of_any_variant(Type *type) {
    if (type->kind == TYPE_RECORD) return type_fields(type);
    Fields fields = {0};
    if (type->kind != TYPE_SUM) return fields;
    FOR_EACH (variant, type_variants(type)) {
        FOR_EACH (field, variant.fields)
            if (find_field(fields, field.name) < 0) VEC_PUSH(fields, field);
    }
    return fields;
}

void mention_field(AstName name, Type *owner) {
    if (!indexer() || !name.name || !name.span.source) return;
    if (*text_at(name.span) == '"') name.span = (Span){name.span.source, name.span.start + 1, name.span.end - 1};
    if (!is_wanted(name)) return;
    Fields fields = fields_of_any_variant(owner);
    int index = find_field(fields, name.name);
    if (index >= 0) note_meaning(name, field_meaning(owner, fields.items[index]));
}

void mention_declared_fields(AstFields fields, Type *owner) {
    if (!indexer()) return;
    FOR_EACH (field, fields) {
        declare_part(owner, field.name);
        mention_field(field.name, owner);
    }
}

void mention_written_field(AstName name, Type *anonymous_record) {
    if (!is_wanted(name)) return;
    declare_part(anonymous_record, name);
    mention_field(name, anonymous_record);
}

void mention_variant(AstName name, Type *sum) {
    if (is_wanted(name)) note_meaning(name, variant_meaning(sum, name.name));
}

NameIndex finish_name_index(void) {
    NameIndex index = {.offers = indexer()->offers, .program = checker() ? checker()->program : NULL};
    FOR_EACH (known, indexer()->notes) VEC_PUSH(index.mentions, (Mention){known->span, meaning_of(known->referent)});
    FOR_EACH (referent, indexer()->offered) VEC_PUSH(index.offers.meanings, meaning_of(referent));
    current_compilation->indexer = NULL;
    return index;
}
