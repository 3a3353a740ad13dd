// A local with one definition can point into another value without a count, if nothing between its definition and
// its last use changes that value or wants to take it over.
//
//     let row = grid[i]    // no count, while grid is left alone until the last use of row
#include "ir/alias.h"
#include "ir/walk.h"
#include "own/owning.h"

#include <string.h>

// A local that lives through more statements than this just takes a count.
enum { LONGEST_BORROW = 400 };

typedef struct {
    Block statements;
    const Local *local;
    bool is_possible;
} Borrow;

// Each statement's mark becomes the position of the last one that it holds.
static int number(Block block, int position) {
    FOR_EACH (instr, block) {
        instr->position = position;
        position = number(instr->otherwise, number(instr->body, position + 1));
        instr->mark = position - 1;
    }
    return position;
}

static void note_use(const Value *value, const Instr *at, Block loops) {
    if (!value->mentions) return;
    FOR_EACH (operand, value->operands) note_use(operand, at, loops);
    if (!is_plain_local(value) || !value->local->definition) return;
    // A use in a loop that began after the definition comes round again.
    int last = at->position;
    for (int i = loops.count - 1; i >= 0 && loops.items[i]->position > value->local->definition->position; i--)
        last = loops.items[i]->mark;
    if (last > value->local->last_use) value->local->last_use = last;
}

static void note_uses(Block block, Block *loops) {
    FOR_EACH (instr, block) {
        FOR_EACH (operand, instr->operands) note_use(operand.value, instr, *loops);
        if (is_loop(instr)) VEC_PUSH(*loops, instr);
        note_uses(instr->body, loops);
        note_uses(instr->otherwise, loops);
        if (is_loop(instr)) loops->count--;
    }
}

static bool wants_to_change(const Instr *instr, const Value *source) {
    FOR_EACH (operand, instr->operands) {
        bool is_wanted = operand.use == USE_CONSUME && operand_want(instr, operand_index) == WANT_CHANGE;
        if (is_wanted && value_reads(operand.value, source)) return true;
    }
    return false;
}

static bool never_changes(const Value *root) {
    if (root->kind != VALUE_LOCAL) return false;
    const Local *local = root->local;
    return local->kind == LOCAL_GLOBAL ? !local->region
                                       : local->is_callers || (is_fixed(local) && local->want != WANT_CHANGE);
}

static void check_source(const Value *source, void *context) {
    Borrow *borrow = context;
    const Local *local = borrow->local;
    const Value *root = path_root(source);
    // What will be kept is better moved out of an owner than borrowed from it.
    if (local->want && is_plain_local(root) && !root->local->is_callers) borrow->is_possible = false;
    if (never_changes(root)) return;
    int first = local->definition->position + 1;
    borrow->is_possible &= local->last_use - first <= LONGEST_BORROW;
    for (int i = first; borrow->is_possible && i <= local->last_use; i++) {
        const Instr *instr = borrow->statements.items[i];
        borrow->is_possible = !instr_disturbs(instr, source) && !wants_to_change(instr, source);
    }
}

static void extend_source(const Value *source, void *context) {
    const Local *local = context;
    Local *holder = path_local(source);
    if (holder && holder->last_use < local->last_use) holder->last_use = local->last_use;
}

static void add_lender(const Value *source, void *context) {
    Local *local = context;
    Local *holder = path_local(source);
    if (!holder) return;
    if (is_owner(holder)) VEC_PUSH(local->lenders, holder);
    FOR_EACH (lender, holder->lenders) {
        bool is_new = true;
        FOR_EACH (known, local->lenders) is_new &= known != lender;
        if (is_new) VEC_PUSH(local->lenders, lender);
    }
}

static bool is_candidate(const Instr *instr) {
    Local *local = instr->result;
    if (!local || !is_owner(local) || !is_fixed(local) || local->want == WANT_CHANGE) return false;
    // A borrowed closure has its environment on the stack.
    return instr->kind == INSTR_SET ||
           (instr->kind == INSTR_MAKE && local->type->kind == TYPE_FUNCTION && !local->escapes);
}

static bool calls(const Instr *instr, const char *symbol) {
    return instr->kind == INSTR_RUNTIME && !strcmp(instr->symbol, symbol);
}

// Whether the slice is only looked at, or handed to a function that may well just slice it further.
static bool is_passing(Block statements, const Local *slice, int from) {
    for (int i = from; i <= slice->last_use; i++) {
        const Instr *instr = statements.items[i];
        FOR_EACH (operand, instr->operands) {
            if (!is_counted(operand.value->type) || !value_reads(operand.value, slice->value)) continue;
            Want want = is_written(operand) ? WANT_KEEP : operand_want(instr, operand_index);
            if (want == WANT_KEEP || (want && instr->kind != INSTR_CALL) ||
                (instr->kind == INSTR_SET && operand.value == slice->value && !instr->result->is_borrowed))
                return false;
        }
    }
    return true;
}

// The runtime lets a slice share its source's memory only when it is a large part of it, since a later change of the
// source would then copy all of that. A slice that is gone before any such change may always share it.
static bool starts_list_slice(Block statements, int position) {
    if (position < 0 || position + 1 >= statements.count) return false;
    const Instr *copy = statements.items[position], *next = statements.items[position + 1];
    return copy->kind == INSTR_SET && calls(next, "mochi_list_narrow") && copy->result->value == operand_value(next, 1);
}

static void choose_view(Block statements, int position) {
    Instr *instr = statements.items[position];
    bool is_text = calls(instr, "mochi_str_slice");
    if (!is_text && !starts_list_slice(statements, position - 1)) return;
    const Instr *before = is_text ? NULL : statements.items[position - 1];
    const Local *slice = is_text ? instr->result : before->result;
    const Value *source = operand_value(is_text ? instr : before, 0);
    bool is_safe = slice->definitions == 1 && slice->last_use - position <= LONGEST_BORROW &&
                   is_passing(statements, slice, position + 1);
    for (int i = position + 1; is_safe && i <= slice->last_use; i++)
        is_safe = !instr_disturbs(statements.items[i], source) &&
                  (starts_list_slice(statements, i) || !wants_to_change(statements.items[i], source));
    if (is_safe) instr->symbol = is_text ? "mochi_str_view" : "mochi_list_view";
}

void find_borrows(IrFunction *function) {
    number(function->body, 0);
    note_uses(function->body, &(Block){0});
    Block statements = flatten(function->body);

    // Backwards, since a source must last as long as what borrows from it.
    for (int i = statements.count - 1; i >= 0; i--) {
        Instr *instr = statements.items[i];
        if (!is_candidate(instr)) continue;
        Borrow borrow = {statements, instr->result, true};
        for_each_leaf(operand_value(instr, 0), check_source, &borrow);
        instr->result->is_borrowed = borrow.is_possible;
        if (borrow.is_possible) for_each_leaf(operand_value(instr, 0), extend_source, instr->result);
    }
    FOR_EACH (instr, statements) {
        choose_view(statements, instr_index);
        if (instr->result && instr->result->is_borrowed)
            for_each_leaf(operand_value(instr, 0), add_lender, instr->result);
    }
}
