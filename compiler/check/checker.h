// What the files of the checker share.
//
// Types that later uses decide are found by checking again: a function whose variable has widened is checked once
// more, and so is the whole program when the variable is a top-level one. Each such pass starts from a zeroed
// `checker`, and takes back the diagnostics of the one before. Only what is put in `remember` outlives it.
#ifndef MOCHI_CHECK_CHECKER_H
#define MOCHI_CHECK_CHECKER_H

#include "check/check.h"
#include "support/diag.h"
#include "support/table.h"
#include "typed/build.h"

typedef struct Scope Scope;
typedef struct Symbol Symbol;
typedef struct Definition Definition;
typedef struct Narrowing Narrowing;
typedef VEC(Definition *) Definitions;

// The run-time errors that checked code raises by itself; see mochi/errors.h.
enum { RAISE_TYPE = -3, RAISE_INDEX = -4 };

typedef enum {
    SYMBOL_VARIABLE,   // variable
    SYMBOL_EXPRESSION, // expression: each use is a clone of it, as for the bare name of a method's field
    SYMBOL_FUNCTION,   // definition
    SYMBOL_VARIANT,    // variant
    SYMBOL_PACKAGE,    // members
    SYMBOL_HOST,       // host: see check_host_use
    SYMBOL_TYPE,       // type; types have names of their own
} SymbolKind;

struct Symbol {
    SymbolKind kind;
    Name name;
    Span span;
    bool is_exported, is_used;
    uint32_t visible_from; // an offset in its file, for a name that is declared twice or after its use
    Symbol *earlier;       // of the same name in the same scope
    union {
        Variable *variable;
        Expr *expression;
        Definition *definition;
        struct {
            TypeDeclaration *sum;
            int index;
        } variant;
        Scope *members;
        void *host;
        struct {
            Type *type; // in terms of `parameters`; null for an alias until its first use
            Types parameters;
            const AstTypeDecl *alias;
            Scope *scope;
        } type;
    };
};

struct Scope {
    Scope *parent;
    const AstPackage *package; // set in a package's own scope, which has no parent
    Table values, types;       // Name -> Symbol
    VEC(Symbol *) symbols;     // in order of declaration
};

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

// Where in the program the checker is.
typedef struct {
    Function *function;
    Scope *scope;
    Expr *loop;          // the innermost one in this function
    Narrowing *narrowed; // an immutable list, so it can be saved and put back
    struct Unit *unit;   // what is checked again when a type widens
} Context;

typedef struct {
    Context at;
    Program *program;
    const AstProgram *ast;
    Exprs prologue, epilogue; // statements of the entry, before and after those of the packages
    struct HostState *host;
    struct RuleState *rules;
    Table package_scopes; // AstPackage -> Scope
    Table methods;        // TypeDeclaration -> Scope
    Definitions all_methods;
    Scope *prelude;          // around its declarations
    Scope prelude_functions; // apart from that scope, since a call chooses among their overloads
    Functions pending;       // whose bodies wait for the end of their block, so that its variables have types
    Functions finished;      // declared functions whose bodies have been checked, in that order
    Functions outermost;     // the top-level functions, methods and tests that the user wrote

    int narrowings_lost;
    int eager_instances; // instantiations that were checked at once, for their results
} Checker;

extern Checker checker;

// scope.c
Scope *push_scope(void);
void pop_scope(void);
Symbol *declare_symbol(Scope *scope, SymbolKind kind, AstName name);
Variable *declare_variable(AstName name, Type *type, bool is_let); // in the current scope and function
void declare_expression(AstName name, Expr *expression);
void declare_type(AstName name, Type *type); // in the current scope
Symbol *find_value(AstName name);            // null, without an error, for a builtin or an unknown name
Symbol *find_type(Name name);
Scope *package_scope(void);

// memory.c: facts about a syntax node that outlive a pass, apart for each instantiation. Whoever makes a
// TypeDeclaration keeps it here, since the types inferred in one pass are used in the next.
void *recall(const void *node);
void remember(const void *node, void *fact);

// inference.c: what is stored into the list's elements widens the variable, whose type they have.
void infer_from_elements(Variable *variable, Variable *list);

// annotation.c. Reports an unknown type, and gives TYPE_INVALID for it.
Type *resolve_type(const AstType *ast);
Fields resolve_fields(AstFields fields);

// expr.c. The hint, which may be null, guides literals and lambdas; the result need not fit it.
Expr *check_expr(const AstExpr *ast, Type *hint);
Expr *check_as(const AstExpr *ast, Type *type); // checks, then coerces
Expr *check_value(const AstExpr *ast);          // checks, then applies as_value

// condition.c. Gives a bool, and the narrowings that hold on each outcome; assign one to checker.at.narrowed.
typedef struct {
    Expr *test;
    Narrowing *when_true, *when_false;
} Condition;
Condition check_condition(const AstExpr *ast);

// convert.c
// Whether operations on it are not checked here: `any`, what is unknown or invalid, and a type parameter.
// Code for it is built as for `any`, with the result type that dynamic_result gives.
bool is_dynamic(const Type *type);
Type *dynamic_result(const Type *operand);
bool fits(Type *from, Type *to);
Expr *coerce(Expr *value, Type *type); // reports a value that does not fit
Expr *as_value(Expr *value);           // unwraps `m[k]`, turns a group into its rows, reports a declared optional

// join.c: the narrowest type that both fit. When only `any` would do, common_type is null and join_types is `any`.
Type *common_type(Type *a, Type *b);
Type *join_types(Type *a, Type *b);

// operator.c, access.c and literal.c, over operands that are checked already
Expr *apply_operator(AstOperator op, Expr *left, Expr *right, Span span); // arithmetic, comparisons and `in`
Expr *access_field(Expr *object, AstName name, Span span);
Type *loop_element(Expr *source); // of a list, string, table (its key) or `any`; reports anything else

// The fields of a literal, as a value of a record type: missing, unknown and repeated fields are reported.
Expr *check_record_fields(Type *record, AstArguments fields, Span span);

// statement.c and assign.c
Expr *check_block(const AstBlock *block);  // in a scope of its own; of type unit or never
Expr *check_statement(const AstStmt *ast); // null for a declaration that runs nothing
Expr *check_place(const AstExpr *ast);     // without the test that it may be written

// function.c
Definition *define_function(const AstFunction *ast); // in the current scope; its body will be checked in time
Definition *define_method(TypeDeclaration *receiver, const AstFunction *ast); // likewise; `x.name(…)` finds it
Function *instantiate(Definition *definition, Types type_arguments);          // with its result type known

// For a function that the compiler makes: new_function, enter_function, add_parameter, set its body, and then put
// back the context that enter_function returned. A parameter without a name is synthetic.
Function *new_function(Name name, Type *result, Span span);
Context enter_function(Function *function);
Variable *add_parameter(AstName name, Type *type);

// call.c. Calls a function of the prelude, exported or not: picks the overload, infers the type arguments if none
// are given, and coerces the arguments.
Expr *call_prelude(const char *name, Types type_arguments, Exprs arguments, Span span);
#define CALL_PRELUDE(name, span, ...) call_prelude(name, (Types){0}, VEC_OF(Exprs, __VA_ARGS__), span)

// prelude.c: a type that the prelude declares, without type parameters.
Type *prelude_type(const char *name);

#endif
