// Converting between described types. Each step fills in a hole, and on failure leaves what can be released.
#include "convert.h"
#include "../collections/lists.h"
#include "../collections/maps.h"
#include "../core/buffer.h"
#include "../core/error_messages.h"
#include "../core/errors.h"
#include "../core/values.h"
#include "../numbers/exact.h"
#include "../numbers/number_text.h"
#include "../text/format.h"
#include "../text/strings.h"
#include "../text/time_text.h"
#include "access.h"
#include "compare.h"
#include "view.h"

#include <string.h>

typedef struct {
    bool narrows; // as `as` does: float to int, and between strings and scalars
    bool is_quiet;
    mochi_site site;
    const char *field; // the innermost one being converted, for the message
} Conversion;

static bool convert_view(Conversion *how, mochi_view from, const mochi_type *to, void *result);

static bool convert_mismatch(const Conversion *how, mochi_view from, const mochi_type *to) {
    if (how->is_quiet) return false;
    mochi_buffer message = {0};
    mochi_buffer_add_format(&message, "expected %s", to->name);
    if (how->field) mochi_buffer_add_format(&message, " for field '%s'", how->field);
    mochi_buffer_add_text(&message, ", found ");
    mochi_format_described(&message, from);
    mochi_raise_buffer(how->site, MOCHI_ERR_TYPE, &message);
    return false;
}

static bool convert_out_of_range(const Conversion *how, mochi_view from, const mochi_type *to) {
    if (how->is_quiet) return false;
    mochi_buffer message = {0};
    mochi_format_brief(&message, from);
    mochi_buffer_add_format(&message, " does not fit in %s", to->name);
    mochi_raise_buffer(how->site, MOCHI_ERR_OVERFLOW, &message);
    return false;
}

static bool convert_number(const Conversion *how, mochi_view from, const mochi_type *to, void *result) {
    mochi_kind kind = from.type->kind;
    bool widens = kind == to->kind || kind == MOCHI_INT || (kind == MOCHI_BIGINT && to->kind == MOCHI_BIGRAT);
    if (!widens && !how->narrows) return convert_mismatch(how, from, to);
    const struct mochi_exact *exact = from.type->exact ? from.type->exact : to->exact;
    if (exact) return exact->convert(from, to->kind, result) || convert_out_of_range(how, from, to);
    if (kind == to->kind)
        memcpy(result, from.at, to->size);
    else if (kind == MOCHI_INT)
        memcpy(result, &(double){(double)MOCHI_READ(mochi_int, from)}, sizeof(double));
    else if (mochi_float_fits_int(MOCHI_READ(double, from)))
        *(mochi_int *)result = (mochi_int)MOCHI_READ(double, from);
    else
        return convert_out_of_range(how, from, to);
    return true;
}

static bool convert_scan(const mochi_type *to, mochi_str text, void *result) {
    const char *bytes = mochi_str_bytes(&text);
    size_t size = (size_t)MOCHI_STR_SIZE(text);
    switch (to->kind) {
    case MOCHI_BOOL:
        *(bool *)result = mochi_str_is(text, "true");
        return *(bool *)result || mochi_str_is(text, "false");
    case MOCHI_TIME: return mochi_scan_time(bytes, size, result);
    case MOCHI_DURATION: return mochi_scan_duration(bytes, size, result);
    default: return mochi_scan_number(to, bytes, size, result);
    }
}

static bool convert_text(const Conversion *how, mochi_str text, const mochi_type *to, void *result) {
    mochi_str trimmed = mochi_str_trim(text);
    bool is_valid = convert_scan(to, trimmed, result);
    mochi_str_release(trimmed);
    if (!is_valid && !how->is_quiet) mochi_raise_bad_text(to->name, text, how->site);
    return is_valid;
}

// To a bool, a number, a string, a time or a duration.
static bool convert_scalar(const Conversion *how, mochi_view from, const mochi_type *to, void *result) {
    mochi_view target = {to, result};
    if (mochi_is_number(from) && mochi_is_number(target)) return convert_number(how, from, to, result);
    bool to_time = mochi_is_among(target, MOCHI_TIME, MOCHI_DURATION);
    bool from_time = mochi_is_among(from, MOCHI_TIME, MOCHI_DURATION);
    if ((to_time && mochi_is_kind(from, MOCHI_INT)) || (how->narrows && from_time && to->kind == MOCHI_INT)) {
        *(mochi_int *)result = MOCHI_READ(mochi_int, from);
        return true;
    }
    if (!how->narrows || !mochi_is_among(from, MOCHI_BOOL, MOCHI_ERROR)) return convert_mismatch(how, from, to);
    if (from.type->kind == MOCHI_STRING) return convert_text(how, MOCHI_READ(mochi_str, from), to, result);
    if (to->kind == MOCHI_STRING) {
        *(mochi_str *)result = mochi_str_of(from.type, from.at);
        return true;
    }
    mochi_int number = from.type->kind == MOCHI_BOOL && MOCHI_READ(bool, from);
    if (from.type->kind == MOCHI_BOOL && mochi_is_number(target))
        return convert_number(how, (mochi_view){&mochi_i64__type, &number}, to, result);
    if (to->kind != MOCHI_BOOL || !mochi_is_number(from)) return convert_mismatch(how, from, to);
    *(bool *)result = !mochi_view_equal(from, (mochi_view){&mochi_i64__type, &number});
    return true;
}

static bool convert_byte(const Conversion *how, mochi_view from, uint8_t *result) {
    mochi_int number = 0;
    if (!convert_scalar(how, from, &mochi_i64__type, &number)) return false;
    *result = (uint8_t)number;
    if (*result != number && !how->is_quiet) mochi_raise_not_byte(number, how->site);
    return *result == number;
}

static bool convert_text_to_bytes(mochi_str text, const mochi_type *to, mochi_list **result) {
    *result = mochi_list_new(to->element, MOCHI_STR_SIZE(text));
    memcpy((*result)->items, mochi_str_bytes(&text), (size_t)(*result)->length);
    return true;
}

static bool convert_bytes_to_text(const Conversion *how, mochi_list *data, mochi_str *result) {
    *result = mochi_str_of_bytes(data, how->site);
    return !mochi_pending;
}

static bool convert_list(Conversion *how, mochi_view from, const mochi_type *to, mochi_list **result) {
    mochi_int length = MOCHI_READ(mochi_list *, from)->length;
    mochi_list *list = *result = mochi_list_new(to->element, length);
    memset(list->items, 0, (size_t)length * to->element->size);
    for (mochi_int i = 0; i < length; i++)
        if (!convert_view(how, mochi_view_item(from, i), to->element, mochi_list_item(to->element, list, i)))
            return false;
    return true;
}

static bool convert_entry(Conversion *how, mochi_view key, mochi_view value, const mochi_type *to, mochi_map **map) {
    void *converted = memset(mochi_alloc(to->key->size), 0, to->key->size);
    bool is_done = convert_view(how, key, to->key, converted);
    if (is_done) {
        void *hole = mochi_map_put(to, map, converted);
        is_done = to->kind == MOCHI_SET || convert_view(how, value, to->element, hole);
    }
    mochi_release(to->key, converted);
    mochi_free(converted, to->key->size);
    return is_done;
}

static bool convert_table(Conversion *how, mochi_view from, const mochi_type *to, mochi_map **result) {
    *result = &mochi_empty_map;
    mochi_list *slots = mochi_map_order(from.type, MOCHI_READ(mochi_map *, from), true);
    bool is_done = true;
    for (mochi_int i = 0; is_done && i < slots->length; i++) {
        mochi_int slot = MOCHI_ITEMS(mochi_int, slots)[i];
        is_done = convert_entry(how, mochi_view_key(from, slot), mochi_view_value(from, slot), to, result);
    }
    mochi_list_release(slots, &mochi_i64__type);
    return is_done;
}

static bool convert_record_to_map(Conversion *how, mochi_view from, const mochi_type *to, mochi_map **result) {
    *result = &mochi_empty_map;
    bool is_done = true;
    for (uint32_t i = 0; is_done && i < from.type->count; i++) {
        const mochi_field *field = &from.type->fields[i];
        mochi_str name = mochi_str_from_text(field->name);
        is_done =
            convert_entry(how, (mochi_view){&mochi_str__type, &name}, mochi_view_field(field, from.at), to, result);
        mochi_str_release(name);
    }
    return is_done;
}

// The member of a map, record or variant; false if it has none of that name.
static bool convert_find_member(mochi_view from, const char *name, mochi_view *member) {
    mochi_str key = mochi_str_from_text(name);
    const char *base;
    const mochi_field *field = mochi_view_field_named(from, key, &base);
    mochi_int slot = mochi_is_map(from) ? mochi_table_find_view(from, (mochi_view){&mochi_str__type, &key}) : -1;
    mochi_str_release(key);
    *member = field ? mochi_view_field(field, base) : slot >= 0 ? mochi_view_value(from, slot) : (mochi_view){0};
    return field || slot >= 0;
}

static bool convert_fields(Conversion *how, mochi_view from, const mochi_type *to, const mochi_variant *shape,
                           char *base) {
    const char *outer = how->field;
    for (uint32_t i = 0; i < shape->field_count; i++) {
        const mochi_field *field = &shape->fields[i];
        mochi_view member;
        bool may_be_absent = field->type->kind == MOCHI_OPTIONAL || field->type->kind == MOCHI_ANY;
        if (!convert_find_member(from, field->name, &member) && !may_be_absent) {
            if (!how->is_quiet)
                mochi_raise_format(how->site, MOCHI_ERR_TYPE, "cannot convert %s to %s: field '%s' is missing",
                                   from.type->name, to->name, field->name);
            return false;
        }
        how->field = field->name;
        if (!convert_view(how, member, field->type, base + field->offset)) return false;
    }
    how->field = outer;
    return true;
}

static bool convert_to_record(Conversion *how, mochi_view from, const mochi_type *to, void *result) {
    bool are_named = mochi_is_kind(from, MOCHI_RECORD) && to->kind == MOCHI_RECORD;
    if (are_named ? !mochi_same_type_name(from.type, to) : !mochi_is_record(from) && !mochi_is_map(from))
        return convert_mismatch(how, from, to);
    return convert_fields(how, from, to, &(mochi_variant){to->name, to->count, to->fields}, result);
}

static void convert_destroy_adapter(void *object) {
    mochi_adapter_env *env = object;
    MOCHI_ANY_RELEASE(env->function);
    MOCHI_DELETE(env);
}

#if MOCHI_TASKS
static void convert_share_adapter(void *env, struct mochi_sharing *sharing) {
    mochi_share_part(sharing, &mochi_any__type, &((mochi_adapter_env *)env)->function);
}
#endif

static bool convert_function(const Conversion *how, mochi_view from, const mochi_type *to, mochi_closure *result) {
    if (!mochi_is_kind(from, MOCHI_FUNCTION) || from.type->count != to->count || !to->adapter)
        return convert_mismatch(how, from, to);
    mochi_adapter_env *env;
    MOCHI_NEW(env);
    *env = (mochi_adapter_env){{.count = 1, .destroy = convert_destroy_adapter}, mochi_any_of_view(from), how->site};
#if MOCHI_TASKS
    env->header.share = convert_share_adapter;
#endif
    *result = (mochi_closure){to->adapter, &env->header};
    return true;
}

static bool convert_view(Conversion *how, mochi_view from, const mochi_type *to, void *result) {
    if (mochi_same_type(from.type, to)) {
        mochi_copy(to, result, from.at);
        return true;
    }
    switch (to->kind) {
    case MOCHI_UNIT: return true;
    case MOCHI_ANY: *(mochi_value *)result = mochi_any_of_view(from); return true;
    case MOCHI_OPTIONAL:
        if (from.type) return convert_view(how, from, to->element, mochi_optional_make(to, result));
        mochi_variant_make(to, 0, result);
        return true;
    case MOCHI_LIST:
        if (mochi_is_kind(from, MOCHI_LIST)) return convert_list(how, from, to, result);
        if (how->narrows && mochi_is_kind(from, MOCHI_STRING) && mochi_is_bytes(to))
            return convert_text_to_bytes(MOCHI_READ(mochi_str, from), to, result);
        break;
    case MOCHI_MAP:
    case MOCHI_OMAP:
        if (mochi_is_map(from)) return convert_table(how, from, to, result);
        if (mochi_is_record(from)) return convert_record_to_map(how, from, to, result);
        break;
    case MOCHI_SET: // `{}` behind `any` is a map
        if (mochi_is_kind(from, MOCHI_SET) || (mochi_is_map(from) && !MOCHI_READ(mochi_map *, from)->length))
            return convert_table(how, from, to, result);
        break;
    case MOCHI_RECORD:
    case MOCHI_ANONYMOUS_RECORD: return convert_to_record(how, from, to, result);
    case MOCHI_SUM: {
        if (!from.type || !mochi_same_type_name(from.type, to)) break;
        uint32_t index = mochi_variant_index(from.type, from.at);
        return convert_fields(how, from, to, &to->variants[index], mochi_variant_make(to, index, result));
    }
    case MOCHI_FUNCTION: return convert_function(how, from, to, result);
    case MOCHI_ERROR: break;
    case MOCHI_BYTE: return convert_byte(how, from, result);
    case MOCHI_STRING:
        if (how->narrows && !how->is_quiet && mochi_is_bytes(from.type))
            return convert_bytes_to_text(how, MOCHI_READ(mochi_list *, from), result);
        return convert_scalar(how, from, to, result);
    default: return convert_scalar(how, from, to, result);
    }
    return convert_mismatch(how, from, to);
}

static bool convert_whole(Conversion how, mochi_view from, const mochi_type *to, void *result) {
    if (mochi_same_type(from.type, to)) {
        mochi_copy(to, result, from.at);
        return true;
    }
    if (convert_view(&how, from, to, memset(result, 0, to->size))) return true;
    mochi_release(to, result);
    memset(result, 0, to->size);
    return false;
}

bool mochi_view_convert(mochi_view from, const mochi_type *to, void *result, mochi_site site) {
    return convert_whole((Conversion){.site = site}, from, to, result);
}

bool mochi_view_convert_exactly(mochi_view from, const mochi_type *to, void *result) {
    if (!convert_whole((Conversion){.narrows = true, .is_quiet = true}, from, to, result)) return false;
    mochi_view converted = mochi_view_of(to, result);
    if (mochi_view_equal(from, converted) || !mochi_view_compare(from, converted)) return true; // a NaN is kept too
    mochi_release(to, result);
    return false;
}

mochi_value mochi_record_as_map(mochi_view record) {
    mochi_map *map;
    mochi_view_convert(record, &mochi_map__str_any__type, &map, 0);
    return (mochi_value){&mochi_map__str_any__type, (uintptr_t)map};
}

void mochi_any_to_general(const mochi_type *type, mochi_value value, void *result, mochi_site site) {
    mochi_view_convert(mochi_any_view(&value), type, result, site);
}

void mochi_convert(const mochi_type *from, const mochi_type *to, const void *value, void *result, mochi_site site) {
    mochi_view_convert(from == to ? (mochi_view){from, value} : mochi_view_of(from, value), to, result, site);
}

void mochi_cast(const mochi_type *from, const mochi_type *to, const void *value, void *result, mochi_site site) {
    convert_whole((Conversion){.narrows = true, .site = site}, mochi_view_of(from, value), to, result);
}

void mochi_any_cast(const mochi_type *type, mochi_value value, void *result, mochi_site site) {
    mochi_cast(&mochi_any__type, type, &value, result, site);
}

void mochi_number_convert(const mochi_type *from, const mochi_type *to, const void *value, void *result,
                          mochi_site site) {
    uint64_t word = mochi_load_word(value), converted = 0;
    if (from->kind == MOCHI_INT && to->exact && mochi_big_is_small((mochi_int)word))
        converted = word << 1 | 1;
    else if (from->exact && to->kind == MOCHI_INT && word & 1)
        converted = (uint64_t)((mochi_int)word >> 1);
    else
        convert_number(&(Conversion){.narrows = true, .site = site}, (mochi_view){from, value}, to, &converted);
    memcpy(result, &converted, sizeof converted);
}

void mochi_raise_float_range(double value, mochi_site site) {
    convert_out_of_range(&(Conversion){.site = site}, (mochi_view){&mochi_f64__type, &value}, &mochi_i64__type);
}

bool mochi_bool_of_str(mochi_str text, mochi_site site) {
    bool result = false;
    convert_text(&(Conversion){.site = site}, text, &mochi_bool__type, &result);
    return result;
}
