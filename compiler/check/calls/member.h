// `object.name(…)`, which may call a method, a builtin, a field that holds a function, or any function of the object.
#ifndef MOCHI_CHECK_CALLS_MEMBER_H
#define MOCHI_CHECK_CALLS_MEMBER_H

#include "check/calls/calls.h"

Expr *call_member(Expr *object, const AstExpr *ast, Type *hint);

// From call.c. The receiver, which may be null, is the first argument.
Call new_call(const AstExpr *ast, AstName callee, Expr *receiver, Type *hint);

#endif
