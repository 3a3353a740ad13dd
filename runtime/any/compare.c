// Equality and order, through descriptors. Behind `any`, shape does not matter: a list<int> may equal a list<any>,
// and a record a map with the same keys.
#include "compare.h"
#include "../collections/maps.h"
#include "../core/memory.h"
#include "../core/values.h"
#include "../numbers/exact.h"
#include "access.h"
#include "convert.h"
#include "view.h"

#define COMPARE_SIGN(a, b) (((a) > (b)) - ((a) < (b)))
// Kept out of their callers, whose frames are repeated for each link of a chain.
#define COMPARE_APART __attribute__((noinline))

// Values of different families are unequal, and sort in this order.
static int compare_family(mochi_view view) {
    if (!view.type) return -1;
    if (mochi_is_number(view)) return MOCHI_INT;
    return mochi_is_map(view) || mochi_is_record(view) ? MOCHI_MAP : (int)view.type->kind;
}

bool mochi_views_are_kin(mochi_view a, mochi_view b) { return a.type && compare_family(a) == compare_family(b); }

static int compare_int_with_float(mochi_int a, double b) {
    if (!mochi_float_fits_int(b)) return b > 0 ? -1 : 1;
    mochi_int whole = (mochi_int)b;
    return a != whole ? COMPARE_SIGN(a, whole) : COMPARE_SIGN((double)whole, b);
}

// NaN sorts first, so that the order is total.
static int compare_numbers(mochi_view a, mochi_view b) {
    if (mochi_is_nan(a) || mochi_is_nan(b)) return mochi_is_nan(b) - mochi_is_nan(a);
    const struct mochi_exact *exact = a.type->exact ? a.type->exact : b.type->exact;
    if (exact) return exact->compare(a, b);
    if (a.type->kind == MOCHI_INT)
        return b.type->kind == MOCHI_INT ? COMPARE_SIGN(MOCHI_READ(mochi_int, a), MOCHI_READ(mochi_int, b))
                                         : compare_int_with_float(MOCHI_READ(mochi_int, a), MOCHI_READ(double, b));
    return b.type->kind == MOCHI_INT ? -compare_int_with_float(MOCHI_READ(mochi_int, b), MOCHI_READ(double, a))
                                     : COMPARE_SIGN(MOCHI_READ(double, a), MOCHI_READ(double, b));
}

static mochi_int compare_errors(const mochi_error *a, const mochi_error *b) {
    return a->code != b->code ? COMPARE_SIGN(a->code, b->code) : mochi_str_compare(a->message, b->message);
}

// Equality and order walk values alike. For equality, any result but 0 means unequal.
static mochi_int compare_views(mochi_view a, mochi_view b, bool orders);

static mochi_int compare_fields(const mochi_field *a_fields, const char *a, const mochi_field *b_fields, const char *b,
                                uint32_t count, bool orders) {
    if (!count) return 0;
    for (; --count; a_fields++, b_fields++) {
        mochi_int order = compare_views(mochi_view_field(a_fields, a), mochi_view_field(b_fields, b), orders);
        if (order) return order;
    }
    return compare_views(mochi_view_field(a_fields, a), mochi_view_field(b_fields, b), orders);
}

static mochi_int compare_lists(mochi_view a, mochi_view b, bool orders) {
    const mochi_list *left = MOCHI_READ(mochi_list *, a), *right = MOCHI_READ(mochi_list *, b);
    if (!orders && left->length != right->length) return 1;
    if (mochi_is_bytes(a.type) && mochi_is_bytes(b.type)) {
        int order =
            __builtin_memcmp(left->items, right->items, mochi_smaller((size_t)left->length, (size_t)right->length));
        return order ? COMPARE_SIGN(order, 0) : COMPARE_SIGN(left->length, right->length);
    }
    bool are_ints = a.type->element->kind == MOCHI_INT && b.type->element->kind == MOCHI_INT;
    for (mochi_int i = 0; i < left->length && i < right->length; i++) {
        mochi_int order = are_ints ? COMPARE_SIGN(MOCHI_ITEMS(mochi_int, left)[i], MOCHI_ITEMS(mochi_int, right)[i])
                                   : compare_views(mochi_view_item(a, i), mochi_view_item(b, i), orders);
        if (order) return order;
    }
    return COMPARE_SIGN(left->length, right->length);
}

static bool compare_tables_equal(mochi_view a, mochi_view b) {
    const mochi_map *left = MOCHI_READ(mochi_map *, a);
    if (left->length != MOCHI_READ(mochi_map *, b)->length) return false;
    for (mochi_int slot = -1; (slot = mochi_map_next(left, slot)) >= 0;) {
        mochi_int found = a.type->key == b.type->key
                              ? mochi_map_find(b.type, MOCHI_READ(mochi_map *, b), mochi_map_slot(a.type, left, slot))
                              : mochi_table_find_view(b, mochi_view_key(a, slot));
        if (found < 0 || compare_views(mochi_view_value(a, slot), mochi_view_value(b, found), false)) return false;
    }
    return true;
}

static COMPARE_APART mochi_int compare_tables(mochi_view a, mochi_view b, bool orders) {
    if (!orders) return !compare_tables_equal(a, b);
    mochi_list *left = mochi_map_order_by_key(a.type, MOCHI_READ(mochi_map *, a));
    mochi_list *right = mochi_map_order_by_key(b.type, MOCHI_READ(mochi_map *, b));
    mochi_int order = 0;
    for (mochi_int i = 0; !order && i < left->length && i < right->length; i++) {
        mochi_int x = MOCHI_ITEMS(mochi_int, left)[i], y = MOCHI_ITEMS(mochi_int, right)[i];
        order = compare_views(mochi_view_key(a, x), mochi_view_key(b, y), true);
        if (!order) order = compare_views(mochi_view_value(a, x), mochi_view_value(b, y), true);
    }
    if (!order) order = COMPARE_SIGN(left->length, right->length);
    mochi_list_release(left, &mochi_i64__type);
    mochi_list_release(right, &mochi_i64__type);
    return order;
}

static COMPARE_APART mochi_int compare_record_as_map(mochi_view record, mochi_view other, bool orders) {
    mochi_value map = mochi_record_as_map(record);
    mochi_int order = compare_views(mochi_any_view(&map), other, orders);
    MOCHI_ANY_RELEASE(map);
    return order;
}

static mochi_int compare_declarations(const mochi_type *a, const mochi_type *b) {
    if (a == b || mochi_same_declaration(a, b)) return 0;
    int order = __builtin_strcmp(a->name, b->name);
    return order ? COMPARE_SIGN(order, 0) : COMPARE_SIGN(a->declaration, b->declaration);
}

static mochi_int compare_keyed(mochi_view a, mochi_view b, bool orders) {
    bool are_named = a.type->kind == MOCHI_RECORD && b.type->kind == MOCHI_RECORD;
    if (are_named || (a.type == b.type && mochi_is_record(a))) {
        mochi_int order = compare_declarations(a.type, b.type);
        return order ? order : compare_fields(a.type->fields, a.at, b.type->fields, b.at, a.type->count, orders);
    }
    if (mochi_is_record(a)) return compare_record_as_map(a, b, orders);
    return mochi_is_record(b) ? -compare_record_as_map(b, a, orders) : compare_tables(a, b, orders);
}

static mochi_int compare_variants(mochi_view a, mochi_view b, bool orders) {
    mochi_int order = compare_declarations(a.type, b.type);
    if (order) return order;
    uint32_t left = mochi_variant_index(a.type, a.at), right = mochi_variant_index(b.type, b.at);
    if (left != right) return COMPARE_SIGN(left, right);
    return compare_fields(a.type->variants[left].fields, mochi_variant_fields(a.type, a.at),
                          b.type->variants[left].fields, mochi_variant_fields(b.type, b.at),
                          a.type->variants[left].field_count, orders);
}

static mochi_int compare_views(mochi_view a, mochi_view b, bool orders) {
    int family = compare_family(a);
    if (family != compare_family(b)) return family < compare_family(b) ? -1 : 1;
    switch (family) {
    case MOCHI_BOOL: return MOCHI_READ(bool, a) - MOCHI_READ(bool, b);
    case MOCHI_INT: return !orders && mochi_is_nan(a) ? 1 : compare_numbers(a, b);
    case MOCHI_STRING:
        return orders ? mochi_str_compare(MOCHI_READ(mochi_str, a), MOCHI_READ(mochi_str, b))
                      : !MOCHI_STR_EQUAL(MOCHI_READ(mochi_str, a), MOCHI_READ(mochi_str, b));
    case MOCHI_TIME:
    case MOCHI_DURATION: return COMPARE_SIGN(MOCHI_READ(mochi_int, a), MOCHI_READ(mochi_int, b));
    case MOCHI_ERROR: return compare_errors(MOCHI_READ(mochi_error *, a), MOCHI_READ(mochi_error *, b));
    case MOCHI_LIST: return compare_lists(a, b, orders);
    case MOCHI_MAP: return compare_keyed(a, b, orders);
    case MOCHI_SET: return compare_tables(a, b, orders);
    case MOCHI_SUM: return compare_variants(a, b, orders);
    case MOCHI_FUNCTION: return !orders; // functions have no identity, so none equals another
    default: return 0;
    }
}

bool mochi_view_equal(mochi_view a, mochi_view b) { return !compare_views(a, b, false); }
mochi_int mochi_view_compare(mochi_view a, mochi_view b) { return compare_views(a, b, true); }

// Of optionals, only the outermost can be told from `none` through a view.
static mochi_int compare_typed(const mochi_type *type, const void *a, const void *b, bool orders) {
    if (type->kind == MOCHI_LIST) return compare_lists((mochi_view){type, a}, (mochi_view){type, b}, orders);
    if (type->exact) return type->exact->compare((mochi_view){type, a}, (mochi_view){type, b});
    if (type->kind != MOCHI_OPTIONAL) return compare_views(mochi_view_of(type, a), mochi_view_of(type, b), orders);
    uint32_t left = mochi_variant_index(type, a), right = mochi_variant_index(type, b);
    if (!left || !right) return COMPARE_SIGN(left, right);
    const mochi_field *field = type->variants[1].fields;
    return compare_typed(field->type, mochi_variant_fields(type, a) + field->offset,
                         mochi_variant_fields(type, b) + field->offset, orders);
}

static bool compare_are_small_exact(const mochi_type *type, const void *a, const void *b) {
    return type->exact && mochi_load_word(a) & mochi_load_word(b) & 1;
}

bool mochi_equal(const mochi_type *type, const void *a, const void *b) {
    if (type->equal) return type->equal(a, b);
    if (type->kind == MOCHI_STRING) return MOCHI_STR_EQUAL(*(const mochi_str *)a, *(const mochi_str *)b);
    if (type->kind == MOCHI_ANY) return mochi_any_equal(*(const mochi_value *)a, *(const mochi_value *)b);
    if (compare_are_small_exact(type, a, b)) return mochi_load_word(a) == mochi_load_word(b);
    return !compare_typed(type, a, b, false);
}

mochi_int mochi_compare(const mochi_type *type, const void *a, const void *b) {
    if (type->kind == MOCHI_INT || compare_are_small_exact(type, a, b))
        return COMPARE_SIGN((mochi_int)mochi_load_word(a), (mochi_int)mochi_load_word(b));
    return compare_typed(type, a, b, true);
}
