#include "check/query/rows.h"

#include "check/checker.h"

Expr *rows_of(Expr *value, const char *user) {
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

static bool holds_function(Type *type, Table *seen) {
    if (type_holds(type, TYPE_FUNCTION)) return true;
    if (table_get(seen, type)) return false;
    table_put(seen, type, type);
    if (type->element) return holds_function(type->element, seen);
    Variants variants = {0};
    if (type->kind == TYPE_SUM) variants = type_variants(type);
    if (type->kind == TYPE_RECORD) variants = VEC_OF(Variants, {.fields = type_fields(type)});
    FOR_EACH (variant, variants) {
        FOR_EACH (field, variant.fields) {
            if (holds_function(field.type, seen)) return true;
        }
    }
    return false;
}

void require_hashable(Type *type, Span span, const char *user) {
    if (!holds_function(type, &(Table){0})) return;
    Diag *error = diag(DIAG_INCOMPARABLE_ROWS, span, "%s cannot compare values of type `%s`", user, type_text(type));
    diag_help(error, "functions have no equality: use a name or a number that stands for each one");
}
