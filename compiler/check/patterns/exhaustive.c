// Both questions are one: is there a value that a row of patterns matches and no row of a matrix does?
#include "check/patterns/exhaustive.h"

#include "support/buffer.h"
#include "support/compile_limits.h"
#include "support/diag.h"
#include "syntax/text.h"
#include "typed/print.h"

enum {

    MISSING_SHOWN = 4,
};

// Rows share their tails. A null pattern matches anything.
typedef struct Row {
    const Pattern *first;
    struct Row *rest;
} Row;
typedef VEC(Row *) Matrix;

typedef struct {
    // Only a sum's variants can be missing: literals count as matching anything, and so do both cases of an optional.
    bool variants_only;
    int steps;
    Row *example; // of the value that was found
} Search;

static Row *prepend(const Pattern *first, Row *rest) { return NEW(Row, first, rest); }

static bool is_wild(const Search *search, const Pattern *pattern) {
    return !pattern || pattern->kind == PATTERN_ANYTHING || (search->variants_only && pattern->kind == PATTERN_LITERAL);
}

static bool same_literal(const Expr *a, const Expr *b) {
    if (a->kind != b->kind || a->type != b->type) return false;
    switch (a->kind) {
    case EXPR_INT:
    case EXPR_BOOL: return a->integer == b->integer;
    case EXPR_FLOAT: return a->number == b->number;
    case EXPR_STRING: return a->text == b->text;
    case EXPR_ZERO: return true;
    case EXPR_NEGATE:
    case EXPR_CONVERT: return same_literal(a->operands.items[0], b->operands.items[0]);
    default: return false;
    }
}

static bool same_head(const Pattern *a, const Pattern *b) {
    if (a->kind != b->kind) return false;
    if (a->kind == PATTERN_LITERAL) return same_literal(a->literal, b->literal);
    return a->kind == PATTERN_RECORD || a->variant == b->variant;
}

static Row *open_first(const Search *search, const Row *row, const Pattern *head) {
    Row *opened = row->rest;
    for (int i = head->parts.count - 1; i >= 0; i--)
        opened = prepend(is_wild(search, row->first) ? NULL : row->first->parts.items[i], opened);
    return opened;
}

// The rows that can match a value with this head, over its parts. A null head is one that no row names.
static Matrix specialise(Search *search, Matrix matrix, const Pattern *head) {
    Matrix result = {0};
    search->steps += matrix.count;
    FOR_EACH (row, matrix) {
        if (is_wild(search, row->first) || (head && same_head(row->first, head)))
            VEC_PUSH(result, head ? open_first(search, row, head) : row->rest);
    }
    return result;
}

static int head_count(const Pattern *pattern) {
    if (pattern->kind == PATTERN_VARIANT) return type_variants(pattern->type).count;
    if (pattern->kind == PATTERN_RECORD) return 1;
    return pattern->literal->kind == EXPR_BOOL ? 2 : 0; // too many to list
}

static int head_index(const Pattern *pattern) {
    if (pattern->kind == PATTERN_LITERAL) return (int)pattern->literal->integer;
    return pattern->kind == PATTERN_VARIANT ? pattern->variant : 0;
}

typedef struct {
    Type *type;
    const Pattern **named; // for each head of the type, a pattern of the first column that has it, or null
    int count;
} Heads;

static Heads first_column_heads(const Search *search, Matrix matrix) {
    Heads heads = {0};
    FOR_EACH (row, matrix) {
        if (is_wild(search, row->first) || !head_count(row->first)) continue;
        if (!heads.count) {
            heads.type = row->first->type;
            heads.count = head_count(row->first);
            heads.named = NEW_ARRAY(const Pattern *, heads.count);
        }
        if (head_index(row->first) < heads.count) heads.named[head_index(row->first)] = row->first;
    }
    return heads;
}

static Pattern *bare_variant(Type *sum, int variant) {

    Pattern *pattern = NEW(Pattern, .kind = PATTERN_VARIANT, .type = sum, .variant = variant);
    int count = type_variants(sum).items[variant].fields.count;
    for (int i = 0; i < count; i++) VEC_PUSH(pattern->parts, NEW(Pattern, .kind = PATTERN_ANYTHING));
    return pattern;
}

static bool find_value(Search *search, Matrix matrix, Row *row);

static bool find_value_with_head(Search *search, Matrix matrix, Row *row, const Pattern *head) {
    if (!find_value(search, specialise(search, matrix, head), open_first(search, row, head))) return false;
    Pattern *example =
        NEW(Pattern, .kind = head->kind, .type = head->type, .literal = head->literal, .variant = head->variant);
    for (int i = 0; i < head->parts.count; i++, search->example = search->example->rest)
        VEC_PUSH(example->parts, arena_copy(search->example->first, sizeof(Pattern)));
    search->example = prepend(example, search->example);
    return true;
}

static bool find_value(Search *search, Matrix matrix, Row *row) {
    if (search->steps++ > LIMIT_MATCH_SEARCH) return false;
    if (!row) {
        search->example = NULL;
        return !matrix.count;
    }
    if (!is_wild(search, row->first)) return find_value_with_head(search, matrix, row, row->first);

    Heads heads = first_column_heads(search, matrix);
    int absent = 0;
    while (absent < heads.count && heads.named[absent]) absent++;
    if (heads.count && (absent == heads.count || (search->variants_only && heads.type->kind == TYPE_OPTIONAL))) {
        for (int i = 0; i < heads.count; i++)
            if (heads.named[i] && find_value_with_head(search, matrix, row, heads.named[i])) return true;
        return false;
    }
    if (!find_value(search, specialise(search, matrix, NULL), row->rest)) return false;
    bool names_variant = heads.count && heads.type->kind == TYPE_SUM;
    search->example = prepend(names_variant ? bare_variant(heads.type, absent) : NEW(Pattern, 0), search->example);
    return true;
}

static bool covers(Matrix matrix, const Pattern *pattern) {
    Search search = {0};
    return !find_value(&search, matrix, prepend(pattern, NULL)) && search.steps <= LIMIT_MATCH_SEARCH;
}

static void report_unreachable(Matrix earlier, const Pattern *arm) {
    const Pattern *cause = NULL;
    FOR_EACH (row, earlier) {
        if (!cause && covers(VEC_OF(Matrix, row), arm)) cause = row->first;
    }
    // A default after every variant is a common precaution, and hides no mistake.
    if (arm->kind == PATTERN_ANYTHING && !(cause && cause->kind == PATTERN_ANYTHING)) {
        diag(DIAG_UNREACHABLE_CODE, arm->span, "this arm is never taken: the arms above cover every case");
        return;
    }
    Diag *report = diag(DIAG_UNREACHABLE_ARM, arm->span, "this arm can never be taken");
    if (!cause) {
        diag_help(report, "the arms above take all of its values between them; remove it, or move it up");
        return;
    }
    diag_label(report, cause->span, "this arm takes its values first");
    Names variants = {0};
    if (cause->kind == PATTERN_ANYTHING && cause->binding && cause->type->kind == TYPE_SUM) {
        FOR_EACH (variant, type_variants(cause->type)) VEC_PUSH(variants, variant.name);
    }
    if (!variants.count || !diag_suggest(report, cause->binding->name, variants))
        diag_help(report, "remove it, or move it above that arm");
}

static void report_missing(const Expr *match) {
    Matrix matrix = {0};
    FOR_EACH (pattern, match->patterns) VEC_PUSH(matrix, prepend(pattern, NULL));
    Search search = {.variants_only = true};
    Names missing = {0};
    while (missing.count <= MISSING_SHOWN && find_value(&search, matrix, prepend(NULL, NULL))) {
        VEC_PUSH(missing, arena_format("`%s`", pattern_text(search.example->first)));
        VEC_PUSH(matrix, search.example);
    }
    if (!missing.count) return;
    if (missing.count > MISSING_SHOWN) VEC_LAST(missing) = "others";

    Buffer list = {0};
    FOR_EACH (text, missing) {
        if (text_index) buffer_add(&list, text_index == missing.count - 1 ? " and " : ", ");
        buffer_add(&list, text);
    }
    Span head = span_between(match->span, match->operands.items[0]->span);
    Diag *report = diag(DIAG_MISSING_VARIANT, head, "this match has no arm for %s", buffer_text(&list));
    diag_help(report, "add %s, or end the match with `_ => …`", missing.count == 1 ? "that arm" : "those arms");
    Span closer = {match->span.source, match->span.end - 1, match->span.end};
    Span line = source_line_at(closer.source, closer.start);
    int indent = (int)strspn(text_at(line), " ");
    if (line.start + (uint32_t)indent == closer.start)
        diag_fix(report, span_start(closer), "  _ => panic(\"unexpected case\")\n%*s", indent, "");
}

static bool is_well_typed(const Pattern *pattern) {
    FOR_EACH (part, pattern->parts) {
        if (!is_well_typed(part)) return false;
    }
    return !type_holds(pattern->type, TYPE_INVALID);
}

bool check_exhaustive(const Expr *match) {
    FOR_EACH (pattern, match->patterns) {
        if (!is_well_typed(pattern)) return true;
    }
    Matrix unguarded = {0};
    FOR_EACH (pattern, match->patterns) {
        const Expr *guard = match->operands.items[1 + 2 * pattern_index];
        if (covers(unguarded, pattern))
            report_unreachable(unguarded, pattern);
        else if (guard->kind == EXPR_BOOL && guard->integer)
            VEC_PUSH(unguarded, prepend(pattern, NULL));
    }
    if (covers(unguarded, NULL)) return true;
    report_missing(match);
    return false;
}
