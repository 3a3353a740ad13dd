#include "query/plan.h"

void add_conjuncts(Planner *planner, Expr *condition, Variable *guard) {
    if (condition->kind == EXPR_AND) {
        FOR_EACH (operand, condition->operands) add_conjuncts(planner, operand, guard);
        return;
    }
    Conjunct *conjunct = NEW(Conjunct, .test = condition, .can_fail = hazard_of(condition) != HAZARD_NONE);
    Variables uses = free_variables(condition);
    FOR_EACH (variable, uses) {
        if (has_variable(planner->expansion->query->variables, variable)) VEC_PUSH(conjunct->needs, variable);
    }
    conjunct->can_fail |= planner->expansion->runs_as_written;
    if (guard && conjunct->can_fail) VEC_PUSH(conjunct->needs, guard);
    VEC_PUSH(planner->conjuncts, conjunct);
}

static bool has_its_variables(const Planner *planner, const Conjunct *conjunct, const Variable *next) {
    FOR_EACH (variable, conjunct->needs) {
        if (variable != next && !has_variable(planner->bound, variable)) return false;
    }
    return true;
}

static Conjuncts ready_with(const Planner *planner, const Variable *next) {
    Conjuncts ready = {0};
    bool is_in_turn = true;
    FOR_EACH (conjunct, planner->conjuncts) {
        if (conjunct->is_placed) continue;
        if (has_its_variables(planner, conjunct, next) && (is_in_turn || !conjunct->can_fail))
            VEC_PUSH(ready, conjunct);
        else
            is_in_turn = false;
    }
    return ready;
}

// Whether it has one value for each row of the source for as long as the index lives.
static bool is_of_row_alone(const Planner *planner, const Access *access, Expr *expr, const Variable *row) {
    if (access->is_shared) return is_constant_in(planner->expansion->enclosing, expr, row);
    Variables uses = free_variables(expr);
    FOR_EACH (variable, uses) {
        if (variable != row && has_variable(planner->expansion->query->variables, variable)) return false;
    }
    return true;
}

static bool add_key(const Planner *planner, Access *access, Expr *test, const Variable *row) {
    if (test->kind != EXPR_BINARY || test->op != OPERATOR_EQUAL) return false;
    for (int side = 0; side < 2; side++) {
        Expr *key = test->operands.items[side], *probe = test->operands.items[1 - side];
        if (!has_variable(free_variables(key), row) || has_variable(free_variables(probe), row)) continue;
        if (!is_of_row_alone(planner, access, key, row)) continue;
        VEC_PUSH(access->keys, key);
        VEC_PUSH(access->probes, probe);
        return true;
    }
    return false;
}

Access plan_access(const Planner *planner, const Clause *source) {
    const Enclosing *enclosing = planner->expansion->enclosing;
    Access access = {
        .is_shared = is_constant_in(enclosing, source->value, NULL) &&
                     (!source->end || is_constant_in(enclosing, source->end, NULL)),
        .accounts_for = ready_with(planner, source->variable),
    };
    FOR_EACH (conjunct, access.accounts_for) {
        // The index is built before any key is compared and before the residue is tested.
        bool may_run_early = !conjunct->can_fail || !(access.keys.count || access.residue.count);
        may_run_early &= !planner->expansion->runs_as_written;
        if (may_run_early && is_of_row_alone(planner, &access, conjunct->test, source->variable))
            VEC_PUSH(access.filters, conjunct->test);
        else if (!may_run_early || !add_key(planner, &access, conjunct->test, source->variable))
            VEC_PUSH(access.residue, conjunct->test);
    }
    return access;
}

void bind_source(Planner *planner, const Clause *source, const Access *access) {
    FOR_EACH (conjunct, access->accounts_for) conjunct->is_placed = true;
    VEC_PUSH(planner->bound, source->variable);
}

Exprs bind_variable(Planner *planner, Variable *variable) {
    Conjuncts ready = ready_with(planner, variable);
    Exprs tests = {0};
    FOR_EACH (conjunct, ready) {
        conjunct->is_placed = true;
        VEC_PUSH(tests, conjunct->test);
    }
    VEC_PUSH(planner->bound, variable);
    return tests;
}
