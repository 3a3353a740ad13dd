// For `--copies`, tells the runtime which line is running, and which variable last took a count of each value.
#include "own/owning.h"

static void call(const char *symbol, Operands operands) { ir_add(INSTR_RUNTIME, NULL, operands)->symbol = symbol; }

static Operand name_of_variable(const Local *local) {
    return READ(value_string(local && local->variable ? local->variable : name_of("")));
}

static const Local *destination_of(const Instr *instr) {
    return instr->operands.count && is_written(instr->operands.items[0]) ? path_local(operand_value(instr, 0))
                                                                         : instr->result;
}

void note_line(const Instr *instr) {
    const Local *changed = NULL;
    FOR_EACH (operand, instr->operands) changed = is_written(operand) ? path_local(operand.value) : changed;
    if (!(changed || is_call(instr) || instr->kind == INSTR_SET) || !instr->span.source ||
        instr->span.source->is_library)
        return;
    Site *site = NEW(Site, .span = instr->span, .function = builder()->function->name);
    call("mochi_copies_at",
         OPERANDS(READ(value_make((Value){.kind = VALUE_SITE, .type = type_basic(TYPE_INT), .site = site})),
                  name_of_variable(changed)));
}

// Whichever of the two is not changed later is the keeper. If neither is, it is the source of what is to be changed.
void note_owner(const Instr *instr, Value *retained, Want want) {
    const Local *source = path_local(retained), *destination = destination_of(instr);
    bool is_source_first = want == WANT_CHANGE && !(destination && destination->variable && instr->kind == INSTR_SET);
    call("mochi_copies_kept_by", OPERANDS(READ(value_descriptor(retained->type)), ADDRESS(retained),
                                          name_of_variable(is_source_first ? source : destination),
                                          name_of_variable(is_source_first ? destination : source)));
}
