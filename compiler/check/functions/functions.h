// Functions, from their declaration to each instantiation.
//
// A Definition is a function as written, and a Function is one signature and body. The signature is known as soon as it
// is declared. The body waits: for the end of its block, so that it sees the variables there with their types; or for a
// caller that needs its inferred result; or, in an instantiation, for mono/.
#ifndef MOCHI_CHECK_FUNCTIONS_H
#define MOCHI_CHECK_FUNCTIONS_H

#include "check/checker.h"

// A function as it was written, before it is given type arguments.
struct Definition {
    const AstFunction *ast;
    Scope *scope;
    Function *parent;
    TypeDeclaration *receiver; // of a method, whose first parameter is then `self`
    bool is_primitive;

    // Runs before the body is checked, in the scope of the parameters. For a record's method it declares the fields.
    void (*prepare)(Function *function);
    void *context; // for `prepare`

    Function *generic; // the signature over its own type parameters, and the only instantiation without any
    Table instances;
    const void *instance; // of the code around it; see recall
    Narrowing *narrowed;  // what holds where a local function is declared
    int nesting;          // instantiations of it whose results are being inferred, one inside another
};

typedef enum { BODY_WAITING, BODY_CHECKING, BODY_CHECKED } BodyState;

// How far the checking of one Function has come.
typedef struct Body {
    BodyState state;
    Unit unit;
    Scope *scope;     // its type parameters
    Span first_call;  // of an instantiation
    Functions nested; // the lambdas and local functions written directly in it
    Table defaults;   // AstExpr -> the Function that computes it
    bool has_diagnostics;

    bool infers_result;
    bool has_generic_result; // the result was inferred over the type parameters, so the returns only have to fit it
    bool result_was_read;    // by a recursive call, while it was being inferred
    bool result_was_read_elsewhere; // likewise, by a call in another function
    bool result_was_cut;            // it kept growing, so some of it became `any`
    Type *wanted_result;            // by the place where a lambda stands
    Exprs returns;
} Body;

// function.c
Definition *new_definition(const AstFunction *ast, TypeDeclaration *receiver, bool is_primitive);
Definition *schedule(Definition *definition);                        // has its body checked at the end of the block
Definition *define_function(const AstFunction *ast);                 // both, and declares it in the current scope
Function *instantiate(Definition *definition, Types type_arguments); // with its result type known
Function *instantiate_at(Definition *definition, Types type_arguments, Span call);
Expr *check_lambda(const AstFunction *ast, const AstName *own_name, Type *hint); // the name may be null
Expr *default_argument(const Function *function, int index, Exprs earlier, Span call);
Name package_name(void);

// For a function that the compiler makes: new_function, enter_function, add_parameter, set its body, and then put
// back the context that enter_function returned. A parameter without a name is synthetic.
Function *new_function(Name name, Type *result, Span span);
Context enter_function(Function *function);
Variable *add_parameter(AstName name, Type *type);

// stream.c
void attach_stream(Function *function);

// body.c
void need_result(Function *function);
void check_pending(int first);
Expr *check_return(const AstStmt *ast);

#endif
