// Finds the variables that change and the parameters that are in-out.
//
//     fun clear(row: list<int>) { row[0] = 0 }     // `row` is written into
//     fun wipe(grid: list<list<int>>) { clear(grid[0]) }     // and so `grid` is too
//
// One walk records what depends on what. Then each parameter that turns out to be in-out is passed on once: to the
// arguments that it is given, and to the function types that its function is known by.
#include "flow/passes.h"
#include "support/compile_limits.h"
#include "support/diag.h"
#include "support/table.h"
#include "typed/build.h"
#include "typed/footprint.h"
#include "typed/place.h"
#include "typed/print.h"
#include "typed/type_facts.h"

typedef struct Callee Callee;

// A variable at the root of a place that is, or may be, written into.
typedef struct {
    Variable *root;
    bool reaches_caller; // it may still be what its function's caller passed
    const Expr *call;
    int position;
} Write;

typedef struct {
    Callee *callee;
    int bound; // leading parameters that it lacks
} Alias;

// A function, a function type, or `any`.
struct Callee {
    uint64_t in_out, passed_on;
    uint64_t writable; // of a type: the parameters that have parts
    Type *type;        // null for a function
    VEC(Write) arguments;
    VEC(Alias) aliases;
};

typedef struct {
    Table callees;
    VEC(Callee *) waiting;
    Function *function;
    uint64_t assigned; // parameters of `function` that are assigned as a whole on every path to here
} Finder;

// Nothing in a number or a string can be written, whatever the type that it is converted to.
static bool has_parts(const Type *type) { return !type_is_atomic(type); }

static Callee *callee_of(Finder *finder, const void *key) {
    Callee *callee = table_get(&finder->callees, key);
    if (!callee) table_put(&finder->callees, key, callee = NEW(Callee, 0));
    return callee;
}

static uint64_t parameter_bit(const Variable *variable) {
    FOR_EACH (parameter, variable->owner->parameters) {
        if (parameter == variable && parameter_index < LIMIT_PARAMETERS) return UINT64_C(1) << parameter_index;
    }
    return 0;
}

static void add_in_out(Finder *finder, Callee *callee, uint64_t mask) {
    if (!(mask & ~callee->in_out)) return;
    callee->in_out |= mask;
    VEC_PUSH(finder->waiting, callee);
}

static Callee *callee_of_type(Finder *finder, Type *type) {
    Callee *callee = callee_of(finder, type);
    if (callee->type) return callee;
    callee->type = type;
    callee->writable = writable_mask_of(type);
    add_in_out(finder, callee, in_out_mask_of(type));
    return callee;
}

static Write write_into(const Finder *finder, const Expr *place) {
    Variable *root = place_root(place);
    if (!root || !has_parts(root->type)) return (Write){0};
    uint64_t assigned = root->owner == finder->function ? finder->assigned : 0;
    return (Write){.root = root, .reaches_caller = parameter_bit(root) & ~assigned};
}

static void apply_write(Finder *finder, Write write) {
    if (!write.root) return;
    write.root->is_changed = true;
    if (!write.reaches_caller) return;
    write.root->is_in_out = true;
    add_in_out(finder, callee_of(finder, write.root->owner), parameter_bit(write.root));
}

static void note_assignment(Finder *finder, const Expr *place) {
    const Expr *whole = place;
    while (whole->kind == EXPR_CONVERT || whole->kind == EXPR_UNWRAP) whole = whole->operands.items[0];
    if (whole->kind != EXPR_VARIABLE) {
        apply_write(finder, write_into(finder, place));
        return;
    }
    Variable *variable = whole->variable;
    variable->is_assigned = variable->is_changed = true;
    if (variable->owner == finder->function)
        finder->assigned |= parameter_bit(variable);
    else
        variable->is_assigned_elsewhere = true;
}

static void note_arguments(Finder *finder, Callee *callee, const Expr *call, int first) {
    for (int i = first; i < call->operands.count && i - first < LIMIT_PARAMETERS; i++) {
        Write write = write_into(finder, call->operands.items[i]);
        write.call = call;
        write.position = i - first;
        if (write.root) VEC_PUSH(callee->arguments, write);
    }
}

static void visit(Finder *finder, const Expr *expr);

// Visits an operand that may not run. Returns the parameters that are assigned once it has, without counting on that.
static uint64_t visit_branch(Finder *finder, const Expr *branch) {
    uint64_t before = finder->assigned;
    visit(finder, branch);
    uint64_t after = finder->assigned;
    finder->assigned = before;
    return after;
}

// The operands of `if` and `match` are pairs of a test and a branch, from `first` on.
static void visit_choice(Finder *finder, const Expr *expr, int first) {
    uint64_t after = UINT64_MAX;
    int i = first;
    for (; i + 1 < expr->operands.count; i += 2) {
        visit_branch(finder, expr->operands.items[i]);
        after &= visit_branch(finder, expr->operands.items[i + 1]);
    }
    if (i < expr->operands.count) visit(finder, expr->operands.items[i]);
    finder->assigned = expr->kind == EXPR_MATCH ? after : after & finder->assigned;
}

static void visit_operands(Finder *finder, const Expr *expr) {
    Expr **operands = expr->operands.items;
    switch (expr->kind) {
    case EXPR_IF: visit_choice(finder, expr, 0); break;
    case EXPR_MATCH:
        visit(finder, operands[0]);
        visit_choice(finder, expr, 1);
        break;
    case EXPR_TRY: {
        uint64_t after_body = visit_branch(finder, operands[0]);
        finder->assigned = after_body & visit_branch(finder, operands[1]);
        break;
    }
    case EXPR_AND:
    case EXPR_OR:
    case EXPR_COALESCE:
    case EXPR_WHILE:
    case EXPR_FOR_RANGE:
    case EXPR_FOR_EACH:
        FOR_EACH (operand, expr->operands) visit_branch(finder, operand);
        break;
    default: FOR_EACH (operand, expr->operands) visit(finder, operand);
    }
}

static void visit(Finder *finder, const Expr *expr) {
    visit_operands(finder, expr);
    Expr **operands = expr->operands.items;
    if (expr->kind == EXPR_ASSIGN) {
        note_assignment(finder, written_place(expr));
    } else if (written_place(expr)) {
        apply_write(finder, write_into(finder, written_place(expr)));
    } else if (expr->kind == EXPR_CALL && expr->function->body) {
        note_arguments(finder, callee_of(finder, expr->function), expr, 0);
    } else if (expr->kind == EXPR_CALL_VALUE) {
        note_arguments(finder, callee_of_type(finder, operands[0]->type), expr, 1);
    } else if (expr->kind == EXPR_FUNCTION && expr->operands.count < LIMIT_PARAMETERS) {
        Callee *function = callee_of(finder, expr->function);
        VEC_PUSH(function->aliases, (Alias){callee_of_type(finder, expr->type), expr->operands.count});
    }
    if (expr->type->kind == TYPE_NEVER) finder->assigned = UINT64_MAX;
}

static void check_write_back(Write write) {
    if (write.call->kind != EXPR_CALL) return;
    const Expr *argument = write.call->operands.items[write.position];
    if (argument->kind != EXPR_CONVERT) return;
    Type *given = argument->operands.items[0]->type;
    const Type *from = argument->type;
    const Type *to = given;
    for (; from->element && to->element; from = from->element) to = to->element;
    if (!type_is_number(from) || !type_is_number(to) || from == to) return;
    Diag *report = diag(DIAG_NARROW_IN_OUT, argument->span, "`%s` writes into this as a `%s`, but it is a `%s`",
                        function_text(write.call->function), type_text(argument->type), type_text(given));
    diag_label(report, write.root->span, "declared here");
    diag_help(report, "give it the type `%s`, so that it can hold what is written", type_text(argument->type));
}

static void pass_on(Finder *finder, Callee *callee) {
    uint64_t fresh = callee->in_out & ~callee->passed_on;
    if (!fresh) return;
    callee->passed_on = callee->in_out;
    if (callee->type) set_in_out_mask(callee->type, callee->in_out);
    FOR_EACH (argument, callee->arguments) {
        if (!(fresh >> argument.position & 1)) continue;
        apply_write(finder, argument);

        check_write_back(argument);
    }
    FOR_EACH (alias, callee->aliases) add_in_out(finder, alias.callee, fresh >> alias.bound & alias.callee->writable);
}

void find_changes(Program *program, Conversions conversions) {
    Finder finder = {0};
    FOR_EACH (conversion, conversions) {
        if (conversion.from->kind != TYPE_FUNCTION && conversion.to->kind != TYPE_FUNCTION) continue;
        Callee *source = callee_of_type(&finder, conversion.from);
        VEC_PUSH(source->aliases, (Alias){callee_of_type(&finder, conversion.to), 0});
    }
    FOR_EACH (function, program->reachable) {
        finder.function = function;
        finder.assigned = 0;
        if (function->body) visit(&finder, function->body);
    }
    while (finder.waiting.count) pass_on(&finder, finder.waiting.items[--finder.waiting.count]);
}
