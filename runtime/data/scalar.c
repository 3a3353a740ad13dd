// Reads one value of a given type from text.
#include "../any/view.h"
#include "../core/values.h"
#include "../text/strings.h"
#include "reader.h"

bool mochi_is_scalar_type(const mochi_type *type) {
    switch (type->kind) {
    case MOCHI_OPTIONAL: return mochi_is_scalar_type(type->element);
    case MOCHI_SUM: return type->form == MOCHI_FORM_ENUM;
    default: return type->kind <= MOCHI_ANY;
    }
}

bool mochi_may_be_absent(const mochi_type *type) { return type->kind == MOCHI_OPTIONAL || type->kind == MOCHI_ANY; }

bool mochi_means_missing(mochi_slice text) {
    if (!text.size) return true;
    return !mochi_byte_is_digit(text.bytes[0]) && mochi_slice_is_among(text, "na|n/a|#n/a|null|nil|none|-|\\n");
}

const mochi_variant *mochi_variant_named(const mochi_type *type, mochi_slice name) {
    for (uint32_t i = 0; i < type->count; i++)
        if (mochi_slice_is(name, type->variants[i].name)) return &type->variants[i];
    const mochi_variant *found = NULL;
    for (uint32_t i = 0; i < type->count; i++) {
        if (!mochi_names_match(name, mochi_slice_of_text(type->variants[i].name))) continue;
        if (found) return NULL;
        found = &type->variants[i];
    }
    return found;
}

static bool scalar_read_optional(mochi_reader *reader, mochi_column *column, const mochi_type *type, mochi_slice text,
                                 void *result) {
    const mochi_type *present = type->element;
    bool is_value = present->kind == MOCHI_STRING || (present->kind == MOCHI_SUM && mochi_variant_named(present, text));
    if (is_value || !mochi_means_missing(mochi_slice_trim(text)))
        return mochi_read_scalar(reader, column, present, text, mochi_optional_make(type, result));
    mochi_zero_value(type, result);
    return true;
}

bool mochi_read_scalar(mochi_reader *reader, mochi_column *column, const mochi_type *type, mochi_slice text,
                       void *result) {
    switch (type->kind) {
    case MOCHI_STRING: *(mochi_str *)result = mochi_str_from_utf8(text.bytes, text.size); return true;
    case MOCHI_INT:
    case MOCHI_FLOAT:
    case MOCHI_BIGINT:
    case MOCHI_BIGRAT: return mochi_read_number(reader, column, type, text, result);
    case MOCHI_TIME: return mochi_read_time(reader, column, mochi_slice_trim(text), result);
    case MOCHI_DURATION: return mochi_read_duration(reader, mochi_slice_trim(text), result);
    case MOCHI_OPTIONAL: return scalar_read_optional(reader, column, type, text, result);
    case MOCHI_ANY: {
        mochi_str value = mochi_str_from_utf8(text.bytes, text.size);
        *(mochi_value *)result = mochi_any_adopt(&mochi_str__type, &value);
        return true;
    }
    case MOCHI_BOOL:
        text = mochi_slice_trim(text);
        *(bool *)result = mochi_slice_is_among(text, "true|t|yes|y|on|1");
        if (*(bool *)result || mochi_slice_is_among(text, "false|f|no|n|off|0")) return true;
        break;
    case MOCHI_SUM: {
        const mochi_variant *variant = mochi_variant_named(type, text);
        if (!variant || variant->field_count) break;
        mochi_variant_make(type, variant - type->variants, result);
        return true;
    }
    case MOCHI_UNIT:
        if (mochi_means_missing(text)) return true;
        break;
    default: break;
    }
    return mochi_reader_mismatch(reader, type, text);
}
