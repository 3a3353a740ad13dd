#include "check/features/queries/strata.h"

#include "support/diag.h"
#include "support/table.h"

// Labels the way, if there is one and `error` is set.
static bool depends_on(const Rules *rules, const Relation *relation, const Relation *goal, Table *seen, Diag *error) {
    if (relation == goal) return true;
    if (table_get(seen, relation)) return false;
    table_put(seen, relation, relation);
    FOR_EACH (rule, *rules) {
        for (int i = 0; rule->head.relation == relation && i < rule->body.count + rule->denials.count; i++) {
            const Atom *atom = i < rule->body.count ? &rule->body.items[i] : &rule->denials.items[i - rule->body.count];
            if (!depends_on(rules, atom->relation, goal, seen, error)) continue;
            if (error) diag_label(error, atom->span, "`%s` depends on `%s` here", relation->name, atom->relation->name);
            return true;
        }
    }
    return false;
}

static bool reports_cycle(const Rules *rules) {
    FOR_EACH (rule, *rules) {
        const Relation *head = rule->head.relation;
        FOR_EACH (denial, rule->denials) {
            if (!depends_on(rules, denial.relation, head, &(Table){0}, NULL)) continue;
            Diag *error =
                diag(DIAG_NEGATION_CYCLE, denial.span, "`%s` depends on itself through this `not`", head->name);
            depends_on(rules, denial.relation, head, &(Table){0}, error);
            return true;
        }
    }
    return false;
}

static bool raise_to(Relation *relation, int stratum) {
    if (relation->stratum >= stratum) return false;
    relation->stratum = stratum;
    return true;
}

void stratify(const Rules *rules) {
    for (bool has_risen = !reports_cycle(rules); has_risen;) {
        has_risen = false;
        FOR_EACH (rule, *rules) {
            FOR_EACH (atom, rule->body) has_risen |= raise_to(rule->head.relation, atom.relation->stratum);
            FOR_EACH (atom, rule->denials) has_risen |= raise_to(rule->head.relation, atom.relation->stratum + 1);
        }
    }
}
