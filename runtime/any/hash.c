// Hashing through descriptors.
#include "../collections/lists.h"
#include "../collections/maps.h"
#include "../core/values.h"
#include "../numbers/exact.h"
#include "../text/strings.h"
#include "view.h"

static uint64_t hash_view(mochi_view view);

// A sum, because equal tables may hold their entries in different slots.
static uint64_t hash_table(mochi_view table) {
    const mochi_map *map = MOCHI_READ(mochi_map *, table);
    uint64_t sum = 0;
    for (mochi_int slot = -1; (slot = mochi_map_next(map, slot)) >= 0;)
        sum += mochi_hash_mix(hash_view(mochi_view_key(table, slot)), hash_view(mochi_view_value(table, slot)));
    return mochi_hash_mix(MOCHI_MAP, sum);
}

// As the map that it equals.
static uint64_t hash_record(mochi_view record) {
    uint64_t sum = 0;
    for (const mochi_field *field = record.type->fields; field < record.type->fields + record.type->count; field++) {
        mochi_str name = mochi_str_from_text(field->name);
        sum += mochi_hash_mix(mochi_str_hash(name), hash_view(mochi_view_field(field, record.at)));
        mochi_str_release(name);
    }
    return mochi_hash_mix(MOCHI_MAP, sum);
}

static uint64_t hash_variant(mochi_view view) {
    uint32_t index = mochi_variant_index(view.type, view.at);
    const mochi_variant *variant = &view.type->variants[index];
    const char *base = mochi_variant_fields(view.type, view.at);
    uint64_t hash = mochi_hash_mix(MOCHI_SUM, index);
    for (uint32_t i = 0; i < variant->field_count; i++)
        hash = mochi_hash_mix(hash, hash_view(mochi_view_field(&variant->fields[i], base)));
    return hash;
}

static uint64_t hash_list(mochi_view list) {
    uint64_t hash = mochi_hash_mix(MOCHI_LIST, 0);
    const mochi_list *items = MOCHI_READ(mochi_list *, list);
    bool are_ints = list.type->element->kind == MOCHI_INT;
    for (mochi_int i = 0; i < items->length; i++)
        hash = mochi_hash_mix(hash, are_ints ? mochi_hash_mix(0, MOCHI_ITEMS(uint64_t, items)[i])
                                             : hash_view(mochi_view_item(list, i)));
    return hash;
}

// Depends on the value alone, never on its shape, and so leaves generated hashes aside.
static uint64_t hash_view(mochi_view view) {
    switch (view.type ? view.type->kind : MOCHI_UNIT) {
    case MOCHI_BOOL: return mochi_hash_mix(0, MOCHI_READ(bool, view));
    case MOCHI_INT:
    case MOCHI_TIME:
    case MOCHI_DURATION: return mochi_hash_mix(0, MOCHI_READ(uint64_t, view));
    case MOCHI_FLOAT: return mochi_hash_mix(0, mochi_float_word(MOCHI_READ(double, view)));
    case MOCHI_BIGINT:
    case MOCHI_BIGRAT: return view.type->exact->hash(MOCHI_READ(uint64_t, view));
    case MOCHI_STRING: return mochi_str_hash(MOCHI_READ(mochi_str, view));
    case MOCHI_ERROR: return mochi_str_hash(MOCHI_READ(mochi_error *, view)->message);
    case MOCHI_LIST: return hash_list(view);
    case MOCHI_MAP:
    case MOCHI_OMAP:
    case MOCHI_SET: return hash_table(view);
    case MOCHI_RECORD:
    case MOCHI_ANONYMOUS_RECORD: return hash_record(view);
    case MOCHI_SUM: return hash_variant(view);
    default: return mochi_hash_mix(MOCHI_OPTIONAL, 0);
    }
}

// Only where the type is known: behind `any`, bytes hash as the list of ints that they equal.
static uint64_t hash_bytes(const mochi_list *data) {
    const uint8_t *next = data->items, *end = next + data->length;
    uint64_t hash = (uint64_t)data->length, rest = 0;
    for (; end - next >= 8; next += 8) hash = mochi_hash_mix(hash, mochi_load_word(next));
    while (next < end) rest = rest << 8 | *next++;
    return mochi_hash_mix(hash, rest);
}

uint64_t mochi_hash(const mochi_type *type, const void *value) {
    if (type->hash) return type->hash(value);
    if (mochi_is_bytes(type)) return hash_bytes(*(mochi_list *const *)value);
    if (type->kind != MOCHI_RECORD && type->kind != MOCHI_ANONYMOUS_RECORD)
        return hash_view(mochi_view_of(type, value));
    uint64_t hash = mochi_hash_mix(MOCHI_RECORD, 0);
    for (uint32_t i = 0; i < type->count; i++)
        hash = mochi_hash_mix(hash, mochi_hash(type->fields[i].type, (const char *)value + type->fields[i].offset));
    return hash;
}
