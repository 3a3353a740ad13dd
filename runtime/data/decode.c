// Turns a tree of JSON or YAML into a value of a given type.
#include "../any/view.h"
#include "../collections/lists.h"
#include "../collections/maps.h"
#include "../core/buffer.h"
#include "../core/values.h"
#include "../numbers/number_text.h"
#include "reader.h"

typedef struct {
    const mochi_field *field;
    mochi_column column;
} decode_column;

// Values are settled by the others of the innermost field that holds them.
static mochi_column *decode_column_of(mochi_reader *reader) {
    decode_column *columns = (decode_column *)reader->columns.bytes;
    size_t count = reader->columns.size / sizeof *columns, index = 0;
    while (index < count && columns[index].field != reader->field) index++;
    if (index == count) mochi_buffer_add(&reader->columns, &(decode_column){.field = reader->field}, sizeof *columns);
    return &((decode_column *)reader->columns.bytes)[index].column;
}

static bool decode_mismatch(mochi_reader *reader, const mochi_type *type, const mochi_node *node) {
    if (node->kind == MOCHI_NODE_TEXT) return mochi_reader_mismatch(reader, type, node->text);
    mochi_buffer *message = mochi_reader_expected(reader, type);
    if (node->kind == MOCHI_NODE_NULL)
        mochi_buffer_add_format(message, "null; declare it `%s?` if the value may be missing", type->name);
    else if (node->kind < MOCHI_NODE_LIST)
        mochi_buffer_add(message, node->text.bytes, node->text.size);
    else
        mochi_buffer_add_text(message, node->kind == MOCHI_NODE_LIST ? "a list" : "a map");
    if (type == reader->row_type && type->kind == MOCHI_LIST && !reader->field)
        mochi_buffer_add_text(message, "; the type after `as` is that of one row");
    return false;
}

static bool decode_part(mochi_reader *reader, mochi_path step, const mochi_type *type, const mochi_node *node,
                        void *result) {
    step.parent = reader->path;
    reader->path = &step;
    bool ok = mochi_decode(reader, type, node, result);
    reader->path = step.parent;
    return ok;
}

static bool decode_fail_on_key(mochi_reader *reader, const mochi_node *key, const char *complaint) {
    reader->position = key->position;
    return mochi_reader_fail_on(reader, key->text, complaint);
}

static bool decode_list(mochi_reader *reader, const mochi_type *element, const mochi_node *node, mochi_list **list) {
    *list = &mochi_empty_list;
    for (const mochi_node *item = node->first; item; item = item->next) {
        mochi_path step = {.index = (*list)->length};
        if (!decode_part(reader, step, element, item, mochi_list_push_hole(element, list))) return false;
    }
    return true;
}

// A map or a set. Each key is decoded in `key`, which is left a hole.
static bool decode_entries(mochi_reader *reader, const mochi_type *type, const mochi_node *node, mochi_map **map,
                           void *key) {
    bool is_set = type->kind == MOCHI_SET;
    mochi_int index = 0;
    for (const mochi_node *item = node->first; item; item = is_set ? item->next : item->next->next) {
        reader->position = item->position;
        bool ok = is_set ? decode_part(reader, (mochi_path){.index = index++}, type->key, item, key)
                         : mochi_read_scalar(reader, decode_column_of(reader), type->key, item->text, key);
        mochi_int slot = ok && mochi_map_find(type, *map, key) < 0 ? mochi_map_insert(type, map, key) : -1;
        mochi_release(type->key, key);
        memset(key, 0, type->key->size);
        if (!ok) return false;
        if (is_set) continue;
        if (slot < 0) return decode_fail_on_key(reader, item, "is a key twice");
        void *value = mochi_map_slot(type, *map, slot) + type->value_offset;
        if (!decode_part(reader, (mochi_path){.name = item->text}, type->element, item->next, value)) return false;
    }
    return true;
}

static bool decode_table(mochi_reader *reader, const mochi_type *type, const mochi_node *node, mochi_map **map) {
    *map = &mochi_empty_map;
    size_t size = type->key->size + sizeof(uint64_t);
    void *key = memset(mochi_alloc(size), 0, size);
    bool ok = decode_entries(reader, type, node, map, key);
    mochi_free(key, size);
    return ok;
}

// The search starts at `likely`, since keys mostly come in the order of the fields.
static int decode_field_index(mochi_variant shape, mochi_slice name, uint32_t likely) {
    for (uint32_t i = 0; i < shape.field_count; i++) {
        uint32_t index = (likely + i) % shape.field_count;
        if (mochi_slice_is(name, shape.fields[index].name)) return (int)index;
    }
    return -1;
}

// For a field that no key names exactly: `firstName` will do for `first_name`.
static bool decode_find_loosely(mochi_reader *reader, mochi_variant shape, const char *name, const mochi_node *map,
                                const mochi_node **found) {
    mochi_likeness best = MOCHI_NAMES_DIFFER;
    const mochi_node *rival = NULL;
    for (const mochi_node *key = map->first; key; key = key->next->next) {
        mochi_likeness likeness = mochi_name_likeness(key->text, mochi_slice_of_text(name));
        if (!likeness || likeness < best || decode_field_index(shape, key->text, 0) >= 0) continue;
        rival = likeness == best ? key : NULL;
        if (!rival) *found = key;
        best = likeness;
    }
    return !rival || decode_fail_on_key(reader, rival, "is a key twice, but for its spelling");
}

static bool decode_fail_on_absence(mochi_reader *reader, const mochi_field *field, const mochi_node *map) {
    reader->position = map->position;
    return mochi_reader_fail(reader, "the key \"%s\" is missing; declare it `%s?` if that is allowed", field->name,
                             field->type->name);
}

// The fields of a record or a variant. Other keys are ignored.
static bool decode_fields(mochi_reader *reader, mochi_variant shape, const mochi_node *map, char *base) {
    const mochi_node *keys[shape.field_count + 1];
    memset(keys, 0, sizeof keys);
    uint32_t likely = 0;
    bool has_other_keys = false;
    for (const mochi_node *key = map->first; key; key = key->next->next) {
        int index = decode_field_index(shape, key->text, likely);
        has_other_keys |= index < 0;
        if (index < 0) continue;
        if (keys[index]) return decode_fail_on_key(reader, key, "is a key twice");
        keys[index] = key;
        likely = index + 1;
    }
    const mochi_field *outer = reader->field;
    for (uint32_t i = 0; i < shape.field_count; i++) {
        const mochi_field *field = reader->field = &shape.fields[i];
        if (!keys[i] && has_other_keys && !decode_find_loosely(reader, shape, field->name, map, &keys[i])) return false;
        if (!keys[i] && !mochi_may_be_absent(field->type)) return decode_fail_on_absence(reader, field, map);
        reader->has_filled_field |= keys[i] != NULL;
        if (!keys[i])
            mochi_zero_value(field->type, base + field->offset);
        else if (!decode_part(reader, (mochi_path){.name = keys[i]->text}, field->type, keys[i]->next,
                              base + field->offset))
            return false;
    }
    reader->field = outer;
    if (!reader->has_filled_field && has_other_keys && shape.field_count && !reader->strange_row.line && !reader->path)
        reader->strange_row = map->position;
    return true;
}

// {"Circle": {"radius": 1}}
static bool decode_variant(mochi_reader *reader, const mochi_type *type, const mochi_node *map, void *result) {
    const mochi_node *key = map->first;
    if (!key || key->next->next || key->next->kind != MOCHI_NODE_MAP) return decode_mismatch(reader, type, map);
    const mochi_variant *variant = mochi_variant_named(type, key->text);
    if (!variant) return mochi_reader_mismatch(reader, type, key->text);
    mochi_path step = {.parent = reader->path, .name = key->text};
    reader->path = &step;
    bool ok = decode_fields(reader, *variant, key->next, mochi_variant_make(type, variant - type->variants, result));
    reader->path = step.parent;
    return ok;
}

// A whole number beyond 64 bits is a float only where that is how the float would be written.
static bool decode_large_number(mochi_reader *reader, mochi_slice text, mochi_value *result) {
    double number;
    reader->scratch.size = 0;
    if (mochi_scan_float(text.bytes, text.size, &number)) mochi_format_float_plain(&reader->scratch, number);
    bool is_float = mochi_slice_equal(text, mochi_slice_of_buffer(&reader->scratch));
    result->type = is_float ? &mochi_f64__type : &mochi_bigint__type;
    return mochi_read_literal(reader, result->type, text, &result->bits);
}

static bool decode_untyped_number(mochi_reader *reader, mochi_slice text, mochi_value *result) {
    mochi_slice rest = text;
    if (!mochi_slice_take(&rest, "-")) mochi_slice_take(&rest, "+");
    mochi_slice_take_digits(&rest);
    mochi_int whole;
    bool is_based = rest.size && (rest.bytes[0] == 'x' || rest.bytes[0] == 'o');
    if (is_based && !mochi_read_literal(reader, &mochi_i64__type, text, &whole)) return false;
    if (is_based || (!rest.size && !mochi_slice_is(text, "-0") && mochi_scan_int(text.bytes, text.size, 10, &whole))) {
        *result = mochi_any_adopt(&mochi_i64__type, &whole);
        return true;
    }
    if (!rest.size) return decode_large_number(reader, text, result);
    result->type = &mochi_f64__type;
    return mochi_read_literal(reader, result->type, text, &result->bits);
}

// As a map of one entry, {"!Ref": "Queue"}, which `save` writes as a tag again.
static bool decode_tagged(mochi_reader *reader, const mochi_type *type, const mochi_node *node, void *result) {
    mochi_node bare = *node, key = *node->tag;
    bare.tag = bare.next = NULL;
    key.next = &bare;
    if (type->kind == MOCHI_ANY)
        return mochi_decode(reader, type, &(mochi_node){MOCHI_NODE_MAP, .position = node->position, .first = &key},
                            result);
    if (mochi_slice_is_among(key.text, "!!timestamp|!!set|!!omap|!!pairs"))
        return mochi_decode(reader, type, &bare, result);
    mochi_slice_quote(mochi_reader_expected(reader, type), key.text);
    mochi_buffer_add_text(&reader->problem, ", which is a tag; the type `any` keeps it");
    return false;
}

static bool decode_untyped(mochi_reader *reader, const mochi_node *node, mochi_value *result) {
    static const mochi_type *const types[] = {
        [MOCHI_NODE_BOOL] = &mochi_bool__type,        [MOCHI_NODE_NUMBER] = &mochi_f64__type,
        [MOCHI_NODE_TEXT] = &mochi_str__type,         [MOCHI_NODE_LIST] = &mochi_list__any__type,
        [MOCHI_NODE_MAP] = &mochi_map__str_any__type,
    };
    if (node->kind == MOCHI_NODE_NULL) return true;
    if (node->kind == MOCHI_NODE_NUMBER && !node->is_float) return decode_untyped_number(reader, node->text, result);
    result->type = types[node->kind];
    return mochi_decode(reader, result->type, node, &result->bits);
}

static bool decode_scalar(mochi_reader *reader, const mochi_type *type, const mochi_node *node, void *result) {
    bool is_number = type->kind >= MOCHI_INT && type->kind <= MOCHI_BIGRAT;
    if (node->kind == MOCHI_NODE_NUMBER && is_number) return mochi_read_literal(reader, type, node->text, result);
    if (node->kind == MOCHI_NODE_NULL) return type->kind == MOCHI_UNIT || decode_mismatch(reader, type, node);
    bool may_be_text =
        node->kind == MOCHI_NODE_TEXT || node->is_plain || (node->kind == MOCHI_NODE_NUMBER && reader->format);
    if (type->kind == MOCHI_STRING && !may_be_text) return decode_mismatch(reader, type, node);
    mochi_column *column = is_number || type->kind == MOCHI_TIME ? decode_column_of(reader) : NULL;
    return mochi_read_scalar(reader, column, type, node->text, result);
}

bool mochi_decode(mochi_reader *reader, const mochi_type *type, const mochi_node *node, void *result) {
    reader->position = node->position;
    if (node->tag) return decode_tagged(reader, type, node, result);
    bool is_list = node->kind == MOCHI_NODE_LIST, is_map = node->kind == MOCHI_NODE_MAP;
    switch (type->kind) {
    case MOCHI_ANY: return decode_untyped(reader, node, result);
    case MOCHI_OPTIONAL:
        if (node->kind == MOCHI_NODE_TEXT && mochi_is_scalar_type(type))
            return mochi_read_scalar(reader, decode_column_of(reader), type, node->text, result);
        if (node->kind != MOCHI_NODE_NULL)
            return mochi_decode(reader, type->element, node, mochi_optional_make(type, result));
        mochi_zero_value(type, result);
        return true;
    case MOCHI_LIST:
        return is_list ? decode_list(reader, type->element, node, result) : decode_mismatch(reader, type, node);
    case MOCHI_SET: return is_list ? decode_table(reader, type, node, result) : decode_mismatch(reader, type, node);
    case MOCHI_MAP:
    case MOCHI_OMAP: return is_map ? decode_table(reader, type, node, result) : decode_mismatch(reader, type, node);
    case MOCHI_RECORD:
    case MOCHI_ANONYMOUS_RECORD:
        if (!is_map) return decode_mismatch(reader, type, node);
        return decode_fields(reader, (mochi_variant){type->name, type->count, type->fields}, node, result);
    default:
        if (is_map && type->kind == MOCHI_SUM) return decode_variant(reader, type, node, result);
        return is_list || is_map ? decode_mismatch(reader, type, node) : decode_scalar(reader, type, node, result);
    }
}
