// The steps of insert_ownership, in their order.
#ifndef MOCHI_OWN_OWNING_H
#define MOCHI_OWN_OWNING_H

#include "ir/build.h"
#include "own/live_set.h"

// unwind.c: marks the statements whose failure a `try` may catch, and removes the handlers that nothing reaches.
void find_unwinding(IrProgram *program);

// wants.c: decides which parameters are owned, and marks their arguments as consumed.
void find_wants(IrProgram *program, bool economise);

// Whether callers give up their count of this argument, if the function owns its parameter.
bool is_handed_over(const IrFunction *function, int index);

// The parts of an operand that are kept: itself, or the leaves of an aggregate.
void for_each_leaf(const Value *value, void (*visit)(const Value *leaf, void *context), void *context);

// How much the statement's use of a consumed operand gains from being the only owner.
Want operand_want(const Instr *instr, int index);

// delay.c: puts off a change until the old value has been read for the last time, so that it need not be copied.
void delay_changes(IrFunction *function);

// borrow.c: finds the locals that need no count, because what they point into outlives them unchanged.
void find_borrows(IrFunction *function);

static inline bool is_owner(Local *local) {
    return local->kind == LOCAL_PLAIN && !local->is_borrowed && !local->is_view && is_counted(local->type);
}

// liveness.c: fills in `next`, and the owners that are needed before and after each statement.
void find_liveness(IrFunction *function);
const LiveSet *live_at_start(Block block, const LiveSet *if_empty);
const LiveSet *live_on_failure(const Instr *instr);
const LiveSet *add_owners(const LiveSet *set, const Value *value);

// take.c: whether a path that the statement consumes is never read again, so that it can be left as a hole.
// The search marks statements with `stamp`, which must be positive and new in this function.
bool can_take(const Instr *instr, const Value *path, Want want, int stamp);

// Whether the value may depend on what is in the path, through a borrowed local too.
bool depends_on(const Value *value, const Value *path);

// reuse.c: builds a variant in an old box. `changes` is what without_kept_fields gave, after the fields that are left
// in it have been given their counts.
Local *reusable_box(const Instr *instr); // null when the statement names none
Value *without_kept_fields(const Value *variant, const Local *box);
void make_in_box(Local *result, const Value *variant, const Value *changes, const Local *box);

static inline void add_counting(InstrKind kind, Value *value) { ir_add(kind, NULL, OPERANDS(READ(value))); }

// copies.c: what `--copies` adds. The first comes before a statement, and the second after a retain for it.
void note_line(const Instr *instr);
void note_owner(const Instr *instr, Value *retained, Want want);

// count.c: adds the retains and releases.
void insert_counting(IrFunction *function, bool economise);

#endif
