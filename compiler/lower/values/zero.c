#include "lower/values/zero.h"

#include "lower/functions/closure.h"
#include "lower/operands.h"
#include "lower/runtime_call.h"
#include "support/diag.h"

static Values zero_fields(Fields fields) {
    Values values = {0};
    FOR_EACH (field, fields) VEC_PUSH(values, zero_value(field.type));
    return values;
}

static int simplest_variant(Type *sum, Table *entered);

static bool has_finite_zero(Type *type, Table *entered) {
    if (type->kind == TYPE_SUM) return simplest_variant(type, entered) >= 0;
    if (type->kind != TYPE_RECORD) return true;
    FOR_EACH (field, type_fields(type)) {
        if (!has_finite_zero(field.type, entered)) return false;
    }
    return true;
}

// The first variant that can be built without another value of its type, or -1.
static int simplest_variant(Type *sum, Table *entered) {
    if (table_get(entered, sum)) return -1;
    table_put(entered, sum, sum);
    int found = -1;
    FOR_EACH (variant, type_variants(sum)) {
        bool is_finite = found < 0;
        FOR_EACH (field, variant.fields) is_finite = is_finite && has_finite_zero(field.type, entered);
        if (is_finite) found = variant_index;
    }
    table_put(entered, sum, NULL);
    return found;
}

static Value *zero_variant(Type *sum) {
    Table *entered = &lowering()->zeroing;
    int variant = simplest_variant(sum, entered);
    if (variant < 0) {
        raise_message_if(value_bool(true), ERROR_TYPE, arena_format("%s has no zero value", type_text(sum)));
        return value_hole(sum);
    }
    table_put(entered, sum, sum);
    Values fields = zero_fields(type_variants(sum).items[variant].fields);
    table_put(entered, sum, NULL);
    return made(value_variant(sum, variant, fields));
}

Value *zero_value(Type *type) {
    switch (type->kind) {
    case TYPE_FLOAT: return value_float(0);
    case TYPE_STRING: return value_string(name_of(""));
    case TYPE_OPTIONAL: return value_variant(type, VARIANT_NONE, (Values){0});
    case TYPE_SUM: return zero_variant(type);
    case TYPE_RECORD:
        return value_make((Value){.kind = VALUE_RECORD, .type = type, .operands = zero_fields(type_fields(type))});
    case TYPE_FUNCTION: return zero_closure(type);
    case TYPE_UNIT:
    case TYPE_NEVER:
    case TYPE_BOOL:
    case TYPE_INT:
    case TYPE_BYTE:
    case TYPE_BIGINT:
    case TYPE_BIGRAT:
    case TYPE_TIME:
    case TYPE_DURATION: return value_integer(type, 0);
    case TYPE_ERROR:
    case TYPE_ANY:
    case TYPE_LIST:
    case TYPE_MAP:
    case TYPE_OMAP:
    case TYPE_SET:
    case TYPE_CELL: return value_empty(type);
    case TYPE_PARAMETER:
    case TYPE_UNKNOWN:
    case TYPE_INVALID: break;
    }
    internal_error("the type %s reached lowering", type_text(type));
}
