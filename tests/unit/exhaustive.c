// Compares match checking on random patterns with trying every value.
#include "check/patterns/exhaustive.h"

#include "support/compilation.h"
#include "support/diag_list.h"
#include "typed/build.h"
#include "unit.h"

// Values nest one level deeper than patterns, so each pattern's every case has a value.
enum { MATCHES = 2000, MOST_ARMS = 6, PATTERN_DEPTH = 2 };

static Source source = {.path = "test.mochi", .text = "match", .size = 5};
static uint64_t state = 1;

static int below(int limit) {
    state = state * 6364136223846793005U + 1442695040888963407U;
    return (int)(state >> 33) % limit;
}

// type Tree = Leaf | Flag(on: bool) | Node(left: Tree, right: Tree)
static Type *tree_type(void) {
    TypeDeclaration *declaration = NEW(TypeDeclaration, .kind = TYPE_SUM, .name = name_of("Tree"));
    Type *tree = type_named(declaration, (Types){0});
    declaration->variants = VEC_OF(
        Variants, {.name = name_of("Leaf")}, {name_of("Flag"), VEC_OF(Fields, {name_of("on"), type_basic(TYPE_BOOL)})},
        {name_of("Node"), VEC_OF(Fields, {name_of("left"), tree}, {name_of("right"), tree})});
    return tree;
}

static Pattern *flag(bool on) {
    return NEW(Pattern, .kind = PATTERN_LITERAL, .type = type_basic(TYPE_BOOL), .literal = build_bool(on, (Span){0}));
}

static Pattern *variant(Type *type, int index, Patterns parts) {
    return NEW(Pattern, .kind = PATTERN_VARIANT, .type = type, .variant = index, .parts = parts);
}

static Pattern *random_pattern(Type *type, int depth) {
    if (!depth || !below(depth == PATTERN_DEPTH ? 12 : 3)) return NEW(Pattern, .kind = PATTERN_ANYTHING, .type = type);
    if (type->kind == TYPE_BOOL) return flag(below(2));
    Pattern *pattern = variant(type, below(3), (Patterns){0});
    FOR_EACH (field, type_variants(type).items[pattern->variant].fields)
        VEC_PUSH(pattern->parts, random_pattern(field.type, depth - 1));
    return pattern;
}

// A value is a pattern without wildcards.
static Patterns all_values(Type *tree, int depth) {
    Patterns values = VEC_OF(Patterns, variant(tree, 0, (Patterns){0}), variant(tree, 1, VEC_OF(Patterns, flag(false))),
                             variant(tree, 1, VEC_OF(Patterns, flag(true))));
    Patterns smaller = depth ? all_values(tree, depth - 1) : (Patterns){0};
    FOR_EACH (left, smaller) {
        FOR_EACH (right, smaller) VEC_PUSH(values, variant(tree, 2, VEC_OF(Patterns, left, right)));
    }
    return values;
}

static bool matches(const Pattern *pattern, const Pattern *value, bool literals_always_match) {
    if (pattern->kind == PATTERN_ANYTHING) return true;
    if (pattern->kind == PATTERN_LITERAL)
        return literals_always_match || pattern->literal->integer == value->literal->integer;
    if (pattern->variant != value->variant) return false;
    FOR_EACH (part, pattern->parts) {
        if (!matches(part, value->parts.items[part_index], literals_always_match)) return false;
    }
    return true;
}

static int first_arm(const Expr *match, const Pattern *value, bool literals_always_match) {
    FOR_EACH (pattern, match->patterns) {
        if (matches(pattern, value, literals_always_match)) return pattern_index;
    }
    return -1;
}

static Expr *random_match(Type *tree) {
    Span span = {&source, 0, 0};
    Expr *match = BUILD(EXPR_MATCH, type_basic(TYPE_UNIT), span, build_zero(tree, span));
    for (int arms = 1 + below(MOST_ARMS); match->patterns.count < arms;) {
        Pattern *pattern = random_pattern(tree, PATTERN_DEPTH);
        pattern->span = (Span){&source, match->patterns.count, match->patterns.count};
        VEC_PUSH(match->patterns, pattern);
        VEC_PUSH(match->operands, build_bool(true, span));
        VEC_PUSH(match->operands, build_unit(span));
    }
    return match;
}

typedef struct {
    bool is_exhaustive, misses_variant;
    unsigned unreachable; // a bit for each arm
} Verdict;

static Verdict by_trying(const Expr *match, Patterns values) {
    Verdict verdict = {.is_exhaustive = true, .unreachable = (1U << match->patterns.count) - 1};
    FOR_EACH (value, values) {
        int arm = first_arm(match, value, false);
        if (arm < 0)
            verdict.is_exhaustive = false;
        else
            verdict.unreachable &= ~(1U << arm);
        if (first_arm(match, value, true) < 0) verdict.misses_variant = true;
    }
    return verdict;
}

static Verdict by_checking(const Expr *match) {
    diag_rewind(0);
    Verdict verdict = {.is_exhaustive = check_exhaustive(match)};
    FOR_EACH (report, diag_reported()) {
        if (report->code == DIAG_MISSING_VARIANT)
            verdict.misses_variant = true;
        else
            verdict.unreachable |= 1U << report->span.start;
    }
    return verdict;
}

int main(void) {
    compilation_begin();
    Type *tree = tree_type();
    Patterns values = all_values(tree, PATTERN_DEPTH);
    int agreed = 0;
    int exhaustive = 0;
    for (int i = 0; i < MATCHES; i++) {
        const Expr *match = random_match(tree);
        Verdict expected = by_trying(match, values);
        Verdict actual = by_checking(match);
        agreed += actual.is_exhaustive == expected.is_exhaustive && actual.misses_variant == expected.misses_variant &&
                  actual.unreachable == expected.unreachable;
        exhaustive += expected.is_exhaustive;
    }
    CHECK(agreed == MATCHES);
    CHECK(exhaustive > MATCHES / 10 && exhaustive < MATCHES * 9 / 10);
    return unit_summary();
}
