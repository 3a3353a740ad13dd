// How diagnostics are printed. What they say is tested by fixtures/diagnostics/.
#include <stdlib.h>

#include "support/compilation.h"
#include "support/compile_limits.h"
#include "support/diag_print.h"
#include "support/suggest.h"
#include "syntax_samples.h"
#include "unit.h"

static Span span_of(Source *source, const char *part) {
    uint32_t start = (uint32_t)(strstr(source->text, part) - source->text);
    return (Span){source, start, start + (uint32_t)strlen(part)};
}

static const char *printed(DiagStyle style) {
    char *bytes;
    size_t size;
    FILE *out = open_memstream(&bytes, &size);
    diag_print_all(out, style);
    fclose(out);
    diag_rewind(0);
    const char *text = arena_text(bytes, size);
    free(bytes);
    return text;
}

static void report_sample(void) {
    Source *source = source_of("first\n\t\"日本\" + 語 \033[2J");
    Diag *report = diag(DIAG_UNEXPECTED_TOKEN, span_of(source, "語"), "a \"message\"");
    diag_label(report, span_of(source, "first"), "a label");
    diag_help(report, "a fix");
}

static void test_styles(void) {
    report_sample();
    CHECK_TEXT(printed((DiagStyle){0}), "t.mochi:2:9: error: a \"message\" [E0120]\n"
                                        " 2 |     \"日本\" + 語 \uFFFD[2J\n"
                                        "   |              ^^\n"
                                        " 1 | first\n"
                                        "   | ----- a label\n"
                                        "   = help: a fix\n");
    report_sample();
    CHECK(strstr(printed((DiagStyle){.colour = true}), "\033[1;31m^^\033[0m"));
    report_sample();
    CHECK_TEXT(
        printed((DiagStyle){.json = true}),
        "{\"severity\":\"error\",\"code\":\"E0120\",\"message\":\"a \\\"message\\\"\",\"file\":\"t.mochi\","
        "\"line\":2,\"column\":9,\"end_line\":2,\"end_column\":10,\"labels\":[{\"message\":\"a label\","
        "\"file\":\"t.mochi\",\"line\":1,\"column\":1,\"end_line\":1,\"end_column\":6}],\"help\":[\"a fix\"]}\n");
}

static void test_order_and_repeats(void) {
    Source *source = source_of("a b");
    diag(DIAG_BAD_NUMBER, span_of(source, "b"), "late");
    diag(DIAG_BAD_NUMBER, span_of(source, "a"), "early");
    diag(DIAG_BAD_NUMBER, span_of(source, "b"), "late");
    CHECK_TEXT(printed((DiagStyle){0}), "t.mochi:1:1: error: early [E0113]\n 1 | a b\n   | ^\n"
                                        "t.mochi:1:3: error: late [E0113]\n 1 | a b\n   |   ^\n");
    for (int i = 0; i < LIMIT_DIAGNOSTICS + 7; i++) diag(DIAG_BAD_NUMBER, span_of(source, "a"), "%d", i);
    CHECK(strstr(printed((DiagStyle){0}), "… and 7 more\n"));
}

static void test_long_line(void) {
    diag(DIAG_BAD_NUMBER, span_of(source_of(arena_format("%5000s%5000s", "here", "end")), "here"), "far");
    CHECK_TEXT(printed((DiagStyle){0}),
               arena_format("t.mochi:1:4997: error: far [E0113]\n 1 | …%60shere%96s…\n   | %61s^^^^\n", "", "", ""));
}

static void test_suggestions(void) {
    const char *const names[] = {"length", "print", "x"};
    CHECK_TEXT(suggest_closest("lenght", names, COUNT_OF(names)), "length");
    CHECK_TEXT(suggest_closest("Print", names, COUNT_OF(names)), "print");
    CHECK(!suggest_closest("width", names, COUNT_OF(names)));
}

static void test_codes_differ(void) {
    int repeats = 0;
    for (int i = 0; i < DIAG_CODE_COUNT; i++)
        for (int j = 0; j < i; j++) repeats += strcmp(diag_infos[i].code, diag_infos[j].code) == 0;
    CHECK(repeats == 0);
}

int main(void) {
    compilation_begin();
    test_styles();
    test_order_and_repeats();
    test_long_line();
    test_suggestions();
    test_codes_differ();
    return unit_summary();
}
