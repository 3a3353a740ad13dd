#include "ir/effects.h"

#include "ir/build.h"
#include "ir/walk.h"
#include "support/table.h"

// Regions share a bit once the bits run out. That costs plain data a reload at worst, but can cost a list a copy.
enum { COUNTED_BITS = 48, PLAIN_BITS = 16 };

static uint64_t new_region(Type *type) {
    Regions *regions = &builder()->program->regions;
    unsigned bit = is_counted(type) ? regions->counted++ % COUNTED_BITS : COUNTED_BITS + regions->plain++ % PLAIN_BITS;
    return UINT64_C(1) << bit;
}

static uint64_t region_of_type(Type *type) {
    Table *by_type = &builder()->program->regions.by_type;
    uint64_t *region = table_get(by_type, type);
    if (!region) {
        region = NEW(uint64_t, new_region(type));
        table_put(by_type, type, region);
    }
    return *region;
}

static uint64_t root_region(const Value *root) {
    if (root->kind == VALUE_CONTENT || root->local->kind == LOCAL_REFERENCE) return region_of_type(root->type);
    return root->local->region;
}

static bool is_reference(const Value *value) {
    return value->kind == VALUE_LOCAL && value->local->kind == LOCAL_REFERENCE;
}

static uint64_t gather_regions(const Value *value, bool with_references) {
    if (!value->reads_shared) return 0;
    if (is_reference(value) && !with_references) return 0;
    if (value->kind == VALUE_LOCAL || value->kind == VALUE_CONTENT) return root_region(value);
    uint64_t found = 0;
    FOR_EACH (operand, value->operands) found |= gather_regions(operand, with_references);
    return found;
}

uint64_t value_regions(const Value *value) { return gather_regions(value, true); }

// Storing a whole value counts once and any other write twice, so a total of one means that the global never changes.
static void count_global_writes(const Instr *instr) {
    FOR_EACH (operand, instr->operands) {
        Local *local = is_written(operand) ? path_local(operand.value) : NULL;
        if (!local || local->kind != LOCAL_GLOBAL) continue;
        local->definitions += operand.use == USE_WRITE && operand.value == local->value ? 1 : 2;
        local->is_addressed |= instr->effects && operand.value == local->value;
    }
}

// A global that is only given its first value needs no region.
static void assign_regions(IrProgram *program, const Block *statements) {
    FOR_EACH (global, program->globals) {
        global->definitions = 0;
        global->is_addressed = global->kept != NULL;
    }
    for (int i = 0; i < program->functions.count; i++) {
        FOR_EACH (instr, statements[i]) count_global_writes(instr);
    }
    FOR_EACH (global, program->globals) {
        if (global->is_addressed)
            global->region = region_of_type(global->type);
        else
            global->region = global->definitions > 1 ? new_region(global->type) : 0;
    }
}

// What a function does to its references is left out: a caller knows better what they point to.
static void add_own_effects(Effects *effects, const Instr *instr) {
    effects->can_fail |= instr->can_fail;
    FOR_EACH (operand, instr->operands) {
        effects->touches |= gather_regions(operand.value, false);
        const Value *root = is_written(operand) ? path_root(operand.value) : NULL;
        if (root && !is_reference(root)) effects->writes |= root_region(root);
    }
}

static bool merge(Effects *into, const Effects *from) {
    Effects before = *into;
    into->writes |= from->writes;
    into->touches |= from->touches;
    into->can_fail |= from->can_fail;
    return into->writes != before.writes || into->touches != before.touches || into->can_fail != before.can_fail;
}

static bool merge_callees(IrProgram *program, IrFunction *function, Block statements) {
    bool changed = false;
    FOR_EACH (instr, statements) {
        if (instr->effects) changed |= merge(&function->effects, instr->effects);
    }
    if (function->is_called_indirectly) changed |= merge(&program->indirect, &function->effects);
    return changed;
}

void summarise_effects(IrProgram *program) {
    program->regions = (Regions){0};
    Block *statements = NEW_ARRAY(Block, program->functions.count);
    FOR_EACH (function, program->functions) statements[function_index] = flatten(function->body);
    assign_regions(program, statements);

    program->indirect = program->is_open_ended ? (Effects){UINT64_MAX, UINT64_MAX, true} : (Effects){0};
    FOR_EACH (function, program->functions) {
        function->effects = (Effects){0};
        FOR_EACH (instr, statements[function_index]) add_own_effects(&function->effects, instr);
    }
    for (bool changed = true; changed;) {
        changed = false;
        FOR_EACH (function, program->functions) changed |= merge_callees(program, function, statements[function_index]);
    }
}
