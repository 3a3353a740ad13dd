// Checks `fact`, `rule` and `query`, and finds the type of each column.
#include "check/core.h"
#include "check/query/rows.h"
#include "check/query/rules.h"

static struct RuleState *rule_state(void) {
    if (!checker.rules) checker.rules = NEW_ARRAY(struct RuleState, 1);
    return checker.rules;
}

static Column *leader_of(Column *column) {
    while (column->leader) column = column->leader;
    return column;
}

Type *column_type(Column *column) {
    Type *type = leader_of(column)->type;
    return type ? type : type_basic(TYPE_ANY);
}

Name term_variable(const AstExpr *term) {
    return term->kind == AST_EXPR_NAME && term->name != name_of("_") ? term->name : NULL;
}

static void widen(Column *leader, Type *type) {
    if (type && !leader->is_fixed) leader->type = leader->type && leader->type != type ? type_basic(TYPE_ANY) : type;
}

static void join_columns(Column *first, Column *second, const AstExpr *term) {
    first = leader_of(first);
    second = leader_of(second);
    if (first == second) return;
    Column *leader = second->is_fixed ? second : first, *follower = leader == first ? second : first;
    bool adapts = leader->type && leader->type->kind == TYPE_ANY && !follower->is_fixed;
    if (leader->is_fixed && follower->type && follower->type != leader->type && !adapts) {
        Diag *error = diag(DIAG_COLUMN_TYPES, term->span, "`%s` joins a column of `%s` with one of `%s`", term->name,
                           type_text(leader->type), type_text(follower->type));
        diag_help(error, "move this rule to the top level, where the queries before it can see it");
    }
    widen(leader, follower->type);
    follower->leader = leader;
}

// Each package has its own relations. Null when the number of terms is wrong.
static Relation *relation_for(const AstPredicate *ast) {
    const void *identity = pair_key(package_scope(), ast->name.name);
    Relation *relation = table_get(&rule_state()->by_name, identity);
    if (!relation) {
        relation = NEW(Relation, .name = ast->name);
        for (int i = 0; i < ast->terms.count; i++) VEC_PUSH(relation->columns, NEW_ARRAY(Column, 1));
        table_put(&rule_state()->by_name, identity, relation);
        VEC_PUSH(rule_state()->relations, relation);
    }
    int count = relation->columns.count;
    if (count == ast->terms.count) return relation;
    Diag *error = diag(DIAG_RELATION_ARITY, ast->span, "`%s` has %d column%s, but is given %d here", ast->name.name,
                       count, plural(count), ast->terms.count);
    diag_label(error, relation->name.span, "first used here");
    return NULL;
}

static bool is_literal(const AstExpr *ast) { return ast->kind <= AST_EXPR_NONE; }

static Expr *check_term_value(const AstExpr *ast, Column *column) {
    Column *leader = leader_of(column);
    if (leader->is_fixed) return check_as(ast, leader->type);
    Expr *value = ast->kind == AST_EXPR_NONE ? build_zero(type_basic(TYPE_ANY), ast->span) : check_value(ast);
    require_hashable(value->type, ast->span, "a fact");
    // The first pass over a program may not know the type yet, and a later one starts afresh.
    widen(leader, type_erased(value->type));
    return value;
}

static void report_term(const AstExpr *term) {
    Diag *error = diag(DIAG_RULE_TERM, term->span, "a term of a rule is a variable or a literal");
    diag_help(error, "compute the value in ordinary code, and state it with `fact`");
}

// Its relation is null after an error. `bound` maps each variable to a column where it stands.
static Atom check_rule_atom(const AstPredicate *ast, Table *bound) {
    Atom atom = {.ast = ast, .relation = relation_for(ast)};
    FOR_EACH (term, ast->terms) {
        Column *column = atom.relation ? atom.relation->columns.items[term_index] : NEW_ARRAY(Column, 1);
        VEC_PUSH(atom.values, is_literal(term) ? check_term_value(term, column) : NULL);
        if (!is_literal(term) && term->kind != AST_EXPR_NAME) report_term(term);
        Name name = term_variable(term);
        if (name && table_get(bound, name)) join_columns(table_get(bound, name), column, term);
        if (name) table_put(bound, name, column);
    }
    return atom;
}

static void require_bound(const AstExpr *term, const Rule *rule, const Table *bound) {
    if (term->kind != AST_EXPR_NAME || table_get(bound, term->name)) return;
    Diag *error =
        diag(DIAG_UNBOUND_LOGIC_VARIABLE, term->span, "no predicate of this rule's body binds `%s`", term->name);
    Names names = {0};
    FOR_EACH (atom, rule->body) {
        FOR_EACH (other, atom.ast->terms) {
            if (term_variable(other)) VEC_PUSH(names, other->name);
        }
    }
    if (!diag_suggest(error, term->name, names))
        diag_help(error, "use it in a predicate after `:-`, so that it has values to range over");
}

static void declare_derivation(const AstStmt *ast) {
    Rule *rule = NEW_ARRAY(Rule, 1);
    Table bound = {0};
    FOR_EACH (condition, ast->rule.conditions) {
        if (condition.predicate) VEC_PUSH(rule->body, check_rule_atom(condition.predicate, &bound));
        if (condition.comparison) VEC_PUSH(rule->comparisons, condition.comparison);
    }
    FOR_EACH (comparison, rule->comparisons) {
        AstExprs sides = VEC_OF(AstExprs, comparison->binary.left, comparison->binary.right);
        FOR_EACH (side, sides) {
            if (!is_literal(side) && side->kind != AST_EXPR_NAME) report_term(side);
            require_bound(side, rule, &bound);
        }
    }
    FOR_EACH (term, ast->rule.head->terms) require_bound(term, rule, &bound);
    rule->head = check_rule_atom(ast->rule.head, &bound);
    if (rule->head.relation) rule->head.relation->is_defined = true;
    VEC_PUSH(rule_state()->rules, rule);
}

// A rule holds throughout the program. A fact holds once it has run, but its literals give their types at once.
void declare_rule(const AstStmt *ast) {
    if (ast->kind == AST_STMT_RULE) {
        // A function may be checked more than once.
        if (!table_get(&rule_state()->declared, ast)) declare_derivation(ast);
        table_put(&rule_state()->declared, ast, ast);
        return;
    }
    int mark = diag_mark();
    Relation *relation = relation_for(ast->fact);
    FOR_EACH (term, ast->fact->terms) {
        if (relation && is_literal(term)) check_term_value(term, relation->columns.items[term_index]);
    }
    diag_rewind(mark); // check_rule reports the same
}

static AtomUse new_use(Atom atom, Type *type) {
    return (AtomUse){atom, build_node(EXPR_BLOCK, type, atom.ast->span, (Exprs){0}), checker.at.function};
}

Expr *check_rule(const AstStmt *ast) {
    Relation *relation = ast->kind == AST_STMT_FACT ? relation_for(ast->fact) : NULL;
    if (!relation) return NULL;
    relation->is_defined = true;
    Atom atom = {.ast = ast->fact, .relation = relation};
    FOR_EACH (term, ast->fact->terms)
        VEC_PUSH(atom.values, check_term_value(term, relation->columns.items[term_index]));
    VEC_PUSH(rule_state()->facts, new_use(atom, type_basic(TYPE_UNIT)));
    return VEC_LAST(rule_state()->facts).node;
}

Expr *check_logic_query(const AstExpr *ast) {
    Atom atom = {.ast = ast->logic_query, .relation = relation_for(ast->logic_query)};
    if (!atom.relation) return build_invalid(ast->span);
    Fields fields = {0};
    FOR_EACH (term, atom.ast->terms) {
        Column *leader = leader_of(atom.relation->columns.items[term_index]);
        leader->type = column_type(leader);
        leader->is_fixed = true;
        VEC_PUSH(atom.values, term->kind == AST_EXPR_NAME ? NULL : check_term_value(term, leader));
        Name name = term_variable(term);
        if (name && find_field(fields, name) < 0) VEC_PUSH(fields, (Field){name, leader->type});
    }
    VEC_PUSH(rule_state()->queries, new_use(atom, type_list(type_anonymous_record(fields))));
    return VEC_LAST(rule_state()->queries).node;
}

void finish_rules(void) {
    if (!checker.rules) return;
    Names defined = {0};
    FOR_EACH (relation, checker.rules->relations) {
        if (relation->is_defined) VEC_PUSH(defined, relation->name.name);
    }
    FOR_EACH (relation, checker.rules->relations) {
        if (relation->is_defined) continue;
        AstName name = relation->name;
        Diag *error = diag(DIAG_UNKNOWN_RELATION, name.span, "no fact or rule defines `%s`", name.name);
        if (!diag_suggest(error, name.name, defined)) diag_help(error, "state one with `fact %s(…)`", name.name);
    }
    if (!diag_error_count()) write_rules(checker.rules);
}
