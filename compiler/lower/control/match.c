#include "lower/control/match.h"

#include "lower/expr.h"
#include "lower/functions/variable.h"
#include "lower/operands.h"
#include "lower/runtime_call.h"
#include "lower/values/convert.h"

// Wildcards can make a tree grow exponentially. Past this many nodes for each test, the arms are tried in halves.
// So are very many arms, since each node looks at all that are left.
enum { NODES_PER_TEST = 8, MOST_ROWS = 256 };

// Whether a part of the subject is a variant, or equals a literal.
typedef struct {
    Value *part;
    int variant;
    Value *literal;
} Test;
typedef VEC(Test) Tests;

typedef struct {
    const Pattern *pattern;
    const Expr *guard, *body; // the guard may be null
    bool rebuilds;            // its body makes the same boxed variant that it matches
    int leaves;
    Instr *entry; // the block that a leaf leaves to reach an arm that several share
} Arm;

// An arm that may still match, with the tests that it has yet to pass, each before those of its parts.
typedef struct {
    Arm *arm;
    Tests tests;
} Row;
typedef VEC(Row) Rows;

// Either a test or a leaf. A null tree matches nothing.
typedef struct Node {
    Test test;
    Arm *arm;
    struct Node *yes, *no; // `no` also follows a guard that fails
} Node;

// The parts of the subject that have failed a test for a variant, once for each. The last variant needs no test.
typedef struct Refuted {
    const Value *part;
    const struct Refuted *earlier;
} Refuted;

typedef struct {
    Value *subject;
    Sink sink;
    Instr *done;
    int budget;
} Match;

// The subject of an arm that builds the variant that it matches. own/reuse.c may build the new one in its box.
typedef struct SpareBox {
    Value *subject;
    int variant;
    const struct SpareBox *outer;
} SpareBox;

static bool makes_variant(const Expr *expr, const Pattern *pattern) {
    if (expr->kind == EXPR_VARIANT && expr->type == pattern->type && expr->index == pattern->variant) return true;
    FOR_EACH (operand, expr->operands) {
        if (makes_variant(operand, pattern)) return true;
    }
    return false;
}

static bool rebuilds(const Pattern *pattern, const Expr *body) {
    return pattern->kind == PATTERN_VARIANT && pattern->parts.count && form_of(pattern->type) == FORM_BOXED &&
           makes_variant(body, pattern);
}

Value *made_variant(Value *variant) {
    const SpareBox *spare_box = lowering()->frame.spare_box;
    while (spare_box && (spare_box->subject->type != variant->type || spare_box->variant != variant->variant))
        spare_box = spare_box->outer;
    if (!spare_box) return made(variant);
    Value *is_unique = value_is_unique(spare_box->subject);
    return ir_add(INSTR_MAKE, ir_temporary(variant->type), OPERANDS(CONSUME(variant), READ(is_unique)))->result->value;
}

static Value *pattern_part(const Pattern *pattern, Value *whole, int index) {
    return pattern->kind == PATTERN_RECORD ? value_field(whole, index) : value_payload(whole, pattern->variant, index);
}

static void add_tests(Tests *tests, const Pattern *pattern, Value *part) {
    if (pattern->kind == PATTERN_VARIANT) VEC_PUSH(*tests, (Test){part, pattern->variant, NULL});
    if (pattern->kind == PATTERN_LITERAL) {
        Value *literal = ir_atom(lower_value(pattern->literal));
        bool is_variant = literal->kind == VALUE_VARIANT && !literal->operands.count;
        VEC_PUSH(*tests, is_variant ? (Test){part, literal->variant, NULL} : (Test){part, -1, literal});
    }
    FOR_EACH (inner, pattern->parts) add_tests(tests, inner, pattern_part(pattern, part, inner_index));
}

static bool same_test(Test a, Test b) {
    return a.variant == b.variant && same_value(a.part, b.part) && (!a.literal || same_value(a.literal, b.literal));
}

static bool is_exact(Test test) {
    return !test.literal || test.literal->kind == VALUE_INT || test.literal->kind == VALUE_STRING;
}

static bool excludes(Test passed, Test other) {
    return is_exact(passed) && is_exact(other) && same_value(passed.part, other.part) && !same_test(passed, other);
}

static Rows rows_after(Rows rows, Test test, bool passed) {
    Rows remaining = {0};
    FOR_EACH (row, rows) {
        bool is_possible = true;
        int answered = -1;
        FOR_EACH (other, row.tests) {
            if (same_test(test, other)) answered = other_index;
            is_possible &= passed ? !excludes(test, other) : answered < 0;
        }
        if (!is_possible) continue;
        Tests left = answered < 0 ? row.tests : (Tests){0};
        if (answered >= 0) {
            FOR_EACH (other, row.tests) {
                if (other_index != answered) VEC_PUSH(left, other);
            }
        }
        VEC_PUSH(remaining, (Row){row.arm, left});
    }
    return remaining;
}

static bool is_last_variant(Test test, const Refuted *refuted) {
    if (test.literal) return false;
    int left = type_variants(test.part->type).count;
    for (; refuted; refuted = refuted->earlier) left -= same_value(refuted->part, test.part);
    return left == 1;
}

static Node *build_tree(Match *match, Rows rows, const Refuted *refuted) {
    if (!rows.count || --match->budget < 0) return NULL;
    Row first = rows.items[0];
    if (!first.tests.count) {
        first.arm->leaves++;
        Rows rest = {rows.items + 1, first.arm->guard ? rows.count - 1 : 0, 0};
        return NEW(Node, .arm = first.arm, .no = build_tree(match, rest, refuted));
    }
    Test test = first.tests.items[0];
    Node *yes = build_tree(match, rows_after(rows, test, true), refuted);
    if (is_last_variant(test, refuted)) return yes;
    const Refuted *now_refuted = test.literal ? refuted : NEW(Refuted, test.part, refuted);
    return NEW(Node, .test = test, .yes = yes, .no = build_tree(match, rows_after(rows, test, false), now_refuted));
}

// An arm that rebuilds leaves the parts in their box, so that those that stay the same need not move.
static void bind(const Arm *arm, const Pattern *pattern, Value *part) {
    if (pattern->binding) (arm->rebuilds ? declare_alias : declare_local)(pattern->binding, part);
    FOR_EACH (inner, pattern->parts) bind(arm, inner, pattern_part(pattern, part, inner_index));
}

static void lower_arm(const Match *match, const Arm *arm) {
    SpareBox spare_box = {match->subject, arm->pattern->variant, lowering()->frame.spare_box};
    if (arm->rebuilds) lowering()->frame.spare_box = &spare_box;
    lower_into(arm->body, match->sink);
    lowering()->frame.spare_box = spare_box.outer;
    ir_break(match->done);
}

static void lower_leaf(const Match *match, const Arm *arm) {
    if (arm->guard || !arm->entry) bind(arm, arm->pattern, match->subject);
    WITHIN(arm->guard ? &ir_if(convert(lower_value(arm->guard), type_basic(TYPE_BOOL)))->body : builder()->block) {
        if (arm->entry)
            ir_break(arm->entry);
        else
            lower_arm(match, arm);
    }
}

static void lower_tree(const Match *match, const Node *node, Instr *unmatched) {
    for (; node; node = node->no) {
        if (node->arm) {
            lower_leaf(match, node->arm);
            continue;
        }
        Test test = node->test;
        Value *passes =
            test.literal ? value_test(VALUE_EQUAL, test.part, test.literal) : value_is_variant(test.part, test.variant);
        WITHIN(&ir_if(passes)->body) lower_tree(match, node->yes, unmatched);
    }
    ir_break(unmatched);
}

// An arm that several leaves share follows a block that holds the tree.
static void lower_around_tree(const Match *match, Rows rows, const Node *tree, Instr *unmatched) {
    while (rows.count && VEC_LAST(rows).arm->leaves < 2) rows.count--;
    if (!rows.count) {
        lower_tree(match, tree, unmatched);
        return;
    }
    Arm *arm = rows.items[--rows.count].arm;
    arm->entry = ir_new_block();
    WITHIN(&arm->entry->body) lower_around_tree(match, rows, tree, unmatched);
    ir_finish_block(arm->entry);
    bind(arm, arm->pattern, match->subject);
    lower_arm(match, arm);
}

// Falls through when no row matches.
static void lower_rows(Match *match, Rows rows) {
    match->budget = 0;
    FOR_EACH (row, rows) {
        row.arm->leaves = 0;
        match->budget += NODES_PER_TEST * (row.tests.count + 1);
    }
    if (rows.count > MOST_ROWS) match->budget = 0;
    Node *tree = build_tree(match, rows, NULL);
    if (match->budget < 0) {
        int half = rows.count / 2;
        lower_rows(match, (Rows){rows.items, half, 0});
        lower_rows(match, (Rows){rows.items + half, rows.count - half, 0});
        return;
    }
    Instr *unmatched = ir_new_block();
    WITHIN(&unmatched->body) lower_around_tree(match, rows, tree, unmatched);
    ir_finish_block(unmatched);
}

void lower_match(const Expr *expr, Sink sink) {
    Value *subject = lower_value(expr->operands.items[0]);
    subject = subject->kind == VALUE_LOCAL ? snapshot(subject) : ir_copy(subject);
    Match match = {.subject = subject, .sink = sink, .done = ir_new_block()};
    Rows rows = {0};
    FOR_EACH (pattern, expr->patterns) {
        const Expr *guard = expr->operands.items[1 + 2 * pattern_index];
        bool has_guard = guard->kind != EXPR_BOOL || !guard->integer;
        const Expr *body = expr->operands.items[2 + 2 * pattern_index];
        Row row = {.arm = NEW(Arm, .pattern = pattern, .guard = has_guard ? guard : NULL, .body = body,
                              .rebuilds = rebuilds(pattern, body))};
        add_tests(&row.tests, pattern, subject);
        VEC_PUSH(rows, row);
    }
    WITHIN(&match.done->body) {
        lower_rows(&match, rows);
        builder()->span = expr->span;
        raise_if(value_bool(true), "mochi_raise_no_arm", OPERANDS(DESCRIPTOR(subject->type), ADDRESS(subject)));
    }
    ir_finish_block(match.done);
}
