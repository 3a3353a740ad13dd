// `union`, `union all`, `except` and `intersect`, as loops over a hashed set.
#include "check/expressions/expressions.h"
#include "check/features/features.h"
#include "check/features/queries/rows.h"
#include "check/inference/inference.h"
#include "typed/footprint.h"
#include "typed/place.h"
#include "typed/writer.h"

static Writer put_each_row(Writer out, Variable *rows, Variable **row) {
    *row = new_temporary(out.owner, rows->type->element, out.span);
    return put_each(out, *row, use(rows));
}

static void put_result_row(Writer out, Variable *result, Variable *row) {
    if (result->type->kind == TYPE_SET)
        put_add(out, use(result), use(row));
    else
        put_push(out, use(result), use(row));
}

static Expr *combine(AstOperator op, Expr *left, Expr *right, Type *type, Span span) {
    Writer out = new_writer(checker()->at.function, span);
    Variable *left_rows = put_variable(out, left), *right_rows = put_variable(out, right), *row;
    Variable *result = put_zero(out, type), *seen = put_zero(out, type_set(left->type->element));
    if (op == AST_OP_UNION) {
        Variables sides = VEC_OF(Variables, left_rows, right_rows);
        FOR_EACH (side, sides) {
            Writer each = put_each_row(out, side, &row);
            put_result_row(put_if_new(each, seen, row), result, row);
        }
        return finish_writer(out, use(result));
    }
    Writer each = put_each_row(out, right_rows, &row);
    put_add(each, use(seen), use(row));
    each = put_each_row(out, left_rows, &row);
    Expr *is_in_right = has_key(use(seen), use(row));
    Writer kept = put_if(each, op == AST_OP_EXCEPT ? build_not(is_in_right) : is_in_right);
    if (op == AST_OP_INTERSECT)
        put(kept, build_intrinsic(INTRINSIC_REMOVE, type_basic(TYPE_UNIT), VEC_OF(Exprs, use(seen), use(row)), span));
    put_result_row(kept, result, row);
    return finish_writer(out, use(result));
}

// The left set is changed, which costs nothing more when that is its last use.
static Expr *change_set(AstOperator op, Expr *left, Expr *right, Span span) {
    Writer out = new_writer(checker()->at.function, span);
    bool may_wait = is_pure_place(left) && hazard_of(left) == HAZARD_NONE && changes_nothing(right);
    if (!may_wait) left = use(put_variable(out, left));
    Variable *rows = put_variable(out, right), *result = put_variable(out, left), *row;
    Writer each = put_each_row(out, rows, &row);
    Intrinsic change = op == AST_OP_UNION ? INTRINSIC_ADD : INTRINSIC_REMOVE;
    put(each, build_intrinsic(change, type_basic(TYPE_UNIT), VEC_OF(Exprs, use(result), use(row)), span));
    return finish_writer(out, use(result));
}

Expr *check_set_operator(const AstExpr *ast, Type *hint) {
    AstOperator op = ast->binary.op;
    const char *user = arena_format("`%s`", ast_operator_text(op));
    Expr *left = as_value(check_expr(ast->binary.left, hint));
    Expr *right = as_value(check_expr(ast->binary.right, hint ? hint : left->type));
    bool gives_set = left->type->kind == TYPE_SET && op != AST_OP_UNION_ALL;
    Expr *left_set = left;
    left = characters_listed(checker()->at.function, rows_of(left, user));
    right = characters_listed(checker()->at.function, rows_of(right, user));
    if (left->type->kind == TYPE_INVALID || right->type->kind == TYPE_INVALID) return build_invalid(ast->span);

    Type *element = join_types(left->type->element, right->type->element), *rows = type_list(element);
    left = coerce(left, rows);
    right = coerce(right, rows);
    if (op == AST_OP_UNION_ALL) return build_binary(OPERATOR_ADD, left, right, ast->span);
    require_hashable(element, ast->binary.op_span, user);
    if (gives_set && op != AST_OP_INTERSECT && left_set->type == type_set(element))
        return change_set(op, left_set, right, ast->span);
    return combine(op, left, right, gives_set ? type_set(element) : rows, ast->span);
}
