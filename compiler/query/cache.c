// Work that a subquery would repeat for every row of the query around it.
#include "query/expansion.h"

bool is_constant_in(const Enclosing *enclosing, Expr *expr, const Variable *but_for) {
    if (!enclosing) return false;
    Variables variables = free_variables(expr);
    FOR_EACH (variable, variables) {
        if (variable != but_for && !has_variable(enclosing->constants, variable)) return false;
    }
    return true;
}

Writer put_first_time(Writer out, Writer home) {
    Variable *is_done = put_zero(home, type_basic(TYPE_BOOL));
    Writer first_time = put_if(out, build_not(use(is_done)));
    Writer work = put_block(first_time);
    put_assign(first_time, use(is_done), build_bool(true, out.span));
    return work;
}

Expr *cached_in(const Enclosing *enclosing, Expr *value) {
    if (expr_is_leaf(value)) return value;
    Writer out = new_writer(enclosing->setup.owner, value->span);
    Variable *cache = put_zero(enclosing->setup, value->type);
    put_assign(put_first_time(out, enclosing->setup), use(cache), value);
    return finish_writer(out, use(cache));
}
