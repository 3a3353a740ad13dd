#include "mono/mono.h"

#include "check/check.h"
#include "mono/erase.h"
#include "mono/growth.h"
#include "query/query.h"
#include "support/diag.h"
#include "support/table.h"
#include "typed/exports.h"
#include "typed/footprint.h"
#include "typed/query.h"
#include "typed/traits.h"

typedef struct {
    Program *program;
    Table seen;
    VEC(Instance *) waiting; // a stack, so that an endless recursion is followed to its error before it branches
    RuleCode rule_code;
    int instantiations;
    bool has_failed;
} Gatherer;

static void reach(Gatherer *gatherer, Function *function, Span span, Instance *user) {
    if (gatherer->has_failed || table_get(&gatherer->seen, function)) return;
    table_put(&gatherer->seen, function, function);
    Instance *instance = NEW(Instance, .function = function, .span = span, .cause = function->generic);
    if (function->type_arguments.count || function->parent) instance->user = user;
    gatherer->has_failed = !admit_instance(instance, &gatherer->instantiations);
    VEC_PUSH(gatherer->program->reachable, function);
    VEC_PUSH(gatherer->waiting, instance);
}

static void gather(Gatherer *gatherer, Expr **slot, Instance *user) {
    if (is_query(*slot)) *slot = expand_query(*slot);
    if (is_streamed_loop(*slot)) *slot = expand_streamed_loop(*slot);
    Expr *expr = *slot = sort_by_parts(user->function, fuse_chain(user->function, *slot));
    spare_key_list(expr);
    if (expr->kind == EXPR_BLOCK) move_streams_to_their_loops(gatherer->program, expr);
    if (expr_names_function(expr)) reach(gatherer, expr->function, expr->span, user);
    for (int i = 0; i < expr->operands.count; i++) gather(gatherer, &expr->operands.items[i], user);
}

void monomorphise(Program *program, bool with_tests) {
    Gatherer gatherer = {.program = program, .rule_code.program = program};
    restart_footprints(check_body);
    reach(&gatherer, program->entry, program->entry->span, NULL);
    if (with_tests) {
        FOR_EACH (test, program->tests) reach(&gatherer, test, test->span, NULL);
    }
    if (program->exports) {
        FOR_EACH (export, program->exports->functions) reach(&gatherer, export.function, export.span, NULL);
    }
    while (gatherer.waiting.count && !gatherer.has_failed) {
        Instance *instance = gatherer.waiting.items[--gatherer.waiting.count];
        int errors = diag_error_count();
        check_body(instance->function);
        if (instance->function->atom && !errors) write_atom_function(&gatherer.rule_code, instance->function);
        if (instance->function->body && diag_error_count() == errors)
            gather(&gatherer, &instance->function->body, instance);
    }
    finish_rule_code(&gatherer.rule_code);
    restart_footprints(NULL);
    if (!diag_error_count()) erase_types(program->reachable, gatherer.instantiations);
}
