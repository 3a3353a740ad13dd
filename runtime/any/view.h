// any/ works on values whose type is known only at run time. Its currency is the view: a descriptor and the address of
// a value that someone else owns. A typed variable, an element of a packed list and the content of an `any` all give a
// view without copying, so comparing, hashing and converting are each written once. mochi/any.h draws `any` itself.
#ifndef MOCHI_ANY_VIEW_H
#define MOCHI_ANY_VIEW_H

#include "mochi/mochi.h"

// `none` has a null type.
typedef struct {
    const mochi_type *type;
    const void *at;
} mochi_view;

typedef struct {
    uint32_t count;
    uint64_t bytes[];
} mochi_box;

// Looks through `any`, optionals and bytes: the result's type is none of them.
mochi_view mochi_view_of(const mochi_type *type, const void *value);
mochi_value mochi_any_adopt(const mochi_type *type, void *value); // as mochi_any_from, but consumes the value

// Where `value` keeps its bytes: in itself, or in its box.
MOCHI_HELPER mochi_view mochi_any_view(const mochi_value *value) {
    bool is_boxed = value->type && value->type->size > sizeof value->bits;
    return (mochi_view){value->type, is_boxed ? ((mochi_box *)(uintptr_t)value->bits)->bytes : &value->bits};
}

// The bytes may be those of the integer in a mochi_value, so they are copied out rather than cast.
#define MOCHI_READ(T, view)                                                                                            \
    ({                                                                                                                 \
        T read_value;                                                                                                  \
        __builtin_memcpy(&read_value, (view).at, sizeof read_value);                                                   \
        read_value;                                                                                                    \
    })

MOCHI_HELPER bool mochi_is_kind(mochi_view view, mochi_kind kind) { return view.type && view.type->kind == kind; }
MOCHI_HELPER bool mochi_is_among(mochi_view view, mochi_kind first, mochi_kind last) {
    return view.type && view.type->kind >= first && view.type->kind <= last;
}
MOCHI_HELPER bool mochi_is_number(mochi_view view) { return mochi_is_among(view, MOCHI_INT, MOCHI_BIGRAT); }
MOCHI_HELPER bool mochi_is_map(mochi_view view) { return mochi_is_among(view, MOCHI_MAP, MOCHI_OMAP); }
MOCHI_HELPER bool mochi_is_table(mochi_view view) { return mochi_is_among(view, MOCHI_MAP, MOCHI_SET); }
MOCHI_HELPER bool mochi_is_record(mochi_view view) {
    return mochi_is_among(view, MOCHI_RECORD, MOCHI_ANONYMOUS_RECORD);
}
MOCHI_HELPER bool mochi_is_nan(mochi_view view) {
    return mochi_is_kind(view, MOCHI_FLOAT) && __builtin_isnan(MOCHI_READ(double, view));
}

mochi_view mochi_view_field(const mochi_field *field, const void *base);
mochi_view mochi_view_item(mochi_view list, mochi_int index);
mochi_view mochi_view_key(mochi_view table, mochi_int slot);
mochi_view mochi_view_value(mochi_view map, mochi_int slot);
mochi_value mochi_any_of_view(mochi_view view);
const char *mochi_view_type_name(mochi_view view);
// Such as Pair<int, int> and Pair<any, any>. Only the second holds for types of one name in two packages.
MOCHI_HELPER bool mochi_same_declaration(const mochi_type *a, const mochi_type *b) {
    return a->declaration == b->declaration;
}
bool mochi_same_type_name(const mochi_type *a, const mochi_type *b);

#endif
