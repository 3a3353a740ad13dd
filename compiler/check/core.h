// What the core of the checker shares beyond checker.h.
#ifndef MOCHI_CHECK_CORE_H
#define MOCHI_CHECK_CORE_H

#include "check/features.h"

typedef struct Inference Inference;

// What later uses have said about the type of one variable. It outlives a pass.
struct Inference {
    Type *given;    // the join of what is stored into it
    Type *used_as;  // fills the parts that `given` leaves unknown
    Type *at_start; // of a top-level variable that a function uses before its statement has been checked
    bool is_assigned_elsewhere;

    // The rest is about the current pass.
    struct Unit *unit;
    Variable *variable;
    bool is_open; // it has no annotation, so its type may widen
    bool is_waiting, was_read_early;
};

typedef struct {
    Inference *inference;
    Type *type;
} Proposal;

// A function's body, or the whole program.
typedef struct Unit {
    const void *instance; // stands for the type arguments in force; null outside generic code
    bool must_repeat, is_finished;
    VEC(Proposal) proposals;
} Unit;

typedef enum { BODY_WAITING, BODY_CHECKING, BODY_CHECKED } BodyState;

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
    bool result_was_read, result_was_lent; // while it was being inferred: at all, and by another function
    Type *wanted_result;                   // by the place where a lambda stands
    Exprs returns;
} Body;

// A second span for a value that does not fit: where its type was asked for.
typedef struct {
    Span span;
    const char *label;
    const char *help; // may be null
} Reason;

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

// Finds type arguments from the types of arguments.
typedef struct {
    Types parameters;
    Types bound; // unknown where nothing has been found
    bool is_fixed;
    Type *conflict, *earlier, *later; // a parameter, and two types that it cannot both be
} Solver;

static inline bool is_kind(const Expr *expr, TypeKind kind) { return expr->type->kind == kind; }

// The type of `none` before anything says what it might have been.
static inline bool is_none_type(const Type *type) {
    return type->kind == TYPE_OPTIONAL && type->element->kind == TYPE_UNKNOWN;
}

static inline bool is_anonymous_record(const Type *type) { return type->kind == TYPE_RECORD && !type->declaration; }
static inline bool can_be_omitted(Field field) {
    return field.type->kind == TYPE_OPTIONAL || field.type->kind == TYPE_ANY;
}
static inline Expr *to_any(Expr *value) { return build_convert(value, type_basic(TYPE_ANY)); }

// scope.c
Symbol *find_callee(AstName name);                                // skips variables that are not functions
Symbol *find_member(Symbol *package, AstName name, bool is_type); // reports one that is missing or private
Names visible_names(bool of_types);
bool is_library_span(Span span);

// memory.c
const void *pair_key(const void *first, const void *second);

// inference.c
Variable *new_inferred_variable(const AstName *name, Type *annotation, bool is_let); // not in scope yet
void settle_variable(Variable *variable, Type *initial);
void note_use(Variable *variable);
bool is_open(const Expr *value);            // whether its type may still widen
void widen_place(Expr *place, Type *given); // because a value of this type is stored there
void propose_type(Expr *place, Type *used_as);
bool finish_pass(Unit *unit); // whether the unit must be checked again
Type *bounded(Type *type);
Type *stored_type(const Expr *value, const Type *destination);

// join.c
Type *refine(Type *type, Type *model); // fills the unknown parts from a model of the same shape
Type *join_fields(Type *record);
bool is_empty_braces(const Type *type);
bool holds_function(Type *type);

// convert.c
Expr *coerce_because(Expr *value, Type *type, Reason reason);
Expr *unwrapped(Expr *value); // as_value, but a group stays a group
Expr *discarded(Expr *value); // as unit, unless it never completes

// cast.c
Expr *check_cast(const AstExpr *ast, Type *hint);
Expr *cast_value(Expr *value, Type *type, Span span);
Expr *build_type_test(Expr *value, Type *type, Span span);

// report.c
void report_mismatch(const Expr *value, Type *type, Reason reason);
bool report_partial_call(const Expr *value); // a function of the remaining arguments, where that makes no sense
void report_missing_arguments(const Function *function, int first, int end, Span span);
void report_maybe_none(const Expr *value);
Expr *report_unknown_name(AstName name);
Expr *report_unknown_field(const Expr *object, AstName name, bool is_call);
Expr *report_not_collection(const Expr *value, const char *action);
void label_declaration(Diag *report, Span span, Name name);
const char *plural(int count);

// narrow.c
Narrowing *with_narrowing(Narrowing *narrowed, const Expr *path, Type *type);
Narrowing *shared_narrowings(Narrowing *a, Narrowing *b);
Narrowing *narrowings_for_closure(Narrowing *narrowed);
Narrowing *narrowings_kept_since(Narrowing *narrowed, int narrowings_lost);
Narrowing *enter_loop_narrowings(const void *loop);
void leave_loop_narrowings(const void *loop, Narrowing *at_entry, int narrowings_lost);
Expr *narrowed(Expr *read);
Expr *unnarrowed(Expr *read);
void note_assignment(const Expr *place, Type *value);
void note_call(void);

// condition.c
Expr *as_condition(Expr *value);
Expr *check_logic(const AstExpr *ast); // !, &&, || and `is`
Condition compare_condition(AstOperator op, Expr *left, Expr *right, Span span);

// operator.c
Expr *check_binary(const AstExpr *ast, Type *hint);
Expr *check_negation(const AstExpr *ast, Type *hint);
Expr *check_right_operand(const AstExpr *ast, const Expr *left);
Expr *join_lists(Expr *left, Expr *right, Type *hint, Span span);
Expr *build_contains(Expr *collection, Expr *item, Span span);
Expr *build_coalesce(Expr *value, Expr *fallback, Span span);

// access.c
Expr *check_field(const AstExpr *ast, Type *hint);
Expr *check_index(const AstExpr *ast);
Expr *check_slice(const AstExpr *ast);
Expr *access_index(Expr *object, Expr *index, Span span);
Expr *build_lookup(Expr *collection, Expr *key, Span span);
Expr *build_slice(Expr *object, Expr *from, Expr *to, Span span); // a bound may be null
Expr *as_collection(Expr *value);                                 // as_value, and an anonymous record as a map
Expr *as_place(Expr *read);

// `object?.rest`: the rest is checked between these two, on the value that the first returns.
typedef struct {
    Exprs statements;
    Expr *is_none;
} OptionalChain;
Expr *begin_optional_chain(OptionalChain *chain, Expr *object, const char *symbol);
Expr *end_optional_chain(OptionalChain *chain, Expr *result);

// expr.c
Expr *check_range_end(const AstExpr *end, bool is_inclusive); // as an exclusive one

// literal.c
Expr *check_list_literal(const AstExpr *ast, Type *hint);
Expr *check_table_literal(const AstExpr *ast, Type *hint);

void check_key_type(Type *key, Span span);

// record.c
Expr *check_record_literal(const AstExpr *ast, Type *hint);
Expr *check_anonymous_record(const AstExpr *ast, Type *hint);
Expr *call_variant(Symbol *symbol, Call *call);
Symbol *variant_for(Symbol *symbol, Type *hint); // among variants of one name
Exprs in_written_order(Exprs values, Exprs *statements);

// name.c
Expr *check_name(const AstExpr *ast, Type *hint);
Expr *use_symbol(Symbol *symbol, AstName name, Type *hint);
Symbol *find_package(const AstExpr *ast);
Symbol *find_host_root(const AstExpr *ast);
Expr *function_value(AstName name, Definition *definition, Expr *receiver, Type *hint);

// branch.c and match.c. A hint of unit says that the value is not used.
Expr *check_if(const AstExpr *ast, Type *hint);
Expr *check_match(const AstExpr *ast, Type *hint);
Type *join_branches(Exprs values, Type *hint, const char *what);
Expr *coerce_branch(Expr *value, Type *type);

// pattern.c
typedef struct {
    const AstName *name;
    Expr *value; // pure
} Binding;

// What a pattern comes down to where the typed tree has no pattern for it.
typedef struct {
    bool is_refutable; // in a match, where a bare name may be a variant
    Expr *test;        // null when it always matches
    VEC(Binding) bindings;
} Unpacking;
Pattern *check_pattern(const AstPattern *ast, Type *type, Unpacking *unpacking);
int find_variant(Type *sum, Name name); // or -1
Pattern *present_pattern(Type *optional, Pattern *part);
bool is_none_pattern(const AstPattern *ast);
bool matches_anything(const AstPattern *ast, Type *type);
void unpack(const AstPattern *ast, Expr *value, Unpacking *unpacking);

// statement.c, let.c, assign.c, loop.c and testing.c
Expr *check_block_value(const AstBlock *block, Type *hint);
Expr *check_statements(AstStmts statements, Span span, Type *hint);
Expr *check_let(const AstStmt *ast);
void declare_top_level_variables(const AstStmt *ast);
void bind_pattern(const AstPattern *pattern, Expr *value, bool is_let, Exprs *statements);
Expr *check_assignment(const AstStmt *ast);
Expr *writable(Expr *place);
Expr *check_while(const AstStmt *ast);
Expr *check_for(const AstStmt *ast);
Expr *check_jump(const AstStmt *ast);
Expr *check_expect(const AstStmt *ast);
Expr *check_bench(const AstStmt *ast);
void define_test(const AstStmt *ast);

// declare.c
void declare_block(AstStmts statements);
Symbol *declare_type_name(const AstTypeDecl *ast, bool is_exported);
bool is_host_statement(const AstStmt *ast);
void complete_type(const AstTypeDecl *ast, Symbol *symbol);
Types declare_type_parameters(AstNames names);
void declare_sibling_methods(const TypeDeclaration *receiver);
Definition *find_method(Type *receiver, Name name);

// annotation.c
Symbol *find_named_type(const AstType *ast); // null for a builtin or an unknown type
Type *resolve_alias(Symbol *symbol);
Types resolve_types(AstTypes types);

// function.c and body.c
Definition *new_definition(const AstFunction *ast, TypeDeclaration *receiver, bool is_primitive);
Definition *schedule(Definition *definition); // has its body checked at the end of the block
Name package_name(void);
Function *instantiate_at(Definition *definition, Types type_arguments, Span call);
Expr *check_lambda(const AstFunction *ast, const AstName *own_name, Type *hint); // the name may be null
Expr *default_argument(const Function *function, int index, Exprs earlier, Span call);
void need_result(Function *function);
void check_pending(int first);
Expr *check_return(const AstStmt *ast);

// solver.c
Solver new_solver(Types parameters, Call *call);
void solver_match(Solver *solver, Type *pattern, Type *actual);
Type *solver_apply(const Solver *solver, Type *pattern);
bool solve_arguments(Solver *solver, Types expected, Call *call, Type *result); // false after an error
bool waits_for_hint(const Argument *argument);

// call.c, arguments.c, overload.c and builtin.c
Expr *check_call(const AstExpr *ast, Type *hint);
Expr *call_definition(Definition *definition, Call *call);
Expr *call_builtin(Call *call); // the callee passes is_builtin
Expr *call_overloads(Symbol *overloads, Call *call);
Expr *check_argument(Call *call, int index, Type *hint); // once; later calls give the same value
Expr *call_value(Expr *callee, Call *call);
Expr *coerce_argument(Expr *value, Type *type, Reason reason);
Expr *abandon_call(Call *call);
bool check_plain_arguments(Call *call); // reports one that is named or spread
bool check_argument_count(Call *call, int least, int most);
bool is_builtin(AstName name);
void add_builtin_names(Names *names);

// prelude.c
Symbol *find_prelude_function(Name name, bool sees_private); // its overloads follow in `earlier`
bool has_prelude_function(Name name, bool sees_private);
Symbol *find_prelude_type(Name name, bool sees_private);
void add_prelude_names(Names *names);

#endif
