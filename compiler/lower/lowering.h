// The state of lowering: what is known of the program, and of the function at hand.
#ifndef MOCHI_LOWER_LOWERING_H
#define MOCHI_LOWER_LOWERING_H

#include "ir/build.h"
#include "lower/lower.h"
#include "support/table.h"

// As in mochi/errors.h.
enum { ERROR_TYPE = -3, ERROR_INDEX = -4, ERROR_OVERFLOW = -6 };

// Something that a jump may have to leave.
typedef struct Enclosure {
    const Expr *loop;
    Instr *exit, *turn; // the blocks that `break` and `continue` leave

    void (*leave)(void *context); // adds the statements that any way out must run
    void *context;

    struct Enclosure *outer;
} Enclosure;

// The function that is being lowered.
typedef struct {
    const Function *source; // null when lowering made it
    Table homes;            // Variable -> the path where it lives
    Table detached;         // in-out Variable -> the Local that it moves to when it is assigned
    Table keys;             // Variable that holds an `m[k]` -> its key, for the error of a miss
    Value *caller_site;     // where a library function reports its errors: the user's call
    Enclosure *enclosure;
    const Expr *assigned;             // the place whose new value is being lowered, or null
    const struct SpareBox *spare_box; // see control/match.c
} Frame;

// A call that is lowered in two ways until it is known whether the callee can reach an argument's variable.
typedef struct {
    Instr *choice;
    const Effects *callee;
    Values roots;
} PendingCall;

typedef struct Lowering {
    LowerOptions options;
    const Program *program;
    Frame frame;
    Table functions;         // Function -> IrFunction
    Table globals, is_ready; // Variable -> Value

    Table generated;     // a key from `generated_key` -> IrFunction
    Table dynamic_types; // those that prepare_dynamic has seen
    Table zeroing;       // the sum types whose zero value is being built
    Functions unlowered;
    VEC(PendingCall) pending_calls;
} Lowering;

// Exists from the start of lower_program on.
static inline Lowering *lowering(void) { return current_compilation->lowering; }

#endif
