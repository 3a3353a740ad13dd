// Shared by the tests of the front end.
#ifndef MOCHI_TESTS_UNIT_SYNTAX_SAMPLES_H
#define MOCHI_TESTS_UNIT_SYNTAX_SAMPLES_H

#include <string.h>

#include "support/buffer.h"
#include "support/diag_list.h"
#include "syntax/ast_print.h"
#include "syntax/parse.h"

// Between them they hold every construct that has a layout of its own. Tests run from the project's root.
#define UNTIDY_SAMPLE "tests/format/untidy.mochi"
#define TIDY_SAMPLE "tests/format/tidy.mochi"

static inline Source *source_of(const char *text) { return source_from_bytes("t.mochi", text, strlen(text)); }

// The tree on one line, or else the code and position of each error, which are then forgotten.
static inline const char *outcome_of(Source *source) {
    const AstFile *file = source ? parse_source(source) : NULL;
    Buffer tree = {0}, outcome = {0};
    if (file) ast_print(&tree, file);
    for (const char *line = buffer_text(&tree); *(line += strspn(line, " \n")); line += strcspn(line, "\n"))
        buffer_format(&outcome, "%s%.*s", outcome.size ? " " : "", (int)strcspn(line, "\n"), line);
    Diags diags = diag_reported();
    FOR_EACH (diag, diags) {
        Position at = span_position(diag->span);
        buffer_format(&outcome, "%s%s@%d:%d", outcome.size ? " " : "", diag_infos[diag->code].code, at.line, at.column);
    }
    diag_rewind(0);
    return buffer_text(&outcome);
}

#endif
