// Source files as editors and other systems save them.
#include "support/compilation.h"
#include "syntax_samples.h"
#include "unit.h"

#define SAVED_AS(bytes) outcome_of(source_from_bytes("t.mochi", bytes, sizeof(bytes) - 1))

static void test_same_program(void) {
    const char *tree = "(call f \"é\\x0a🍡\")";
    CHECK_TEXT(SAVED_AS("f(\"\"\"é\n🍡\"\"\")\n"), tree);
    CHECK_TEXT(SAVED_AS("\xEF\xBB\xBF\tf(\t\"\"\"é\n🍡\"\"\")"), tree);
    CHECK_TEXT(SAVED_AS("// a\r\nf(\"\"\"é\r\n🍡\"\"\")\r\n"), tree);
    CHECK_TEXT(SAVED_AS("// a\rf(\"\"\"é\r🍡\"\"\")\r"), tree);
    CHECK_TEXT(SAVED_AS("\xFF\xFE"
                        "f\0(\0\"\0\"\0\"\0\xE9\0\r\0\n\0\x3C\xD8\x61\xDF\"\0\"\0\"\0)\0"),
               tree);
    CHECK_TEXT(SAVED_AS("\xFE\xFF\0f\0(\0\"\0\"\0\"\0\xE9\0\n\xD8\x3C\xDF\x61\0\"\0\"\0\"\0)"), tree);
    CHECK_TEXT(SAVED_AS("f\0(\0)\0"), "(call f)");
    CHECK_TEXT(SAVED_AS("\0f\0(\0)"), "(call f)");
}

static void test_named_causes(void) {
    CHECK_TEXT(SAVED_AS("x\nf(\"caf\xE9\")"), "E0102@2:7");
    CHECK_TEXT(SAVED_AS("\xFF\xFEx\0\x3C\xD8"), "E0102@1:2");
    CHECK_TEXT(SAVED_AS("\xFF\xFEx\0y"), "E0102@1:2");
    CHECK_TEXT(SAVED_AS("let x\0"), "E0102@1:6");
    CHECK_TEXT(SAVED_AS("let\u00A0x = 1"), "E0110@1:4");
    CHECK_TEXT(SAVED_AS("x\n\uFEFFy"), "E0110@2:1");
    CHECK_TEXT(outcome_of(source_read("tests")), "E0101@1:1");
}

int main(void) {
    compilation_begin();
    test_same_program();
    test_named_causes();
    return unit_summary();
}
