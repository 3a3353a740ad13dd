#include "opt/clone.h"

static CallSite joining;

Local *clone_local(Local *local) {
    Local *copy = ir_local(LOCAL_PLAIN, local->name, local->type);
    copy->is_snapshot = local->is_snapshot || local->is_parameter;
    copy->is_site = local->is_site;
    copy->definitions = local->definitions;
    copy->reads = local->reads;
    copy->is_changed = local->is_changed;
    local->replacement = copy->value;
    return copy;
}

static Site *clone_site(Site *site) {
    if (!site || !joining.site) return site;
    Site *outer = site->inlined_at ? clone_site(site->inlined_at) : joining.site;
    return NEW(Site, .span = site->span, .function = site->function, .inlined_at = outer);
}

static Value *clone_value(Value *value) {
    if (value->kind == VALUE_LOCAL && value->local->replacement) return value->local->replacement;
    if (value->kind != VALUE_SITE) return value_map(value, clone_value);
    return value_make((Value){.kind = VALUE_SITE, .type = value->type, .site = clone_site(value->site)});
}

static void clone_statements(Block block);

static void clone_instr(Instr *instr) {
    builder.span = instr->span;
    if (instr->kind == INSTR_STORE) {
        ir_assign(clone_value(operand_value(instr, 0)), clone_value(operand_value(instr, 1)));
        return;
    }
    if (instr->kind == INSTR_RETURN && joining.exit) {
        if (joining.result) ir_set(joining.result, clone_value(operand_value(instr, 0)));
        ir_break(joining.exit);
        return;
    }
    Instr *copy = arena_copy(instr, sizeof *instr);
    instr->copy = copy;
    copy->operands = (Operands){0};
    copy->body = copy->otherwise = (Block){0};
    FOR_EACH (operand, instr->operands) VEC_PUSH(copy->operands, (Operand){operand.use, clone_value(operand.value)});
    if (instr->result) copy->result = clone_value(instr->result->value)->local;
    if (instr->target && instr->target->copy) copy->target = instr->target->copy;
    copy->trace = clone_site(instr->trace);
    WITHIN(&copy->body) clone_statements(instr->body);
    WITHIN(&copy->otherwise) clone_statements(instr->otherwise);
    instr->copy = NULL;
    ir_append(copy);
}

static void clone_statements(Block block) {
    FOR_EACH (instr, block) clone_instr(instr);
}

void clone_block(Block block, CallSite call) {
    joining = call;
    clone_statements(block);
}
