// Moves a value out of a field, element or global, so that it keeps a single owner and can be changed in place:
//
//     m[k] = with_item(m[k], 1)    // with a count left in the map, the callee would copy the list
//
// The move leaves a hole, a value of zero bytes that owns nothing. That is safe when every way on from there overwrites
// the hole, or drops what holds it, before anything reads it. This file searches those ways.
#include "ir/alias.h"
#include "ir/effects.h"
#include "own/owning.h"

// Statements to look through. Only a value that will be changed is worth a long search.
enum { SEARCH_TO_CHANGE = 600, SEARCH_TO_KEEP = 12 };

typedef struct {
    Local *owner; // null when the root is shared with other functions
    int budget, stamp;
    bool is_overwritten; // on some way
} Search;

static bool lends_from(const Value *value, const Value *path) {
    if (!value->mentions) return false;
    if (value->kind == VALUE_LOCAL) {
        const Local *local = value->local;
        return local->is_borrowed && !local->is_callers && depends_on(operand_value(local->definition, 0), path);
    }
    FOR_EACH (operand, value->operands) {
        if (lends_from(operand, path)) return true;
    }
    return false;
}

bool depends_on(const Value *value, const Value *path) { return value_reads(value, path) || lends_from(value, path); }

static bool overwrites(const Instr *instr, const Value *path) {
    if (instr->result) return path_root(path) == instr->result->value;
    return instr->kind == INSTR_STORE && starts_with(path, operand_value(instr, 0));
}

// Whether code elsewhere could see the hole while the statement runs, or after it fails.
static bool exposes(const Instr *instr, const Value *path, const Search *search) {
    if (search->owner) return set_has(live_on_failure(instr), search->owner->id);
    return instr->unwinds || (instr->effects && instr->effects->touches & value_regions(path));
}

// The step of the path that finds a slot of this table, or null.
static const Value *slot_in(const Value *path, const Value *table) {
    for (; is_step(path); path = first_operand(path)) {
        if (path->kind == VALUE_SLOT && same_value(first_operand(path), table)) return path;
    }
    return NULL;
}

static Value *with_slot(const Value *path, const Value *step, Value *slot) {
    if (path == step) return value_slot(first_operand(step), slot);
    Values operands = VEC_OF(Values, with_slot(first_operand(path), step, slot));
    if (path->operands.count > 1) VEC_PUSH(operands, second_operand(path));
    return value_with_operands(path, operands);
}

// Follows the hole through a statement that does not overwrite it. Returns null if the statement may be harmed.
static const Value *carry(const Instr *instr, const Value *path) {
    if (instr->kind == INSTR_INSERT) {
        // The key is there already, so its slot stays the same under a new name.
        const Value *step = slot_in(path, operand_value(instr, 0));
        if (step && same_value(second_operand(step), operand_value(instr, 2)))
            return with_slot(path, step, instr->result->value);
    }
    // The containers around a hole have one owner, so unsharing them copies nothing.
    if (instr->kind == INSTR_UNSHARE && path_relation(operand_value(instr, 0), path) == PATH_ENCLOSES) return path;
    FOR_EACH (operand, instr->operands) {
        if (is_written(operand) && depends_on(operand.value, path)) return NULL;
    }
    return instr_disturbs(instr, path) ? NULL : path;
}

static bool reads_hole(const Instr *instr, const Value *path) {
    FOR_EACH (operand, instr->operands) {
        if (!is_written(operand) && depends_on(operand.value, path)) return true;
    }
    return false;
}

static Instr *first_of(Block block, Instr *if_empty) { return block.count ? block.items[0] : if_empty; }

static bool is_unread_from(Instr *instr, const Value *path, Search *search) {
    while (instr && instr->mark != search->stamp) {
        instr->mark = search->stamp;
        if (search->owner && !set_has(instr->live_in, search->owner->id)) return true;
        if (--search->budget < 0 || reads_hole(instr, path) || exposes(instr, path, search)) return false;
        if (overwrites(instr, path)) return search->is_overwritten = true;
        path = carry(instr, path);
        if (!path) return false;
        if (leaves_function(instr)) return search->owner || instr->kind != INSTR_RETURN;
        if (instr->kind == INSTR_IF || instr->kind == INSTR_FOR) {
            if (!is_unread_from(first_of(instr->body, instr->next), path, search)) return false;
            instr = first_of(instr->otherwise, instr->next);
        } else {
            instr = instr->kind == INSTR_BREAK ? instr->target->next : first_of(instr->body, instr->next);
        }
    }
    return true;
}

static bool is_inline(const Value *path) {
    for (; is_step(path); path = first_operand(path)) {
        if (is_indexed(path) || form_of(first_operand(path)->type) == FORM_BOXED) return false;
    }
    return true;
}

bool can_take(const Instr *instr, const Value *path, Want want, int stamp) {
    const Value *root = path_root(path);
    Search search = {.budget = want == WANT_CHANGE ? SEARCH_TO_CHANGE : SEARCH_TO_KEEP, .stamp = stamp};
    if (is_plain_local(root)) {
        search.owner = root->local;
        if (!is_owner(root->local) || root == path) return false;
    } else if (!value_regions(root)) {
        return false;
    }
    if ((want != WANT_CHANGE && !is_inline(path)) || exposes(instr, path, &search)) return false;
    if (overwrites(instr, path)) return true;
    if (!carry(instr, path)) return false;
    if (instr->kind == INSTR_RETURN) return search.owner;
    return is_unread_from(instr->next, path, &search) && (search.owner || search.is_overwritten);
}
