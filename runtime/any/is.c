// `value is T`. A container is judged by its type where that says enough, and by its content where that is `any`:
//
//     [1, 2]                    // a list<int>, never a list<string>
//     parse_json("[1, 2]")      // a list<any> that holds only ints, so a list<int> too
#include "../core/values.h"
#include "../text/strings.h"
#include "access.h"

typedef enum { IS_NEVER, IS_MAYBE, IS_ALWAYS } Verdict;

static Verdict is_least(Verdict a, Verdict b) { return a < b ? a : b; }

static bool is_keyed(const mochi_type *type) { return type->kind == MOCHI_MAP || type->kind == MOCHI_OMAP; }

static Verdict is_by_type(const mochi_type *wanted, const mochi_type *held);

static Verdict is_each_by_type(const mochi_field *wanted, const mochi_field *held, uint32_t count) {
    Verdict verdict = IS_ALWAYS;
    for (uint32_t i = 0; i < count; i++) verdict = is_least(verdict, is_by_type(wanted[i].type, held[i].type));
    return verdict;
}

static Verdict is_by_type(const mochi_type *wanted, const mochi_type *held) {
    if (wanted == held || wanted->kind == MOCHI_ANY) return IS_ALWAYS;
    if (held->kind == MOCHI_ANY) return IS_MAYBE;
    if (held->kind == MOCHI_OPTIONAL)
        return is_least(is_by_type(wanted, held->element), wanted->kind == MOCHI_OPTIONAL ? IS_ALWAYS : IS_MAYBE);
    if (wanted->kind == MOCHI_OPTIONAL) return is_by_type(wanted->element, held);
    if (held->kind == MOCHI_ANONYMOUS_RECORD && (is_keyed(wanted) || wanted->kind == held->kind)) return IS_MAYBE;
    if (wanted->kind != held->kind && !(is_keyed(wanted) && is_keyed(held))) return IS_NEVER;
    switch (wanted->kind) {
    case MOCHI_LIST: return is_by_type(wanted->element, held->element);
    case MOCHI_SET: return is_by_type(wanted->key, held->key);
    case MOCHI_MAP:
    case MOCHI_OMAP: return is_least(is_by_type(wanted->key, held->key), is_by_type(wanted->element, held->element));
    case MOCHI_RECORD:
    case MOCHI_SUM:
        if (!mochi_same_declaration(wanted, held)) return IS_NEVER;
        return is_each_by_type(wanted->arguments, held->arguments, wanted->argument_count);
    case MOCHI_FUNCTION: {
        bool agrees = wanted->count == held->count && is_each_by_type(held->fields, wanted->fields, held->count) &&
                      (wanted->element->kind == MOCHI_UNIT || is_by_type(wanted->element, held->element));
        return agrees ? IS_ALWAYS : IS_NEVER;
    }
    default: return IS_ALWAYS;
    }
}

static bool is_view(const mochi_type *wanted, mochi_view view);

// Among floats, as in `[1, 2.5]`, an int counts as one.
typedef struct {
    const mochi_type *wanted;
    bool has_stray_int, has_match;
} Parts;

static bool is_part(Parts *parts, mochi_view part) {
    bool matches = is_view(parts->wanted, part);
    bool is_stray = !matches && mochi_is_kind(part, MOCHI_INT) && is_by_type(parts->wanted, &mochi_f64__type);
    parts->has_match |= matches && part.type;
    parts->has_stray_int |= is_stray;
    return matches || is_stray;
}

static bool is_collection_by_content(const mochi_type *wanted, mochi_view view) {
    Parts parts = {.wanted = wanted->element};
    if (view.type->kind == MOCHI_LIST) {
        for (mochi_int i = 0; i < MOCHI_READ(mochi_list *, view)->length; i++)
            if (!is_part(&parts, mochi_view_item(view, i))) return false;
    } else if (view.type->kind == MOCHI_ANONYMOUS_RECORD) {
        if (!is_by_type(wanted->key, &mochi_str__type)) return false;
        for (uint32_t i = 0; i < view.type->count; i++)
            if (!is_part(&parts, mochi_view_field(&view.type->fields[i], view.at))) return false;
    } else {
        for (mochi_int slot = -1; (slot = mochi_map_next(MOCHI_READ(mochi_map *, view), slot)) >= 0;) {
            if (!is_view(wanted->key, mochi_view_key(view, slot))) return false;
            if (wanted->kind != MOCHI_SET && !is_part(&parts, mochi_view_value(view, slot))) return false;
        }
    }
    return parts.has_match || !parts.has_stray_int;
}

static bool is_each_field(const mochi_field *fields, uint32_t count, mochi_view view) {
    for (uint32_t i = 0; i < count; i++) {
        mochi_str name = mochi_str_from_text(fields[i].name);
        const char *base;
        const mochi_field *held = mochi_view_field_named(view, name, &base);
        mochi_str_release(name);
        if (!is_view(fields[i].type, held ? mochi_view_field(held, base) : (mochi_view){0})) return false;
    }
    return true;
}

static bool is_view(const mochi_type *wanted, mochi_view view) {
    if (!view.type) return wanted->kind == MOCHI_ANY || wanted->kind == MOCHI_UNIT || wanted->kind == MOCHI_OPTIONAL;
    while (wanted->kind == MOCHI_OPTIONAL) wanted = wanted->element;
    Verdict verdict = is_by_type(wanted, view.type);
    if (verdict != IS_MAYBE) return verdict == IS_ALWAYS;
    if (wanted->kind == MOCHI_SUM) {
        const mochi_variant *variant = &wanted->variants[mochi_variant_index(view.type, view.at)];
        return is_each_field(variant->fields, variant->field_count, view);
    }
    if (wanted->kind == MOCHI_RECORD || wanted->kind == MOCHI_ANONYMOUS_RECORD)
        return is_each_field(wanted->fields, wanted->count, view);
    return is_collection_by_content(wanted, view);
}

bool mochi_any_is(const mochi_type *type, mochi_value value) {
    return value.type == type || is_view(type, mochi_any_view(&value));
}
