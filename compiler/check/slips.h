// Warns of what is legal and can hardly be meant: a habit from another language, or a typing slip that still checks.
// Each is shown by `mochi run` too, so each is kept narrow enough that a correct program seldom meets it.
#ifndef MOCHI_CHECK_SLIPS_H
#define MOCHI_CHECK_SLIPS_H

#include "check/names/names.h"

void warn_of_layout(const AstStmt *statement); // a line that joins the one before, and `//` as division
void warn_if_dropped(const AstExpr *statement, Expr *value);
void warn_if_result_dropped(const Function *lambda, const Type *hint);
void warn_of_binding(AstName name, Type *subject);
void warn_if_variable_key(AstName key, const Expr *value, const Type *map);
void warn_if_template(const AstExpr *string);
void warn_if_printf(Exprs printed);
bool is_input_line(const Expr *value);
void warn_if_input_line(const Expr *value, Span comparison);
void warn_of_functions(const Scope *package, bool is_entry); // once all of it has been checked

#endif
