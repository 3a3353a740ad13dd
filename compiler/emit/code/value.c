#include "emit/code/value.h"

#include "emit/code/call.h"
#include "emit/code/check.h"
#include "emit/code/constant.h"
#include "emit/types/comparing.h"
#include "emit/types/lower_type.h"
#include "emit/write.h"
#include "support/diag.h"

#include <math.h>

static bool is_reference(const Value *value) {
    return value->kind == VALUE_LOCAL && value->local->kind == LOCAL_REFERENCE;
}

// A temporary that stands for a value is that value to a reader.
static const Value *as_written(const Value *value) {
    Block nested = value->kind == VALUE_LOCAL ? value->local->nested : (Block){0};
    return nested.count == 1 && nested.items[0]->kind == INSTR_SET ? as_written(operand_value(nested.items[0], 0))
                                                                   : value;
}

static bool is_written_as_call(const Value *value) {
    return value->kind == VALUE_LENGTH || value->kind == VALUE_BYTES || value->kind == VALUE_FIND ||
           value->kind == VALUE_INSIDE || value->kind == VALUE_CHARACTER || value->kind == VALUE_CHARACTER_AT_BYTE ||
           (can_wrap(value->kind) && value->type->kind != TYPE_FLOAT);
}

static bool needs_no_brackets(const Value *value) {
    value = as_written(value);
    if (value->kind == VALUE_FLOAT) return !signbit(value->number);
    if (value->is_constant) return value->kind == VALUE_INT ? value->integer >= 0 : value->kind == VALUE_STRING;
    if (value->kind == VALUE_PAYLOAD && form_of(first_operand(value)->type) == FORM_NICHE)
        return needs_no_brackets(first_operand(value));

    return !is_reference(value) && (is_root(value) || is_step(value) || is_written_as_call(value));
}

void put_operand(const Value *value) {
    if (needs_no_brackets(value))
        put_value(value);
    else
        emit("(%v)", value);
}

bool is_c_struct(Type *type) {
    if (form_of(type) == FORM_NICHE) return is_c_struct(type_parts(type).items[0]);
    return is_struct(type) || type->kind == TYPE_ANY || type->kind == TYPE_FUNCTION;
}

// A local that fits a register is copied, so that it can stay in one.
void put_address(const Value *value) {
    if (is_reference(value))
        emit("%l", value->local);
    else if (is_c_struct(value->type) || (path_root(value) && !is_plain_local(value)))
        emit("&%v", value);
    else
        emit("&(%t){%v}", value->type, value);
}

static void put_member(const Value *whole, const char *member) {
    if (is_reference(whole))
        emit("%l->%s", whole->local, member);
    else
        emit("%o.%s", whole, member);
}

static void put_box_member(const Value *whole, const char *member) {
    if (lower_type(whole->type)->box)
        emit("%o->%s", whole, member);
    else
        put_member(whole, member);
}

static void put_payload(const Value *value, const Value *sum) {
    const CType *c_type = lower_type(sum->type);
    if (form_of(sum->type) == FORM_NICHE) {
        put_value(sum);
    } else if (sum->type->kind == TYPE_OPTIONAL) {
        put_box_member(sum, "value");
    } else {
        put_box_member(sum, "as");
        emit(".%s.%s", c_type->variants.items[value->variant],
             c_type->members.items[value->variant].items[value->field]);
    }
}

static void put_is_filled(const Value *niche) {
    bool is_closure = type_parts(niche->type).items[0]->kind == TYPE_FUNCTION;
    emit(is_closure ? "%o.code != 0" : "%o != 0", niche);
}

static int count_filled_variants(Type *sum) {
    int count = 0;
    FOR_EACH (variant, type_variants(sum)) count += variant.fields.count > 0;
    return count;
}

void put_tag(const Value *sum) {
    switch (form_of(sum->type)) {
    case FORM_ENUM: put_operand(sum); break;
    case FORM_TAGGED: put_member(sum, "tag"); break;
    case FORM_BOXED: emit("MOCHI_BOX_TAG(%v)", sum); break;
    case FORM_NOT_A_SUM: internal_error("%s has no tag", type_text(sum->type));
    case FORM_NICHE:
        emit(first_filled_variant(sum->type) ? "(" : "!(");
        put_is_filled(sum);
        emit(")");
    }
}

static void put_is_variant(const Value *sum, int variant) {
    const char *tag = lower_type(sum->type)->tags.items[variant];
    bool has_fields = type_variants(sum->type).items[variant].fields.count;
    Form form = form_of(sum->type);
    if (form == FORM_NICHE && has_fields) {
        put_is_filled(sum);
    } else if (form != FORM_BOXED) {
        put_tag(sum);
        emit(" == %s", tag);
    } else if (!has_fields) {
        emit("%o == MOCHI_BARE(%t, %s)", sum, sum->type, tag);
    } else {
        emit("MOCHI_IS_BOX(%v)", sum);
        if (count_filled_variants(sum->type) > 1) emit(" && %o->tag == %s", sum, tag);
    }
}

static void put_list(Values values, Names members, bool is_static) {
    emit("{");
    FOR_EACH (value, values) {
        if (value_index) emit(", ");
        if (members.count) emit(".%s = ", members.items[value_index]);
        emit(is_static ? "%i" : "%v", value);
    }
    emit(values.count ? "}" : "0}");
}

static void put_variant(const Value *value, bool is_static) {
    const CType *c_type = lower_type(value->type);
    const char *tag = c_type->tags.items[value->variant];
    Form form = form_of(value->type);
    if (form == FORM_ENUM) {
        emit("%s", tag);
    } else if (form == FORM_BOXED) {
        emit("MOCHI_BARE(%s, %s)", c_type->name, tag);
    } else if (form == FORM_NICHE) {
        emit(is_static ? "%i" : "%v", value->operands.count ? first_operand(value) : value_hole(value->type));
    } else {
        if (!is_static) emit("(%s)", c_type->name);
        emit("{.tag = %s", tag);
        if (value->operands.count && value->type->kind == TYPE_OPTIONAL) {
            emit(is_static ? ", .value = %i" : ", .value = %v", first_operand(value));
        } else if (value->operands.count) {
            emit(", .as = {.%s = ", c_type->variants.items[value->variant]);
            put_list(value->operands, (Names){0}, is_static);
            emit("}");
        }
        emit("}");
    }
}

void put_aggregate(const Value *value, bool is_static) {
    if (value->kind == VALUE_VARIANT) {
        put_variant(value, is_static);
    } else if (value->kind == VALUE_ARRAY) {
        emit("(%t[%d])", value->type, value->operands.count);
        put_list(value->operands, (Names){0}, false);
    } else {
        if (!is_static) emit("(%t)", value->type);
        put_list(value->operands, lower_type(value->type)->members.items[0], is_static);
    }
}

static void put_cast(const Value *value, Type *type) {
    if (type->kind != TYPE_ANY)
        emit("(%t)%o", type, value);
    else if (value->type->kind == TYPE_FLOAT)
        emit("(mochi_value){%D, MOCHI_FLOAT_BITS(%v)}", value->type, value);
    else
        emit("(mochi_value){%D, (uint64_t)%o}", value->type, value);
}

const char *arithmetic_macro(ValueKind kind) {
    static const char *const macros[] = {
        [VALUE_ADD] = "ADD",    [VALUE_SUBTRACT] = "SUB",  [VALUE_MULTIPLY] = "MUL",
        [VALUE_DIVIDE] = "DIV", [VALUE_REMAINDER] = "REM",
    };
    return macros[kind];
}

static void put_arithmetic(const Value *value, const Value *a, const Value *b) {
    bool divides_ints = is_division(value->kind) && value->type->kind != TYPE_FLOAT;
    bool cannot_trap = divides_ints && (b->is_constant ? !is_integer(b, -1) : range_of(b).low >= 0);
    bool is_natural = cannot_trap && range_of(a).low >= 0 && range_of(b).low >= 0;
    if (is_natural && value->kind == VALUE_REMAINDER && b->kind == VALUE_INT && !(b->integer & (b->integer - 1)))
        emit("%o & %v", a, value_int(b->integer - 1));
    else if (is_natural)
        emit("MOCHI_NATURAL(%v, %s, %v)", a, value_spelling(value->kind), b);
    else if (value->type->kind == TYPE_FLOAT || cannot_trap)
        emit("%o %s %o", a, value_spelling(value->kind), b);
    else
        emit("MOCHI_%s(%v, %v)", arithmetic_macro(value->kind), a, b);
}

static void put_condition(const Value *operand, ValueKind logic) {
    ValueKind kind = as_written(operand)->kind;
    emit(kind == logic || kind == VALUE_NOT || is_comparison(kind) ? "%v" : "%o", operand);
}

static void put_not(const Value *truth) {
    truth = as_written(truth);
    if (truth->kind == VALUE_EQUAL || truth->kind == VALUE_NOT_EQUAL)
        put_equal(first_operand(truth), second_operand(truth), truth->kind == VALUE_EQUAL);
    else
        emit("!%o", truth);
}

static void put_nested(Block sequence) {
    if (sequence.count > 1) emit("(");
    FOR_EACH (instr, sequence) {
        if (instr != VEC_LAST(sequence)) emit("%l = ", instr->result);
        if (instr->kind == INSTR_SET)
            put_value(operand_value(instr, 0));
        else
            (instr->kind == INSTR_CHECK ? put_index_check : put_call)(instr);
        if (sequence.count > 1) emit(instr == VEC_LAST(sequence) ? ")" : ", ");
    }
}

static void put_operation(const Value *value) {
    const Value *a = first_operand(value);
    const Value *b = value->operands.items[value->operands.count - 1];
    switch (value->kind) {
    case VALUE_ELEMENT:
        if (value->view)
            emit("%l[%v]", value->view, b);
        else
            emit("MOCHI_ITEMS(%t, %v)[%v]", value->type, a, b);
        break;
    case VALUE_SLOT: emit("MOCHI_SLOTS(%s, %v)[%v].value", slot_type(a->type), a, b); break;
    case VALUE_FIND: put_find(a, b); break;
    case VALUE_CHARACTER:
    case VALUE_CHARACTER_AT_BYTE:
        if (value->view)
            emit("MOCHI_ASCII_AT(%l, %v)", value->view, b);
        else
            emit("mochi_str_at%s(%v, %v)", value->kind == VALUE_CHARACTER ? "" : "_byte", a, b);
        break;
    case VALUE_COMPARE: put_compare(a, b); break;
    case VALUE_INSIDE: emit("MOCHI_INSIDE(%v, %v)", a, b); break;
    case VALUE_EQUAL:
    case VALUE_NOT_EQUAL: put_equal(a, b, value->kind == VALUE_NOT_EQUAL); break;
    case VALUE_ADD:
    case VALUE_SUBTRACT:
    case VALUE_MULTIPLY:
    case VALUE_DIVIDE:
    case VALUE_REMAINDER: put_arithmetic(value, a, b); break;
    case VALUE_LESS:
    case VALUE_LESS_EQUAL:
    case VALUE_GREATER:
    case VALUE_GREATER_EQUAL: emit("%o %s %o", a, value_spelling(value->kind), b); break;
    case VALUE_AND:
    case VALUE_OR:
        put_condition(a, value->kind);
        emit(" %s", value_spelling(value->kind));
        put_space_or_break();
        put_condition(b, value->kind);
        break;
    case VALUE_CONTENT: emit(type_is_open_cell(a->type) ? "(*%o->at)" : "%o->value", a); break;
    case VALUE_FIELD: put_member(a, lower_type(a->type)->members.items[0].items[value->field]); break;
    case VALUE_PAYLOAD: put_payload(value, a); break;
    case VALUE_LENGTH: emit(a->type->kind == TYPE_STRING ? "MOCHI_STR_LENGTH(%v)" : "%o->length", a); break;
    case VALUE_BYTES: emit("MOCHI_STR_SIZE(%v)", a); break;
    case VALUE_IS_VARIANT: put_is_variant(a, value->variant); break;
    case VALUE_IS_UNIQUE: emit("MOCHI_COUNT(%v) == 1", a); break;
    case VALUE_CAST: put_cast(a, value->type); break;
    case VALUE_NEGATE: emit("-%o", a); break;
    case VALUE_NOT: put_not(a); break;
    case VALUE_INT:
    case VALUE_FLOAT:
    case VALUE_STRING:
    case VALUE_EMPTY:
    case VALUE_HOLE:
    case VALUE_DESCRIPTOR:
    case VALUE_SITE:
    case VALUE_LOCAL:
    case VALUE_RECORD:
    case VALUE_VARIANT:
    case VALUE_LIST:
    case VALUE_CLOSURE:
    case VALUE_CELL:
    case VALUE_ARRAY:
    case VALUE_CHECKED_ADD:
    case VALUE_CHECKED_SUBTRACT:
    case VALUE_CHECKED_MULTIPLY:
    case VALUE_CHECKED_INDEX:
    case VALUE_CHECKED_POSITION: internal_error("a value of kind %s is no C operation", value_spelling(value->kind));
    }
}

void put_value(const Value *value) {
    if (value->kind == VALUE_LOCAL && value->local->nested.count)
        put_nested(value->local->nested);
    else if (value->kind == VALUE_LOCAL)
        emit(is_reference(value) ? "*%l" : "%l", value->local);
    else if (value->is_constant)
        put_constant(value);
    else if (is_aggregate(value))
        put_aggregate(value, false);
    else
        put_operation(value);
}
