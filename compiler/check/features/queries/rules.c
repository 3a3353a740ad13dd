// Checks `fact`, `rule` and `query`, and finds the type of each column.
#include "typed/rules.h"
#include "check/calls/calls.h"
#include "check/expressions/expressions.h"
#include "check/features/features.h"
#include "check/features/queries/rows.h"
#include "check/features/queries/strata.h"
#include "check/functions/functions.h"
#include "check/names/names.h"
#include "check/report.h"
#include "typed/writer.h"

// Columns that a rule's variable joins have one type, kept by the one that leads them.
typedef struct Column {
    struct Column *leader;
    Type *type;    // null until a value is seen; `any` once values of two types are
    bool is_fixed; // a `query` has given its rows this type
} Column;

// A relation, while the types of its columns are being found.
typedef struct {
    AstName name; // where it is first mentioned
    VEC(Column *) columns;
    bool is_defined; // by a fact or by the head of a rule
    Relation *checked;
} Predicate;

typedef struct {
    const AstPredicate *ast;
    Predicate *relation;
    Exprs values; // for each term; null for a variable
} WrittenAtom;

typedef struct {
    WrittenAtom head;
    VEC(WrittenAtom) body, denials;
    AstExprs comparisons;
} WrittenRule;

// Its call waits until every column has its type, and then takes the place of `node`.
typedef struct {
    WrittenAtom atom;
    Expr *node;
} Fact;

struct RuleState {
    Table by_name, declared;
    VEC(Predicate *) relations;
    VEC(WrittenRule *) rules;
    VEC(Fact) facts;
};

static struct RuleState *rule_state(void) {
    if (!checker()->rules) checker()->rules = NEW_ARRAY(struct RuleState, 1);
    return checker()->rules;
}

static Column *leader_of(Column *column) {
    while (column->leader) column = column->leader;
    return column;
}

static Type *column_type(Column *column) {
    Type *type = leader_of(column)->type;
    return type ? type : type_basic(TYPE_ANY);
}

// The name of a term that is a logic variable; null for a value, and for `_`.
static Name term_variable(const AstExpr *term) {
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

// Each package has its own relations, and the entries of a session share theirs.
static const Scope *home_of_relations(void) {
    const Scope *scope = package_scope();
    while (scope->parent) scope = scope->parent;
    return scope;
}

// Null when the number of terms is wrong.
static Predicate *relation_for(const AstPredicate *ast) {
    const void *identity = pair_key(home_of_relations(), ast->name.name);
    Predicate *relation = table_get(&rule_state()->by_name, identity);
    if (!relation) {
        relation =
            NEW(Predicate, .name = ast->name, .checked = NEW(Relation, .name = ast->name.name, .span = ast->name.span));
        relation->checked->stratum = checker()->ast->is_open_ended; // a later entry's rule may take rows away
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
static WrittenAtom check_rule_atom(const AstPredicate *ast, Table *bound) {
    WrittenAtom atom = {.ast = ast, .relation = relation_for(ast)};
    FOR_EACH (term, ast->terms) {
        Column *column = atom.relation ? atom.relation->columns.items[term_index] : NEW_ARRAY(Column, 1);
        VEC_PUSH(atom.values, ast_is_constant(term) ? check_term_value(term, column) : NULL);
        if (!ast_is_constant(term) && term->kind != AST_EXPR_NAME) report_term(term);
        Name name = term_variable(term);
        if (name && table_get(bound, name)) join_columns(table_get(bound, name), column, term);
        if (name) table_put(bound, name, column);
    }
    return atom;
}

static void require_bound(const AstExpr *term, const WrittenRule *rule, const Table *bound) {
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
        diag_help(error, "use it in a predicate after `:-` that has no `not`, so that it has values to range over");
}

static void declare_derivation(const AstStmt *ast) {
    WrittenRule *rule = NEW_ARRAY(WrittenRule, 1);
    Table bound = {0};
    FOR_EACH (condition, ast->rule.conditions) {
        if (condition.predicate && !condition.is_negated)
            VEC_PUSH(rule->body, check_rule_atom(condition.predicate, &bound));
        if (condition.comparison) VEC_PUSH(rule->comparisons, condition.comparison);
    }
    FOR_EACH (condition, ast->rule.conditions) {
        if (!condition.is_negated) continue;
        FOR_EACH (term, condition.predicate->terms) {
            if (term_variable(term)) require_bound(term, rule, &bound);
        }
        VEC_PUSH(rule->denials, check_rule_atom(condition.predicate, &bound));
    }
    FOR_EACH (comparison, rule->comparisons) {
        AstExprs sides = VEC_OF(AstExprs, comparison->binary.left, comparison->binary.right);
        FOR_EACH (side, sides) {
            if (!ast_is_constant(side) && side->kind != AST_EXPR_NAME) report_term(side);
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
    Predicate *relation = relation_for(ast->fact);
    FOR_EACH (term, ast->fact->terms) {
        if (relation && ast_is_constant(term)) check_term_value(term, relation->columns.items[term_index]);
    }
    diag_rewind(mark); // check_rule reports the same
}

static Function *new_atom_function(const char *verb, Atom atom, Type *result) {
    Function *function = new_function(name_of(arena_format("%s_%s", verb, atom.relation->name)), result, atom.span);
    function->parent = NULL;
    function->atom = arena_copy(&atom, sizeof atom);
    return function;
}

// `variables` maps names to the logic variables made so far.
static Atom typed_atom(WrittenAtom written, Table *variables) {
    Atom atom = {.relation = written.relation->checked, .span = written.ast->span};
    FOR_EACH (term, written.ast->terms) {
        Name name = term_variable(term);
        Type *type = column_type(written.relation->columns.items[term_index]);
        if (name && !table_get(variables, name))
            table_put(variables, name, NEW(Variable, .name = name, .type = type, .span = term->span));
        VEC_PUSH(atom.terms, (Term){name ? table_get(variables, name) : NULL, written.values.items[term_index]});
    }
    return atom;
}

Expr *check_rule(const AstStmt *ast) {
    Predicate *relation = ast->kind == AST_STMT_FACT ? relation_for(ast->fact) : NULL;
    if (!relation) return NULL;
    relation->is_defined = true;
    WrittenAtom atom = {.ast = ast->fact, .relation = relation};
    FOR_EACH (term, ast->fact->terms)
        VEC_PUSH(atom.values, check_term_value(term, relation->columns.items[term_index]));
    VEC_PUSH(rule_state()->facts, (Fact){atom, build_block((Exprs){0}, ast->fact->span)});
    return VEC_LAST(rule_state()->facts).node;
}

Expr *check_logic_query(const AstExpr *ast) {
    WrittenAtom atom = {.ast = ast->logic_query, .relation = relation_for(ast->logic_query)};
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
    Function *function =
        new_atom_function("query", typed_atom(atom, &(Table){0}), type_list(type_anonymous_record(fields)));
    Exprs arguments = {0};
    FOR_EACH (value, atom.values) {
        if (!value) continue;
        VEC_PUSH(arguments, value);
        VEC_PUSH(function->parameters, new_temporary(function, value->type, value->span));
        function->atom->terms.items[value_index].value = use(VEC_LAST(function->parameters));
    }
    return build_call(function, arguments, ast->span);
}

static Function *new_row_function(const char *verb, Relation *relation) {
    Function *function = new_atom_function(verb, (Atom){relation, .span = relation->span}, type_basic(TYPE_UNIT));
    VEC_PUSH(function->parameters, new_temporary(function, tuple_type(relation->columns), relation->span));
    return function;
}

static void complete_relation(const Predicate *predicate, bool has_denials) {
    Relation *relation = predicate->checked;
    FOR_EACH (column, predicate->columns) VEC_PUSH(relation->columns, column_type(column));
    relation->insert = new_row_function("insert", relation);
    relation->state = has_denials ? new_row_function("state", relation) : relation->insert;
}

static Expr *compared_value(const AstExpr *term, const Table *variables) {
    if (term->kind != AST_EXPR_NAME) return check_expr(term, NULL);
    return build_variable(table_get(variables, term->name), term->span);
}

static Rule *typed_rule(const WrittenRule *written) {
    Table variables = {0};
    Rule *rule = NEW_ARRAY(Rule, 1);
    FOR_EACH (atom, written->body) VEC_PUSH(rule->body, typed_atom(atom, &variables));
    FOR_EACH (atom, written->denials) VEC_PUSH(rule->denials, typed_atom(atom, &variables));
    rule->head = typed_atom(written->head, &variables);
    FOR_EACH (ast, written->comparisons) {
        Expr *left = compared_value(ast->binary.left, &variables),
             *right = compared_value(ast->binary.right, &variables);
        VEC_PUSH(rule->comparisons, apply_operator(ast->binary.op, left, right, ast->span));
    }
    return rule;
}

static Expr *insertion(WrittenAtom fact) {
    const Relation *relation = fact.relation->checked;
    Exprs values = {0};
    FOR_EACH (value, fact.values) VEC_PUSH(values, build_convert(value, relation->columns.items[value_index]));
    return build_call(relation->state, VEC_OF(Exprs, tuple_of(values, fact.ast->span)), fact.ast->span);
}

void finish_rules(void) {
    if (!checker()->rules) return;
    Names defined = {0};
    FOR_EACH (relation, checker()->rules->relations) {
        if (relation->is_defined) VEC_PUSH(defined, relation->name.name);
    }
    FOR_EACH (relation, checker()->rules->relations) {
        if (relation->is_defined) continue;
        AstName name = relation->name;
        Diag *error = diag(DIAG_UNKNOWN_RELATION, name.span, "no fact or rule defines `%s`", name.name);
        if (!diag_suggest(error, name.name, defined)) diag_help(error, "state one with `fact %s(…)`", name.name);
    }
    if (diag_error_count()) return;

    Rules *rules = checker()->program->rules = NEW_ARRAY(Rules, 1);
    bool has_denials = checker()->ast->is_open_ended;
    FOR_EACH (rule, rule_state()->rules) has_denials |= rule->denials.count > 0;
    FOR_EACH (relation, rule_state()->relations) complete_relation(relation, has_denials);
    FOR_EACH (rule, rule_state()->rules) VEC_PUSH(*rules, typed_rule(rule));
    stratify(rules);
    FOR_EACH (fact, rule_state()->facts) *fact.node = *insertion(fact.atom);
}
