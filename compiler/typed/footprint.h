// The footprint of an expression: which variables it may read and write, and whether it may fail or have an effect.
//
// This is the one answer to "can these two be swapped?" and "is this still true afterwards?". Narrowing, the order of
// arguments, the plan of a query and lowering all ask it. It follows calls into their bodies, and a function argument
// into the callee that calls it. Where it cannot see the callee, it errs on the safe side:
//
//     let actions = [retry, finish]
//     actions[0](job)    // may write into `job`, and do anything to a variable that a function can reach
#ifndef MOCHI_TYPED_FOOTPRINT_H
#define MOCHI_TYPED_FOOTPRINT_H

#include "typed/typed.h"

typedef struct {
    Variables reads, writes; // of those that it does not declare itself
    bool is_open;            // it may also use any variable that another function can reach
    bool has_effect;         // it prints, asks the world, or jumps out of itself
    bool may_fail;           // overflow does not count: it would pin every sum
    bool may_not_end;        // it has a `while`, or calls a function of the user's
} Footprint;

static inline bool always_ends(Footprint footprint) { return !footprint.may_fail && !footprint.may_not_end; }

Footprint footprint_of(Expr *expr);
Footprint footprint_of_step(Expr *expr); // of the node alone, once its operands have run

// Forgets what is known of callees, for a stage that has changed them. A body of the library that is missing is asked
// of `check_body`, unless that is null.
void restart_footprints(void (*check_body)(Function *function));

typedef enum {
    HAZARD_NONE,
    HAZARD_FAILS, // it may raise an error, or never end
    HAZARD_ACTS,  // it may have an effect, or change a variable
} Hazard;

Hazard hazard_of(Expr *expr);
bool changes_nothing(const Expr *expr); // certainly no variable, though it may fail or print
bool may_disturb(Footprint writer, Footprint reader);

// These two need what flow/ finds, since an in-out parameter may be another name for the variable.
bool may_write(Footprint footprint, const Variable *variable);
bool may_read(Footprint footprint, const Variable *variable);

// The place that an assignment, `push` or the like writes; null for any other node.
Expr *written_place(const Expr *expr);
// Whether a call may write into its operand at this position.
bool may_write_argument(const Expr *call, int position);

// Whether its body, or that of a function that it calls, is seen to write into this parameter.
bool is_seen_to_write(Function *function, int position);

#endif
