// Copying, taking apart and building a value of any type, given its descriptor. A value whose bytes are all zero is a
// hole (see mochi/base.h), so one that is half built can be released.
#ifndef MOCHI_CORE_VALUES_H
#define MOCHI_CORE_VALUES_H

#include "mochi/mochi.h"

MOCHI_HELPER void mochi_retain(const mochi_type *type, const void *value) {
    if (type->retain) type->retain(value);
}

MOCHI_HELPER void mochi_release(const mochi_type *type, const void *value) {
    if (type->release) type->release(value);
}

// Copies and retains.
MOCHI_HELPER void mochi_copy(const mochi_type *type, void *to, const void *from) {
    mochi_move(to, from, type->size);
    mochi_retain(type, to);
}

#if MOCHI_TASKS
// Each entry of a session has descriptors of its own, so one type may have several.
bool mochi_describe_alike(const mochi_type *a, const mochi_type *b);
MOCHI_HELPER bool mochi_same_type(const mochi_type *a, const mochi_type *b) {
    return a == b || (a && b && a->kind == b->kind && mochi_describe_alike(a, b));
}
#else
MOCHI_HELPER bool mochi_same_type(const mochi_type *a, const mochi_type *b) { return a == b; }
#endif

void mochi_zero_value(const mochi_type *type, void *result); // 0, "", [], none, the first variant

// Sum types and optionals. A variant's fields are at their offsets from the address returned.
uint32_t mochi_variant_index(const mochi_type *type, const void *value);
const char *mochi_variant_fields(const mochi_type *type, const void *value);
char *mochi_variant_make(const mochi_type *type, uint32_t index, void *result); // the fields are holes, to be filled
void *mochi_optional_make(const mochi_type *type, void *result);                // present: where its hole is
const mochi_field *mochi_field_named(const mochi_field *fields, uint32_t count, mochi_str name); // or null

// The general shapes that have no public name.
extern const mochi_type mochi_omap_of_any, mochi_set_of_any;

#endif
