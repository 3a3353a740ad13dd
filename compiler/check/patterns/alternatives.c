// An arm with `|` in its pattern stands for one arm for each choice:
//
//     Pair(1 | 2, x) => …    // Pair(1, x) => …, Pair(2, x) => …
//
// So each binds its own names, and the search for missing cases and the decision tree know nothing of them.
#include "check/patterns/patterns.h"
#include "support/compile_limits.h"
#include "support/diag.h"

static int part_count(const AstPattern *pattern) {
    switch (pattern->kind) {
    case AST_PATTERN_VARIANT: return pattern->variant.arguments.count;
    case AST_PATTERN_RECORD: return pattern->record.fields.count;
    case AST_PATTERN_LIST: return pattern->list.elements.count;
    case AST_PATTERN_MAP: return pattern->entries.count;
    default: return 0;
    }
}

#define UNSHARE(vec) ((vec).items = arena_copy((vec).items, sizeof *(vec).items * (size_t)(vec).count))

// Gives the pattern a list of parts of its own, so that this one can be replaced.
static AstPattern **own_part(AstPattern *pattern, int index) {
    if (pattern->kind == AST_PATTERN_VARIANT) return &UNSHARE(pattern->variant.arguments)[index];
    if (pattern->kind == AST_PATTERN_LIST) return &UNSHARE(pattern->list.elements)[index];
    return pattern->kind == AST_PATTERN_RECORD ? &UNSHARE(pattern->record.fields)[index].pattern
                                               : &UNSHARE(pattern->entries)[index].pattern;
}

static AstPatterns choices_of(AstPattern *pattern) {
    AstPatterns choices = {0};
    if (pattern->kind == AST_PATTERN_OR) {
        FOR_EACH (alternative, pattern->alternatives) {
            AstPatterns inner = choices_of(alternative);
            FOR_EACH (choice, inner) VEC_PUSH(choices, choice);
        }
        return choices;
    }
    choices = VEC_OF(AstPatterns, pattern);
    for (int i = 0; i < part_count(pattern) && choices.count <= LIMIT_PATTERN_CHOICES; i++) {
        AstPatterns parts = choices_of(*own_part(pattern, i)), earlier = choices;
        if (parts.count == 1) continue;
        choices = (AstPatterns){0};
        FOR_EACH (whole, earlier) {
            FOR_EACH (part, parts) {
                VEC_PUSH(choices, arena_copy(whole, sizeof *whole));
                *own_part(VEC_LAST(choices), i) = part;
            }
        }
    }
    return choices;
}

AstArms without_alternatives(AstArms arms) {
    AstArms plain = {0};
    FOR_EACH (arm, arms) {
        AstPatterns choices = choices_of(arm.pattern);
        if (choices.count > LIMIT_PATTERN_CHOICES) {
            diag_help(diag(DIAG_BAD_PATTERN, arm.pattern->span, "this pattern stands for more than %d",
                           LIMIT_PATTERN_CHOICES),
                      "test with `in` in a guard");
            continue;
        }
        FOR_EACH (choice, choices) {
            arm.pattern = choice;
            VEC_PUSH(plain, arm);
        }
    }
    return plain;
}
