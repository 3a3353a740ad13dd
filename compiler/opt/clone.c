#include "opt/clone.h"

Local *clone_local(Local *local) {
    Local *copy = ir_local(LOCAL_PLAIN, local->name, local->type);
    copy->variable = local->variable;
    copy->is_snapshot = local->is_snapshot || local->is_parameter;
    copy->is_site = local->is_site;
    copy->definitions = local->definitions;
    copy->reads = local->reads;
    copy->is_changed = local->is_changed;
    copy->has_range = local->has_range;
    copy->range = local->range;
    local->replacement = copy->value;
    return copy;
}

static Site *clone_site(CallSite *joining, Site *site) {
    if (!site || !joining->site) return site;
    Site *outer = site->inlined_at ? clone_site(joining, site->inlined_at) : joining->site;
    return NEW(Site, .span = site->span, .function = site->function, .inlined_at = outer);
}

static Value *clone_value(void *context, Value *value) {
    CallSite *joining = context;
    if (value->kind == VALUE_LOCAL && value->local->replacement) return value->local->replacement;
    if (value->kind != VALUE_SITE) return value_map_with(value, clone_value, joining);
    return value_make((Value){.kind = VALUE_SITE, .type = value->type, .site = clone_site(joining, value->site)});
}

static void clone_statements(CallSite *joining, Block block);

static void clone_instr(CallSite *joining, Instr *instr) {
    builder()->span = instr->span;
    if (instr->kind == INSTR_STORE) {
        ir_assign(clone_value(joining, operand_value(instr, 0)), clone_value(joining, operand_value(instr, 1)));
        return;
    }
    if (instr->kind == INSTR_RETURN && joining->exit) {
        if (joining->result) ir_set(joining->result, clone_value(joining, operand_value(instr, 0)));
        ir_break(joining->exit);
        return;
    }
    Instr *copy = arena_copy(instr, sizeof *instr);
    instr->copy = copy;
    copy->operands = (Operands){0};
    copy->body = copy->otherwise = (Block){0};
    FOR_EACH (operand, instr->operands)
        VEC_PUSH(copy->operands, (Operand){operand.use, clone_value(joining, operand.value)});
    if (instr->result) copy->result = clone_value(joining, instr->result->value)->local;
    if (instr->target && instr->target->copy) copy->target = instr->target->copy;
    copy->trace = clone_site(joining, instr->trace);
    WITHIN(&copy->body) clone_statements(joining, instr->body);
    WITHIN(&copy->otherwise) clone_statements(joining, instr->otherwise);
    instr->copy = NULL;
    ir_append(copy);
}

static void clone_statements(CallSite *joining, Block block) {
    FOR_EACH (instr, block) clone_instr(joining, instr);
}

void clone_block(Block block, CallSite call) { clone_statements(&call, block); }
