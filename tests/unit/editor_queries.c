// Runs the editors' queries as an editor would: with libtree-sitter alone, on text that still has its comments.
#include <tree_sitter/api.h>

#include "support/compilation.h"
#include "syntax_samples.h"
#include "unit.h"

const TSLanguage *tree_sitter_mochi(void);

static TSTree *tree_of(const char *text) {
    TSParser *parser = ts_parser_new();
    ts_parser_set_language(parser, tree_sitter_mochi());
    TSTree *tree = ts_parser_parse_string(parser, NULL, text, (uint32_t)strlen(text));
    ts_parser_delete(parser);
    return tree;
}

static TSQuery *load_query(const char *name) {
    const Source *file = source_read(arena_format("compiler/syntax/grammar/queries/%s.scm", name));
    uint32_t offset;
    TSQueryError error;
    TSQuery *query = ts_query_new(tree_sitter_mochi(), file->text, file->size, &offset, &error);
    if (!CHECK(query)) printf("%s is wrong at: %.40s\n", file->path, file->text + offset);
    return query;
}

// The first capture of the last pattern that takes exactly the first `part` of the text; empty when none does.
static const char *capture_of(const TSQuery *query, const char *text, const char *part) {
    uint32_t start = (uint32_t)(strstr(text, part) - text), size;
    const char *name = "";
    int latest = -1;
    TSTree *tree = tree_of(text);
    TSQueryCursor *cursor = ts_query_cursor_new();
    ts_query_cursor_exec(cursor, query, ts_tree_root_node(tree));
    for (TSQueryMatch match; ts_query_cursor_next_match(cursor, &match);) {
        TSNode node = match.captures[0].node;
        if (ts_node_start_byte(node) != start || ts_node_end_byte(node) != start + strlen(part)) continue;
        if (match.pattern_index < latest) continue;
        latest = match.pattern_index;
        name = ts_query_capture_name_for_id(query, match.captures[0].index, &size);
    }
    ts_query_cursor_delete(cursor);
    ts_tree_delete(tree);
    return name;
}

static void test_highlights(const TSQuery *query) {
    const char *text = "fun area(box: Shape) { return box.wide * Cell { n: 42 }.size(\"m\") } // note";
    CHECK_TEXT(capture_of(query, text, "fun"), "keyword");
    CHECK_TEXT(capture_of(query, text, "area"), "function");
    CHECK_TEXT(capture_of(query, text, "box"), "variable.parameter");
    CHECK_TEXT(capture_of(query, text, "Shape"), "type");
    CHECK_TEXT(capture_of(query, text, "Cell"), "type");
    CHECK_TEXT(capture_of(query, text, "wide"), "variable.member");
    CHECK_TEXT(capture_of(query, text, "size"), "function.method");
    CHECK_TEXT(capture_of(query, text, "*"), "operator");
    CHECK_TEXT(capture_of(query, text, "42"), "number");
    CHECK_TEXT(capture_of(query, text, "\"m\""), "string");
    CHECK_TEXT(capture_of(query, text, "// note"), "comment");
    CHECK_TEXT(capture_of(query, "from x in xs select x", "from"), "keyword");
    CHECK_TEXT(capture_of(query, "print(from + 1)", "from"), "variable");
}

static void test_every_sign_and_keyword_is_highlighted(void) {
    const char *query = source_read("compiler/syntax/grammar/queries/highlights.scm")->text;
    const TSLanguage *language = tree_sitter_mochi();
    Buffer missing = {0};
    for (uint32_t symbol = 0; symbol < ts_language_symbol_count(language); symbol++) {
        const char *name = ts_language_symbol_name(language, symbol);
        bool is_in_named_leaf = strstr(" true false nil null none ", arena_format(" %s ", name));
        if (ts_language_symbol_type(language, symbol) == TSSymbolTypeAnonymous && !is_in_named_leaf &&
            !strstr(query, arena_format("\"%s\"", name)))
            buffer_format(&missing, " %s", name);
    }
    CHECK_TEXT(buffer_text(&missing), "");
}

static void test_indents(const TSQuery *query) {
    const char *text = "if a {\n  f([\n    b[0]\n  ])\n}";
    CHECK_TEXT(capture_of(query, text, "{\n  f([\n    b[0]\n  ])\n}"), "indent");
    CHECK_TEXT(capture_of(query, text, "[\n    b[0]\n  ]"), "indent");
    CHECK_TEXT(capture_of(query, text, ")"), "outdent");
    CHECK_TEXT(capture_of(query, text, "}"), "outdent");
    CHECK_TEXT(capture_of(query, text, "]"), "");
}

static void test_folds(const TSQuery *query) {
    const char *text = "type P {\n  x: int\n}\nlet r = from p in ps\n  select p";
    CHECK_TEXT(capture_of(query, text, "{\n  x: int\n}"), "fold");
    CHECK_TEXT(capture_of(query, text, "from p in ps\n  select p"), "fold");
    CHECK_TEXT(capture_of(query, text, "ps"), "");
}

static void with_query(const char *name, void (*test)(const TSQuery *)) {
    TSQuery *query = load_query(name);
    if (query) test(query);
    ts_query_delete(query);
}

int main(void) {
    compilation_begin();
    TSTree *tree = tree_of(source_read(UNTIDY_SAMPLE)->text);
    CHECK(!ts_node_has_error(ts_tree_root_node(tree)));
    ts_tree_delete(tree);
    with_query("highlights", test_highlights);
    with_query("indents", test_indents);
    with_query("folds", test_folds);
    test_every_sign_and_keyword_is_highlighted();
    return unit_summary();
}
