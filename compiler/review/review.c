#include "review/review.h"

#include "review/passes.h"
#include "typed/walk.h"

void review_program(Program *program) {
    Functions written = written_functions(program);
    check_effects(written);
    warn_of_unused_variables(written);
    FOR_EACH (function, written) warn_of_control_flow(function);
}
