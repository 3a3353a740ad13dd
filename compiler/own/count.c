// Each owner holds one count from its definition to its last use. A statement that keeps a value is given a count:
// the owner's, if this is its last use; the one in a path that is not read again; or else a new one.
#include "ir/alias.h"
#include "own/owning.h"

// The statement that is being rewritten.
typedef struct {
    bool economises;
    Instr *instr;
    const LiveSet *needed; // afterwards, whether it fails or not
    const LiveSet *held;   // once it has started
    Locals protected;      // temporaries that keep its borrowed operands alive
    Want want;             // of the operand at hand
    Values to_take;        // the paths that it moves its operands out of
    int searches;          // calls of can_take so far in this function
} Rewriter;

static void release_all(Ids ids) {
    FOR_EACH (id, ids) add_counting(INSTR_RELEASE, builder()->function->locals.items[id]->value);
}

static Value *retain_leaves(Value *value) {
    if (!value->mentions || !is_counted(value->type)) return value;
    if (path_root(value)) add_counting(INSTR_RETAIN, value);
    return is_aggregate(value) ? value_map(value, retain_leaves) : value;
}

static bool needs_count(const Value *value) {
    return is_counted(value->type) && (path_root(value) || is_aggregate(value));
}

// A borrowed operand, or one that is passed by address, must outlast whatever the statement does to its source.
static Value *protect(Rewriter *at, Operand operand) {
    Value *value = operand.value;
    bool is_at_risk = needs_count(value) || (operand.use == USE_ADDRESS && path_root(value));
    if (value->kind == VALUE_ARRAY || !is_at_risk || !instr_disturbs(at->instr, value)) return value;
    Value *copy = ir_copy(retain_leaves(value));
    if (needs_count(value)) VEC_PUSH(at->protected, copy->local);
    return copy;
}

static bool is_used_in_place(Rewriter *at, const Local *local) {
    FOR_EACH (operand, at->instr->operands) {
        bool is_held = operand.use != USE_CONSUME && (is_written(operand) || is_counted(operand.value->type));
        if (is_held && set_has(add_owners(NULL, operand.value), local->id)) return true;
    }
    return false;
}

static bool can_move(Rewriter *at, const Value *value) {
    if (!is_plain_local(value) || !is_owner(value->local)) return false;
    int id = value->local->id;
    return set_has(at->held, id) && !set_has(at->needed, id) && !is_used_in_place(at, value->local);
}

// The counted leaves of the value that depend on the path.
static int count_dependants(const Value *value, const Value *path) {
    if (!value->mentions || !is_counted(value->type)) return 0;
    if (!is_aggregate(value)) return depends_on(value, path);
    int count = 0;
    FOR_EACH (operand, value->operands) count += count_dependants(operand, path);
    return count;
}

static bool is_takeable(Rewriter *at, const Value *path) {
    enum { MOST_TAKING_WEIGHT = 200 };
    if (!path_root(path) || is_plain_local(path)) return false;
    int dependants = 0;
    FOR_EACH (operand, at->instr->operands) {
        if (operand.value->weight > MOST_TAKING_WEIGHT) return false;
        if (operand.use != USE_WRITE) dependants += count_dependants(operand.value, path);
    }
    return dependants == 1 && can_take(at->instr, path, at->want, ++at->searches);
}

static Value *all_unique(const Value *path) {
    if (!is_step(path)) return value_bool(true);
    Value *whole = first_operand(path);
    if (!is_indexed(path) && form_of(whole->type) != FORM_BOXED) return all_unique(whole);
    return value_test(VALUE_AND, all_unique(whole), value_is_unique(whole));
}

// Moves the value out of the path. If a container on the way is shared, its other owners still need the value, so it is
// retained instead.
static Value *take(Value *path) {
    Value *taken = ir_copy(path);
    Value *is_unique = all_unique(path);
    Instr *choice = is_unique->is_constant ? NULL : ir_if(is_unique);
    WITHIN(choice ? &choice->body : builder()->block) ir_assign(path, value_hole(path->type));
    if (!choice) return taken;
    WITHIN(&choice->otherwise) add_counting(INSTR_RETAIN, taken);
    return taken;
}

static bool will_take(Rewriter *at, const Value *leaf) {
    FOR_EACH (path, at->to_take) {
        if (path == leaf) return true;
    }
    return false;
}

static void choose_taking(const Value *leaf, void *context) {
    Rewriter *at = context;
    if (is_takeable(at, leaf)) VEC_PUSH(at->to_take, (Value *)leaf);
}

// Evaluates the uncounted operands that read a path which is about to be moved out, such as the `len(a.xs)` of `f(a.xs,
// len(a.xs))`.
static Value *evaluate_early(void *context, Value *value) {
    Rewriter *at = context;
    if (is_aggregate(value)) return value_map_with(value, evaluate_early, at);
    FOR_EACH (path, at->to_take) {
        if (!is_counted(value->type) && depends_on(value, path)) return ir_copy(value);
    }
    return value;
}

// Gives each counted leaf of a kept value its count, in the cheapest way that is safe.
static Value *hand_over(void *context, Value *value) {
    Rewriter *at = context;
    if (!value->mentions || !is_counted(value->type)) return value;
    if (is_aggregate(value)) return value_map_with(value, hand_over, at);
    if (will_take(at, value)) return take(value);
    if (!at->economises || !can_move(at, value)) {
        if (builder()->program->counts_copies && path_root(value)) note_owner(at->instr, value, at->want);
        return retain_leaves(value);
    }
    at->held = set_without(at->held, value->local->id);
    return value;
}

static bool keeps(const Instr *instr, Operand operand) {
    return operand.use == USE_CONSUME && !(instr->result && instr->result->is_borrowed);
}

static void prepare_operands(Rewriter *at, Instr *instr) {
    Operand *operands = instr->operands.items;
    at->to_take = (Values){0};
    FOR_EACH (operand, instr->operands) {
        at->want = is_written(operand) ? WANT_NOTHING : operand_want(instr, operand_index);
        if (at->economises && keeps(instr, operand)) for_each_leaf(operand.value, choose_taking, at);
    }
    FOR_EACH (operand, instr->operands) {
        if (at->to_take.count && !is_written(operand))
            operands[operand_index].value = evaluate_early(at, operand.value);
        if (is_only_read(operand)) operands[operand_index].value = protect(at, operands[operand_index]);
    }
    FOR_EACH (operand, instr->operands) {
        if (!keeps(instr, operand)) continue;
        at->want = operand_want(instr, operand_index);
        Value *value = hand_over(at, operand.value);
        // These read their value only after they have changed their path.
        bool reads_late = instr->kind == INSTR_PUSH || instr->kind == INSTR_STORE;
        bool is_at_risk = reads_late && is_counted(value->type) && instr_disturbs(instr, value);
        operands[operand_index].value = is_at_risk ? ir_copy(value) : value;
    }
}

static void release_protected(Rewriter *at) {
    FOR_EACH (local, at->protected) add_counting(INSTR_RELEASE, local->value);
}

// A definition or a return reads its value, then lets go of what it no longer needs, and only then takes effect.
static void release_before(Instr *instr, Ids dying) {
    Value *value = instr->operands.count ? operand_value(instr, 0) : NULL;
    if (dying.count && value && !value->is_constant && !is_plain_local(value))
        instr->operands.items[0].value = ir_copy(value);
    if (instr->kind == INSTR_MAKE) instr->kind = INSTR_SET;
    release_all(dying);
    ir_append(instr);
}

static bool rewrite_in_box(Rewriter *at, Instr *instr) {
    Local *box = at->economises ? reusable_box(instr) : NULL;
    if (!box || !is_owner(box) || set_has(at->needed, box->id) || set_has(at->held, instr->result->id)) return false;
    Value *variant = operand_value(instr, 0);
    instr->operands.items[0].value = without_kept_fields(variant, box);
    at->needed = set_with(at->needed, box->id); // a field may be the box itself, which makes it shared
    prepare_operands(at, instr);
    make_in_box(instr->result, variant, operand_value(instr, 0), box);
    at->held = set_without(at->held, box->id);
    return true;
}

static void rewrite_simple(Rewriter *at, Instr *instr) {
    Local *result = instr->result && is_owner(instr->result) ? instr->result : NULL;
    const LiveSet *after = result ? set_without(instr->live_out, result->id) : instr->live_out;
    at->instr = instr;
    at->needed = set_union(after, live_on_failure(instr));
    at->held = instr->live_in;
    at->protected = (Locals){0};
    if (builder()->program->counts_copies) note_line(instr);
    bool is_done = rewrite_in_box(at, instr);
    if (!is_done) prepare_operands(at, instr);
    if (instr->unwinds) {
        WITHIN(&instr->cleanup) {
            release_protected(at);
            release_all(set_difference(at->held, live_on_failure(instr)));
        }
    }
    if (instr->kind == INSTR_STORE && is_counted(operand_value(instr, 0)->type))
        add_counting(INSTR_RELEASE, operand_value(instr, 0));
    Ids dying = set_difference(at->held, after);
    bool replaces_itself =
        result && (instr->kind == INSTR_SET || instr->kind == INSTR_MAKE) && set_has(at->held, result->id);
    if (instr->kind == INSTR_RETURN || replaces_itself) {
        release_before(instr, dying);
    } else {
        if (!is_done) ir_append(instr);
        release_protected(at);
        release_all(dying);
    }
    if (result && !set_has(instr->live_out, result->id)) add_counting(INSTR_RELEASE, result->value);
}

// Whether it ends the program straight away, so that there is no point in tidying up first.
static bool is_fatal(Block block) {
    FOR_EACH (instr, block) {
        if (instr->unwinds || instr->body.count || instr->kind == INSTR_CALL_VALUE) return false;
    }
    return block.count && never_succeeds(VEC_LAST(block));
}

static Block rewritten(Rewriter *at, Block block, const LiveSet *held, const LiveSet *after);

// Works on a copy, since can_take searches the statements as they were.
static void rewrite(Rewriter *at, Instr *original) {
    Instr *instr = original->copy = arena_copy(original, sizeof *original);
    instr->operands = (Operands){0};
    FOR_EACH (operand, original->operands) VEC_PUSH(instr->operands, operand);
    if (instr->target) instr->target = instr->target->copy;
    if (instr->handler) instr->handler = instr->handler->copy;
    builder()->span = instr->span;
    if (!holds_blocks(instr)) {
        rewrite_simple(at, instr);
        return;
    }
    const LiveSet *in_handler = live_at_start(instr->otherwise, instr->live_out);
    instr->body = rewritten(at, instr->body, instr->live_in, is_loop(instr) ? instr->live_in : instr->live_out);
    if (instr->kind == INSTR_IF) instr->otherwise = rewritten(at, instr->otherwise, instr->live_in, instr->live_out);
    if (instr->kind == INSTR_TRY) instr->otherwise = rewritten(at, instr->otherwise, in_handler, instr->live_out);
    ir_append(instr);
    if (instr->kind == INSTR_FOR) release_all(set_difference(instr->live_in, instr->live_out));
}

static Block rewritten(Rewriter *at, Block block, const LiveSet *held, const LiveSet *after) {
    Block result = {0};
    WITHIN(&result) {
        if (!is_fatal(block)) release_all(set_difference(held, live_at_start(block, after)));
        FOR_EACH (instr, block) rewrite(at, instr);
    }
    return result;
}

void insert_counting(IrFunction *function, bool economise) {
    Rewriter *at = &(Rewriter){.economises = economise};
    const LiveSet *held = NULL;
    Block old = function->body;
    function->body = (Block){0};
    FOR_EACH (parameter, function->parameters) {
        if (!is_owner(parameter)) continue;
        if (!is_handed_over(function, parameter_index)) add_counting(INSTR_RETAIN, parameter->value);
        held = set_with(held, parameter->id);
    }
    ir_splice(rewritten(at, old, held, NULL));
}
