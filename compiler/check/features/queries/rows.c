#include "check/features/queries/rows.h"

#include "check/expressions/access.h"
#include "check/features/features.h"
#include "check/inference/inference.h"
#include "typed/stream.h"

Expr *rows_of(Expr *value, const char *user) {
    value = as_stream_if_one(bytes_as_ints(arrivals_of(as_collection(value))));
    Type *type = value->type;
    if (type->kind == TYPE_LIST || type->kind == TYPE_STRING || type->kind == TYPE_INVALID) return value;
    if (type_is_table(type) || is_dynamic(type)) {
        Type *element = type_is_table(type) ? type->key : dynamic_result(type);
        return build_intrinsic(INTRINSIC_ROWS, type_list(element), VEC_OF(Exprs, value), value->span);
    }
    Diag *error =
        diag(DIAG_NOT_ROWS, value->span, "%s needs a list, a set or a map, but this is `%s`", user, type_text(type));
    diag_help(error, type->kind == TYPE_INT ? "to count up to it, write a range: `0..n`"
                                            : "to use it as a single row, put it in a list: `[value]`");
    return build_invalid(value->span);
}

void require_hashable(Type *type, Span span, const char *user) {
    if (!holds_function(type)) return;
    Diag *error = diag(DIAG_INCOMPARABLE_ROWS, span, "%s cannot compare values of type `%s`", user, type_text(type));
    diag_help(error, "functions have no equality: use a name or a number that stands for each one");
}
