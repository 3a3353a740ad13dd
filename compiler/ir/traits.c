#include "ir/traits.h"

#include "support/diag.h"
#include "support/vec.h"

const KindTraits VALUE_TRAITS[] = {
#define VALUE_KIND(name, spelling, traits) {spelling, traits},
#include "ir/values.def"
#undef VALUE_KIND
};

const KindTraits INSTR_TRAITS[] = {
#define INSTR_KIND(name, spelling, traits) {spelling, traits},
#include "ir/instrs.def"
#undef INSTR_KIND
};

static const struct {
    ValueKind wrapping, checked;
} OVERFLOW_CHECKS[] = {
    {VALUE_ADD, VALUE_CHECKED_ADD},
    {VALUE_SUBTRACT, VALUE_CHECKED_SUBTRACT},
    {VALUE_MULTIPLY, VALUE_CHECKED_MULTIPLY},
};

ValueKind with_overflow_check(ValueKind kind) {
    for (int i = 0; i < COUNT_OF(OVERFLOW_CHECKS); i++) {
        if (OVERFLOW_CHECKS[i].wrapping == kind) return OVERFLOW_CHECKS[i].checked;
    }
    internal_error("%s has no overflow check", value_spelling(kind));
}

ValueKind without_overflow_check(ValueKind kind) {
    for (int i = 0; i < COUNT_OF(OVERFLOW_CHECKS); i++) {
        if (OVERFLOW_CHECKS[i].checked == kind) return OVERFLOW_CHECKS[i].wrapping;
    }
    internal_error("%s is no overflow check", value_spelling(kind));
}
