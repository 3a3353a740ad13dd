// Records what names mean, and what could stand at a placeholder (see typed/mentions.h). Unless a tool has started the
// index, each of these does nothing.
#ifndef MOCHI_CHECK_INDEX_H
#define MOCHI_CHECK_INDEX_H

#include "check/functions/functions.h"
#include "check/names/names.h"

// mentions.c. A name that the compiler made up does not stand at its span, and is passed over.
void mention_symbol(AstName name, const Symbol *symbol);
void mention_definition(AstName name, const Definition *definition);
void mention_variable(AstName name, const Variable *variable);
void mention_builtin(AstName name);
void mention_type(AstName name, Type *type);
void mention_field(AstName name, Type *owner); // if it has one of that name
void mention_declared_fields(AstFields fields, Type *owner);
void mention_written_field(AstName name, Type *anonymous_record); // the first of each shape counts as its declaration
void mention_variant(AstName name, Type *sum);

// offers.c. Each does something only for the placeholder.
void offer_values(AstName name);
void offer_types(AstName name);
void offer_exports(AstName name, const Scope *package, bool only_types);
void offer_members(AstName name, Type *type);
void offer_fields(AstName name, Type *owner, Fields fields);
void offer_variants(AstName name, Type *subject);

#endif
