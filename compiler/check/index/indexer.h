// What mentions.c and offers.c share.
#ifndef MOCHI_CHECK_INDEX_INDEXER_H
#define MOCHI_CHECK_INDEX_INDEXER_H

#include "check/index/index.h"

// A symbol is read only at the end, when it is complete and its type has settled.
typedef struct {
    const Symbol *symbol;
    Meaning meaning; // when there is no symbol
} Referent;

typedef struct Indexer {
    VEC(struct Note *) notes;
    Table notes_by_place;
    Table parts;           // (owner, name) -> the span that declares this field or variant
    Table type_parameters; // Type -> the span that declares it
    Name placeholder;
    const Span *cursor; // the first of the placeholders, once one is met; the mender may have added others after it
    VEC(Referent) offered;
    Offers offers;
} Indexer;

static inline Indexer *indexer(void) { return current_compilation->indexer; }

// Whether the body being checked is a copy of a generic one.
bool in_instantiation(void);

Meaning meaning_of(Referent referent);
Meaning field_meaning(Type *owner, Field field);
Meaning variant_meaning(Type *sum, Name name);
Fields fields_of_any_variant(Type *type); // a record or a sum

#endif
