// `as`, the conversion builtins, and `is`.
#include "check/calls/calls.h"
#include "check/expressions/expressions.h"
#include "check/features/features.h"
#include "check/inference/inference.h"
#include "check/names/names.h"
#include "check/report.h"

static bool is_integral(const Type *type) {
    return type->kind == TYPE_INT || type->kind == TYPE_TIME || type->kind == TYPE_DURATION;
}

static bool is_scalar(const Type *type) {
    return type_is_number(type) || type->kind == TYPE_STRING || type->kind == TYPE_BOOL;
}

static bool is_castable(Type *from, Type *to, bool parses);

static bool fields_are_castable(Type *from, Type *to, bool parses) {
    FOR_EACH (field, type_fields(to)) {
        if (type_is_map(from)) continue; // each value is checked when the program runs
        int index = find_field(type_fields(from), field.name);
        if (index < 0 && can_be_omitted(field)) continue;
        if (index < 0) return false;
        // Two named types may both recur, so their fields must fit as they are.
        Type *given = type_fields(from).items[index].type;
        if (!(from->declaration ? fits(given, field.type) : is_castable(given, field.type, parses))) return false;
    }
    return true;
}

// Whether EXPR_CONVERT can do it; or, if it may parse and print text, the runtime.
static bool is_castable(Type *from, Type *to, bool parses) {
    if (fits(from, to) || (type_is_number(from) && type_is_number(to))) return true;
    if (is_integral(from) && is_integral(to)) return from->kind == TYPE_INT || to->kind == TYPE_INT;
    if (is_scalar(from) && is_scalar(to)) return parses;
    if (from->kind == TYPE_OPTIONAL) return is_castable(from->element, to, parses);
    if (to->kind == TYPE_OPTIONAL) return is_castable(from, to->element, parses);
    if (to->kind == TYPE_LIST) return from->kind == TYPE_LIST && is_castable(from->element, to->element, parses);
    if (type_is_table(from) && type_is_table(to)) {
        return type_is_map(from) == type_is_map(to) && is_castable(from->key, to->key, parses) &&
               is_castable(from->element, to->element, parses);
    }
    if (type_is_map(to))
        return from->kind == TYPE_RECORD && fits(type_map(type_basic(TYPE_STRING), join_fields(from)), to);
    if (to->kind != TYPE_RECORD) return false;
    if (type_is_map(from)) return fits(from->key, type_basic(TYPE_STRING));
    return from->kind == TYPE_RECORD && fields_are_castable(from, to, parses);
}

// What passes through text or truth.
static Expr *cast_scalar(Expr *value, Type *type, Span span) {
    if (type->kind == TYPE_STRING) return build_intrinsic(INTRINSIC_STR, type, VEC_OF(Exprs, value), span);
    if (is_kind(value, TYPE_BOOL))
        return build_convert(build_if(value, build_int(1, span), build_int(0, span), span), type);
    if (!is_kind(value, TYPE_STRING)) return CALL_PRELUDE("mochi_any_truth", span, value);
    switch (type->kind) {
    case TYPE_INT: return CALL_PRELUDE("mochi_int_of_str", span, value);
    case TYPE_FLOAT: return CALL_PRELUDE("mochi_float_of_str", span, value);
    case TYPE_BOOL: return CALL_PRELUDE("mochi_bool_of_str", span, value);
    default: return call_prelude("mochi_cast", VEC_OF(Types, value->type, type), VEC_OF(Exprs, value), span);
    }
}

static Expr *report_bad_cast(Expr *value, Type *type, Span span) {
    if (report_partial_call(value)) return build_invalid(span);
    Diag *report = diag(DIAG_BAD_CAST, span, "cannot convert `%s` to `%s`", type_text(value->type), type_text(type));
    if (type->kind == TYPE_STRING) diag_help(report, "`str(…)` gives the text of any value");
    return build_convert(build_invalid(span), type);
}

Expr *cast_value(Expr *value, Type *type, Span span) {
    Expr *decoded = decode_parsed_json(value, type);
    if (decoded) return decoded;
    if (is_kind(value, TYPE_OPTIONAL) && type->kind != TYPE_OPTIONAL && !is_dynamic(type))
        value = value->type->unwraps ? unwrapped(value) : build_unwrap(value, RAISE_TYPE);
    if (type->kind == TYPE_LIST && group_rows_type(value->type)) value = group_rows(value);
    if (is_dynamic(value->type) && is_scalar(type))
        return call_prelude("mochi_any_cast", VEC_OF(Types, type), VEC_OF(Exprs, to_any(value)), span);
    if (type_is_bytes(type) && is_kind(value, TYPE_STRING)) return CALL_PRELUDE("mochi_bytes_of_str", span, value);
    if (type_is_bytes(value->type) && type->kind == TYPE_STRING) return CALL_PRELUDE("mochi_str_of_bytes", span, value);
    if (fits(value->type, type)) return coerce(value, type);
    bool is_generic = type_holds(value->type, TYPE_PARAMETER) || type_holds(type, TYPE_PARAMETER);
    if (is_generic || is_castable(value->type, type, false)) return BUILD(EXPR_CONVERT, type, span, value);
    if (is_scalar(value->type) && is_scalar(type)) return cast_scalar(value, type, span);
    if (is_kind(value, TYPE_ERROR) && type->kind == TYPE_STRING) return coerce(value, type);
    if (!is_castable(value->type, type, true)) return report_bad_cast(value, type, span);
    return call_prelude("mochi_cast", VEC_OF(Types, value->type, type), VEC_OF(Exprs, value), span);
}

Expr *check_cast(const AstExpr *ast, Type *hint) {
    Type *type = resolve_type(ast->cast.type);
    if (ast->cast.value->kind == AST_EXPR_FETCH) return check_fetch(ast->cast.value, type, hint);
    Expr *cast = cast_value(check_expr(ast->cast.value, type), type, ast->span);
    // The wider span tells this conversion from those that the checker adds, which it may take off again.
    if (cast->kind == EXPR_CONVERT) cast->span = ast->span;
    return cast;
}

bool needs_type_test(Type *held, Type *type) {
    if (is_dynamic(held)) return true;
    held = type_erased(held);
    type = type_erased(type);
    return held != type && type_holds(held, TYPE_ANY) && (held->kind == type->kind || held->kind == TYPE_OPTIONAL);
}

Expr *build_type_test(Expr *value, Type *type, Span span) {
    if (needs_type_test(value->type, type) && type->kind != TYPE_ANY)
        return call_prelude("mochi_any_is", VEC_OF(Types, type), VEC_OF(Exprs, to_any(value)), span);
    Type *held = type_erased(value->type);
    type = type_erased(type);
    if (held->kind == TYPE_OPTIONAL && held->element == type) return build_not(build_is_none(value));
    bool holds = held == type || type->kind == TYPE_ANY || type_optional(held) == type ||
                 (held->kind == type->kind && type_holds(type, TYPE_ANY) && fits(held, type));
    return build_sequence(VEC_OF(Exprs, discarded(value)), build_bool(holds, span));
}
