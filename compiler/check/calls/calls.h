// Calls: of functions, methods, variants, builtins and values.
//
// Each kind of callee takes a Call, whose arguments are checked only when it asks for them. That lets a callee give
// each one a hint, and take them out of order: in `map(xs, fun(x) => x + 1)`, the list says what `x` is.
#ifndef MOCHI_CHECK_CALLS_H
#define MOCHI_CHECK_CALLS_H

#include "check/checker.h"
#include "check/inference/inference.h"

typedef struct {
    const AstExpr *ast;
    Expr *value; // null until it is checked
    AstName name;
    bool is_spread;
} Argument;
typedef VEC(Argument) Arguments;

typedef struct {
    AstName callee;
    Span span;
    Arguments arguments;
    Types type_arguments;
    Type *hint;
} Call;

Expr *check_call(const AstExpr *ast, Type *hint);

Expr *call_definition(Definition *definition, Call *call);
Expr *call_variant(Symbol *symbol, Call *call);
Expr *call_value(Expr *callee, Call *call);
Expr *call_builtin(Call *call); // the callee passes is_builtin
Expr *call_overloads(Symbol *overloads, Call *call);

// Calls a function of the prelude, exported or not: picks the overload, infers the type arguments if none are given,
// and coerces the arguments.
Expr *call_prelude(const char *name, Types type_arguments, Exprs arguments, Span span);
#define CALL_PRELUDE(name, span, ...) call_prelude(name, (Types){0}, VEC_OF(Exprs, __VA_ARGS__), span)

// partial.c
Expr *call_in_part(Exprs operands, AstName name); // of a function value and its first arguments
Expr *curried(Expr *function, Type *type);        // null unless the type takes its arguments in several calls
bool has_placeholder(const AstExpr *ast);
Expr *check_call_with_placeholders(const AstExpr *ast, Type *hint);

// Directly to the right of `=`, `add(s, x)` gives a new set. Any other expression is checked as usual.
Expr *check_assigned_value(const AstExpr *ast, Type *hint);

Expr *check_argument(Call *call, int index, Type *hint); // once; later calls give the same value
Expr *coerce_argument(Expr *value, Type *type, Reason reason);
// Moves an argument's evaluation into the statements. `may_change` says that what runs next may change what it reads.
Expr *evaluated_argument(Expr *value, bool may_change, Exprs *statements);
bool check_plain_arguments(Call *call); // reports one that is named or spread
bool check_argument_count(Call *call, int least, int most);
Expr *abandon_call(Call *call); // after an error; still reports those inside its arguments

bool is_builtin(AstName name);
// One that hides a field or an untyped variable of its name in a call. The others give way to those.
bool is_ruling_builtin(AstName name);
void add_builtin_names(Names *names);

#endif
