// `update rows set {…} where …`: a loop that assigns to the fields of each row in place.
#include "check/expressions/access.h"
#include "check/expressions/expressions.h"
#include "check/features/features.h"
#include "check/inference/inference.h"
#include "check/inference/narrow.h"
#include "check/names/names.h"
#include "check/statements/statements.h"
#include "typed/variables.h"
#include "typed/writer.h"

static Expr *row_field(const Expr *row, AstName name) { return access_field(clone_expr(row), name, name.span); }

// An untyped row has whatever fields the statement names, so a name that means nothing else is taken for one.
static void declare_unknown_names(const AstExpr *ast, const Expr *row) {
    AstExprs parts = {0};
    switch (ast->kind) {
    case AST_EXPR_NAME: {
        AstName name = {ast->name, ast->span};
        const Symbol *symbol = find_value(name);
        if (!symbol || symbol->kind == SYMBOL_FUNCTION) declare_expression(name, row_field(row, name));
        break;
    }
    case AST_EXPR_LIST:
    case AST_EXPR_SET: parts = ast->elements; break;
    case AST_EXPR_UNARY: parts = VEC_OF(AstExprs, ast->unary.operand); break;
    case AST_EXPR_BINARY: parts = VEC_OF(AstExprs, ast->binary.left, ast->binary.right); break;
    case AST_EXPR_CAST:
    case AST_EXPR_IS: parts = VEC_OF(AstExprs, ast->cast.value); break;
    case AST_EXPR_FIELD: parts = VEC_OF(AstExprs, ast->field.object); break;
    case AST_EXPR_INDEX: parts = VEC_OF(AstExprs, ast->index.object, ast->index.index); break;
    case AST_EXPR_SLICE: parts = VEC_OF(AstExprs, ast->slice.object, ast->slice.start, ast->slice.end); break;
    case AST_EXPR_CALL:
        if (ast->call.callee->kind != AST_EXPR_NAME) VEC_PUSH(parts, ast->call.callee);
        FOR_EACH (argument, ast->call.arguments) VEC_PUSH(parts, argument.value);
        break;
    case AST_EXPR_IF:
        FOR_EACH (branch, ast->conditional.branches) {
            VEC_PUSH(parts, branch.condition);
            VEC_PUSH(parts, branch.body);
        }
        VEC_PUSH(parts, ast->conditional.otherwise);
        break;
    case AST_EXPR_BLOCK:
        FOR_EACH (statement, ast->block->statements) {
            if (statement->kind == AST_STMT_EXPR) VEC_PUSH(parts, statement->expr);
        }
        break;
    default: break;
    }
    FOR_EACH (part, parts) {
        if (part) declare_unknown_names(part, row);
    }
}

static void declare_row_fields(const AstStmt *ast, const Expr *row) {
    if (row->type->kind == TYPE_RECORD) {
        Fields fields = type_fields(row->type);
        FOR_EACH (field, fields)
            declare_expression((AstName){field.name, row->span}, build_field(clone_expr(row), field_index, row->span));
        return;
    }
    FOR_EACH (field, ast->update.fields) declare_unknown_names(field.value, row);
    if (ast->update.condition) declare_unknown_names(ast->update.condition, row);
}

static bool has_updatable_rows(const Expr *rows) {
    Type *row = rows->type->kind == TYPE_LIST ? rows->type->element : NULL;
    if (is_dynamic(row ? row : rows->type)) return rows->type->kind != TYPE_INVALID;
    if (row && (row->kind == TYPE_RECORD || (type_is_map(row) && row->key->kind == TYPE_STRING))) return true;
    Diag *error = diag(DIAG_NOT_UPDATABLE, rows->span, "`update` needs a list of records, but this is `%s`",
                       type_text(rows->type));
    diag_help(error, rows->type->kind == TYPE_RECORD ? "assign to the field instead: `value.field = …`"
                                                     : "change its elements in a `for` loop instead");
    return false;
}

static void warn_of_let(const Expr *rows) {
    const Variable *root = place_root(rows);
    if (!root || !root->is_let) return;
    Diag *warning =
        diag(DIAG_UPDATE_OF_LET, rows->span, "`update` changes `%s`, which is declared with `let`", root->name);
    diag_label(warning, root->span, "declared here");
    diag_help(warning, "declare it with `var`");
    fix_with_var(warning, root);
}

// Every value is computed from the row as it was, so `set {a: b, b: a}` swaps.
static void put_changes(Writer out, AstArguments fields, const Expr *row) {
    Exprs assignments = {0};
    FOR_EACH (field, fields) {
        for (int earlier = 0; earlier < field_index; earlier++) {
            AstName name = fields.items[earlier].name;
            if (name.name != field.name.name) continue;
            Diag *error = diag(DIAG_FIELD_SET_TWICE, field.name.span, "`%s` is set twice", name.name);
            diag_label(error, name.span, "first set here");
        }
        Expr *place = as_place(unnarrowed(row_field(row, field.name)));
        Expr *given = check_expr(field.value, place->type);
        widen_place(place, stored_type(given, place->type));
        Variable *value = put_variable(out, coerce(given, place->type));

        VEC_PUSH(assignments, build_assign(place, use(value), field.name.span));
    }
    FOR_EACH (assignment, assignments) put(out, assignment);
}

Expr *check_update(const AstStmt *ast) {
    Writer out = new_writer(checker()->at.function, ast->span);
    Expr *rows = as_value(check_place(ast->update.target));
    if (!has_updatable_rows(rows)) return out.block;
    warn_of_let(rows);
    rows = build_pure_place(out.owner, rows, &out.block->operands);

    Variable *position = new_counter(out);
    Writer each = put_range(out, position, build_int(0, ast->span), length_of(clone_expr(rows)));
    Expr *row = item_at(rows, use(position));
    enter_loop_narrowings(ast);
    int narrowings_lost = checker()->narrowings_lost;
    Context outside = checker()->at;
    push_scope();
    declare_row_fields(ast, row);
    if (ast->update.condition) {
        Condition condition = check_condition(ast->update.condition);
        checker()->at.narrowed = condition.when_true;
        each = put_if(each, condition.test);
    }
    put_changes(each, ast->update.fields, row);
    checker()->at = outside;
    leave_query_narrowings(ast, outside.narrowed, narrowings_lost);
    return out.block;
}
