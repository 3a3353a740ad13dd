// Evaluates rules, semi-naively. A relation only grows, so a range of positions tells its old rows from its new ones.
// Each rule remembers how many rows of each predicate it has seen, and joins only what involves a row beyond them.
// That also makes a query after more facts continue where the last one stopped.
//
// A relation that depends on a `not` may lose rows to a new fact. The first query after one starts it again from its
// own facts, in a new *era*, which tells its indexes and rules to start again too.
#include "typed/rules.h"
#include "query/query.h"
#include "typed/variables.h"
#include "typed/writer.h"

// Maps the values of some columns to the positions of the rows that have them, in ascending order.
typedef struct {
    Name columns; // a byte for each column, set when it is a part of the key
    Variable *positions;
    Function *catch_up; // adds the rows that came since its last call
} RelationIndex;

typedef struct {
    Variable *rows;                 // in order of first derivation
    Variable *known, *stated, *era; // the rows as a set; from stratum 1, its facts and the count of all facts then
    VEC(RelationIndex *) indexes;
} Store;

static Variable *new_global(RuleCode *code, Type *type, Span span) {
    Variable *variable = new_temporary(code->program->entry, type, span);
    variable->is_top_level = true;
    VEC_PUSH(code->globals, build_let(variable, build_zero(type, span)));
    return variable;
}

// A session keeps the facts, and each entry derives the rest from them afresh.
static Variable *new_kept_global(RuleCode *code, Type *type, Span span, Name name) {
    Variable *variable = new_global(code, type, span);
    if (!code->program->past) return variable;
    variable->name = name;
    variable->kept_as = name ? lasting_key(span, name) : name_of("facts");
    VEC_PUSH(code->program->past->operands, code->globals.items[--code->globals.count]);
    return variable;
}

static Store *store_of(RuleCode *code, const Relation *relation) {
    Store *store = table_get(&code->stores, relation);
    if (store) return store;
    store = NEW(Store, .rows = new_global(code, type_list(tuple_type(relation->columns)), relation->span));
    store->known = new_global(code, type_set(store->rows->type->element), relation->span);
    if (relation->stratum) {
        store->stated = new_kept_global(code, store->rows->type, relation->span, relation->name);
        store->era = new_global(code, type_basic(TYPE_INT), relation->span);
    }
    table_put(&code->stores, relation, store);
    return store;
}

static Writer begin_body(Function *function) {
    Writer out = new_writer(function, function->span);
    function->body = out.block;
    return out;
}

static Writer begin_function(const char *verb, const Relation *relation, TypeKind result) {
    return begin_body(NEW(Function, .name = name_of(arena_format("%s_%s", verb, relation->name)),
                          .package = relation->insert->package, .span = relation->span, .result = type_basic(result)));
}

static void write_insert(RuleCode *code, const Relation *relation) {
    Writer out = begin_body(relation->insert);
    Variable *row = out.owner->parameters.items[0];
    const Store *store = store_of(code, relation);
    put_push(put_if_new(out, store->known, row), use(store->rows), use(row));
}

static Variable *fact_count(RuleCode *code, Span span) {
    if (!code->fact_count) code->fact_count = new_kept_global(code, type_basic(TYPE_INT), span, NULL);
    return code->fact_count;
}

static void write_state(RuleCode *code, const Relation *relation) {
    Writer out = begin_body(relation->state);
    Variable *row = out.owner->parameters.items[0];
    put_increment(out, use(fact_count(code, out.span)));
    if (relation->stratum)
        put_push(out, use(store_of(code, relation)->stated), use(row));
    else
        put(out, build_call(relation->insert, VEC_OF(Exprs, use(row)), out.span));
}

// Empties the variables when `era` has fallen behind `latest`, and gives the writer for that case.
static Writer put_new_era(Writer out, Variable *era, Variable *latest, Variables variables) {
    Writer behind = put_if(out, binary(use(era), OPERATOR_NOT_EQUAL, use(latest)));
    put_assign(behind, use(era), use(latest));
    FOR_EACH (variable, variables) put_assign(behind, use(variable), build_zero(variable->type, out.span));
    return behind;
}

static void put_restart_with(RuleCode *code, Writer out, const Relation *relation, Variables variables) {
    if (relation->stratum)
        put_new_era(out, new_global(code, type_basic(TYPE_INT), out.span), store_of(code, relation)->era, variables);
}

static void put_restart(RuleCode *code, Writer out, const Relation *relation) {
    const Store *store = store_of(code, relation);
    Writer behind =
        put_new_era(out, store->era, fact_count(code, out.span), VEC_OF(Variables, store->rows, store->known));
    Variable *row = new_temporary(out.owner, store->rows->type->element, out.span);
    put(put_each(behind, row, use(store->stated)), build_call(relation->insert, VEC_OF(Exprs, use(row)), out.span));
}

static RelationIndex *index_for(RuleCode *code, const Relation *relation, Name columns) {
    Store *store = store_of(code, relation);
    FOR_EACH (index, store->indexes) {
        if (index->columns == columns) return index;
    }
    Writer out = begin_function("index", relation, TYPE_UNIT);
    Variable *count = new_global(code, type_basic(TYPE_INT), out.span), *position = new_counter(out);
    Writer first = put_block(out);
    Writer each = put_range(out, position, use(count), length_of(use(store->rows)));
    Variable *row = put_variable(each, item_at(use(store->rows), use(position)));
    Exprs parts = {0};
    for (int i = 0; i < relation->columns.count; i++) {
        if (columns[i]) VEC_PUSH(parts, field_of(row, i));
    }
    Variable *key = put_variable(each, key_of(parts, out.span));
    Type *list = type_list(position->type);
    Variable *positions = new_global(code, type_map(key->type, list), out.span);
    put_restart_with(code, first, relation, VEC_OF(Variables, count, positions));
    Writer absent = put_if(each, build_not(has_key(use(positions), use(key))));
    put_assign(absent, item_at(use(positions), use(key)), build_zero(list, out.span));
    put_push(each, item_at(use(positions), use(key)), use(position));
    put_assign(out, use(count), length_of(use(store->rows)));
    VEC_PUSH(store->indexes, NEW(RelationIndex, columns, positions, out.owner));
    return VEC_LAST(store->indexes);
}

// The value that a term has so far, or null. `bound` maps each logic variable to the variable that holds its value.
static Expr *term_value(const Atom *atom, int index, const Table *bound) {
    Term term = atom->terms.items[index];
    Variable *holder = term.variable ? table_get(bound, term.variable) : NULL;
    if (!holder && !term.value) return NULL;
    return build_convert(holder ? use(holder) : clone_expr(term.value), atom->relation->columns.items[index]);
}

static Expr *insertion(const Atom *atom, const Table *bound) {
    Exprs values = {0};
    for (int i = 0; i < atom->terms.count; i++) VEC_PUSH(values, term_value(atom, i, bound));
    return build_call(atom->relation->insert, VEC_OF(Exprs, tuple_of(values, atom->span)), atom->span);
}

// Loops over the rows in [from, to) that agree with the atom, and binds its variables. A null `from` is the first row.
// `before` runs ahead of every loop.
static Writer put_atom(RuleCode *code, Writer out, Writer before, const Atom *atom, Table *bound, Variable *from,
                       Variable *to) {
    char *is_key = NEW_ARRAY(char, atom->terms.count + 1);
    Exprs key = {0};
    for (int i = 0; i < atom->terms.count && !from; i++) {
        Expr *value = term_value(atom, i, bound);
        if (value) VEC_PUSH(key, value);
        is_key[i] = value != NULL;
    }
    Variable *position = new_counter(out);
    if (key.count) {
        RelationIndex *index = index_for(code, atom->relation, name_of_bytes(is_key, atom->terms.count));
        put(before, build_call(index->catch_up, (Exprs){0}, out.span));
        Expr *nowhere = build_zero(index->positions->type->element, out.span);
        out = put_each(out, position, lookup_or(use(index->positions), key_of(key, out.span), nowhere));
        put_break(put_if(out, binary(use(position), OPERATOR_GREATER_EQUAL, use(to))), out.loop);
    } else {
        out = put_range(out, position, from ? use(from) : build_int(0, out.span), use(to));
    }
    Variable *row = put_variable(out, item_at(use(store_of(code, atom->relation)->rows), use(position)));
    FOR_EACH (term, atom->terms) {
        if (is_key[term_index]) continue;
        Expr *field = field_of(row, term_index), *value = term_value(atom, term_index, bound);
        if (value) out = put_if(out, binary(field, OPERATOR_EQUAL, value));
        if (!value && term.variable) table_put(bound, term.variable, put_variable(out, field));
    }
    return out;
}

// A copy of the comparison over the variables that hold its values; null while one has none.
static Expr *bound_comparison(const Expr *comparison, const Table *bound) {
    Expr *test = clone_expr(comparison);
    Variables variables = free_variables(test);
    FOR_EACH (variable, variables) {
        Variable *holder = table_get(bound, variable);
        if (!holder) return NULL;
        rename_variable(test, variable, holder);
    }
    return test;
}

// Tests the comparisons whose variables are all bound, and takes them off the list.
static Writer put_comparisons(Writer out, Exprs *waiting, const Table *bound) {
    Exprs later = {0};
    FOR_EACH (comparison, *waiting) {
        Expr *test = bound_comparison(comparison, bound);
        if (test)
            out = put_if(out, test);
        else
            VEC_PUSH(later, comparison);
    }
    *waiting = later;
    return out;
}

// The first atom still to be joined that shares a variable with those joined; else simply the first.
static int next_atom(const Rule *rule, const bool *is_joined, const Table *bound) {
    int first = -1;
    FOR_EACH (atom, rule->body) {
        if (is_joined[atom_index]) continue;
        if (first < 0) first = atom_index;
        FOR_EACH (term, atom.terms) {
            if (term.variable && table_get(bound, term.variable)) return atom_index;
        }
    }
    return first;
}

// Goes on only where each denied relation has no row that agrees. Those are complete by now.
static Writer put_denials(RuleCode *code, Writer out, Writer before, const Rule *rule, Table *bound) {
    FOR_EACH (atom, rule->denials) {
        Variable *is_found = put_zero(out, type_basic(TYPE_BOOL));
        Variable *end = put_variable(out, length_of(use(store_of(code, atom.relation)->rows)));
        Writer match = put_atom(code, out, before, &atom, bound, NULL, end);
        put_assign(match, use(is_found), build_bool(true, out.span));
        put_break(match, match.loop);
        out = put_if(out, build_not(use(is_found)));
    }
    return out;
}

// Derives what follows when atom `fresh` takes a new row, those before it old rows, and those after it any row.
static void put_derivation(RuleCode *code, Writer out, const Rule *rule, int fresh, Variables seen, Variables ends) {
    for (int i = 0; i < fresh; i++) out = put_if(out, binary_int(use(seen.items[i]), OPERATOR_GREATER, 0));
    Writer before = put_block(out);
    Table bound = {0};
    Exprs waiting = rule->comparisons;
    bool *is_joined = NEW_ARRAY(bool, rule->body.count);
    for (int i = fresh; i >= 0; i = next_atom(rule, is_joined, &bound)) {
        Variable *from = i == fresh ? seen.items[i] : NULL, *to = i < fresh ? seen.items[i] : ends.items[i];
        out = put_comparisons(put_atom(code, out, before, &rule->body.items[i], &bound, from, to), &waiting, &bound);
        is_joined[i] = true;
    }
    put(put_denials(code, out, before, rule, &bound), insertion(&rule->head, &bound));
}

// A function that derives what follows from the rows that are new to the rule, and returns whether there were any.
static Function *applier_of(RuleCode *code, const Rule *rule) {
    Function *known = table_get(&code->appliers, rule);
    if (known) return known;
    Writer out = begin_function("derive", rule->head.relation, TYPE_BOOL);
    table_put(&code->appliers, rule, out.owner);

    Variable *has_news = put_zero(out, type_basic(TYPE_BOOL));
    Variables seen = {0}, ends = {0};
    FOR_EACH (atom, rule->body) {
        VEC_PUSH(seen, new_global(code, type_basic(TYPE_INT), out.span));
        VEC_PUSH(ends, put_variable(out, length_of(use(store_of(code, atom.relation)->rows))));
    }
    put_restart_with(code, out, rule->head.relation, seen);
    FOR_EACH (end, ends) {
        Writer news = put_if(out, binary(use(seen.items[end_index]), OPERATOR_LESS, use(end)));
        put_assign(news, use(has_news), build_bool(true, out.span));
        put_derivation(code, news, rule, end_index, seen, ends);
    }
    if (!ends.count) {
        Exprs waiting = rule->comparisons;
        Writer before = put_block(out), holds = put_comparisons(out, &waiting, &(Table){0});
        put(put_denials(code, holds, before, rule, &(Table){0}), insertion(&rule->head, &(Table){0}));
    }
    FOR_EACH (end, ends) put_assign(out, use(seen.items[end_index]), use(end));
    put(out, build_return(use(has_news), out.span));
    return out.owner;
}

typedef struct {
    VEC(const Relation *) list;
    Table set;
} Needed;

static void mark_needed(const Rules *rules, const Relation *relation, Needed *needed) {
    if (table_get(&needed->set, relation)) return;
    table_put(&needed->set, relation, relation);
    VEC_PUSH(needed->list, relation);
    FOR_EACH (rule, *rules) {
        if (rule->head.relation != relation) continue;
        FOR_EACH (atom, rule->body) mark_needed(rules, atom.relation, needed);
        FOR_EACH (atom, rule->denials) mark_needed(rules, atom.relation, needed);
    }
}

// Applies the needed rules of one stratum until none finds anything new. The first round counts as news, because a rule
// without predicates reports none.
static void put_fixpoint(RuleCode *code, Writer out, const Needed *needed, int stratum) {
    FOR_EACH (relation, needed->list)
        if (stratum && relation->stratum == stratum) put_restart(code, out, relation);
    Variable *idle_rounds = put_zero(out, type_basic(TYPE_INT));
    Writer round = put_while(out, binary_int(use(idle_rounds), OPERATOR_LESS, 2));
    put_increment(round, use(idle_rounds));
    FOR_EACH (rule, *code->program->rules) {
        if (!table_get(&needed->set, rule->head.relation) || rule->head.relation->stratum != stratum) continue;
        Writer news = put_if(round, build_call(applier_of(code, rule), (Exprs){0}, out.span));
        put_assign(news, use(idle_rounds), build_int(1, out.span));
    }
}

// The result has a field for each logic variable.
static void write_query(RuleCode *code, Function *function) {
    const Atom *atom = function->atom;
    Writer out = begin_body(function);
    Needed needed = {0};
    mark_needed(code->program->rules, atom->relation, &needed);
    for (int stratum = 0; stratum <= atom->relation->stratum; stratum++) put_fixpoint(code, out, &needed, stratum);

    // Without its `_` columns, a row may come more than once.
    bool drops_columns = false;
    FOR_EACH (term, atom->terms) drops_columns |= !term.value && !term.variable;
    Type *type = function->result->element;
    Variable *result = put_zero(out, function->result), *seen = drops_columns ? put_zero(out, type_set(type)) : NULL;
    Variable *end = put_variable(out, length_of(use(store_of(code, atom->relation)->rows)));
    Table bound = {0};
    Writer match = put_atom(code, out, put_block(out), atom, &bound, NULL, end);
    Exprs values = {0};
    FOR_EACH (term, atom->terms) {
        if (term.variable && find_field(type->fields, term.variable->name) == values.count)
            VEC_PUSH(values, use(table_get(&bound, term.variable)));
    }
    Variable *row = put_variable(match, build_node(EXPR_RECORD, type, out.span, values));
    put_push(seen ? put_if_new(match, seen, row) : match, use(result), use(row));
    put(out, build_return(use(result), out.span));
}

void write_atom_function(RuleCode *code, Function *function) {
    if (function == function->atom->relation->insert)
        write_insert(code, function->atom->relation);
    else if (function == function->atom->relation->state)
        write_state(code, function->atom->relation);
    else
        write_query(code, function);
}

void finish_rule_code(RuleCode *code) {
    if (!code->globals.count) return;
    Expr *top_level = code->program->entry->body;
    FOR_EACH (statement, top_level->operands) VEC_PUSH(code->globals, statement);
    top_level->operands = code->globals;
}
