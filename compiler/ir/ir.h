// The IR is a small structured language, close to the C that it becomes. It has two layers. A Value (value.h) is a pure
// expression, which cannot fail or allocate, so a pass may move, repeat or drop it. An Instr is a statement: all that
// changes memory, allocates, fails or jumps. Statements nest as blocks, and the only jump within a function leaves an
// enclosing block, so there is no control-flow graph, and a pass is a recursive walk.
//
//     xs[i] = xs[i] + 1    // check the index, unshare xs, store
//
// The checks and the unsharing are statements of their own so that opt/ can remove them. Until own/ has run, every
// value behaves as an independent copy; afterwards each statement moves bytes, and retains and releases are spelt out.
#ifndef MOCHI_IR_IR_H
#define MOCHI_IR_IR_H

#include "ir/range.h"
#include "ir/value.h"
#include "support/table.h"

typedef struct Instr Instr;
typedef VEC(Instr *) Block;
typedef VEC(Local *) Locals;
typedef VEC(IrFunction *) IrFunctions;

typedef enum {
    LOCAL_PLAIN,
    LOCAL_REFERENCE, // a parameter that points to a place of its type
    LOCAL_GLOBAL,
} LocalKind;

// What a function does with the value in a local, and so how much it gains by owning it.
typedef enum { WANT_NOTHING, WANT_KEEP, WANT_CHANGE } Want;

struct Local {
    LocalKind kind;
    int id; // its position among its function's locals, or among the globals
    Name name;
    Type *type;
    Value *value; // reads it
    bool is_parameter;
    Name variable;     // what the user calls it, or null
    Span span;         // of that name, in a global
    bool is_mutable;   // it may change after it has its first value
    bool is_snapshot;  // a copy made in case its source changes; until it does, the source may be read instead
    bool may_be_unset; // a global that is a hole until a test has shown otherwise
    bool is_site;      // a mochi_site, though typed as an int
    bool is_view;      // a pointer to items of its type, or to the bytes of a string

    const struct Variable *kept; // of a global that lives in a session, where other entries may do anything to it

    // From take_census, which counts how the function uses its locals.
    int definitions, reads;
    bool is_changed;   // written into, or its address is passed on
    Instr *definition; // the last one

    // From find_ranges.
    bool has_range;
    Range range;

    // From summarise_effects, of a global.
    bool is_addressed;
    uint64_t region;

    // From own/.
    Want want;
    bool is_borrowed; // it holds no count
    bool is_callers;  // it only ever holds a borrowed argument, or a part of one
    bool escapes;     // of a closure: it may outlive the call
    int last_use;
    Locals lenders; // the owners that must outlive a borrowed local

    Value *replacement; // scratch for a pass that substitutes

    // The C printer's.
    const char *c_name;
    struct Placement *placement;
    Block nested; // statements that stand in place of its one read, as an expression; the last gives its value
};

typedef enum {
    USE_READ,
    USE_ADDRESS, // read, through a pointer
    USE_CONSUME, // kept by the statement
    USE_WRITE,   // a path that is overwritten
    USE_CHANGE,  // a path that is read and changed, through a pointer
    USE_REPLACE, // a path that takes what the runtime function returns: `xs = f(xs)`
} Use;

typedef struct {
    Use use;
    Value *value;
} Operand;
typedef VEC(Operand) Operands;

// What a call may do besides changing its arguments. Shared variables are grouped into regions, a bit each.
typedef struct {
    uint64_t writes, touches;
    bool can_fail;
} Effects;

struct Instr {
    InstrKind kind;
    Span span;
    Local *result;
    Operands operands;
    Block body, otherwise;
    IrFunction *function;
    const char *symbol;
    const struct Function *foreign; // the C library's function that `symbol` wraps
    Instr *target;
    int breaks;             // to this block, or to the handler of this `try`
    Site *trace;            // of a call in the user's code
    const Effects *effects; // of the Mochi code that it calls
    bool can_fail;          // apart from the Mochi code that it calls
    bool is_pure;           // of a call: it has no effect, and changes no variable
    bool result_by_address; // passed to `symbol` before any site
    bool consumes_by_address;
    bool end_may_wrap; // of a `for`: the smallest int as its end stands for one past the largest
    bool catches;      // the user's `try`, and not one that tidies up and raises again

    // From own/.
    bool unwinds;   // a failure here may be caught
    Instr *handler; // by this `try`; if null, by a caller
    Block cleanup;  // releases what a failure here leaves behind
    int position;
    Instr *next; // what runs after it, unless it jumps
    const struct LiveSet *live_in, *live_out;

    Instr *copy; // scratch for a pass that copies
    int mark;    // scratch for any pass
};

struct IrFunction {
    const char *stem; // of its C name
    Name name;        // for the user
    Span span;
    Locals parameters, locals;
    Type *result;
    Block body;

    // The code of a closure: its first `bound` parameters come from the environment.
    bool is_closure_code;
    Type *closure_type;
    int bound;
    bool is_called_indirectly; // by a closure or the runtime, which keep owning the arguments; but see own/wants.c

    bool is_ordering; // the runtime's sort calls it
    bool is_entrance; // a library's caller does

    // From order_functions and summarise_effects.
    IrFunctions callees; // and the functions that it names
    bool calls_itself;
    Effects effects;

    bool is_optimised;
    Range result_range; // once it is optimised
    bool runs_once;     // so only its loops are worth making fast
    bool is_guarded;    // from own/: a `try` can reach it
    int size;           // statements, from take_census
    int mark;
    const char *c_name;
};

typedef struct {
    Name title;
    IrFunction *function;
} IrTest;

// The code that a function type's descriptor needs for crossing into `any` and back.
typedef struct {
    Type *type;
    IrFunction *call, *adapter;
} DynamicFunction;

// The bits of Effects that have been handed out so far.
typedef struct {
    Table by_type; // of what is reached through pointers
    unsigned counted, plain;
} Regions;

typedef struct IrProgram {
    IrFunctions functions; // those that are reached, callees first
    IrFunction *start;
    Locals globals;
    bool runs_tests;
    bool counts_copies; // for `--copies`
    bool uses_tasks;
    bool is_open_ended; // code that is compiled apart from it calls its function values, and it calls theirs
    bool is_in_session;
    const struct Exports *exports; // of a library
    IrFunctions entrances;         // one for each of their functions
    VEC(IrTest) tests;
    VEC(DynamicFunction) dynamic_functions;
    Effects indirect; // of calling any function value
    Regions regions;
    Value *unit, *truths[2]; // made once, so that the optimiser can compare them by address
} IrProgram;

static inline Value *operand_value(const Instr *instr, int index) { return instr->operands.items[index].value; }

static inline bool is_written(Operand operand) {
    return operand.use == USE_WRITE || operand.use == USE_CHANGE || operand.use == USE_REPLACE;
}

static inline bool is_only_read(Operand operand) { return operand.use == USE_READ || operand.use == USE_ADDRESS; }

static inline bool is_call(const Instr *instr) { return instr_has(instr->kind, TRAIT_CALLS); }
static inline bool holds_blocks(const Instr *instr) { return instr_has(instr->kind, TRAIT_NESTS); }
static inline bool is_loop(const Instr *instr) { return instr_has(instr->kind, TRAIT_LOOPS); }
static inline bool is_jump(const Instr *instr) { return instr_has(instr->kind, TRAIT_JUMPS); }
static inline bool leaves_function(const Instr *instr) { return instr_has(instr->kind, TRAIT_EXITS); }
static inline bool never_succeeds(const Instr *instr) { return instr_has(instr->kind, TRAIT_FAILS); }

static inline bool returns_value(const Type *type) { return !type_is_valueless(type); }

static inline bool instr_can_fail(const Instr *instr) {
    return instr->can_fail || (instr->effects && instr->effects->can_fail);
}

static inline bool is_plain_local(const Value *value) {
    return value->kind == VALUE_LOCAL && value->local->kind == LOCAL_PLAIN;
}

// Whether it has one value for as long as it is in scope. Needs a census.
static inline bool is_fixed(const Local *local) {
    return local->kind == LOCAL_PLAIN && local->definitions == 1 && !local->is_changed;
}

static inline bool is_fixed_atom(const Value *value) {
    return value->is_constant || (value->kind == VALUE_LOCAL && is_fixed(value->local));
}

#endif
