// Semi-naive evaluation. A relation only grows, so a range of positions tells its old rows from its new ones.
// Each rule remembers how many rows of each predicate it has seen, and joins only what involves a row beyond them.
// That also makes a query after more facts continue where the last one stopped.
#include "check/query/rules.h"
#include "check/query/writer.h"

static Variable *new_global(Type *type, Span span) {
    Variable *variable = new_temporary(checker.program->entry, type, span);
    variable->is_top_level = true;
    VEC_PUSH(checker.prologue, build_let(variable, build_zero(type, span)));
    return variable;
}

static Writer begin_function(const char *verb, const Relation *relation, TypeKind result) {
    Span span = relation->name.span;
    Function *function =
        new_function(name_of(arena_format("%s_%s", verb, relation->name.name)), type_basic(result), span);
    function->parent = NULL;
    Writer out = new_writer(function, span);
    function->body = out.block;
    return out;
}

static void write_storage(Relation *relation) {
    Types types = {0};
    FOR_EACH (column, relation->columns) VEC_PUSH(types, column_type(column));
    Writer out = begin_function("insert", relation, TYPE_UNIT);
    Variable *row = new_temporary(out.owner, tuple_type(types), out.span);
    VEC_PUSH(out.owner->parameters, row);
    relation->insert = out.owner;
    relation->rows = new_global(type_list(row->type), out.span);
    put_push(put_if_new(out, new_global(type_set(row->type), out.span), row), use(relation->rows), use(row));
}

static RelationIndex *index_for(Relation *relation, Name columns) {
    FOR_EACH (index, relation->indexes) {
        if (index->columns == columns) return index;
    }
    Writer out = begin_function("index", relation, TYPE_UNIT);
    Variable *count = new_global(type_basic(TYPE_INT), out.span), *position = new_counter(out);
    Writer each = put_range(out, position, use(count), length_of(use(relation->rows)));
    Variable *row = put_variable(each, item_at(use(relation->rows), use(position)));
    Exprs parts = {0};
    for (int i = 0; i < relation->columns.count; i++) {
        if (columns[i]) VEC_PUSH(parts, field_of(row, i));
    }
    Variable *key = put_variable(each, key_of(parts, out.span));
    Type *list = type_list(position->type);
    Variable *positions = new_global(type_map(key->type, list), out.span);
    Writer absent = put_if(each, build_not(has_key(use(positions), use(key))));
    put_assign(absent, item_at(use(positions), use(key)), build_zero(list, out.span));
    put_push(each, item_at(use(positions), use(key)), use(position));
    put_assign(out, use(count), length_of(use(relation->rows)));
    VEC_PUSH(relation->indexes, NEW(RelationIndex, columns, positions, out.owner));
    return VEC_LAST(relation->indexes);
}

// The value that a term has so far, given `bound`, which maps names to variables; null for none.
static Expr *term_value(const Atom *atom, int term, const Table *bound) {
    Name name = term_variable(atom->ast->terms.items[term]);
    Variable *variable = name ? table_get(bound, name) : NULL;
    Expr *value = variable ? use(variable) : atom->values.items[term];
    if (!value) return NULL;
    return build_convert(value->kind < EXPR_VARIABLE ? clone_expr(value) : value,
                         column_type(atom->relation->columns.items[term]));
}

static Expr *insertion(const Atom *atom, const Table *bound) {
    Exprs values = {0};
    for (int i = 0; i < atom->values.count; i++) VEC_PUSH(values, term_value(atom, i, bound));
    return build_call(atom->relation->insert, VEC_OF(Exprs, tuple_of(values, atom->ast->span)), atom->ast->span);
}

// Loops over the rows in [from, to) that agree with the atom, and binds its variables. A null `from` is the first row.
// `before` runs ahead of every loop.
static Writer put_atom(Writer out, Writer before, const Atom *atom, Table *bound, Variable *from, Variable *to) {
    char *is_key = NEW_ARRAY(char, atom->values.count + 1);
    Exprs key = {0};
    for (int i = 0; i < atom->values.count && !from; i++) {
        Expr *value = term_value(atom, i, bound);
        if (value) VEC_PUSH(key, value);
        is_key[i] = value != NULL;
    }
    Variable *position = new_counter(out);
    if (key.count) {
        RelationIndex *index = index_for(atom->relation, name_of_bytes(is_key, atom->values.count));
        put(before, build_call(index->catch_up, (Exprs){0}, out.span));
        Expr *nowhere = build_zero(index->positions->type->element, out.span);
        out = put_each(out, position, lookup_or(use(index->positions), key_of(key, out.span), nowhere));
        put_break(put_if(out, binary(use(position), OPERATOR_GREATER_EQUAL, use(to))), out.loop);
    } else {
        out = put_range(out, position, from ? use(from) : build_int(0, out.span), use(to));
    }
    Variable *row = put_variable(out, item_at(use(atom->relation->rows), use(position)));
    FOR_EACH (term, atom->ast->terms) {
        if (is_key[term_index]) continue;
        Name name = term_variable(term);
        Expr *field = field_of(row, term_index), *value = term_value(atom, term_index, bound);
        if (value) out = put_if(out, binary(field, OPERATOR_EQUAL, value));
        if (!value && name) table_put(bound, name, put_variable(out, field));
    }
    return out;
}

static Expr *compared_value(const AstExpr *term, const Table *bound) {
    if (term->kind != AST_EXPR_NAME) return check_expr(term, NULL);
    Variable *variable = table_get(bound, term->name);
    return variable ? build_variable(variable, term->span) : NULL;
}

// Tests the comparisons whose variables are all bound, and takes them off the list.
static Writer put_comparisons(Writer out, AstExprs *waiting, const Table *bound) {
    AstExprs later = {0};
    FOR_EACH (comparison, *waiting) {
        Expr *left = compared_value(comparison->binary.left, bound);
        Expr *right = compared_value(comparison->binary.right, bound);
        if (left && right)
            out = put_if(out, apply_operator(comparison->binary.op, left, right, comparison->span));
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
        FOR_EACH (term, atom.ast->terms) {
            if (term_variable(term) && table_get(bound, term->name)) return atom_index;
        }
    }
    return first;
}

// Derives what follows when atom `fresh` takes a new row, those before it old rows, and those after it any row.
static void put_derivation(Writer out, const Rule *rule, int fresh, Variables seen, Variables ends) {
    for (int i = 0; i < fresh; i++) out = put_if(out, binary_int(use(seen.items[i]), OPERATOR_GREATER, 0));
    Writer before = put_block(out);
    Table bound = {0};
    AstExprs waiting = rule->comparisons;
    bool *is_joined = NEW_ARRAY(bool, rule->body.count);
    for (int i = fresh; i >= 0; i = next_atom(rule, is_joined, &bound)) {
        Variable *from = i == fresh ? seen.items[i] : NULL, *to = i < fresh ? seen.items[i] : ends.items[i];
        out = put_comparisons(put_atom(out, before, &rule->body.items[i], &bound, from, to), &waiting, &bound);
        is_joined[i] = true;
    }
    put(out, insertion(&rule->head, &bound));
}

static void write_rule(Rule *rule) {
    Writer out = begin_function("derive", rule->head.relation, TYPE_BOOL);
    rule->apply = out.owner;
    Context outside = enter_function(out.owner);
    Variable *has_news = put_zero(out, type_basic(TYPE_BOOL));
    Variables seen = {0}, ends = {0};
    FOR_EACH (atom, rule->body) {
        VEC_PUSH(seen, new_global(type_basic(TYPE_INT), out.span));
        VEC_PUSH(ends, put_variable(out, length_of(use(atom.relation->rows))));
    }
    int mark = diag_mark();
    FOR_EACH (end, ends) {
        diag_rewind(mark); // each derivation checks the same comparisons
        Writer news = put_if(out, binary(use(seen.items[end_index]), OPERATOR_LESS, use(end)));
        put_assign(news, use(has_news), build_bool(true, out.span));
        put_derivation(news, rule, end_index, seen, ends);
    }
    if (!ends.count) {
        AstExprs waiting = rule->comparisons;
        put(put_comparisons(out, &waiting, &(Table){0}), insertion(&rule->head, &(Table){0}));
    }
    FOR_EACH (end, ends) put_assign(out, use(seen.items[end_index]), use(end));
    put(out, build_return(use(has_news), out.span));
    checker.at = outside;
}

static void mark_needed(const struct RuleState *state, const Relation *relation, Table *needed) {
    if (table_get(needed, relation)) return;
    table_put(needed, relation, relation);
    FOR_EACH (rule, state->rules) {
        if (rule->head.relation != relation) continue;
        FOR_EACH (atom, rule->body) mark_needed(state, atom.relation, needed);
    }
}

// Applies the rules that the relation depends on until none finds anything new. The first round counts as news, because
// a rule without predicates reports none.
static void put_fixpoint(Writer out, const struct RuleState *state, const Relation *relation) {
    Table needed = {0};
    mark_needed(state, relation, &needed);
    Variable *quiet_rounds = put_zero(out, type_basic(TYPE_INT));
    Writer round = put_while(out, binary_int(use(quiet_rounds), OPERATOR_LESS, 2));
    put_increment(round, use(quiet_rounds));
    FOR_EACH (rule, state->rules) {
        if (!table_get(&needed, rule->head.relation)) continue;
        Writer news = put_if(round, build_call(rule->apply, (Exprs){0}, out.span));
        put_assign(news, use(quiet_rounds), build_int(1, out.span));
    }
}

static void write_query(const struct RuleState *state, AtomUse query) {
    Writer out = new_writer(query.owner, query.node->span);
    bool drops_columns = false;
    FOR_EACH (term, query.atom.ast->terms) {
        Expr **value = &query.atom.values.items[term_index];
        if (*value) *value = use(put_variable(out, *value));
        drops_columns |= !*value && !term_variable(term);
    }
    put_fixpoint(out, state, query.atom.relation);

    Type *type = query.node->type->element;
    Variable *result = put_zero(out, query.node->type), *seen = drops_columns ? put_zero(out, type_set(type)) : NULL;
    Variable *end = put_variable(out, length_of(use(query.atom.relation->rows)));
    Table bound = {0};
    Writer match = put_atom(out, put_block(out), &query.atom, &bound, NULL, end);
    Exprs values = {0};
    FOR_EACH (field, type->fields) VEC_PUSH(values, use(table_get(&bound, field.name)));
    Variable *row = put_variable(match, build_node(EXPR_RECORD, type, out.span, values));
    put_push(seen ? put_if_new(match, seen, row) : match, use(result), use(row));
    *query.node = *finish_writer(out, use(result));
}

void write_rules(struct RuleState *state) {
    FOR_EACH (relation, state->relations) write_storage(relation);
    FOR_EACH (rule, state->rules) write_rule(rule);
    FOR_EACH (fact, state->facts) *fact.node = *insertion(&fact.atom, &(Table){0});
    FOR_EACH (query, state->queries) write_query(state, query);
}
