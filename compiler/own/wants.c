// Decides which parameters a function owns. One is borrowed, and costs no counting, unless the function keeps it or
// changes it:
//
//     fun size(xs: list<int>): int { return len(xs) }        // borrows xs
//     fun wrap(xs: list<int>): Bag { return Bag { xs: xs } }    // owns xs
//
// What is wanted of a local spreads backwards to the locals that it was set from, and from a parameter to its callers'
// arguments, until nothing changes. All the closures of one type own the same parameters: those that any of them
// changes.
#include "ir/walk.h"
#include "own/owning.h"
#include "support/compile_limits.h"
#include "typed/type_facts.h"

// What the latest pass has learnt. News of a parameter concerns its callers too.
typedef struct {
    bool of_local, of_parameter;
} News;

typedef struct {
    News *news;
    Want want;
} Spreading;

static void note_change(News *news, const Local *local) {
    news->of_local = true;
    news->of_parameter |= local->is_parameter;
}

static void raise_want(News *news, Local *local, Want want) {
    if (local->kind != LOCAL_PLAIN || local->want == want || local->want == WANT_CHANGE) return;
    local->want = want;
    local->is_callers = false;
    note_change(news, local);
}

void for_each_leaf(const Value *value, void (*visit)(const Value *leaf, void *context), void *context) {
    if (!value->mentions || !is_counted(value->type)) return;
    if (path_root(value)) visit(value, context);
    if (!is_aggregate(value)) return;
    FOR_EACH (operand, value->operands) for_each_leaf(operand, visit, context);
}

// Keeping `a.b` is no reason to own `a`, since a retain of the part does as well. Changing it in place is one: the part
// must be moved out of `a` to have a single owner.
static void spread_want(const Value *leaf, void *context) {
    News *news = ((Spreading *)context)->news;
    Want want = ((Spreading *)context)->want;
    const Value *root = path_root(leaf);
    if (root->kind == VALUE_LOCAL && (root == leaf || want == WANT_CHANGE)) raise_want(news, root->local, want);
}

static bool is_consumed_by(const Type *closure, int position) {
    return position >= 0 && position < LIMIT_PARAMETERS && consumed_mask_of(closure) >> position & 1;
}

bool is_handed_over(const IrFunction *function, int index) {
    return !function->is_called_indirectly ||
           (function->closure_type && is_consumed_by(function->closure_type, index - function->bound));
}

Want operand_want(const Instr *instr, int index) {
    if (instr->kind == INSTR_CALL_VALUE)
        return is_consumed_by(operand_value(instr, 0)->type, index - 1) ? WANT_CHANGE : WANT_NOTHING;
    if (instr->kind == INSTR_CALL) return instr->function->parameters.items[index]->want;
    if (instr->operands.items[index].use != USE_CONSUME) return WANT_NOTHING;
    if (instr->kind == INSTR_SET) return instr->result->want;
    bool is_closure = instr->kind == INSTR_MAKE && instr->result->type->kind == TYPE_FUNCTION;
    return is_closure && !instr->result->escapes ? WANT_NOTHING : WANT_KEEP;
}

static void mark_escaping(News *news, const Value *value) {
    if (!value->mentions) return;
    if (value->kind == VALUE_LOCAL && value->type->kind == TYPE_FUNCTION && !value->local->escapes) {
        value->local->escapes = true;
        note_change(news, value->local);
    }
    FOR_EACH (operand, value->operands) mark_escaping(news, operand);
}

static bool only_calls(const Instr *instr, int index) {
    if (operand_value(instr, index)->kind != VALUE_LOCAL || is_written(instr->operands.items[index])) return false;
    if (instr->kind == INSTR_CALL) return !instr->function->parameters.items[index]->escapes;
    return instr->kind == INSTR_CALL_VALUE && index == 0;
}

static void require_callers(const Value *leaf, void *context) {
    const Value *root = path_root(leaf);
    *(bool *)context &= root->kind == VALUE_LOCAL && root->local->is_callers;
}

static void review_definition(News *news, const Instr *instr) {
    Local *local = instr->result;
    bool is_callers = local->is_callers && instr->kind == INSTR_SET;
    if (is_callers) for_each_leaf(operand_value(instr, 0), require_callers, &is_callers);
    if (is_callers) return;
    if (local->is_callers) note_change(news, local);
    local->is_callers = false;
    if (local->definitions > 1) raise_want(news, local, WANT_KEEP);
}

static void review(News *news, const Instr *instr) {
    if (instr->result && is_counted(instr->result->type)) review_definition(news, instr);
    if (reusable_box(instr)) raise_want(news, reusable_box(instr), WANT_CHANGE);
    FOR_EACH (operand, instr->operands) {
        if (!operand.value->mentions || !is_counted(operand.value->type)) continue;
        Want want = is_written(operand) ? WANT_NOTHING : operand_want(instr, operand_index);
        if (want) for_each_leaf(operand.value, spread_want, &(Spreading){news, want});
        if (!only_calls(instr, operand_index)) mark_escaping(news, operand.value);
    }
}

static void review_function(News *news, Block statements) {
    do {
        news->of_local = false;
        for (int i = statements.count - 1; i >= 0; i--) review(news, statements.items[i]);
    } while (news->of_local);
}

static void review_closure_code(News *news, const IrFunction *code) {
    for (int i = code->bound; code->closure_type && i < code->parameters.count && i - code->bound < LIMIT_PARAMETERS;
         i++) {
        Local *parameter = code->parameters.items[i];
        if (is_consumed_by(code->closure_type, i - code->bound)) {
            raise_want(news, parameter, WANT_KEEP);
        } else if (parameter->kind == LOCAL_PLAIN && parameter->want == WANT_CHANGE) {
            set_consumed_mask(code->closure_type, consumed_mask_of(code->closure_type) | UINT64_C(1)
                                                                                             << (i - code->bound));
            news->of_parameter = true;
        }
    }
}

static void start_function(const IrFunction *function, bool economise) {
    FOR_EACH (local, function->locals) {
        if (local->kind != LOCAL_PLAIN || local->is_view || !is_counted(local->type)) continue;
        local->want = local->is_changed ? WANT_CHANGE : economise ? WANT_NOTHING : WANT_KEEP;
        local->is_callers = !local->want;
        local->escapes = local->want;
    }
}

static void finish_function(const IrFunction *function, Block statements) {
    FOR_EACH (local, function->locals) local->is_borrowed = local->is_callers;
    FOR_EACH (instr, statements) {
        if (instr->kind == INSTR_DETACH && instr->operands.count > 1) {
            // The reference may point to the local, which must live as long as the reference is used.
            operand_value(instr, 0)->local->lenders = VEC_OF(Locals, operand_value(instr, 1)->local);
        }
        if (instr->kind != INSTR_CALL && instr->kind != INSTR_CALL_VALUE) continue;
        for (int i = 0; i < instr->operands.count; i++) {
            if (operand_want(instr, i)) instr->operands.items[i].use = USE_CONSUME;
        }
    }
}

void find_wants(IrProgram *program, bool economise) {
    Block *statements = NEW_ARRAY(Block, program->functions.count);
    FOR_EACH (function, program->functions) {
        statements[function_index] = flatten(function->body);
        start_function(function, economise);
    }
    News *news = &(News){0};
    do {
        news->of_parameter = false;
        FOR_EACH (function, program->functions) {
            review_function(news, statements[function_index]);
            if (!program->is_open_ended) review_closure_code(news, function);
        }
    } while (news->of_parameter);
    FOR_EACH (function, program->functions) finish_function(function, statements[function_index]);
}
