// The IR: structured statements over pure values. Until own/ has run, every value behaves as an independent copy;
// afterwards each statement moves bytes, and counting is spelt out.
#ifndef MOCHI_IR_IR_H
#define MOCHI_IR_IR_H

#include "ir/value.h"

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
    bool is_mutable;  // it may change after it has its first value
    bool is_snapshot; // a copy made for safety, which its source may replace while that is unchanged
    bool is_site;     // a mochi_site, though typed as an int
    bool is_view;     // a pointer to items of its type, or to the bytes of a string

    // From take_census.
    int definitions, reads;
    bool is_changed;   // written into, or its address is passed on
    Instr *definition; // the last one

    // From summarise_effects, of a global.
    bool is_addressed;
    uint64_t region;

    // From own/.
    Want want;
    bool is_borrowed; // it holds no count
    bool is_lent;     // every value that it takes is part of what the caller lends
    bool escapes;     // of a closure: it may outlive the call
    int last_use;
    Locals lenders; // the owners that must outlive a borrowed local

    Value *replacement; // scratch for a pass that substitutes
    const char *c_name;
};

typedef enum {
    USE_READ,
    USE_ADDRESS, // read, through a pointer
    USE_CONSUME, // kept by the statement
    USE_WRITE,   // a path that is overwritten
    USE_CHANGE,  // a path that is read and changed, through a pointer
    USE_REPLACE, // a path that a runtime function consumes, and whose successor it returns
} Use;

typedef struct {
    Use use;
    Value *value;
} Operand;
typedef VEC(Operand) Operands;

// Every container that a written path goes through has been unshared by an earlier statement.
typedef enum {
    // Kind               operands                    and the rest
    INSTR_SET,         // value                       result
    INSTR_MAKE,        // what allocates, [offer]     result; the offer asks if a box of the same variant is unique
    INSTR_CHECK,       // a checked value, site       result
    INSTR_STORE,       // path, value                 for anything but a whole plain local
    INSTR_UNSHARE,     // path                        of a list, table or box
    INSTR_PUSH,        // list path, value
    INSTR_POP,         // list path                   result; the list is unshared and not empty
    INSTR_INSERT,      // table path, key, its slot   result is the slot, which is new if the given one was -1
    INSTR_SORT,        // list path                   function tells whether one element is before another
    INSTR_VIEW,        // list or string              result
    INSTR_DETACH,      // reference, local            makes the reference point to a copy in the local, once
    INSTR_CALL,        // arguments                   function, result
    INSTR_CALL_VALUE,  // closure, arguments          result
    INSTR_RUNTIME,     // arguments                   symbol, result
    INSTR_RETAIN,      // value
    INSTR_RELEASE,     // value
    INSTR_IF,          // test                        body, otherwise
    INSTR_BLOCK,       //                             body
    INSTR_LOOP,        //                             body, for ever
    INSTR_FOR,         // from, to                    body; result counts
    INSTR_TRY,         //                             body; otherwise runs with the error pending
    INSTR_BREAK,       //                             leaves the target, a block
    INSTR_RETURN,      // [value]
    INSTR_RAISE,       // arguments                   symbol raises; without one, the pending error goes on
    INSTR_UNREACHABLE, //
} InstrKind;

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
    bool can_fail;          // by itself
    bool result_by_address; // passed to `symbol` before any site
    bool catches;           // a `try` that does not only tidy up

    // From own/.
    bool unwinds;   // a failure here may be caught
    Instr *handler; // by this `try`; if null, by a caller
    Block cleanup;  // runs first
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
    int bound;
    bool is_called_indirectly; // by a closure or the runtime, which lend it their arguments

    // From order_functions and summarise_effects.
    IrFunctions callees; // and the functions that it names
    bool calls_itself;
    Effects effects;

    bool is_optimised;
    bool is_guarded; // from own/: a `try` can reach it
    int size;        // statements, from take_census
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

typedef struct IrProgram {
    IrFunctions functions; // those that are reached, callees first
    IrFunction *start;
    Locals globals;
    bool runs_tests;
    VEC(IrTest) tests;
    VEC(DynamicFunction) dynamic_functions;
    Effects indirect; // of calling any function value
} IrProgram;

static inline Value *operand_value(const Instr *instr, int index) { return instr->operands.items[index].value; }
static inline bool is_written(Operand operand) { return operand.use >= USE_WRITE; }
static inline bool is_loop(const Instr *instr) { return instr->kind == INSTR_LOOP || instr->kind == INSTR_FOR; }
static inline bool returns_value(const Type *type) { return type->kind != TYPE_UNIT && type->kind != TYPE_NEVER; }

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
