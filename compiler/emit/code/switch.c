#include "emit/code/switch.h"

#include "emit/code/statement.h"
#include "emit/code/value.h"
#include "emit/types/lower_type.h"
#include "emit/write.h"
#include "mochi/str.h"

enum { FEWEST_ARMS = 4 };

typedef struct {
    const Value *subject;
    Table seen; // the labels so far, since C allows each once
} Chain;

// The label that a test of the chain's subject stands for, or null.
static Name label_of(Chain *chain, const Value *test) {
    if (test->kind != VALUE_EQUAL && test->kind != VALUE_IS_VARIANT) return NULL;
    const Value *subject = first_operand(test), *constant = VEC_LAST(test->operands);
    if (chain->subject && !same_value(subject, chain->subject)) return NULL;
    chain->subject = subject;
    if (test->kind == VALUE_IS_VARIANT) return name_of(lower_type(subject->type)->tags.items[test->variant]);
    bool is_word = constant->kind == VALUE_INT
                       ? constant->type->kind == TYPE_INT
                       : constant->kind == VALUE_STRING && name_size(constant->text) <= MOCHI_SHORT_SIZE;
    return is_word ? name_of(emit_text("%v", constant)) : NULL;
}

static bool add_labels(Chain *chain, const Value *test, Names *labels) {
    if (test->kind == VALUE_OR)
        return add_labels(chain, first_operand(test), labels) && add_labels(chain, second_operand(test), labels);
    Name label = label_of(chain, test);
    if (!label || table_get(&chain->seen, label)) return false;
    table_put(&chain->seen, label, label);
    VEC_PUSH(*labels, label);
    return true;
}

static const Instr *next_in_chain(const Instr *arm) {
    return arm->otherwise.count == 1 && arm->otherwise.items[0]->kind == INSTR_IF ? arm->otherwise.items[0] : NULL;
}

static bool is_long(const Instr *chain) {
    for (int arms = 1; chain && arms < FEWEST_ARMS; arms++) chain = next_in_chain(chain);
    return chain != NULL;
}

static void write_arm(Block body) {
    write_scope(body);
    if (!block_diverges(body)) emit_line("break;");
    emit_line("}");
}

bool write_switch(const Instr *first) {
    if (!is_long(first)) return false;
    Chain chain = {0};
    VEC(Names) arms = {0};
    for (const Instr *arm = first; arm; arm = next_in_chain(arm)) {
        Names labels = {0};
        if (!add_labels(&chain, operand_value(arm, 0), &labels)) break;
        VEC_PUSH(arms, labels);
    }
    if (arms.count < FEWEST_ARMS) return false;

    begin_line();
    emit("switch (");
    (has_variants(chain.subject->type) ? put_tag : put_value)(chain.subject);
    emit(") {\n");
    const Instr *loop_exit = emitter()->loop.exit, *arm = NULL;
    emitter()->loop.exit = NULL; // `break` now leaves the switch
    FOR_EACH (labels, arms) {
        arm = arm ? next_in_chain(arm) : first;
        FOR_EACH (label, labels) emit_line(label_index + 1 < labels.count ? "case %s:" : "case %s: {", label);
        write_arm(arm->body);
    }
    emit_line("default: {");
    write_arm(arm->otherwise);
    emitter()->loop.exit = loop_exit;
    emitter()->depth++;
    emit_line("}");
    return true;
}
