// Checks the literal arguments that would otherwise fail only when their line runs.
#include "check/features/library/library.h"
#include "mochi/library.h"
#include "support/diag.h"

#include <string.h>

void check_literal_arguments(const Expr *call) {
    const Function *function = call->function;
    if (!function->is_library || strcmp(function->package, "regex") != 0) return;
    FOR_EACH (parameter, function->parameters) {
        const Expr *pattern = call->operands.items[parameter_index];
        char problem[MOCHI_REGEX_PROBLEM_SIZE];
        if (strcmp(parameter->name, "pattern") != 0 || pattern->kind != EXPR_STRING) continue;
        if (mochi_regex_is_bad(pattern->text, name_size(pattern->text), problem))
            diag(DIAG_BAD_REGEX, pattern->span, "bad pattern: %s", problem);
    }
}
