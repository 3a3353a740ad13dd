// The conversions that need no cast.
#include "check/calls/calls.h"
#include "check/features/features.h"
#include "check/inference/inference.h"
#include "check/report.h"
#include "check/slips.h"

bool is_dynamic(const Type *type) { return type->kind == TYPE_ANY || type_is_checker_only(type); }

Type *dynamic_result(const Type *operand) {
    return type_basic(operand->kind == TYPE_PARAMETER ? TYPE_UNKNOWN : operand->kind);
}

static bool fits_anything(const Type *type) { return is_dynamic(type) && type->kind != TYPE_PARAMETER; }

static bool record_fits(Fields from, Fields to) {
    int found = 0;
    FOR_EACH (field, to) {
        int index = find_field(from, field.name);
        if (index < 0 ? !can_be_omitted(field) : !fits(from.items[index].type, field.type)) return false;
        found += index >= 0;
    }
    return found == from.count;
}

static bool record_fits_map(Type *record, Type *map) {
    FOR_EACH (field, record->fields) {
        if (!fits(field.type, map->element)) return false;
    }
    return fits(type_basic(TYPE_STRING), map->key);
}

static bool function_fits(Type *from, Type *to) {
    if (from->kind != TYPE_FUNCTION || from->arguments.count != to->arguments.count) return false;
    FOR_EACH (parameter, to->arguments) {
        if (!fits(parameter, from->arguments.items[parameter_index])) return false;
    }
    return to->result->kind == TYPE_UNIT || fits(from->result, to->result);
}

// A `Box<int>` is no `Box<float>`; but a `Box<_>` may turn out to be either.
static bool named_type_fits(Type *from, Type *to) {
    return type_holds(from, TYPE_INVALID) || type_holds(to, TYPE_INVALID) ||
           type_erased(refine(from, to)) == type_erased(refine(to, from));
}

static bool shape_fits(Type *from, Type *to) {
    if (from->declaration && from->declaration == to->declaration) return named_type_fits(from, to);
    if (from->kind == TYPE_BYTE) return fits(type_basic(TYPE_INT), to);
    switch (to->kind) {
    case TYPE_BYTE: return from->kind == TYPE_INT;
    case TYPE_BIGRAT: return from->kind == TYPE_INT || from->kind == TYPE_BIGINT;
    case TYPE_FLOAT:
    case TYPE_BIGINT:
    case TYPE_TIME:
    case TYPE_DURATION: return from->kind == TYPE_INT;
    case TYPE_LIST: return from->kind == TYPE_LIST && fits(from->element, to->element);
    case TYPE_SET: return is_empty_braces(from) || (from->kind == TYPE_SET && fits(from->key, to->key));
    case TYPE_MAP:
    case TYPE_OMAP:
        if (is_anonymous_record(from)) return record_fits_map(from, to);
        return type_is_map(from) && fits(from->key, to->key) && fits(from->element, to->element);
    case TYPE_RECORD:
        if (from->kind != TYPE_RECORD || (from->declaration && to->declaration)) return false;
        return record_fits(type_fields(from), type_fields(to));
    case TYPE_FUNCTION: return function_fits(from, to);
    default: return false;
    }
}

bool fits(Type *from, Type *to) {
    if (from == to || from->kind == TYPE_NEVER || fits_anything(from) || fits_anything(to)) return true;
    if (to->kind == TYPE_OPTIONAL) {
        if (from->kind == TYPE_OPTIONAL && fits(from->element, to->element)) return true;
        return fits(from, to->element);
    }
    if (from->kind == TYPE_OPTIONAL) return from->unwraps && fits(from->element, to);
    return shape_fits(from, to);
}

// `m[k]` as a value is an index, not a lookup and an unwrap, so that its error can name the key.
static Expr *unwrap_by_itself(Expr *value) {
    if (value->kind != EXPR_LOOKUP) return build_unwrap(value, RAISE_INDEX);
    return build_node(EXPR_INDEX, value->type->element, value->span, value->operands);
}

Expr *without_bytes(Expr *value) {
    Type *type = value->type, *whole = type_basic(TYPE_INT);
    if (type->kind == TYPE_BYTE) return build_convert(value, whole);
    if (type->kind != TYPE_OPTIONAL || type->element->kind != TYPE_BYTE) return value;
    return build_convert(value, type->unwraps ? type_unwrapping(whole) : type_optional(whole));
}

Expr *bytes_as_ints(Expr *value) {
    return type_is_bytes(value->type) ? build_convert(value, type_list(type_basic(TYPE_INT))) : value;
}

Expr *unwrapped(Expr *value) {
    while (is_kind(value, TYPE_OPTIONAL)) {
        if (!value->type->unwraps) {
            report_maybe_none(value);
            if (is_none_type(value->type)) return build_invalid(value->span);
        }
        value = unwrap_by_itself(value);
    }
    return is_kind(value, TYPE_NEVER) ? build_convert(value, type_basic(TYPE_UNKNOWN)) : without_bytes(value);
}

Expr *as_value(Expr *value) {
    value = unwrapped(value);
    return group_rows_type(value->type) ? group_rows(value) : value;
}

Expr *discarded(Expr *value) {
    return is_kind(value, TYPE_NEVER) ? value : build_convert(value, type_basic(TYPE_UNIT));
}

static bool is_same_span(Span a, Span b) { return a.start == b.start && a.end == b.end; }

// In `[1, 2.5]` the `1` has been converted to a float. If the list is now wanted as a `list<any>`, it must be an int
// again. A conversion that the user wrote has a wider span, and stays.
static Expr *as_written(Expr *part) {
    while (part->kind == EXPR_CONVERT && is_same_span(part->span, part->operands.items[0]->span) &&
           !is_kind(part->operands.items[0], TYPE_ANY))
        part = part->operands.items[0];
    return part;
}

static void coerce_parts(Expr *literal, int first, int step, Type *type, Reason reason) {
    Expr **parts = literal->operands.items;
    for (int i = first; i < literal->operands.count; i += step)
        parts[i] = coerce_because(as_written(parts[i]), type, reason);
}

static void coerce_fields(Expr *literal, Fields fields, Reason reason) {
    Expr **parts = literal->operands.items;
    FOR_EACH (field, fields) parts[field_index] = coerce_because(as_written(parts[field_index]), field.type, reason);
}

static bool have_same_order(Fields a, Fields b) {
    if (a.count != b.count) return false;
    FOR_EACH (field, a) {
        if (b.items[field_index].name != field.name) return false;
    }
    return true;
}

static bool retype_record(Expr *literal, Type *type, Reason reason) {
    Type *from = literal->type;
    if (from->declaration && from->declaration != type->declaration) return false;
    if (type->kind == TYPE_RECORD && have_same_order(type_fields(from), type_fields(type))) {
        coerce_fields(literal, type_fields(type), reason);
        return true;
    }
    if (!type_is_map(type) || !fits(type_basic(TYPE_STRING), type->key)) return false;
    Exprs entries = {0};
    FOR_EACH (value, literal->operands) {
        warn_if_variable_key((AstName){from->fields.items[value_index].name, literal->span}, value, type);
        VEC_PUSH(entries, build_convert(build_string(from->fields.items[value_index].name, value->span), type->key));
        VEC_PUSH(entries, coerce_because(as_written(value), type->element, reason));
    }
    literal->kind = EXPR_TABLE;
    literal->operands = entries;
    return true;
}

static bool retype_table(Expr *literal, Type *type, Reason reason) {
    if (!type_is_table(type) || (literal->operands.count && type_is_map(type) != type_is_map(literal->type)))
        return false;
    coerce_parts(literal, 0, type_is_map(type) ? 2 : 1, type->key, reason);
    if (type_is_map(type)) coerce_parts(literal, 1, 2, type->element, reason);
    return true;
}

// A literal takes the wanted type part by part, which copies nothing and points an error at the part that is wrong.
static bool retype_literal(Expr *value, Type *type, Reason reason) {
    switch (value->kind) {
    case EXPR_INT:
        if (!is_kind(value, TYPE_INT)) return false;
        if (type->kind == TYPE_PARAMETER) return true; // each instantiation decides

        if (type->kind == TYPE_FLOAT) *value = *build_float((double)value->integer, value->span);
        return type->kind == TYPE_FLOAT || type->kind == TYPE_TIME || type->kind == TYPE_DURATION;
    case EXPR_ZERO: return is_none_type(value->type) && (type->kind == TYPE_OPTIONAL || type->kind == TYPE_ANY);
    case EXPR_LIST:
        if (type->kind == TYPE_LIST) coerce_parts(value, 0, 1, type->element, reason);
        return type->kind == TYPE_LIST;
    case EXPR_TABLE: return retype_table(value, type, reason);
    case EXPR_RECORD: return retype_record(value, type, reason);
    case EXPR_VARIANT:
        if (!type->declaration || type->declaration != value->type->declaration) return false;
        coerce_fields(value, type_variants(type).items[value->index].fields, reason);
        return true;
    default: return false;
    }
}

// `let x: float = if c then 1 else 2` converts each branch, for the same reasons.
static bool retype_branches(Expr *value, Type *type, Reason reason) {
    int count = value->operands.count;
    if (is_kind(value, TYPE_UNIT) || is_dynamic(type)) return false;
    switch (value->kind) {
    case EXPR_BLOCK: coerce_parts(value, count - 1, 1, type, reason); return true;
    case EXPR_MATCH: coerce_parts(value, 2, 2, type, reason); return true;
    case EXPR_IF:
        coerce_parts(value, 1, 2, type, reason);
        coerce_parts(value, count - 1, 1, type, reason);
        return true;
    default: return false;
    }
}

static Expr *coerce_dynamic(Expr *value, Type *type) {
    Expr *decoded = is_dynamic(type) ? NULL : decode_parsed_json(value, type);
    if (decoded) return decoded;
    if (value->kind == EXPR_LOOKUP && type->kind != TYPE_OPTIONAL && !is_dynamic(type) &&
        type_is_map(value->operands.items[0]->type))
        value = build_node(EXPR_INDEX, value->type, value->span, value->operands);
    return build_convert(value, type);
}

static Expr *coerce_to_optional(Expr *value, Type *type, Reason reason) {
    if (type->element->kind == TYPE_OPTIONAL && type_erased(value->type) == type_erased(type->element))
        return build_variant(type, VARIANT_SOME, VEC_OF(Exprs, build_convert(value, type->element)), value->span);
    if (is_kind(value, TYPE_OPTIONAL) || is_none_type(type))
        return fits(value->type, type) ? build_convert(value, type) : NULL;
    bool has_parts = expr_is_compound_literal(value);
    if (!has_parts && !fits(value->type, type)) return NULL;
    return build_convert(coerce_because(value, type->element, reason), type);
}

static Expr *try_coerce(Expr *value, Type *type, Reason reason) {
    if (value->type == type || is_kind(value, TYPE_NEVER)) return value;
    if (retype_literal(value, type, reason) || retype_branches(value, type, reason)) {
        value->type = type;
        return value;
    }
    propose_type(value, type);
    if (fits_anything(value->type)) return coerce_dynamic(value, type);
    if (fits_anything(type)) return build_convert(value, type);
    if (type->kind == TYPE_OPTIONAL) return coerce_to_optional(value, type, reason);
    if (is_kind(value, TYPE_OPTIONAL))
        return value->type->unwraps ? try_coerce(unwrap_by_itself(value), type, reason) : NULL;
    if (type->kind == TYPE_LIST && group_rows_type(value->type)) return try_coerce(group_rows(value), type, reason);
    if (type->kind == TYPE_STRING && is_kind(value, TYPE_ERROR))
        return CALL_PRELUDE("mochi_error_message", value->span, value);
    if (!fits(value->type, type)) return curried(value, type);
    bool changes_arguments = type->declaration && type->declaration == value->type->declaration &&
                             type_erased(type) != type_erased(value->type);
    return build_convert(changes_arguments ? to_any(value) : value, type);
}

Expr *coerce_because(Expr *value, Type *type, Reason reason) {
    Expr *converted = try_coerce(value, type, reason);
    if (converted) return converted;
    report_mismatch(value, type, reason);
    return build_convert(build_invalid(value->span), type);
}

Expr *coerce(Expr *value, Type *type) { return coerce_because(value, type, (Reason){0}); }
