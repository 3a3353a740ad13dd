#include "check/inference/narrow.h"
#include "check/functions/functions.h"
#include "check/inference/inference.h"
#include "typed/footprint.h"
#include "typed/variables.h"

typedef struct {
    Expr *path;
    Type *type;     // for a path of `any`
    int lost_at;    // checker()->narrowings_lost when it last stopped holding
    int doubted_at; // likewise, when it became doubtful; else 0
} Fact;

struct Narrowing {
    Fact *fact;
    Narrowing *next;
};

static const Expr *bare(const Expr *path) {
    while (path->kind == EXPR_UNWRAP || path->kind == EXPR_CONVERT) path = path->operands.items[0];
    return path;
}

static bool is_same_path(const Expr *a, const Expr *b) {
    a = bare(a);
    b = bare(b);
    bool are_indexes = a->operands.count == 2 && b->operands.count == 2 && is_path_step(a) && is_path_step(b);
    if (are_indexes) {
        return is_same_path(a->operands.items[1], b->operands.items[1]) &&
               is_same_path(a->operands.items[0], b->operands.items[0]);
    }
    if (a->kind != b->kind) return false;
    switch (a->kind) {
    case EXPR_VARIABLE: return a->variable == b->variable;
    case EXPR_INT: return a->integer == b->integer;
    case EXPR_STRING: return a->text == b->text;
    case EXPR_FIELD: return a->index == b->index && is_same_path(a->operands.items[0], b->operands.items[0]);
    case EXPR_VARIANT_FIELD: return a->text == b->text && is_same_path(a->operands.items[0], b->operands.items[0]);
    default: return false;
    }
}

static bool depends_on(const Expr *path, const Expr *place) {
    if (is_same_path(path, place)) return true;
    FOR_EACH (operand, bare(path)->operands) {
        if (depends_on(operand, place)) return true;
    }
    return false;
}

static int depth_of(const Expr *path) {
    return is_path_step(bare(path)) ? depth_of(bare(path)->operands.items[0]) + 1 : 0;
}

static bool is_parameter(const Variable *variable) { return has_variable(variable->owner->parameters, variable); }

// A parameter may be in-out, and so another name for a variable outside its function.
static bool may_be_same_variable(const Variable *a, const Variable *b) {
    if (a == b) return true;
    if (a->type != b->type || is_dynamic(a->type)) return false;
    return (is_parameter(a) && (is_parameter(b) || b->owner != a->owner)) || (is_parameter(b) && a->owner != b->owner);
}

// Both have the same depth. `xs[i]` may be `xs[j]`.
static bool may_be_same_path(const Expr *a, const Expr *b) {
    a = bare(a);
    b = bare(b);
    if (!is_path_step(a))
        return a->kind == EXPR_VARIABLE && b->kind == EXPR_VARIABLE && may_be_same_variable(a->variable, b->variable);
    if (a->kind == EXPR_FIELD && b->kind == EXPR_FIELD && a->index != b->index) return false;
    if (a->operands.count == 2 && b->operands.count == 2) {
        const Expr *left = bare(a->operands.items[1]), *right = bare(b->operands.items[1]);
        bool are_constant =
            left->kind == right->kind &&
            (left->kind == EXPR_STRING || (left->kind == EXPR_INT && (left->integer < 0) == (right->integer < 0)));
        if (are_constant && !is_same_path(left, right)) return false;
    }
    return may_be_same_path(a->operands.items[0], b->operands.items[0]);
}

// Whether the path may lie at least this many steps inside the place.
static bool may_lie_in(const Expr *path, const Expr *place, int steps) {
    int deeper = depth_of(path) - depth_of(place);
    if (deeper < steps || !depth_of(path)) return !steps && is_same_path(path, place);
    for (; deeper; deeper--) path = bare(path)->operands.items[0];
    return may_be_same_path(path, place);
}

static void doubt(Fact *fact) {
    if (!fact->doubted_at) fact->doubted_at = ++checker()->narrowings_lost;
}

static Narrowing *find_narrowing(Narrowing *narrowed, const Expr *path) {
    while (narrowed && !is_same_path(narrowed->fact->path, path)) narrowed = narrowed->next;
    return narrowed;
}

static bool can_narrow(const Expr *read) {
    if (is_kind(read, TYPE_OPTIONAL)) return read->kind != EXPR_LOOKUP && !is_none_type(read->type);
    return is_kind(read, TYPE_ANY);
}

Narrowing *with_narrowing(Narrowing *narrowed, const Expr *path, Type *type) {
    if (!can_narrow(path) || !place_root(path) || !is_pure_place(path)) return narrowed;
    if (is_kind(path, TYPE_ANY) && (!type || is_dynamic(type))) return narrowed;
    return NEW(Narrowing, NEW(Fact, .path = clone_expr(path), .type = type), narrowed);
}

Expr *narrowed(Expr *read) {
    Narrowing *found = can_narrow(read) ? find_narrowing(checker()->at.narrowed, read) : NULL;
    if (!found) return read;
    if (found->fact->doubted_at)
        return is_kind(read, TYPE_OPTIONAL) ? build_convert(read, type_unwrapping(read->type->element)) : read;
    if (is_kind(read, TYPE_OPTIONAL)) return build_unwrap(read, RAISE_TYPE);
    return found->fact->type ? build_convert(read, found->fact->type) : read;
}

Expr *unnarrowed(Expr *read) {
    if (read->kind != EXPR_UNWRAP && read->kind != EXPR_CONVERT) return read;
    Expr *whole = read->operands.items[0];
    bool is_narrowed =
        read->span.end == whole->span.end && can_narrow(whole) && find_narrowing(checker()->at.narrowed, whole);
    return is_narrowed ? whole : read;
}

typedef bool Keeps(Fact *fact, void *context);

// Shares the longest tail that it can.
static Narrowing *filter(Narrowing *narrowed, Keeps *keeps, void *context) {
    if (!narrowed) return NULL;
    Narrowing *rest = filter(narrowed->next, keeps, context);
    if (!keeps(narrowed->fact, context)) return rest;
    return rest == narrowed->next ? narrowed : NEW(Narrowing, narrowed->fact, rest);
}

Narrowing *shared_narrowings(Narrowing *a, Narrowing *b) {
    if (a == b || !a || !b) return a == b ? a : NULL;
    Narrowing *twin = find_narrowing(b, a->fact->path);
    if (twin == a) return a;
    Narrowing *rest = shared_narrowings(a->next, b);
    if (!twin || twin->fact->type != a->fact->type) return rest;
    return NEW(Narrowing, twin->fact->doubted_at ? twin->fact : a->fact, rest);
}

static bool is_constant(Fact *fact, void *context) {
    (void)context;
    const Variable *root = place_root(fact->path);
    return root->is_let || !root->inference;
}

// A parameter, a loop's variable or a pattern's has no Inference, so what assigns it is remembered by its place.
typedef struct {
    bool here, elsewhere;
} Assigners;

static Assigners *assigners_of(const Variable *variable) {
    if (!variable->span.source) return NEW(Assigners, 0);
    const void *key = pair_key(variable->name, variable->span.source->text + variable->span.start);
    Assigners *assigners = table_get(&checker()->lasting.memo, key);
    if (!assigners) table_put(&checker()->lasting.memo, key, assigners = NEW(Assigners, 0));
    return assigners;
}

// The closure may run after its parent has assigned the variable.
static Narrowing *doubting_assigned(Narrowing *narrowed) {
    if (!narrowed) return NULL;
    Fact *fact =
        NEW(Fact, .path = narrowed->fact->path, .type = narrowed->fact->type, .doubted_at = narrowed->fact->doubted_at);
    if (!fact->type && assigners_of(place_root(fact->path))->here) doubt(fact);
    return NEW(Narrowing, fact, doubting_assigned(narrowed->next));
}

Narrowing *narrowings_for_closure(Narrowing *narrowed) {
    return doubting_assigned(filter(narrowed, is_constant, NULL));
}

static bool was_kept(Fact *fact, void *since) { return fact->lost_at <= *(int *)since; }

Narrowing *narrowings_kept_since(Narrowing *narrowed, int narrowings_lost) {
    return filter(narrowed, was_kept, &narrowings_lost);
}

static bool lose_if(bool is_lost, Fact *fact) {
    if (is_lost) fact->lost_at = ++checker()->narrowings_lost;
    return !is_lost;
}

// A fact is known across passes by the end of its path in the source.
static const void *loop_key(const void *loop, const Fact *fact) {
    return pair_key(loop, fact->path->span.source->text + fact->path->span.end);
}

static const void *doubt_key(const void *loop, const Fact *fact) { return pair_key(loop_key(loop, fact), NULL); }

static bool survives_loop(Fact *fact, void *loop) {
    if (recall(doubt_key(loop, fact))) doubt(fact);
    return lose_if(recall(loop_key(loop, fact)) != NULL, fact);
}

Narrowing *enter_loop_narrowings(const void *loop) {
    return checker()->at.narrowed = filter(checker()->at.narrowed, survives_loop, (void *)loop);
}

// A fact that the body loses did not hold at the start of its second turn, so the loop is checked again without it:
//
//     if x != none { while more() { print(x + 1)  x = next() } }
void leave_loop_narrowings(const void *loop, Narrowing *at_entry, int narrowings_lost) {
    for (Narrowing *narrowed = at_entry; narrowed; narrowed = narrowed->next) {
        Fact *fact = narrowed->fact;
        if (was_kept(fact, &narrowings_lost) && fact->doubted_at <= narrowings_lost) continue;
        remember((was_kept(fact, &narrowings_lost) ? doubt_key : loop_key)(loop, fact), fact);
        checker()->at.unit->must_repeat = true;
    }
}

void leave_query_narrowings(const void *query, Narrowing *at_entry, int narrowings_lost) {
    for (Narrowing *narrowed = at_entry; narrowed; narrowed = narrowed->next) {
        if (was_kept(narrowed->fact, &narrowings_lost)) continue;
        narrowed->fact->lost_at = 0;
        doubt(narrowed->fact);
    }
    leave_loop_narrowings(query, at_entry, narrowings_lost);
}

typedef struct {
    const Expr *place;
    bool stays_present;
} Assignment;

static bool survives_assignment(Fact *fact, void *context) {
    const Assignment *assignment = context;
    if (assignment->stays_present && is_same_path(fact->path, assignment->place)) return true;
    if (may_lie_in(fact->path, assignment->place, assignment->stays_present)) doubt(fact);
    return lose_if(depends_on(fact->path, assignment->place), fact);
}

static void note_assigner(Variable *root) {
    bool is_elsewhere = root->owner != checker()->at.function;
    if (root->inference) {
        root->inference->unit->must_repeat |= is_elsewhere && !root->inference->is_assigned_elsewhere;
        root->inference->is_assigned_elsewhere |= is_elsewhere;
    } else if (root->owner->progress) {
        Assigners *known = assigners_of(root);
        bool has_closures = root->owner->progress->nested.count;
        root->owner->progress->unit.must_repeat |=
            has_closures && (!known->here || (is_elsewhere && !known->elsewhere));
        *known = (Assigners){true, known->elsewhere || is_elsewhere};
    }
}

void note_assignment(const Expr *place, Type *value) {
    bool stays_present = is_kind(place, TYPE_OPTIONAL) && value->kind != TYPE_OPTIONAL && !is_dynamic(value);
    checker()->at.narrowed = filter(checker()->at.narrowed, survives_assignment, &(Assignment){place, stays_present});
    const Narrowing *known = find_narrowing(checker()->at.narrowed, place);
    if (stays_present && (!known || known->fact->doubted_at))
        checker()->at.narrowed = with_narrowing(checker()->at.narrowed, place, NULL);

    Variable *root = place_root(place);
    if (root && !stays_present && can_narrow(place)) note_assigner(root);
}

static bool survives_call(Fact *fact, void *context) {
    (void)context;
    const Inference *inference = place_root(fact->path)->inference;
    return lose_if(inference && inference->is_assigned_elsewhere, fact);
}

// Whether a function that is not known may change what the path holds.
static bool is_exposed(const Expr *path) {
    const Variable *root = place_root(path);
    if (!depth_of(path))
        return root->inference ? root->inference->is_assigned_elsewhere : assigners_of(root)->elsewhere;
    const Body *owner = root->owner->progress;
    return root->is_top_level || root->owner != checker()->at.function || (owner && owner->nested.count) ||
           (is_parameter(root) && !is_dynamic(root->type));
}

// Whether the callee may change it by the variable's own name, or change one of its indexes.
static bool is_changed_by_name(const Expr *path, Footprint call) {
    if (expr_is_constant(path)) return false;
    if (!is_path_step(path))
        return has_variable(call.writes, path->variable) && (is_exposed(path) || type_is_atomic(path->type));
    if (path->operands.count > 1 && is_changed_by_name(path->operands.items[1], call)) return true;
    FOR_EACH (written, call.writes) {
        if (depth_of(path) && is_exposed(path) && may_be_same_variable(written, place_root(path))) return true;
    }
    return is_changed_by_name(path->operands.items[0], call);
}

static bool may_end(Expr *call, Footprint footprint, const Expr *path) {
    FOR_EACH (argument, call->operands) {
        if (may_lie_in(path, argument, 1) && may_write_argument(call, argument_index) &&
            !is_intrinsic(call, INTRINSIC_PUSH))
            return true;
    }
    return call->kind != EXPR_INTRINSIC &&
           ((footprint.is_open && is_exposed(path)) || is_changed_by_name(path, footprint));
}

void note_call(Expr *call) {
    if (!checker()->at.narrowed) return;
    if (call->kind == EXPR_CALL_VALUE || (call->kind == EXPR_CALL && !call->function->is_library))
        checker()->at.narrowed = filter(checker()->at.narrowed, survives_call, NULL);
    Footprint footprint = footprint_of_step(call);
    for (Narrowing *narrowed = checker()->at.narrowed; narrowed; narrowed = narrowed->next) {
        if (!narrowed->fact->doubted_at && may_end(call, footprint, narrowed->fact->path)) doubt(narrowed->fact);
    }
}
