// Which types fit which, and how a variable without an annotation gets its type.
//
// A type may have parts that are still TYPE_UNKNOWN: `[]` is a `list<_>`. Later uses fill them in, and what none does
// is `any` in the end. Code on an unknown value is built as for `any`, so an attempt always gives a tree that could
// run.
#ifndef MOCHI_CHECK_INFERENCE_H
#define MOCHI_CHECK_INFERENCE_H

#include "check/checker.h"

// What later uses have said about the type of one variable. It outlives a pass.
typedef struct Inference {
    Type *given;    // the join of what is stored into it
    Type *used_as;  // fills the parts that `given` leaves unknown
    Type *at_start; // of a top-level variable that a function uses before its statement has been checked
    bool is_assigned_elsewhere;
    bool was_cut; // its type kept growing, so some of it became `any`

    // The rest is about the current pass.
    Unit *unit;
    Variable *variable;
    bool is_open;    // it has no annotation, so its type may widen
    bool is_waiting; // its statement has not been checked yet
    bool was_read_early;
    bool holds_input_line; // its first value came from `input()`
} Inference;

// A second span for a value that does not fit: where its type was asked for.
typedef struct {
    Span span;
    const char *label;
    const char *help; // may be null
} Reason;

// The type of `none` before anything says what it might have been.
static inline bool is_none_type(const Type *type) {
    return type->kind == TYPE_OPTIONAL && type->element->kind == TYPE_UNKNOWN;
}

static inline bool is_anonymous_record(const Type *type) { return type->kind == TYPE_RECORD && !type->declaration; }
static inline bool can_be_omitted(Field field) {
    return field.type->kind == TYPE_OPTIONAL || field.type->kind == TYPE_ANY;
}

// variables.c
Variable *new_inferred_variable(const AstName *name, Type *annotation, bool is_let); // not in scope yet
void settle_variable(Variable *variable, Type *initial);
void infer_from_elements(Variable *variable, Variable *list); // what is stored into the list's elements widens it
void note_use(Variable *variable);
bool is_open(const Expr *value);               // whether its type may still widen
void widen_place(Expr *place, Type *given);    // because a value of this type is stored there
void propose_type(Expr *place, Type *used_as); // because it is passed as, or compared with, this type
bool finish_pass(Unit *unit);                  // whether the unit must be checked again
Type *stored_type(const Expr *value, const Type *destination);

// The type itself, or past LIMIT_INFERRED_DEPTH one with `any` for its nested parts, in which case it sets *was_cut.
Type *bounded(Type *type, bool *was_cut);
void warn_of_cut_type(Span span, const char *subject, Type *type);

// common_type.c: the narrowest type that both fit. When only `any` would do, common_type is null and join_types is
// `any`.
Type *common_type(Type *a, Type *b);
Type *join_types(Type *a, Type *b);
Type *join_fields(Type *record);
Type *refine(Type *type, Type *model); // fills the unknown parts from a model of the same shape
bool is_empty_braces(const Type *type);
bool holds_function(Type *type);

// coerce.c
// Whether operations on it are not checked here: `any`, what is unknown or invalid, and a type parameter.
// Code for it is built as for `any`, with the result type that dynamic_result gives.
bool is_dynamic(const Type *type);
Type *dynamic_result(const Type *operand);
bool fits(Type *from, Type *to);
Expr *coerce(Expr *value, Type *type); // reports a value that does not fit
Expr *coerce_because(Expr *value, Type *type, Reason reason);
Expr *as_value(Expr *value);  // unwraps `m[k]`, turns a group into its rows, reports a declared optional
Expr *unwrapped(Expr *value); // likewise, but a group stays a group
Expr *discarded(Expr *value); // as unit, unless it never completes

// No program sees TYPE_BYTE: what is read from `bytes` becomes an int, and generic code gets a `list<int>`.
Expr *without_bytes(Expr *value);
Expr *bytes_as_ints(Expr *value);

#endif
