// How values of a type lie in memory: the decisions that lowering, ownership and the C printer must share.
#ifndef MOCHI_TYPES_LAYOUT_H
#define MOCHI_TYPES_LAYOUT_H

#include "types/type.h"

// How a sum type or an optional tells its variants apart; see mochi_form.
typedef enum { FORM_NOT_A_SUM, FORM_ENUM, FORM_NICHE, FORM_TAGGED, FORM_BOXED } Form;

typedef struct Layout {
    Form form;
    bool is_counted; // copying a value retains something
    int alignment;   // this and the size are those of a 64-bit target
    int size;        // stops growing past LIMIT_VALUE_SIZE
} Layout;

const Layout *layout_of(Type *type);

static inline bool is_counted(Type *type) { return (type->layout ? type->layout : layout_of(type))->is_counted; }
static inline Form form_of(Type *type) { return layout_of(type)->form; }
static inline bool has_variants(const Type *type) { return type->kind == TYPE_SUM || type->kind == TYPE_OPTIONAL; }

// Whether it is a C struct of our own making, which is costly to copy.
static inline bool is_struct(Type *type) { return type->kind == TYPE_RECORD || form_of(type) == FORM_TAGGED; }

// The first variant that has fields; of a niche, the only one.
int first_filled_variant(Type *sum);

// A record's fields in the order of their addresses.
Fields stored_fields(Type *record);

// The types of a value's fields, elements, keys, or parameters and result.
Types type_parts(Type *type);

// Whether a value can hold another of the same type, so that its depth has no bound.
bool is_recursive(Type *type);

// All NaNs are one key, which the order of values knows and `==` does not.
bool may_hold_nan(Type *type);

#endif
