// The errors that many places report, with their hints. Those that give a node give an invalid one.
#ifndef MOCHI_CHECK_REPORT_H
#define MOCHI_CHECK_REPORT_H

#include "check/inference/inference.h"

void report_mismatch(const Expr *value, Type *type, Reason reason);
void report_maybe_none(const Expr *value);
void report_missing_arguments(const Function *function, int first, int end, Span span);
Expr *report_unknown_name(AstName name);
Expr *report_unknown_field(const Expr *object, AstName name, bool is_call);
Expr *report_not_collection(const Expr *value, const char *action);

// `area(3) + 1` is a function plus a number if `area` takes two arguments; "missing argument" is the better message.
// Returns whether the value is such a call, and was reported.
bool report_partial_call(const Expr *value);

void label_declaration(Diag *report, Span span, Name name);
const char *plural(int count);

#endif
