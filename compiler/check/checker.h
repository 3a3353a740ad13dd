// The checker's state, which all of its folders share.
//
// A *pass* is one attempt at the whole program. It is repeated when the type of a top-level variable has widened. Each
// starts from a zeroed state and takes back the diagnostics of the one before; only `lasting` outlives it.
#ifndef MOCHI_CHECK_CHECKER_H
#define MOCHI_CHECK_CHECKER_H

#include "check/check.h"
#include "support/compilation.h"
#include "support/diag.h"
#include "support/table.h"
#include "syntax/traits.h"
#include "typed/build.h"
#include "typed/place.h"

typedef struct Symbol Symbol;
typedef struct Definition Definition;
typedef struct Narrowing Narrowing;
typedef VEC(Definition *) Definitions;

typedef struct Scope {
    struct Scope *parent;
    const AstPackage *package; // set in a package's own scope, whose only parent is the entry that it continues
    Table values, types;       // Name -> Symbol
    VEC(Symbol *) symbols;     // in order of declaration
} Scope;

// What is checked again when a type widens: a function's body, or the whole program.
typedef struct Unit {
    const void *instance; // stands for the type arguments in force; null outside generic code
    bool must_repeat, is_finished;
    VEC(struct Proposal *) proposals;
} Unit;

// Where in the program the checker is.
typedef struct {
    Function *function;
    Scope *scope;
    Expr *loop;          // the innermost one in this function
    Narrowing *narrowed; // an immutable list, so it can be saved and put back
    Unit *unit;
} Context;

// What outlives a pass.
typedef struct {
    Table memo;                             // see `remember`
    Table builtins;                         // by name
    Table prelude_functions, prelude_types; // Name -> where its last declaration stands
    Names prelude_exports;
    Table row_shapes, row_shapes_by_declaration; // of the record types that queries make
} Lasting;

typedef struct Checker {
    Lasting lasting;
    Context at;
    Program *program;
    const AstProgram *ast;
    Exprs prologue; // statements of the entry, before those of the packages
    struct HostState *host;
    struct RuleState *rules;
    Table package_scopes; // AstPackage -> Scope
    Table methods;        // TypeDeclaration -> Scope
    Table written_types;  // TypeDeclaration -> its syntax and scope
    Definitions all_methods;
    Scope *prelude; // around its declarations
    Unit prelude_unit;
    Scope prelude_functions; // apart from that scope, since a call chooses among their overloads
    Functions pending;       // whose bodies wait for the end of their block, so that its variables have types
    Functions finished;      // declared functions whose bodies have been checked, in that order
    Functions outermost;     // the top-level functions, methods and tests that the user wrote

    int narrowings_lost;
    int eager_instances; // instantiations that were checked at once, for their results
} Checker;

static inline Checker *checker(void) { return current_compilation->checker; }

// A fact about a syntax node that outlives a pass, kept apart for each instantiation. Whoever makes a TypeDeclaration
// keeps it here, since the types inferred in one pass are used in the next.
void *recall(const void *node);
void remember(const void *node, void *fact);

// One key for a table that stands for two.
const void *pair_key(const void *first, const void *second);

// What `kept_as` is for a top-level variable.
static inline Name key_if_kept(AstName name) {
    return checker()->ast->is_open_ended ? lasting_key(name.span, name.name) : NULL;
}

static inline bool is_library_span(Span span) { return span.source && span.source->is_library; }
static inline bool is_kind(const Expr *expr, TypeKind kind) { return expr->type->kind == kind; }
static inline Expr *to_any(Expr *value) { return build_convert(value, type_basic(TYPE_ANY)); }

#endif
