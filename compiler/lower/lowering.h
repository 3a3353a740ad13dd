// What the files of lower/ share.
//
// A Value that lowering holds is an expression, not a result: it is read when a statement uses it. So one that must
// outlast later statements goes through `snapshot`, which the optimiser undoes where nothing changed after all.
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
    Table homes;            // Variable -> Value
    Table detached;         // in-out Variable -> the Local that it moves to when it is assigned
    Table keys;             // Variable that holds an `m[k]` -> its key, for the error of a miss
    Value *caller_site;     // in the library, whose errors are reported at the user's call
    Enclosure *enclosure;
    const struct Offer *offer; // see match.c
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
    Table keepers;           // see variable.c
    Table generated;         // a key from `generated_key` -> IrFunction
    Table dynamic_types;     // those that prepare_dynamic has seen
    Table zeroing;           // the sum types whose zero value is being built
    Functions unlowered;
    VEC(PendingCall) pending_calls;
} Lowering;

// Exists from the start of lower_program on.
static inline Lowering *lowering(void) { return current_compilation->lowering; }

// function.c
IrFunction *declare_function(Function *function); // its body is lowered in its turn
void lower_function(Function *function);
Local *add_ir_parameter(LocalKind kind, Name name, Type *type);
Value *add_site_parameter(void);

// For a function that lowering makes: begin, add its parameters and statements, then end.
typedef struct {
    Builder builder;
    Frame frame;
} Interrupted;
Interrupted begin_function(const char *stem, Type *result);
IrFunction *end_function(Interrupted interrupted);
Name generated_key(const char *purpose, const void *a, const void *b, int number);

// variable.c
Variables captured_variables(const Function *function);
bool is_captured_by_reference(const Variable *variable);
void declare_capture(Variable *variable);
Value *capture_value(const Variable *variable);
void declare_parameter(Variable *variable);
void lower_body(const Function *function); // and hands in-out parameters back on every way out
void declare_local(Variable *variable, Value *value);
void declare_alias(Variable *variable, Value *path); // of a part of what never changes
void lower_let(const Expr *let);
Value *variable_home(const Variable *variable);
void before_assigning(const Variable *variable);

// expr.c
typedef struct {
    Local *local; // takes the value,
    bool returns; // or the function returns it; with neither, it is discarded
} Sink;
#define DISCARD ((Sink){0})
Value *lower_value(const Expr *expr);
void lower_into(const Expr *expr, Sink sink);
void deliver(Value *value, Sink sink);
Values lower_operands(Exprs exprs);
bool is_quiet(const Expr *expr); // it changes no variable
bool is_stable(const Value *value);
Value *snapshot(Value *value);
Value *owned_copy(Value *value); // a temporary that may be changed, and that takes the value over if it can
Value *made(Value *aggregate);
Value *zero_value(Type *type);

// runtime_call.c
Value *site_here(void);
Site *trace_here(void);
Value *call_runtime(const char *symbol, Type *result, Operands arguments);
Value *call_failing(const char *symbol, Type *result, Operands arguments);
Value *call_filling(const char *symbol, Type *result, Operands arguments); // can fail; gives its result by address
void update_list(const char *symbol, Value *list, Operands arguments);
Value *call_primitive(const Function *primitive, Values arguments);
Value *checked(ValueKind kind, Type *type, Value *left, Value *right);
void raise_if(Value *test, const char *symbol, Operands arguments);
void raise_message_if(Value *test, int code, const char *message);
#define DESCRIPTOR(type) READ(value_descriptor(type))

// control.c
void lower_if(const Expr *expr, Sink sink);
Value *lower_logic(const Expr *expr);
void lower_loop(const Expr *expr);
void lower_jump(const Expr *expr);
void lower_try(const Expr *expr);
void lower_return(Value *value);

// Statements that are added between these two run `tidy` when an error passes through them.
typedef struct {
    Instr *instr;
    Block *outer;
} Protection;
Protection begin_protection(void);
void end_protection(Protection protection, void (*tidy)(void *context), void *context);

// match.c
void lower_match(const Expr *expr, Sink sink);
Value *made_variant(Value *variant); // in the box of a subject, if one can be spared

// operator.c
Value *lower_binary(const Expr *expr);
Value *lower_negation(const Expr *expr);
Value *order_test(ValueKind kind, Value *left, Value *right);

// optional.c: an optional taken apart, so that `m[k]` need never be built.
typedef struct {
    Value *is_present, *value;
} Maybe;
Maybe lower_maybe(const Expr *expr);
Maybe maybe_of(Value *optional);
Value *optional_of(Maybe maybe, Type *type);
Value *lower_lookup(const Expr *expr);
Value *lower_first_value(const Variable *variable, const Expr *expr); // notes the key of `let v = m[k]`
Value *lower_coalesce(const Expr *expr);
Value *compare_optionals(const Expr *expr);

// convert.c
Value *convert(Value *value, Type *type);

// collection.c
Value *find_slot(Value *table, Value *key);
Value *insert_slot(Value *table, Value *key);
Value *table_of(Type *type, Values keys_and_values);
Value *table_list(const char *symbol, Value *table, Type *element);
Value *table_rows(Value *table);
void push_item(Value *list, Value *item);

// intrinsic.c
Value *lower_intrinsic(const Expr *expr);

// update.c: joins, appends and slices, which work in place when their result replaces their operand.
Value *lower_update(const Expr *expr);
void lower_assignment(const Expr *expr);

// call.c
typedef struct {
    Value *value;
    struct Place *place; // instead, for an in-out parameter
} Argument;
typedef VEC(Argument) Arguments;
Value *lower_call(const Expr *expr);
Value *lower_value_call(const Expr *expr);
Value *call_function(Function *function, Values captures, Arguments arguments);
Value *call_closure(Value *closure, Arguments arguments);
Value *call_any(Value *callee, Arguments arguments, uint64_t in_out_mask);
void settle_pending_calls(void);
Type *argument_pack(int count); // a record that lies in memory as an array of `any`

// closure.c
Value *lower_closure(const Expr *expr);
Value *convert_closure(Value *closure, Type *type);
Value *zero_closure(Type *type);
void prepare_dynamic(Type *type); // for going into `any`, or coming out

#endif
