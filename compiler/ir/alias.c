#include "ir/alias.h"

#include "ir/effects.h"

// Whether some pointer may lead to this root.
static bool may_be_pointed_to(const Value *root) {
    return root->kind == VALUE_CONTENT || root->local->kind == LOCAL_REFERENCE || root->local->is_addressed;
}

static bool is_global(const Value *root) { return root->kind == VALUE_LOCAL && root->local->kind == LOCAL_GLOBAL; }

static bool roots_may_be_one(const Value *a, const Value *b) {
    if (a->type != b->type) return false;
    if (a->kind == VALUE_LOCAL && b->kind == VALUE_LOCAL && a->local == b->local) return true;
    return may_be_pointed_to(a) && may_be_pointed_to(b) && !(is_global(a) && is_global(b));
}

static int path_depth(const Value *path) {
    int depth = 0;
    for (; is_step(path); path = first_operand(path)) depth++;
    return depth;
}

// Both have the same depth.
static bool paths_may_be_one(const Value *a, const Value *b) {
    for (; is_step(a); a = first_operand(a), b = first_operand(b)) {
        if (a->kind != b->kind || (a->variant == b->variant && a->field != b->field)) return false;
        bool are_constant =
            a->kind == VALUE_ELEMENT && second_operand(a)->kind == VALUE_INT && second_operand(b)->kind == VALUE_INT;
        if (are_constant && second_operand(a)->integer != second_operand(b)->integer) return false;
    }
    return path_root(a) && path_root(b) && roots_may_be_one(a, b);
}

unsigned path_relation(const Value *a, const Value *b) {
    int deeper = path_depth(a) - path_depth(b);
    for (int i = 0; i < deeper; i++) a = first_operand(a);
    for (int i = 0; i > deeper; i--) b = first_operand(b);
    if (!paths_may_be_one(a, b)) return 0;
    return (deeper <= 0 ? PATH_ENCLOSES : 0) | (deeper >= 0 ? PATH_INSIDE : 0);
}

bool starts_with(const Value *path, const Value *prefix) {
    while (path->weight > prefix->weight && is_step(path)) path = first_operand(path);
    return same_value(path, prefix);
}

static bool asks_shape_only(const Value *value) {
    // A niche tells its variant from its field's bits, so asking for the variant reads the field.
    if (value->kind == VALUE_IS_VARIANT) return form_of(first_operand(value)->type) != FORM_NICHE;
    return value_has(value->kind, TRAIT_SHAPE);
}

// How the paths that the value reads relate to `path`. With `is_shape_only`, as for the `xs` of `len(xs)`, a path
// inside the value does not count: a store to `xs[0]` leaves the length alone.
static unsigned reads(const Value *value, const Value *path, bool is_shape_only) {
    if (!(value->mentions & path->mentions) && !(value->reads_shared && path->reads_shared)) return 0;
    unsigned found = 0;
    if (!path_root(value)) {
        FOR_EACH (operand, value->operands) found |= reads(operand, path, !operand_index && asks_shape_only(value));
        return found;
    }
    found = path_relation(value, path) & (is_shape_only ? PATH_INSIDE : PATH_INSIDE | PATH_ENCLOSES);
    for (; is_step(value); value = first_operand(value)) {
        if (value->operands.count > 1) found |= reads(second_operand(value), path, false);
    }
    return value->kind == VALUE_CONTENT ? found | reads(first_operand(value), path, false) : found;
}

bool value_reads(const Value *value, const Value *path) { return reads(value, path, false); }

bool instr_disturbs(const Instr *instr, const Value *value) {
    if (!value->mentions) return false;
    if (instr->result && value_reads(value, instr->result->value)) return true;
    FOR_EACH (operand, instr->operands) {
        if (is_written(operand) && value_reads(value, operand.value)) return true;
    }
    return instr->effects && value->reads_shared && instr->effects->writes & value_regions(value);
}

bool instr_alters(const Instr *instr, const Value *value) {
    return instr->kind != INSTR_UNSHARE && instr_disturbs(instr, value);
}

bool instr_may_share(const Instr *instr, const Value *path) {
    FOR_EACH (operand, instr->operands) {
        if (!is_written(operand) && is_counted(operand.value->type) &&
            reads(operand.value, path, false) & PATH_ENCLOSES)
            return true;
    }
    // Unsharing a container shares its elements, but the container of an unshared path has one owner already.
    return instr->effects && instr->effects->touches & value_regions(path);
}
