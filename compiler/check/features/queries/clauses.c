// Checks the clauses of a query, and gives it its type.
#include "check/calls/calls.h"
#include "check/expressions/expressions.h"
#include "check/features/features.h"
#include "check/inference/inference.h"
#include "check/names/names.h"

#include "check/features/queries/row_types.h"
#include "check/features/queries/rows.h"
#include "check/inference/narrow.h"
#include "check/statements/statements.h"
#include "support/compile_limits.h"
#include "typed/query.h"
#include "typed/writer.h"

typedef struct {
    const AstQuery *ast;
    Expr *node;
    Query *query;
    Variables visible; // those that make up a row
    Context outside;
} Checking;

static Expr *operand(const Checking *checking, Expr *expr) {
    VEC_PUSH(checking->node->operands, expr);
    return expr;
}

static Variable *declare(const Checking *checking, AstName name, Type *type) {
    push_scope();
    Variable *variable = declare_variable(name, type, true);

    variable->is_row = true;
    VEC_PUSH(checking->query->variables, variable);
    return variable;
}

static void add_to_row(Checking *checking, Variable *variable) {
    Variables visible = {0};
    FOR_EACH (earlier, checking->visible) {
        if (earlier->name != variable->name) VEC_PUSH(visible, earlier);
    }
    VEC_PUSH(visible, variable);
    checking->visible = visible;
}

// A group stays one, and an optional may stay `none`.
static Expr *check_kept_value(const AstExpr *ast, Type *hint) {
    Expr *value = check_expr(ast, hint);
    return value->type->kind == TYPE_NEVER ? build_convert(value, type_basic(TYPE_UNIT)) : value;
}

static Type *check_source(const Checking *checking, const AstExpr *ast, Clause *clause) {
    if (ast->kind == AST_EXPR_RANGE) {
        Type *type = type_basic(TYPE_INT);
        clause->value = operand(checking, check_range_bound(ast->range.start));
        clause->end = operand(checking, check_range_bound(ast->range.end));
        clause->is_inclusive = ast->range.is_inclusive;
        return type;
    }
    Expr *source = check_expr(ast, NULL);
    Exprs bounds = ast->kind == AST_EXPR_CALL ? range_bounds(source) : (Exprs){0};
    if (bounds.count) {
        clause->value = operand(checking, bounds.items[0]);
        clause->end = operand(checking, bounds.items[1]);
        return clause->end->type;
    }
    clause->value = operand(checking, rows_of(source, "a query"));
    Type *type = clause->value->type;
    return type->kind == TYPE_LIST ? type->element : type;
}

static void rebind(Checking *checking, Clause *clause, Variable *variable, bool may_be_missing) {
    Type *type = may_be_missing ? missable(variable->type) : variable->type;
    Variable *after = declare(checking, (AstName){variable->name, variable->span}, type);
    VEC_PUSH(clause->rebindings, (Rebinding){variable, after});
    add_to_row(checking, after);
}

static void check_outer_join(Checking *checking, Clause *clause, const AstClause *ast) {
    if (keeps_unmatched_right(clause)) {
        if (is_dependent(checking->query, clause)) {
            Diag *error = diag(DIAG_DEPENDENT_JOIN, ast->value->span, "this source depends on an earlier row");
            diag_help(error, "use `left join`: only its source may use earlier rows");
        }
        Variables earlier = checking->visible;
        FOR_EACH (variable, earlier) {
            if (variable->name != clause->variable->name) rebind(checking, clause, variable, true);
        }
    }
    rebind(checking, clause, clause->variable, clause->kind != CLAUSE_RIGHT_JOIN);
}

static Expr *check_filter(const Checking *checking, const AstExpr *ast, bool narrows) {
    Condition condition = check_condition(ast);
    if (narrows) checker()->at.narrowed = condition.when_true;
    return operand(checking, condition.test);
}

static ClauseKind clause_kind(AstClauseKind written) {
    switch (written) {
    case AST_CLAUSE_FROM: return CLAUSE_FROM;
    case AST_CLAUSE_JOIN: return CLAUSE_JOIN;
    case AST_CLAUSE_LEFT_JOIN: return CLAUSE_LEFT_JOIN;
    case AST_CLAUSE_RIGHT_JOIN: return CLAUSE_RIGHT_JOIN;
    case AST_CLAUSE_OUTER_JOIN: return CLAUSE_OUTER_JOIN;
    case AST_CLAUSE_LET: return CLAUSE_LET;
    case AST_CLAUSE_WHERE: return CLAUSE_WHERE;
    }
    internal_error("unknown kind of clause %d", written);
}

static Clause check_clause(Checking *checking, const AstClause *ast) {
    Clause clause = {.kind = clause_kind(ast->kind)};
    if (ast->kind == AST_CLAUSE_LET) {
        clause.value = operand(checking, check_kept_value(ast->value, NULL));
        clause.variable = declare(checking, ast->variable, clause.value->type);
    } else if (ast->kind != AST_CLAUSE_WHERE) {
        Type *element = check_source(checking, ast->value, &clause);
        clause.variable = declare(checking, ast->variable, element);
    }
    bool is_outer = ast->kind == AST_CLAUSE_LEFT_JOIN || keeps_unmatched_right(&clause);
    if (ast->condition) clause.condition = check_filter(checking, ast->condition, !is_outer);
    if (is_outer)
        check_outer_join(checking, &clause, ast);
    else if (clause.variable)
        add_to_row(checking, clause.variable);
    return clause;
}

static Name key_name(const AstExpr *key) {
    if (key->kind == AST_EXPR_FIELD) return key->field.name.name;
    if (key->kind == AST_EXPR_INDEX && key->index.index->kind == AST_EXPR_STRING) return key->index.index->string_value;
    return key->kind == AST_EXPR_NAME ? key->name : NULL;
}

// Several keys make a record. A key without a name, or whose name a later one has, is named by its position.
static Expr *check_group_key(AstExprs keys) {
    Fields fields = {0};
    Exprs values = {0};
    FOR_EACH (key, keys) {
        Expr *value = check_kept_value(key, NULL);
        require_hashable(value->type, key->span, "`group by`");
        Name name = key_name(key);
        for (int later = key_index + 1; later < keys.count; later++) {
            if (key_name(keys.items[later]) == name) name = NULL;
        }
        VEC_PUSH(fields, (Field){name ? name : name_of(arena_format("key%d", key_index + 1)), value->type});
        VEC_PUSH(values, value);
    }
    if (keys.count == 1) return values.items[0];
    return build_node(EXPR_RECORD, type_anonymous_record(fields), keys.items[0]->span, values);
}

// Without `into`, each variable of a join names the group of its own rows.
static void declare_member_groups(const Checking *checking, Name name_of_key) {
    Query *query = checking->query;
    FOR_EACH (member, checking->visible) {
        Writer out = new_writer(query->owner, member->span);
        Variable *items = put_zero(out, type_list(member->type));
        Variable *row = new_temporary(query->owner, query->group_row->type, member->span);
        put_push(put_each(out, row, field_of(query->group, GROUP_ITEMS)), use(items), field_of(row, member_index));
        Type *type = group_type(query->group_key->type, member->type, name_of_key);
        Expr *group = BUILD(EXPR_RECORD, type, member->span, field_of(query->group, GROUP_KEY), use(items));
        Clause let = {.kind = CLAUSE_LET, .value = operand(checking, finish_writer(out, group))};
        let.variable = declare(checking, (AstName){member->name, member->span}, type);
        VEC_PUSH(query->group_clauses, let);
    }
}

// A name that no program can write, under which a scope remembers a variable that `group by … into` has replaced.
static AstName replaced_name(AstName name) {
    return (AstName){name_of(arena_format("before group by: %s", name.name)), name.span};
}

bool report_grouped_variable(AstName name) {
    const Symbol *symbol = find_value(replaced_name(name));
    if (!symbol) return false;
    const Variable *group = symbol->variable;
    Diag *error =
        diag(DIAG_GROUPED_VARIABLE, name.span, "`%s` is one row, but `group by` has made groups of them", name.name);
    diag_label(error, group->span, "from here on, there is only this group");
    diag_help(error, "use `%s.key`, or a query over its rows: `from r in %s select …`", group->name, group->name);
    return true;
}

static void check_grouping(Checking *checking) {
    const AstQuery *ast = checking->ast;
    Query *query = checking->query;
    Span span = ast->group_keys.items[0]->span;
    Variable *only = checking->visible.count == 1 ? checking->visible.items[0] : NULL;
    query->group_key = operand(checking, check_group_key(ast->group_keys));
    query->group_row = operand(checking, only ? use(only) : joined_row(checking->visible, span));

    checker()->at = checking->outside;
    AstName name = ast->group_name;
    Name name_of_key = name.name || ast->group_keys.count > 1 ? NULL : key_name(ast->group_keys.items[0]);
    Type *type = group_type(query->group_key->type, query->group_row->type, name_of_key);
    if (name.name || only) {
        query->group = declare(checking, name.name ? name : (AstName){only->name, only->span}, type);
        FOR_EACH (row, checking->visible)
            declare_symbol(checker()->at.scope, SYMBOL_VARIABLE, replaced_name((AstName){row->name, row->span}))
                ->variable = query->group;
    } else {
        query->group = new_temporary(query->owner, type, span);
        VEC_PUSH(query->variables, query->group);
        declare_member_groups(checking, name_of_key);
    }

    // `having` and each `let` take effect in the order in which they were written.
    const AstExpr *having = ast->having;
    for (int i = 0; i < ast->group_lets.count || having;) {
        if (having && (i == ast->group_lets.count || having->span.start < ast->group_lets.items[i].span.start)) {
            Expr *condition = check_filter(checking, having, true);
            VEC_PUSH(query->group_clauses, (Clause){.kind = CLAUSE_WHERE, .condition = condition});
            having = NULL;
        } else {
            VEC_PUSH(query->group_clauses, check_clause(checking, &ast->group_lets.items[i++]));
        }
    }
}

// The part of a sort key's type that has no order, or null.
static Type *unordered_part(Type *type) {
    if (type->kind == TYPE_FUNCTION || (type->kind == TYPE_RECORD && type->declaration)) return type;
    if (type->kind != TYPE_RECORD) return type->element ? unordered_part(type->element) : NULL;
    FOR_EACH (field, type->fields) {
        Type *part = unordered_part(field.type);
        if (part) return part;
    }
    return NULL;
}

static void require_ordered(const Expr *key) {
    Type *part = unordered_part(key->type);
    if (!part) return;
    Diag *error = diag(DIAG_UNORDERED_SORT_KEY, key->span, "cannot sort by `%s`, which has no order", type_text(part));
    if (part->kind == TYPE_RECORD && type_fields(part).count)
        diag_help(error, "sort by one of its fields, such as `.%s`", type_fields(part).items[0].name);
}

// The parts of a list or record literal are keys of their own, so each has its type and its direction.
static void check_sort_key(const Checking *checking, const AstExpr *ast, bool is_descending) {
    Query *query = checking->query;
    bool is_plain_record = ast->kind == AST_EXPR_ANONYMOUS_RECORD;
    for (int i = 0; is_plain_record && i < ast->fields.count; i++) is_plain_record = !ast->fields.items[i].is_spread;
    if (ast->kind == AST_EXPR_UNARY && ast->unary.op == AST_OP_NEGATE) {
        check_sort_key(checking, ast->unary.operand, !is_descending);
    } else if (ast->kind == AST_EXPR_LIST) {
        FOR_EACH (element, ast->elements) check_sort_key(checking, element, is_descending);
    } else if (is_plain_record) {
        FOR_EACH (field, ast->fields) check_sort_key(checking, field.value, is_descending);
    } else {
        Expr *key = check_kept_value(ast, NULL);
        if (group_rows_type(key->type)) key = group_rows(key);
        require_ordered(key);
        if (query->sort_keys.count == LIMIT_SORT_KEYS)
            diag(DIAG_TOO_MANY_SORT_KEYS, ast->span, "a query sorts by at most %d keys", LIMIT_SORT_KEYS);
        if (query->sort_keys.count < LIMIT_SORT_KEYS)
            query->descending |= (uint64_t)is_descending << query->sort_keys.count;
        VEC_PUSH(query->sort_keys, operand(checking, key));
    }
}

// Which of `sum`, `avg`, `min`, `max` and `count` the whole of `select` calls, when the user has not declared it.
static AggregateKind selected_aggregate(const AstQuery *ast) {
    const AstExpr *select = ast->select;
    if (ast->group_keys.count || select->kind != AST_EXPR_CALL || select->call.is_piped) return AGGREGATE_LIST;
    const AstExpr *callee = select->call.callee;
    if (callee->kind != AST_EXPR_NAME || select->call.arguments.count != 1) return AGGREGATE_LIST;
    AggregateKind kind = aggregate_named(callee->name);
    if (needs_one_row(kind) || select->call.arguments.items[0].is_spread) return AGGREGATE_LIST;
    return find_callee((AstName){callee->name, callee->span}) ? AGGREGATE_LIST : kind;
}

static bool is_collection(Type *type) {
    if (type->kind == TYPE_OPTIONAL) return is_collection(type->element);
    return type->kind == TYPE_LIST || type_is_table(type) || group_rows_type(type);
}

// The `x` of `select sum(x)`; null when it is a collection, which makes that an ordinary call for each row.
static Expr *check_aggregated_value(const AstExpr *call) {
    int mark = diag_mark();
    Expr *value = check_kept_value(call->call.arguments.items[0].value, NULL);
    if (!is_collection(value->type)) return value;
    diag_rewind(mark);
    return NULL;
}

static Expr *aggregate_rows(Expr *rows, AggregateKind kind, const AstExpr *call) {
    TypeKind element = rows->type->element->kind;
    Name name = call->call.callee->name;
    if (element == TYPE_ANY) return CALL_PRELUDE(arena_format("select_%s", name), call->span, rows);
    if (kind != AGGREGATE_COUNT) return CALL_PRELUDE(name, call->span, rows);
    return element == TYPE_OPTIONAL ? CALL_PRELUDE("count_present", call->span, rows) : length_of(rows);
}

Expr *check_query(const AstExpr *ast, Type *hint) {
    const AstQuery *written = ast->query;
    Query *query = NEW(Query, .owner = checker()->at.function, .is_distinct = written->is_distinct);
    Expr *node = NEW(Expr, .kind = EXPR_QUERY, .span = ast->span, .query = query);
    enter_loop_narrowings(ast);
    int narrowings_lost = checker()->narrowings_lost;
    Checking checking = {.ast = written, .node = node, .query = query, .outside = checker()->at};

    if (written->skip) query->skip = operand(&checking, check_as(written->skip, type_basic(TYPE_INT)));
    if (written->take) query->take = operand(&checking, check_as(written->take, type_basic(TYPE_INT)));
    FOR_EACH (clause, written->clauses) VEC_PUSH(query->clauses, check_clause(&checking, &clause));
    if (written->group_keys.count) check_grouping(&checking);
    FOR_EACH (key, written->sort_keys) check_sort_key(&checking, key, false);

    AggregateKind kind = selected_aggregate(written);
    Expr *aggregated = kind == AGGREGATE_LIST ? NULL : check_aggregated_value(written->select);
    Type *element_hint = hint && hint->kind == TYPE_LIST ? hint->element : NULL;
    query->select = operand(&checking, aggregated ? aggregated : check_kept_value(written->select, element_hint));
    if (query->is_distinct) require_hashable(query->select->type, written->select->span, "`distinct`");
    checker()->at = checking.outside;
    leave_query_narrowings(ast, checker()->at.narrowed, narrowings_lost);

    if (query->select->type->kind == TYPE_INVALID) return build_invalid(ast->span);
    node->type = type_list(query->select->type);
    return aggregated ? aggregate_rows(node, kind, written->select) : node;
}
