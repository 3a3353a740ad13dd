// Checks for the unit tests. Each test is one program, and its `main` ends with `return unit_summary();`.
#ifndef MOCHI_TESTS_UNIT_UNIT_H
#define MOCHI_TESTS_UNIT_UNIT_H

#include <stdbool.h>
#include <stdio.h>
#include <string.h>

static int unit_passed, unit_failed;

#define CHECK(condition) unit_check((condition), #condition, __FILE__, __LINE__)
#define CHECK_TEXT(actual, expected) unit_check_text((actual), (expected), __FILE__, __LINE__)

static inline bool unit_check(bool holds, const char *what, const char *file, int line) {
    if (!holds) printf("%s:%d: failed: %s\n", file, line, what);
    ++*(holds ? &unit_passed : &unit_failed);
    return holds;
}

static inline bool unit_check_text(const char *actual, const char *expected, const char *file, int line) {
    if (unit_check(actual && strcmp(actual, expected) == 0, "the texts differ", file, line)) return true;
    printf("--- expected\n%s\n--- actual\n%s\n", expected, actual ? actual : "(null)");
    return false;
}

static inline int unit_summary(void) {
    printf("%d passed, %d failed, 0 skipped\n", unit_passed, unit_failed); // a unit test has no way to skip
    return unit_failed > 0;
}

#endif
