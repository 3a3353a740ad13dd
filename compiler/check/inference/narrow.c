#include "check/inference/narrow.h"
#include "check/inference/inference.h"

typedef struct {
    Expr *path;
    Type *type;  // for a path of `any`
    int lost_at; // checker()->narrowings_lost when it last stopped holding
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
    return twin && twin->fact->type == a->fact->type ? NEW(Narrowing, a->fact, rest) : rest;
}

static bool is_constant(Fact *fact, void *context) {
    (void)context;
    const Variable *root = place_root(fact->path);
    return root->is_let || !root->inference;
}

Narrowing *narrowings_for_closure(Narrowing *narrowed) { return filter(narrowed, is_constant, NULL); }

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

static bool survives_loop(Fact *fact, void *loop) { return lose_if(recall(loop_key(loop, fact)) != NULL, fact); }

Narrowing *enter_loop_narrowings(const void *loop) {
    return checker()->at.narrowed = filter(checker()->at.narrowed, survives_loop, (void *)loop);
}

// A fact that the body loses did not hold at the start of its second turn, so the loop is checked again without it:
//
//     if x != none { while more() { print(x + 1)  x = next() } }
void leave_loop_narrowings(const void *loop, Narrowing *at_entry, int narrowings_lost) {
    for (Narrowing *narrowed = at_entry; narrowed; narrowed = narrowed->next) {
        if (was_kept(narrowed->fact, &narrowings_lost)) continue;
        remember(loop_key(loop, narrowed->fact), narrowed->fact);
        checker()->at.unit->must_repeat = true;
    }
}

typedef struct {
    const Expr *place;
    bool stays_present;
} Assignment;

static bool survives_assignment(Fact *fact, void *context) {
    const Assignment *assignment = context;
    if (assignment->stays_present && is_same_path(fact->path, assignment->place)) return true;
    return lose_if(depends_on(fact->path, assignment->place), fact);
}

void note_assignment(const Expr *place, Type *value) {
    bool stays_present = is_kind(place, TYPE_OPTIONAL) && value->kind != TYPE_OPTIONAL && !is_dynamic(value);
    checker()->at.narrowed = filter(checker()->at.narrowed, survives_assignment, &(Assignment){place, stays_present});
    if (stays_present && !find_narrowing(checker()->at.narrowed, place))
        checker()->at.narrowed = with_narrowing(checker()->at.narrowed, place, NULL);

    Variable *root = place_root(place);
    Inference *inference = root ? root->inference : NULL;
    if (!inference || stays_present || !can_narrow(place) || root->owner == checker()->at.function) return;
    inference->unit->must_repeat |= !inference->is_assigned_elsewhere;
    inference->is_assigned_elsewhere = true;
}

static bool survives_call(Fact *fact, void *context) {
    (void)context;
    const Inference *inference = place_root(fact->path)->inference;
    return lose_if(inference && inference->is_assigned_elsewhere, fact);
}

void note_call(void) { checker()->at.narrowed = filter(checker()->at.narrowed, survives_call, NULL); }
