#include "types/layout.h"

#include "support/compile_limits.h"
#include "support/table.h"

enum { WORD = 8, TAG_SIZE = 4, MOST_ENUM_VARIANTS = 256 };

Types type_parts(Type *type) {
    Types parts = {0};
    if (type->kind == TYPE_RECORD) {
        FOR_EACH (field, type_fields(type)) VEC_PUSH(parts, field.type);
    } else if (type->kind == TYPE_SUM) {
        FOR_EACH (variant, type_variants(type)) {
            FOR_EACH (field, variant.fields) VEC_PUSH(parts, field.type);
        }
    } else {
        parts = types_copy(type->arguments);
        if (type->key) VEC_PUSH(parts, type->key);
        if (type->element) VEC_PUSH(parts, type->element);
        if (type->result) VEC_PUSH(parts, type->result);
    }
    return parts;
}

// Whether `from` holds `goal`, looking only into types of the given kinds.
static bool holds(Type *from, const Type *goal, unsigned kinds, Table *seen) {
    Types parts = type_parts(from);
    FOR_EACH (part, parts) {
        if (part == goal) return true;
        if (!(kinds >> part->kind & 1) || table_get(seen, part)) continue;
        table_put(seen, part, part);
        if (holds(part, goal, kinds, seen)) return true;
    }
    return false;
}

bool is_recursive(Type *type) {
    unsigned containers = KIND_BIT(RECORD) | KIND_BIT(SUM) | KIND_BIT(OPTIONAL) | KIND_BIT(LIST) | KIND_BIT(MAP) |
                          KIND_BIT(OMAP) | KIND_BIT(SET);
    return holds(type, type, containers, &(Table){0});
}

// A sum type on a cycle is boxed, which breaks the cycle; so an optional is boxed only on a cycle of records.
static bool needs_box(Type *type) {
    unsigned inline_kinds = KIND_BIT(RECORD) | KIND_BIT(OPTIONAL) | (type->kind == TYPE_SUM ? KIND_BIT(SUM) : 0);
    return holds(type, type, inline_kinds, &(Table){0});
}

static bool is_never_zero(Type *type) {
    if (has_variants(type)) return form_of(type) == FORM_BOXED;
    return type->kind != TYPE_RECORD && type->kind != TYPE_ANY && is_counted(type);
}

int first_filled_variant(Type *sum) {
    FOR_EACH (variant, type_variants(sum)) {
        if (variant.fields.count) return variant_index;
    }
    return -1;
}

static int aligned(int size, int alignment) { return (size + alignment - 1) / alignment * alignment; }

static Layout struct_layout(Fields fields) {
    Layout whole = {.alignment = 1};
    FOR_EACH (field, fields) {
        const Layout *part = layout_of(field.type);
        whole.is_counted |= part->is_counted;
        if (part->alignment > whole.alignment) whole.alignment = part->alignment;
        if (whole.size <= LIMIT_VALUE_SIZE) whole.size = aligned(whole.size, part->alignment) + part->size;
    }
    whole.size = whole.size ? aligned(whole.size, whole.alignment) : 1;
    return whole;
}

static Layout tagged_layout(Variants variants) {
    Layout whole = {.form = FORM_TAGGED, .alignment = TAG_SIZE};
    FOR_EACH (variant, variants) {
        Layout part = struct_layout(variant.fields);
        whole.is_counted |= part.is_counted;
        if (part.alignment > whole.alignment) whole.alignment = part.alignment;
        if (part.size > whole.size) whole.size = part.size;
    }
    whole.size = aligned(whole.alignment + whole.size, whole.alignment);
    return whole;
}

static Layout sum_layout(Type *type) {
    Variants variants = type_variants(type);
    Types parts = type_parts(type);
    if (!parts.count && variants.count <= MOST_ENUM_VARIANTS) return (Layout){FORM_ENUM, false, 1, 1};
    if (needs_box(type)) return (Layout){FORM_BOXED, true, WORD, WORD};
    if (variants.count == 2 && parts.count == 1 && is_never_zero(parts.items[0]))
        return (Layout){FORM_NICHE, true, WORD, layout_of(parts.items[0])->size};
    return tagged_layout(variants);
}

static Layout compute_layout(Type *type) {
    switch (type->kind) {
    case TYPE_UNIT:
    case TYPE_NEVER:
    case TYPE_BYTE:
    case TYPE_BOOL: return (Layout){.alignment = 1, .size = 1};
    case TYPE_INT:
    case TYPE_FLOAT:
    case TYPE_TIME:
    case TYPE_DURATION: return (Layout){.alignment = WORD, .size = WORD};
    case TYPE_ANY:
    case TYPE_FUNCTION: return (Layout){.is_counted = true, .alignment = WORD, .size = 2 * WORD};
    case TYPE_RECORD: return struct_layout(stored_fields(type));
    case TYPE_OPTIONAL:
    case TYPE_SUM: return sum_layout(type);
    default: return (Layout){.is_counted = true, .alignment = WORD, .size = WORD};
    }
}

const Layout *layout_of(Type *type) {
    if (!type->layout) {
        Layout layout = compute_layout(type);
        type->layout = arena_copy(&layout, sizeof layout);
    }
    return type->layout;
}

Fields stored_fields(Type *record) {
    Fields fields = type_fields(record);
    if (!record->declaration || !record->declaration->is_compact) return fields;
    Fields widest_first = {0};
    for (int alignment = WORD; alignment; alignment /= 2) {
        FOR_EACH (field, fields) {
            if (layout_of(field.type)->alignment == alignment) VEC_PUSH(widest_first, field);
        }
    }
    return widest_first;
}

bool may_hold_nan(Type *type) {
    if (type->kind == TYPE_FLOAT || type->kind == TYPE_ANY || is_recursive(type)) return true;
    Types parts = type_parts(type);
    FOR_EACH (part, parts) {
        if (may_hold_nan(part)) return true;
    }
    return false;
}
