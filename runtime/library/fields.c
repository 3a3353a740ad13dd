#include "fields.h"

#include "../collections/lists.h"
#include "../core/errors.h"
#include "../core/values.h"
#include "../text/format.h"
#include "../text/strings.h"

#include <string.h>
#include <strings.h>

static bool fields_make_variant(mochi_str name, const mochi_type *type, void *result, mochi_site site) {
    mochi_buffer message = {0};
    mochi_buffer_add_text(&message, "expected one of ");
    for (uint32_t i = 0; i < type->count; i++) {
        const mochi_variant *variant = &type->variants[i];
        if (variant->field_count) continue;
        size_t size = strlen(variant->name);
        if (size == (size_t)MOCHI_STR_SIZE(name) && !strncasecmp(variant->name, mochi_str_bytes(&name), size)) {
            mochi_variant_make(type, i, result);
            mochi_buffer_free(&message);
            return true;
        }
        mochi_buffer_add_format(&message, "%s, ", variant->name);
    }
    mochi_buffer_add_text(&message, "found ");
    mochi_format_brief(&message, (mochi_view){&mochi_str__type, &name});
    mochi_raise_buffer(site, MOCHI_ERR_PARSE, &message);
    return false;
}

bool mochi_cast_loosely(mochi_value value, const mochi_type *type, void *result, mochi_site site) {
    if (type->kind == MOCHI_OPTIONAL && value.type)
        return mochi_cast_loosely(value, type->element, mochi_optional_make(type, result), site);
    if (type->kind == MOCHI_SUM && value.type == &mochi_str__type)
        return fields_make_variant(value.bits, type, result, site);
    mochi_any_cast(type, value, result, site);
    return !mochi_pending;
}

void mochi_record_with_text(const mochi_type *type, const void *record, mochi_str name, mochi_str text, void *result,
                            mochi_site site) {
    mochi_copy(type, result, record);
    const mochi_field *field = mochi_field_named(type->fields, type->count, name);
    const mochi_type *wanted = field->type;
    void *place = (char *)result + field->offset;
    if (wanted->kind == MOCHI_LIST && !mochi_is_bytes(wanted)) {
        wanted = wanted->element;
        place = mochi_list_push_hole(wanted, place);
    } else {
        mochi_release(wanted, place);
    }
    if (!mochi_cast_loosely((mochi_value){&mochi_str__type, text}, wanted, memset(place, 0, wanted->size), site))
        mochi_release(type, result);
}
