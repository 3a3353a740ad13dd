#include "typed/footprint.h"

#include "support/compilation.h"
#include "support/compile_limits.h"
#include "support/table.h"
#include "typed/failure.h"
#include "typed/place.h"
#include "typed/query.h"
#include "typed/traits.h"
#include "typed/variables.h"
#include "typed/walk.h"

// Past these, a footprint is open. They keep long chains and programs of many globals linear.
enum { MOST_VARIABLES = 64, MOST_NODES_SEARCHED = 200 };

// What a call of a function does. Its own variables are left out, and its parameters have a bit each.
typedef struct {
    Footprint footprint;
    uint64_t writes_into, calls;
    Function *function;
    bool is_provisional; // a body that it depends on may still come
} Summary;

struct Footprints {
    Table summaries;
    VEC(Summary *) unsettled; // those begun since the outermost one, which may call one another
    bool met_unsettled;
    void (*check_body)(Function *function);
};

// One walk, over an expression or over a function's body.
typedef struct {
    Summary *found;
    Table declared; // by the expression
    int budget;     // nodes, or -1
} Walk;

static struct Footprints *footprints(void) { return COMPILATION_PART(footprints); }

void restart_footprints(void (*check_body)(Function *function)) {
    *footprints() = (struct Footprints){.check_body = check_body};
}

Expr *written_place(const Expr *expr) {
    if (expr->kind == EXPR_ASSIGN) return expr->operands.items[1];
    return changes_first_operand(expr) ? expr->operands.items[0] : NULL;
}

static uint64_t bit(int position) { return position < LIMIT_PARAMETERS ? UINT64_C(1) << position : 0; }

static uint64_t parameter_bit(const Walk *walk, const Variable *variable) {
    if (!walk->found->function) return 0;
    FOR_EACH (parameter, walk->found->function->parameters) {
        if (parameter == variable) return bit(parameter_index);
    }
    return 0;
}

static void add_variable(Walk *walk, Variables *variables, Variable *variable) {
    const Function *function = walk->found->function;
    bool is_own = function ? variable->owner == function : table_get(&walk->declared, variable) != NULL;
    if (is_own || has_variable(*variables, variable)) return;
    if (function && variables->count == MOST_VARIABLES)
        walk->found->footprint.is_open = true;
    else
        VEC_PUSH(*variables, variable);
}

static void add_write(Walk *walk, Variable *variable) {
    walk->found->writes_into |= parameter_bit(walk, variable);
    add_variable(walk, &walk->found->footprint.writes, variable);
}

// Nothing in a number, a string or a function can be written.
static void add_write_into(Walk *walk, const Expr *place) {
    Variable *root = place_root(place);
    if (root && !type_is_atomic(place->type) && !type_is_atomic(root->type) && place->type->kind != TYPE_FUNCTION)
        add_write(walk, root);
}

static void add_assignment(Walk *walk, const Expr *place) {
    Variable *root = place_root(place);
    if (!root) return;
    if (place->kind != EXPR_VARIABLE) add_write(walk, root);
    add_variable(walk, &walk->found->footprint.writes, root);
    // A later call of the parameter is no longer one of the argument.
    walk->found->footprint.is_open |= root->type->kind == TYPE_FUNCTION && parameter_bit(walk, root);
}

static void add_unknown_call(Walk *walk) {
    Footprint *footprint = &walk->found->footprint;
    footprint->is_open = footprint->has_effect = footprint->may_fail = true;
}

static const Summary *summary_of(Function *function);

static void add_summary(Walk *walk, const Summary *callee) {
    Footprint *into = &walk->found->footprint;
    FOR_EACH (variable, callee->footprint.reads) add_variable(walk, &into->reads, variable);
    FOR_EACH (variable, callee->footprint.writes) add_write(walk, variable);
    into->is_open |= callee->footprint.is_open;
    into->has_effect |= callee->footprint.has_effect;
    into->may_fail |= callee->footprint.may_fail;
    into->may_not_end |= callee->footprint.may_not_end;
    walk->found->is_provisional |= callee->is_provisional;
}

static void add_call_of_value(Walk *walk, const Expr *callee) {
    uint64_t parameter = callee->kind == EXPR_VARIABLE ? parameter_bit(walk, callee->variable) : 0;
    if (parameter && callee->type->kind == TYPE_FUNCTION) {
        walk->found->calls |= parameter;
    } else if (callee->kind == EXPR_CONVERT && callee->operands.items[0]->kind == EXPR_FUNCTION) {
        walk->found->footprint.may_fail = true;
        add_call_of_value(walk, callee->operands.items[0]);
    } else if (callee->kind == EXPR_FUNCTION) {
        const Summary *summary = summary_of(callee->function);
        add_summary(walk, summary);
        if (summary->calls) add_unknown_call(walk);
    } else {
        add_unknown_call(walk);
    }
}

static bool summary_writes_into(const Summary *callee, int position) {
    if (callee->function->primitive) return false;
    return callee->writes_into & bit(position) || callee->footprint.is_open ||
           callee->function->parameters.items[position]->is_in_out;
}

bool may_write_argument(const Expr *call, int position) {
    if (call->kind == EXPR_CALL_VALUE) return position > 0;
    if (call->kind == EXPR_CALL) return summary_writes_into(summary_of(call->function), position);
    return !position && changes_first_operand(call);
}

bool is_seen_to_write(Function *function, int position) {
    return !function->primitive && summary_of(function)->writes_into & bit(position);
}

static void add_call(Walk *walk, const Expr *call) {
    const Summary *callee = summary_of(call->function);
    add_summary(walk, callee);
    FOR_EACH (argument, call->operands) {
        if (summary_writes_into(callee, argument_index)) add_write_into(walk, argument);
        if (callee->calls & bit(argument_index)) add_call_of_value(walk, argument);
    }
}

static void add_step(Walk *walk, Expr *expr) {
    Footprint *footprint = &walk->found->footprint;
    footprint->may_fail |= step_may_fail(expr);
    footprint->may_not_end |= expr->kind == EXPR_WHILE && !walk->found->function;
    if (expr->kind == EXPR_VARIABLE) {
        add_variable(walk, &footprint->reads, expr->variable);
    } else if (expr->kind == EXPR_ASSIGN) {
        add_assignment(walk, written_place(expr));
    } else if (expr->kind == EXPR_CALL_VALUE) {
        add_call_of_value(walk, expr->operands.items[0]);
        FOR_EACH (argument, expr->operands) {
            if (argument_index) add_write_into(walk, argument);
        }
    } else if (expr->kind == EXPR_CALL && !is_query(expr)) { // an aggregate joins the query's loops, and has no body
        add_call(walk, expr);
    } else if (written_place(expr)) {
        add_write_into(walk, written_place(expr));
    } else if (is_intrinsic(expr, INTRINSIC_PRINT) || (expr_is_jump(expr) && !walk->found->function)) {
        footprint->has_effect = true;
    }
}

static bool visit(Expr *expr, void *context) {
    Walk *walk = context;
    if (!walk->budget) {
        add_unknown_call(walk);
        return false;
    }
    walk->budget -= walk->budget > 0;
    if (!walk->found->function && (expr_declares_variable(expr) || expr->kind == EXPR_MATCH)) {
        Variables declared = declared_variables(expr);
        FOR_EACH (variable, declared) table_put(&walk->declared, variable, variable);
    }
    add_step(walk, expr);
    return true;
}

// The library reaches a program's variables only through its arguments.
static void summarise_unseen(Summary *summary) {
    const Function *function = summary->function;
    Footprint *footprint = &summary->footprint;
    if (function->primitive) {
        footprint->is_open = function->effects & EFFECT_CALL;
        footprint->has_effect = function->foreign || function->effects & ~EFFECT_FAIL;
        footprint->may_fail = function->effects;
        return;
    }
    footprint->has_effect = footprint->may_fail = summary->is_provisional = true;
    footprint->is_open = !function->is_library;
    summary->writes_into = UINT64_MAX;
    FOR_EACH (parameter, function->parameters) {
        if (type_holds(parameter->type, TYPE_FUNCTION)) summary->calls |= bit(parameter_index);
    }
}

static int weight_of(const Summary *summary) {
    const Footprint *footprint = &summary->footprint;
    return footprint->reads.count + footprint->writes.count + footprint->is_open + footprint->has_effect +
           footprint->may_fail + footprint->may_not_end + summary->is_provisional +
           __builtin_popcountll(summary->writes_into) + __builtin_popcountll(summary->calls);
}

// Returns whether it has grown.
static bool summarise(Summary *summary) {
    int before = weight_of(summary);
    if (!summary->function->body) {
        summarise_unseen(summary);
    } else {
        summary->footprint.may_not_end |= !summary->function->is_library;
        walk_expr(summary->function->body, visit, &(Walk){.found = summary, .budget = -1});
    }
    return weight_of(summary) > before;
}

// Functions that call one another have read summaries that were not complete.
static void settle(struct Footprints *all) {
    for (bool has_grown = all->met_unsettled; has_grown;) {
        has_grown = false;
        for (int i = all->unsettled.count - 1; i >= 0; i--) has_grown |= summarise(all->unsettled.items[i]);
    }
    FOR_EACH (summary, all->unsettled) {
        if (summary->is_provisional) table_put(&all->summaries, summary->function, NULL);
    }
    all->unsettled.count = 0;
    all->met_unsettled = false;
}

static const Summary *summary_of(Function *function) {
    struct Footprints *all = footprints();
    Summary *summary = table_get(&all->summaries, function);
    if (summary) {
        all->met_unsettled |= summary->function->is_being_summarised;
        return summary;
    }
    if (!function->body && function->is_library && all->check_body) {
        // The checker asks for footprints too, which must not mingle with those under way.
        struct Footprints interrupted = *all;
        restart_footprints(NULL);
        interrupted.check_body(function);
        *all = interrupted;
    }
    summary = NEW(Summary, .function = function);
    table_put(&all->summaries, function, summary);
    VEC_PUSH(all->unsettled, summary);
    function->is_being_summarised = true;
    summarise(summary);
    function->is_being_summarised = false;
    if (all->unsettled.items[0] == summary) settle(all);
    return summary;
}

static Footprint footprint_within(Expr *expr, int budget) {
    Summary found = {0};
    walk_expr(expr, visit, &(Walk){.found = &found, .budget = budget});
    return found.footprint;
}

Footprint footprint_of(Expr *expr) { return footprint_within(expr, -1); }

Footprint footprint_of_step(Expr *expr) {
    Summary found = {0};
    add_step(&(Walk){.found = &found}, expr);
    return found.footprint;
}

Hazard hazard_of(Expr *expr) {
    Footprint footprint = footprint_of(expr);
    if (footprint.has_effect || footprint.is_open || footprint.writes.count) return HAZARD_ACTS;
    return always_ends(footprint) ? HAZARD_NONE : HAZARD_FAILS;
}

bool changes_nothing(const Expr *expr) {
    if (expr_is_leaf(expr)) return true;
    Footprint footprint = footprint_within((Expr *)expr, MOST_NODES_SEARCHED);
    return !footprint.is_open && !footprint.writes.count;
}

// Before flow/ has run, any parameter may turn out to be another name for a variable of its type.
static bool may_be_one_before_flow(const Variable *a, const Variable *b) {
    if (a->type != b->type || type_is_atomic(a->type)) return a == b;
    return a == b || has_variable(a->owner->parameters, a) || has_variable(b->owner->parameters, b);
}

bool may_disturb(Footprint writer, Footprint reader) {
    if (reader.is_open) return writer.is_open || writer.writes.count;
    FOR_EACH (read, reader.reads) {
        if (writer.is_open && !(read->is_let && type_is_atomic(read->type)) && !read->is_row) return true;
        FOR_EACH (written, writer.writes) {
            if (may_be_one_before_flow(read, written)) return true;
        }
    }
    return false;
}

static bool may_point_to(const Variable *parameter, const Variable *other) {
    bool is_private = other->storage == STORAGE_LOCAL && !other->is_in_out && other->owner == parameter->owner;
    return parameter->is_in_out && !is_private && parameter->type == other->type;
}

static bool may_be_among(Variables variables, bool is_open, const Variable *variable) {
    if (is_open && (variable->storage != STORAGE_LOCAL || variable->is_in_out || variable->is_captured)) return true;
    FOR_EACH (member, variables) {
        if (member == variable || may_point_to(member, variable) || may_point_to(variable, member)) return true;
    }
    return false;
}

bool may_write(Footprint footprint, const Variable *variable) {
    return variable->is_changed && may_be_among(footprint.writes, footprint.is_open, variable);
}

bool may_read(Footprint footprint, const Variable *variable) {
    return may_be_among(footprint.reads, footprint.is_open, variable);
}
