// A variant that is built in the arm of a match may take over the box of the subject, if that dies there and has no
// other owner. The fields that stay the same are then not touched at all.
//
//     match t { Node(l, v, r) => Node(insert(l, x), v, r) ... }    // stores one field, and allocates nothing
#include "own/owning.h"

Local *reusable_box(const Instr *instr) {
    if (instr->kind != INSTR_MAKE || instr->operands.count < 2) return NULL;
    const Value *is_unique = operand_value(instr, 1);
    return is_unique->kind == VALUE_IS_UNIQUE && is_plain_local(first_operand(is_unique))
               ? first_operand(is_unique)->local
               : NULL;
}

static Value *field_in(const Local *box, const Value *variant, int field) {
    return value_payload(box->value, variant->variant, field);
}

Value *without_kept_fields(const Value *variant, const Local *box) {
    Values fields = {0};
    FOR_EACH (field, variant->operands)
        VEC_PUSH(fields, same_value(field, field_in(box, variant, field_index)) ? value_hole(field->type) : field);
    return value_with_operands(variant, fields);
}

void make_in_box(Local *result, const Value *variant, const Value *changes, const Local *box) {
    Values fields = {0};
    Block when_unique = {0}, when_shared = {0};
    FOR_EACH (change, changes->operands) {
        Value *old = field_in(box, variant, change_index);
        bool is_kept = same_value(variant->operands.items[change_index], old);
        Value *field = is_kept ? old : ir_atom(change);
        VEC_PUSH(fields, field);
        WITHIN(is_kept ? &when_shared : &when_unique) {
            if (is_counted(old->type)) add_counting(is_kept ? INSTR_RETAIN : INSTR_RELEASE, old);
            if (!is_kept) ir_assign(old, field);
        }
    }
    WITHIN(&when_unique) ir_set(result, box->value);
    WITHIN(&when_shared) {
        ir_set(result, value_with_operands(variant, fields));
        add_counting(INSTR_RELEASE, box->value);
    }
    Instr *choice = ir_if(value_is_unique(box->value));
    choice->body = when_unique;
    choice->otherwise = when_shared;
}
