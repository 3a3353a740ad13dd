#include "encode.h"
#include "../any/view.h"
#include "../collections/lists.h"
#include "../collections/maps.h"
#include "../core/buffer.h"
#include "../core/values.h"
#include "../numbers/number_text.h"
#include "../text/format.h"
#include "../text/time_text.h"

#include <math.h>

bool mochi_has_entries(const mochi_type *type) {
    return type && (mochi_is_record_type(type) || type->kind == MOCHI_MAP || type->kind == MOCHI_OMAP);
}

bool mochi_has_items(const mochi_type *type) { return type && (type->kind == MOCHI_LIST || type->kind == MOCHI_SET); }

static const mochi_variant *encode_variant_of(mochi_view value) {
    return &value.type->variants[mochi_variant_index(value.type, value.at)];
}

static void encode_float(mochi_buffer *out, double value) {
    if (isfinite(value))
        mochi_format_float_json(out, value);
    else
        mochi_buffer_add_text(out, isnan(value) ? "NaN" : value < 0 ? "-Infinity" : "Infinity");
}

mochi_node_kind mochi_encode_scalar(mochi_view value, mochi_buffer *scratch, mochi_slice *text) {
    *text = mochi_slice_of_text("null");
    if (!value.type || value.type->kind == MOCHI_UNIT) return MOCHI_NODE_NULL;
    if (mochi_has_items(value.type)) return MOCHI_NODE_LIST;
    if (mochi_has_entries(value.type)) return MOCHI_NODE_MAP;
    scratch->size = 0;
    mochi_kind kind = value.type->kind;
    switch (kind) {
    case MOCHI_STRING: *text = mochi_slice_of_str(value.at); return MOCHI_NODE_TEXT;
    case MOCHI_BOOL: *text = mochi_slice_of_text(*(const bool *)value.at ? "true" : "false"); return MOCHI_NODE_BOOL;
    case MOCHI_SUM:
        *text = mochi_slice_of_text(encode_variant_of(value)->name);
        return encode_variant_of(value)->field_count ? MOCHI_NODE_MAP : MOCHI_NODE_TEXT;
    case MOCHI_FUNCTION: return MOCHI_NODE_MAP; // not a scalar, so that only mochi_encode has to refuse it
    case MOCHI_INT: mochi_format_int(scratch, *(const mochi_int *)value.at); break;
    case MOCHI_FLOAT: encode_float(scratch, *(const double *)value.at); break;
    case MOCHI_TIME: mochi_format_time(scratch, *(const mochi_time *)value.at); break;
    case MOCHI_DURATION: mochi_format_duration(scratch, *(const mochi_dur *)value.at); break;
    default: mochi_format_value(scratch, value.type, value.at, MOCHI_STYLE_PRINT);
    }
    *text = mochi_slice_of_buffer(scratch);
    return kind == MOCHI_INT || kind == MOCHI_FLOAT || kind == MOCHI_BIGINT ? MOCHI_NODE_NUMBER : MOCHI_NODE_TEXT;
}

static bool encode_visit_fields(const mochi_field *fields, uint32_t count, const char *base, bool ascends,
                                bool (*visit)(void *, mochi_slice, mochi_view), void *context) {
    const mochi_field *sorted[count + 1];
    for (uint32_t i = 0; i < count; i++) {
        uint32_t at = i;
        for (; ascends && at && strcmp(sorted[at - 1]->name, fields[i].name) > 0; at--) sorted[at] = sorted[at - 1];
        sorted[at] = &fields[i];
    }
    for (uint32_t i = 0; i < count; i++) {
        mochi_view field = mochi_view_of(sorted[i]->type, base + sorted[i]->offset);
        if (!visit(context, mochi_slice_of_text(sorted[i]->name), field)) return false;
    }
    return true;
}

// The keys of a data file are text, so one that is a list or a record is written as it prints.
static mochi_slice encode_key(mochi_view key, mochi_buffer *scratch) {
    mochi_slice text;
    if (mochi_encode_scalar(key, scratch, &text) < MOCHI_NODE_LIST) return text;
    scratch->size = 0;
    mochi_format_value(scratch, key.type, key.at, MOCHI_STYLE_NESTED);
    return mochi_slice_of_buffer(scratch);
}

bool mochi_visit_entries(mochi_view value, mochi_entry_order order,
                         bool (*visit)(void *context, mochi_slice key, mochi_view value), void *context) {
    const mochi_type *type = value.type;
    if (mochi_is_record_type(type)) {
        bool ascends = order == MOCHI_AS_PRINTED && type->kind == MOCHI_ANONYMOUS_RECORD;
        return encode_visit_fields(type->fields, type->count, value.at, ascends, visit, context);
    }
    const mochi_map *map = *(mochi_map *const *)value.at;
    mochi_list *slots = mochi_map_order(type, map, order == MOCHI_AS_WRITTEN && type == &mochi_map__str_any__type);
    mochi_buffer scratch = {0};
    bool ok = true;
    for (mochi_int i = 0; ok && i < slots->length; i++) {
        const char *slot = mochi_map_slot(type, map, MOCHI_ITEMS(mochi_int, slots)[i]);
        mochi_slice key = encode_key(mochi_view_of(type->key, slot), &scratch);
        ok = visit(context, key, mochi_view_of(type->element, slot + type->value_offset));
    }
    mochi_buffer_free(&scratch);
    mochi_list_release(slots, &mochi_i64__type);
    return ok;
}

bool mochi_visit_items(mochi_view value, bool (*visit)(void *context, mochi_view item), void *context) {
    if (!mochi_has_items(value.type)) return visit(context, value);
    bool is_set = value.type->kind == MOCHI_SET;
    const mochi_type *element = is_set ? value.type->key : value.type->element;
    mochi_list *items =
        is_set ? mochi_map_keys(value.type, *(mochi_map *const *)value.at) : *(mochi_list *const *)value.at;
    bool ok = true;
    for (mochi_int i = 0; ok && i < items->length; i++)
        ok = visit(context, mochi_view_of(element, mochi_list_item(element, items, i)));
    if (is_set) mochi_list_release(items, element);
    return ok;
}

static bool encode_item(void *encoder, mochi_view item) { return mochi_encode(encoder, item); }

static bool encode_entry(void *context, mochi_slice key, mochi_view value) {
    mochi_encoder *encoder = context;
    return encoder->key(encoder, key) && mochi_encode(encoder, value);
}

static bool encode_open(mochi_encoder *encoder, mochi_node_kind kind) {
    if (++encoder->depth <= encoder->depth_limit || !encoder->depth_limit) return encoder->open(encoder, kind);
    mochi_buffer_add_format(encoder->problem, "the data is nested more than %d deep", encoder->depth_limit);
    return false;
}

static bool encode_close(mochi_encoder *encoder, mochi_node_kind kind) {
    encoder->depth--;
    return encoder->close(encoder, kind);
}

// As the one entry of a map: {"Circle": {"radius": 1}}.
static bool encode_variant(mochi_encoder *encoder, mochi_view value) {
    const mochi_variant *variant = encode_variant_of(value);
    const char *fields = mochi_variant_fields(value.type, value.at);
    return encoder->key(encoder, mochi_slice_of_text(variant->name)) && encode_open(encoder, MOCHI_NODE_MAP) &&
           encode_visit_fields(variant->fields, variant->field_count, fields, false, encode_entry, encoder) &&
           encode_close(encoder, MOCHI_NODE_MAP);
}

// 1e+21 becomes 1.0e+21 too, which YAML 1.1 would otherwise read as text.
mochi_slice mochi_with_point(mochi_buffer *number) {
    size_t size = number->size, digits = strcspn(mochi_buffer_text(number), ".eIN");
    if (digits == size || number->bytes[digits] == 'e') {
        mochi_buffer_add_text(number, ".0");
        memmove(number->bytes + digits + 2, number->bytes + digits, size - digits);
        number->bytes[digits] = '.';
        number->bytes[digits + 1] = '0';
    }
    return mochi_slice_of_buffer(number);
}

static bool encode_is_not_tag(void *context, mochi_slice key, mochi_view value) {
    (void)context, (void)value;
    bool is_tag = key.size > 1 && *key.bytes == '!';
    for (size_t i = 0; is_tag && i < key.size; i++) is_tag = key.bytes[i] > ' ' && key.bytes[i] < 0x7F;
    return !is_tag;
}

// `load` gives a value with a tag as a map of one entry: {"!Ref": "Queue"}.
static bool encode_is_tagged(mochi_view value) {
    return value.type == &mochi_map__str_any__type && (*(mochi_map *const *)value.at)->length == 1 &&
           !mochi_visit_entries(value, MOCHI_AS_WRITTEN, encode_is_not_tag, NULL);
}

// A value has one tag at most, so a second stays the key of a map.
static bool encode_tagged(void *context, mochi_slice tag, mochi_view value) {
    mochi_encoder *encoder = context;
    if (!encoder->tag(encoder, tag)) return false;
    if (!encode_is_tagged(value)) return mochi_encode(encoder, value);
    return encode_open(encoder, MOCHI_NODE_MAP) &&
           mochi_visit_entries(value, MOCHI_AS_WRITTEN, encode_entry, encoder) && encode_close(encoder, MOCHI_NODE_MAP);
}

bool mochi_encode(mochi_encoder *encoder, mochi_view value) {
    if (encoder->tag && encode_is_tagged(value))
        return mochi_visit_entries(value, MOCHI_AS_WRITTEN, encode_tagged, encoder);
    mochi_slice text;
    mochi_node_kind kind = mochi_encode_scalar(value, &encoder->scratch, &text);
    if (encoder->keeps_points && kind == MOCHI_NODE_NUMBER && value.type->kind == MOCHI_FLOAT)
        text = mochi_with_point(&encoder->scratch);
    if (kind < MOCHI_NODE_LIST) return encoder->scalar(encoder, kind, text);
    if (value.type->kind == MOCHI_FUNCTION) {
        mochi_buffer_add_format(encoder->problem, "a function (%s) cannot be written as data", value.type->name);
        return false;
    }
    if (!encode_open(encoder, kind)) return false;
    bool ok = kind == MOCHI_NODE_LIST ? mochi_visit_items(value, encode_item, encoder)
              : value.type->kind == MOCHI_SUM
                  ? encode_variant(encoder, value)
                  : mochi_visit_entries(value, encoder->keeps_key_order ? MOCHI_AS_WRITTEN : MOCHI_AS_PRINTED,
                                        encode_entry, encoder);
    return ok && encode_close(encoder, kind);
}
