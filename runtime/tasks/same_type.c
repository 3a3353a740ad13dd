#include "../core/values.h"

#include <string.h>

static bool same_type_in_each(const mochi_field *a, const mochi_field *b, uint32_t count) {
    for (uint32_t i = 0; i < count; i++)
        if (!mochi_same_type(a[i].type, b[i].type)) return false;
    return true;
}

// A declaration may hold itself, so its fields are judged by their names alone. Only inferred ones can differ.
static bool same_type_names(const mochi_field *a, const mochi_field *b, uint32_t count) {
    for (uint32_t i = 0; i < count; i++)
        if (strcmp(a[i].type->name, b[i].type->name) != 0) return false;
    return true;
}

bool mochi_describe_alike(const mochi_type *a, const mochi_type *b) {
    if (a->declaration != b->declaration || a->count != b->count || strcmp(a->name, b->name) != 0) return false;
    uint32_t field_count = a->fields ? a->count : 0;
    if (a->declaration)
        return same_type_in_each(a->arguments, b->arguments, a->argument_count) &&
               same_type_names(a->fields, b->fields, field_count);
    return mochi_same_type(a->key, b->key) && mochi_same_type(a->element, b->element) &&
           same_type_in_each(a->fields, b->fields, field_count);
}
