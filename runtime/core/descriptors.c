// The descriptors of the built-in types, and reading and building values through any descriptor.
#include "../any/view.h"
#include "../text/strings.h"
#include "values.h"

#include <string.h>

#define TYPES_PLAIN(KIND, T, NAME)                                                                                     \
    { .kind = KIND, .size = sizeof(T), .name = NAME }
#define TYPES_COUNTED(KIND, T, NAME, RETAIN, RELEASE)                                                                  \
    .kind = KIND, .size = sizeof(T), .name = NAME, .retain = RETAIN, .release = RELEASE
#define TYPES_TABLE(KIND, NAME, RELEASE, KEY, VALUE, SLOT)                                                             \
    TYPES_COUNTED(KIND, mochi_map *, NAME, types_retain_pointer, RELEASE),                                             \
        .key = &KEY, .element = &VALUE, .slot_size = sizeof(SLOT), .order_offset = offsetof(SLOT, order)

typedef struct {
    mochi_str key;
    mochi_value value;
    uint64_t order;
} TypesStrSlot;

typedef struct {
    mochi_value key, value;
    uint64_t order;
} TypesAnySlot;

typedef struct {
    mochi_value key;
    uint64_t order;
} TypesSetSlot;

// The start of a boxed variant.
typedef struct {
    uint32_t count, tag;
} TypesBoxHeader;

static void *types_pointer_at(const void *value) {
    void *pointer;
    memcpy(&pointer, value, sizeof pointer);
    return pointer;
}

static void types_retain_pointer(const void *value) {
    uint32_t *count = types_pointer_at(value);
    if (count) (void)MOCHI_COUNT_UP(*count);
}

static void types_retain_str(const void *value) { MOCHI_WORD_RETAIN(*(const mochi_str *)value); }
static void types_release_str(const void *value) { mochi_str_release(*(const mochi_str *)value); }
static void types_release_error(const void *value) { MOCHI_ERROR_RELEASE(*(mochi_error *const *)value); }
static void types_release_list(const void *value) { mochi_list_release(*(mochi_list *const *)value, &mochi_any__type); }

static void types_release_str_map(const void *value) {
    MOCHI_MAP_RELEASE(*(mochi_map *const *)value, &mochi_map__str_any__type);
}

static void types_release_any_map(const void *value) {
    MOCHI_MAP_RELEASE(*(mochi_map *const *)value, &mochi_map__any_any__type);
}

static void types_release_set(const void *value) { MOCHI_MAP_RELEASE(*(mochi_map *const *)value, &mochi_set_of_any); }

const mochi_type mochi_unit__type = TYPES_PLAIN(MOCHI_UNIT, mochi_unit, "unit");
const mochi_type mochi_bool__type = TYPES_PLAIN(MOCHI_BOOL, bool, "bool");
const mochi_type mochi_i64__type = TYPES_PLAIN(MOCHI_INT, mochi_int, "int");
const mochi_type mochi_f64__type = TYPES_PLAIN(MOCHI_FLOAT, double, "float");
const mochi_type mochi_time__type = TYPES_PLAIN(MOCHI_TIME, mochi_time, "time");
const mochi_type mochi_dur__type = TYPES_PLAIN(MOCHI_DURATION, mochi_dur, "duration");
const mochi_type mochi_str__type = {
    TYPES_COUNTED(MOCHI_STRING, mochi_str, "string", types_retain_str, types_release_str)};
const mochi_type mochi_error__type = {
    TYPES_COUNTED(MOCHI_ERROR, mochi_error *, "error", types_retain_pointer, types_release_error)};
const mochi_type mochi_any__type = {TYPES_COUNTED(MOCHI_ANY, mochi_value, "any", mochi_any_retain, mochi_any_release)};
const mochi_type mochi_list__any__type = {
    TYPES_COUNTED(MOCHI_LIST, mochi_list *, "list<any>", types_retain_pointer, types_release_list),
    .element = &mochi_any__type};
const mochi_type mochi_map__str_any__type = {
    TYPES_TABLE(MOCHI_MAP, "map<string, any>", types_release_str_map, mochi_str__type, mochi_any__type, TypesStrSlot),
    .value_offset = offsetof(TypesStrSlot, value)};
const mochi_type mochi_map__any_any__type = {
    TYPES_TABLE(MOCHI_MAP, "map<any, any>", types_release_any_map, mochi_any__type, mochi_any__type, TypesAnySlot),
    .value_offset = offsetof(TypesAnySlot, value)};
const mochi_type mochi_omap_of_any = {
    TYPES_TABLE(MOCHI_OMAP, "omap<any, any>", types_release_any_map, mochi_any__type, mochi_any__type, TypesAnySlot),
    .value_offset = offsetof(TypesAnySlot, value)};
const mochi_type mochi_set_of_any = {
    TYPES_TABLE(MOCHI_SET, "set<any>", types_release_set, mochi_any__type, mochi_unit__type, TypesSetSlot)};

// In a niche, the variant without fields.
static uint32_t types_hollow_variant(const mochi_type *type) {
    return type->kind != MOCHI_OPTIONAL && type->variants[0].field_count;
}

static bool types_is_hole(const char *bytes, size_t size) {
    if (size >= 8 && mochi_load_word(bytes)) return false;
    for (size_t i = 0; i < size; i++)
        if (bytes[i]) return false;
    return true;
}

uint32_t mochi_variant_index(const mochi_type *type, const void *value) {
    switch (type->form) {
    case MOCHI_FORM_ENUM: return *(const uint8_t *)value;
    case MOCHI_FORM_NICHE: return types_hollow_variant(type) ^ !types_is_hole(value, type->size);
    case MOCHI_FORM_TAGGED: return *(const uint32_t *)value;
    case MOCHI_FORM_BOXED: break;
    }
    const TypesBoxHeader *box = types_pointer_at(value);
    return (uintptr_t)box & 1 ? (uint32_t)((uintptr_t)box >> 1) : box->tag;
}

const char *mochi_variant_fields(const mochi_type *type, const void *value) {
    return type->form == MOCHI_FORM_BOXED ? types_pointer_at(value) : value;
}

char *mochi_variant_make(const mochi_type *type, uint32_t index, void *result) {
    memset(result, 0, type->size);
    if (type->form == MOCHI_FORM_ENUM) *(uint8_t *)result = (uint8_t)index;
    if (type->form == MOCHI_FORM_TAGGED) *(uint32_t *)result = index;
    if (type->form != MOCHI_FORM_BOXED) return result;

    uintptr_t word = (uintptr_t)index << 1 | 1;
    char *fields = result;
    if (type->kind == MOCHI_OPTIONAL ? index : type->variants[index].field_count) {
        fields = memset(mochi_alloc(type->box_size), 0, type->box_size);
        memcpy(fields, &(TypesBoxHeader){1, index}, sizeof(TypesBoxHeader));
        word = (uintptr_t)fields;
    }
    memcpy(result, &word, sizeof word);
    return fields;
}

void *mochi_optional_make(const mochi_type *type, void *result) {
    return mochi_variant_make(type, 1, result) + type->variants[1].fields[0].offset;
}

const mochi_field *mochi_field_named(const mochi_field *fields, uint32_t count, mochi_str name) {
    for (uint32_t i = 0; i < count; i++)
        if (mochi_str_is(name, fields[i].name)) return &fields[i];
    return NULL;
}

static void types_zero_fields(const mochi_field *fields, uint32_t count, char *base) {
    for (uint32_t i = 0; i < count; i++) mochi_zero_value(fields[i].type, base + fields[i].offset);
}

// The first variant, unless that could hold itself and another has no fields.
static uint32_t types_zero_variant(const mochi_type *type) {
    for (uint32_t i = 0; type->form == MOCHI_FORM_BOXED && i < type->count; i++)
        if (!type->variants[i].field_count) return i;
    return 0;
}

void mochi_zero_value(const mochi_type *type, void *result) {
    memset(result, 0, type->size);
    switch (type->kind) {
    case MOCHI_BIGINT:
    case MOCHI_BIGRAT: *(mochi_bigint *)result = 1; break;
    case MOCHI_STRING: *(mochi_str *)result = MOCHI_EMPTY_STR; break;
    case MOCHI_ERROR: {
        static mochi_error no_error = {.message = MOCHI_EMPTY_STR};
        *(mochi_error **)result = &no_error;
        break;
    }
    case MOCHI_LIST: *(mochi_list **)result = &mochi_empty_list; break;
    case MOCHI_MAP:
    case MOCHI_OMAP:
    case MOCHI_SET: *(mochi_map **)result = &mochi_empty_map; break;
    case MOCHI_RECORD:
    case MOCHI_ANONYMOUS_RECORD: types_zero_fields(type->fields, type->count, result); break;
    case MOCHI_OPTIONAL: mochi_variant_make(type, 0, result); break;
    case MOCHI_SUM: {
        uint32_t index = types_zero_variant(type);
        const mochi_variant *variant = &type->variants[index];
        types_zero_fields(variant->fields, variant->field_count, mochi_variant_make(type, index, result));
        break;
    }
    default: break;
    }
}

bool mochi_same_type_name(const mochi_type *a, const mochi_type *b) {
    size_t size = strcspn(a->name, "<");
    return a->kind == b->kind && a->count == b->count && strncmp(a->name, b->name, size + 1) == 0;
}
