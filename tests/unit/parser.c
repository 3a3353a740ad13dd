// How text is read where the grammar has a choice, and what the limits let through.
#include "support/compilation.h"
#include "support/compile_limits.h"
#include "syntax_samples.h"
#include "unit.h"

#define READS_AS(text, expected) CHECK_TEXT(outcome_of(source_of(text)), expected)

static void test_precedence(void) {
    READS_AS("1 + 2 * 3 - -4", "(- (+ 1 (* 2 3)) -4)");
    READS_AS("a || b && c == d < e", "(|| a (&& b (== c (< d e))))");
    READS_AS("a ?? b ?? c", "(?? a (?? b c))");
    READS_AS("-x as float", "(- (as x float))");
    READS_AS("xs union all ys except zs", "(except (union all xs ys) zs)");
    READS_AS("xs | f(1) | g", "(pipe g (pipe f xs 1))");
    READS_AS("load dir + \"a.csv\" as Row", "(load (+ dir \"a.csv\") Row)");
}

static void test_braces(void) {
    READS_AS("if x == Leaf { f() }", "(if ((== x Leaf) (block (call f))))");
    READS_AS("if x == Leaf {} { f() }", "(if ((== x (record Leaf)) (block (call f))))");
    READS_AS("if p == P { x: 1 } { f() }", "(if ((== p (record P (x: 1))) (block (call f))))");
    READS_AS("for x in set{1, 2} { f(x) }", "(for x (set 1 2) (block (call f x)))");
    READS_AS("for x in set{\n1,\n} { f(x) }", "(for x (set 1) (block (call f x)))");
    READS_AS("match x { n: int => n _ => 0 }", "(match x (arm (typed n int) n) (arm _ 0))");
    READS_AS("f({a: 1}, {\"a\": 1, b: 2}, {1}, {})",
             "(call f (record (a: 1)) (map (\"a\" 1) (\"b\" 2)) (set 1) (map))");
    READS_AS("fun() => { a: 1 }", "(fun () (=> (record (a: 1))))");
    READS_AS("fun() => { g() }", "(fun () (block (call g)))");
}

static void test_other_choices(void) {
    READS_AS("match x { 1 => a -1 => b [y] => c }", "(match x (arm 1 a) (arm -1 b) (arm (list y) c))");
    READS_AS("f<int>(x)", "(call f (types int) x)");
    READS_AS("f<{p: int, q: int}>(x)", "(call f (types (record (p int) (q int))) x)");
    READS_AS("if a<b { c>(d) }", "(if ((< a b) (block (> c d))))");
    READS_AS("load with options", "(load (with options))");
    READS_AS("f(a < b, c > (d))", "(call f (< a b) (> c d))");
    READS_AS("from x in xs select x", "(query (from x xs) (select x))");
    READS_AS("let from = select + take", "(let from (+ select take))");
    READS_AS("x\nunion(a, b)", "x (call union a b)");
    READS_AS("type T = A | B", "(sum-type T (A) (B))");
    READS_AS("type T = int | string | nil", "(alias T (optional (union int string)))");
    READS_AS("extern fun f<T>(x: T): T ! io, fail",
             "(extern (function f) (fun f (generic T) ((x T)) T (effects io fail)))");
}

static void test_literals_and_comments(void) {
    READS_AS("[-9223372036854775808, 0xff, 0o17, 0b11, 1_000, 1e3]",
             "(list -9223372036854775808 255 15 3 1000 1000.0)");
    READS_AS("9223372036854775808", "E0113@1:1");
    READS_AS("\"\\x41\\u00e9\\101\\n\"", "\"AéA\\x0a\"");
    READS_AS("f(\"// \\\" # /*\", \"\"\"\"#\\\"\"\") # \"", "(call f \"// \\\" # /*\" \"\\\"#\\\\\")");
    READS_AS("a /* \" */ / /*/ é */ b // \"", "(/ a b)");
    READS_AS("let 🍡 = d2d", "(let 🍡 d2d)");
}

static const char *repeated(const char *head, const char *piece, int count, const char *tail) {
    Buffer text = {0};
    buffer_add(&text, head);
    for (int i = 0; i < count; i++) buffer_add(&text, piece);
    buffer_add(&text, tail);
    return buffer_text(&text);
}

static void test_limits(void) {
    READS_AS(repeated("", "(", 100000, ""), "E0104@1:201");
    READS_AS(repeated("", "{", 100000, ""), "E0104@1:201");
    READS_AS(repeated("", "!", 200000, "true"), "E0104@1:201");
    READS_AS(repeated("let x: ", "[", 100000, ""), "E0104@1:208");
    READS_AS(repeated("", "(", LIMIT_NESTING, repeated("1", ")", LIMIT_NESTING, "")), "1");
    CHECK(parse_source(source_of(repeated("let x = 1", " + 1", LIMIT_CHAIN, ""))));
    READS_AS(repeated("1", " + 1", 100000, ""), "E0105@1:1");
    READS_AS(repeated("", ") ", 100000, ""), "E0121@1:1");
    READS_AS(repeated("\"", "a", 1000000, ""), "E0111@1:1");
    READS_AS(repeated("", "// a\n", 100000, "x"), "x");
    READS_AS(repeated("[1,", "/**/", 100000, "2]"), "(list 1 2)");
    READS_AS(repeated("", " ", LIMIT_SOURCE_SIZE, "x"), "E0103@1:1");
    READS_AS("", "");

    parse_source(source_of(repeated("", "let = 1\n", 1000, "")));
    CHECK(diag_error_count() == LIMIT_SYNTAX_ERRORS);
    diag_rewind(0);
}

// The prelude is read in this way.
static void test_range(void) {
    Source *source = source_of("((( /* \nlet x = 1 // one\n)))");
    const AstFile *file = parse_source_range(source, 8, 25);
    if (CHECK(file && file->statements.count == 1)) CHECK_TEXT(span_text(file->statements.items[0]->span), "let x = 1");
}

int main(void) {
    compilation_begin();
    test_precedence();
    test_braces();
    test_other_choices();
    test_literals_and_comments();
    test_limits();
    test_range();
    return unit_summary();
}
