#include "opt/facts.h"

#include <string.h>

#include "ir/alias.h"

void learn(Facts *facts, Value *subject, Value *equal) {
    if (subject->is_constant) return;
    if (facts->count == MOST_FACTS) memmove(facts->items, facts->items + 1, sizeof(Fact) * (size_t)--facts->count);
    facts->items[facts->count++] = (Fact){subject, equal};
}

void learn_outcome(Facts *facts, Value *test, bool outcome) {
    if (test->kind == VALUE_NOT) {
        learn_outcome(facts, first_operand(test), !outcome);
    } else if (test->kind == (outcome ? VALUE_AND : VALUE_OR)) {
        learn_outcome(facts, first_operand(test), outcome);
        learn_outcome(facts, second_operand(test), outcome);
    } else {
        learn(facts, test, value_bool(outcome));
    }
}

Value *recall_equal(const Facts *facts, const Value *subject) {
    for (int i = facts->count - 1; i >= 0; i--) {
        if (same_value(facts->items[i].subject, subject)) return facts->items[i].equal;
    }
    return NULL;
}

// Whether the statement may move a variable that the value reads. Reading the value after it would keep the variable
// alive, and turn the move into a copy.
static bool may_take_over(const Instr *instr, const Value *value) {
    FOR_EACH (operand, instr->operands) {
        if (operand.value->mentions & value->mentions && is_counted(operand.value->type)) return true;
    }
    return false;
}

static bool survives(Fact fact, const Instr *instr) {
    if (instr_alters(instr, fact.subject)) return false;
    if (fact.subject->kind == VALUE_IS_UNIQUE) return !instr_may_share(instr, first_operand(fact.subject));
    if (fact.subject->kind != VALUE_LOCAL || fact.equal->is_constant) return true;
    return is_counted(fact.equal->type) ? !instr_disturbs(instr, fact.equal)
                                        : !instr_alters(instr, fact.equal) && !may_take_over(instr, fact.equal);
}

static bool is_harmless(const Instr *instr) {
    if (instr->effects || (instr->result && !is_fixed(instr->result))) return false;
    FOR_EACH (operand, instr->operands) {
        if (is_written(operand) || (operand.value->mentions && is_counted(operand.value->type))) return false;
    }
    return true;
}

void forget_across(Facts *facts, const Instr *instr) {
    if (!facts->count || is_harmless(instr)) return;
    int kept = 0;
    for (int i = 0; i < facts->count; i++) {
        if (survives(facts->items[i], instr)) facts->items[kept++] = facts->items[i];
    }
    facts->count = kept;
}

void keep_common(Facts *facts, const Facts *other) {
    int kept = 0;
    for (int i = 0; i < facts->count; i++) {
        Fact fact = facts->items[i];
        bool is_common = false;
        for (int j = 0; j < other->count && !is_common; j++)
            is_common = other->items[j].subject == fact.subject && other->items[j].equal == fact.equal;
        if (is_common) facts->items[kept++] = fact;
    }
    facts->count = kept;
}
