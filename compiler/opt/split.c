// A record that is copied only for some of its fields becomes a local for each of those.
//
//     a = Account { ...a, log: append(a.log, entry) }    // the spread holds no count of `log`, which can then move
#include "ir/walk.h"
#include "opt/passes.h"

enum { MOST_SPLIT_FIELDS = 64 };

typedef struct {
    bool is_used_whole;
    uint64_t fields_read;
    Value **parts;
} Usage;

static bool is_splittable(const Local *local) {
    if (local->type->kind != TYPE_RECORD || !is_fixed(local) || local->is_parameter || local->is_view) return false;
    if (local->definition->kind != INSTR_SET || type_fields(local->type).count > MOST_SPLIT_FIELDS) return false;
    const Value *source = operand_value(local->definition, 0);
    return source->kind == VALUE_RECORD || path_root(source);
}

static void note_uses(Usage *usages, const Value *value) {
    if (!value->mentions) return;
    if (value->kind == VALUE_FIELD && is_plain_local(first_operand(value))) {
        usages[first_operand(value)->local->id].fields_read |= UINT64_C(1) << value->field % MOST_SPLIT_FIELDS;
        return;
    }
    if (is_plain_local(value)) usages[value->local->id].is_used_whole = true;
    FOR_EACH (operand, value->operands) note_uses(usages, operand);
}

static Value *with_parts(void *usages, Value *value) {
    if (!value->mentions) return value;
    Value **parts = value->kind == VALUE_FIELD && is_plain_local(first_operand(value))
                        ? ((Usage *)usages)[first_operand(value)->local->id].parts
                        : NULL;
    return parts ? parts[value->field] : value_map_with(value, with_parts, usages);
}

static void split_definition(const Instr *instr, Usage *usage) {
    Fields fields = type_fields(instr->result->type);
    usage->parts = NEW_ARRAY(Value *, fields.count);
    builder()->span = instr->span;
    FOR_EACH (field, fields) {
        if (!(usage->fields_read >> field_index & 1)) continue;
        Local *part = ir_local(LOCAL_PLAIN, field.name, field.type);
        part->variable = instr->result->variable;
        ir_set(part, value_field(operand_value(instr, 0), field_index));
        usage->parts[field_index] = part->value;
    }
}

static bool split_within(Block *block, Usage *usages) {
    bool has_split = false;
    Block old = *block;
    *block = (Block){0};
    FOR_EACH (instr, old) {
        FOR_EACH (operand, instr->operands)
            instr->operands.items[operand_index].value = with_parts(usages, operand.value);
        has_split |= split_within(&instr->body, usages);
        has_split |= split_within(&instr->otherwise, usages);
        Usage *usage = instr->result && instr->result->kind == LOCAL_PLAIN ? &usages[instr->result->id] : NULL;
        if (usage && !usage->is_used_whole && is_splittable(instr->result)) {
            WITHIN(block) split_definition(instr, usage);
            has_split = true;
        } else {
            VEC_PUSH(*block, instr);
        }
    }
    return has_split;
}

bool split_records(IrFunction *function) {
    bool has_candidate = false;
    FOR_EACH (local, function->locals) has_candidate |= is_splittable(local);
    if (!has_candidate) return false;
    Usage *usages = NEW_ARRAY(Usage, function->locals.count);
    Block all = flatten(function->body);
    FOR_EACH (instr, all) {
        FOR_EACH (operand, instr->operands) note_uses(usages, operand.value);
    }
    return split_within(&function->body, usages);
}
