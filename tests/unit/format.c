// The formatter's style on a sample, and what it promises for any input.
#include "tools/format/format.h"
#include "support/compilation.h"
#include "syntax/node.h"
#include "syntax_samples.h"
#include "unit.h"

static const char *formatted(const char *text) {
    Buffer out = {0};
    bool is_formatted = format_source(source_of(text), &out);
    diag_rewind(0);
    return is_formatted ? buffer_text(&out) : NULL;
}

static void test_style(void) {
    const char *tidy = source_read(TIDY_SAMPLE)->text;
    CHECK_TEXT(formatted(source_read(UNTIDY_SAMPLE)->text), tidy);
    CHECK_TEXT(formatted(tidy), tidy);
    CHECK_TEXT(formatted(" \n\n"), "");
    CHECK_TEXT(formatted("\n  # alone"), "# alone\n");
    CHECK_TEXT(formatted("f(- - x)\r\n"), "f(- -x)\n");
    CHECK_TEXT(formatted("a // 1\n語 // 2\n"), "a  // 1\n語 // 2\n");
    CHECK(!formatted("let x = (1"));
}

static bool survives(const char *text, const char *comment) {
    if (strstr(outcome_of(source_of(text)), "E01")) return true;
    const char *once = formatted(text), *twice = once ? formatted(once) : NULL;
    if (twice && strcmp(once, twice) == 0 && strstr(once, comment)) return true;
    printf("--- given\n%s\n--- formatted\n%s--- again\n%s", text, once ? once : "", twice ? twice : "");
    return false;
}

// Puts `filler` after each token of a statement in turn, and returns how many of those went wrong.
static int failures_with(Span statement, const Node *node, const char *filler, const char *comment) {
    int failures = 0;
    for (const Node *child = node->first; child; child = child->next)
        failures += failures_with(statement, child, filler, comment);
    if (node->first) return failures;
    Span before = span_between(statement, node->span), after = {statement.source, before.end, statement.end};
    return !survives(arena_format("%s%s%s", span_text(before), filler, span_text(after)), comment);
}

static void test_comments_anywhere(void) {
    Source *sample = source_read(TIDY_SAMPLE);
    const Node *file = parse_nodes((Span){sample, 0, sample->size});
    FOR_EACH_PART (statement, file) {
        CHECK(failures_with(statement->span, statement, " // kept\n", "// kept") == 0);
        CHECK(failures_with(statement->span, statement, "\n\n/* kept */", "/* kept */") == 0);
        CHECK(failures_with(statement->span, statement, " /* kept */", "/* kept */") == 0);
        CHECK(failures_with(statement->span, statement, "\n", "") == 0);
    }
}

int main(void) {
    compilation_begin();
    test_style();
    test_comments_anywhere();
    return unit_summary();
}
