// Where the core of the checker hands over to the files that check one feature each.
#ifndef MOCHI_CHECK_FEATURES_H
#define MOCHI_CHECK_FEATURES_H

#include "check/checker.h"

// Queries, `update` and rules

Expr *check_query(const AstExpr *ast, Type *hint);
Expr *check_set_operator(const AstExpr *ast, Type *hint); // union, union all, except, intersect
Expr *check_update(const AstStmt *ast);
Expr *check_logic_query(const AstExpr *ast);
void declare_rule(const AstStmt *ast); // FACT or RULE, before the statements of its block are checked
Expr *check_rule(const AstStmt *ast);  // the same, in its turn; may be null
void finish_rules(void);               // just before finish_host; adds to the prologue

// A field that a record does not have by itself, such as that of a joined row; null when there is none.
Expr *query_field(Expr *record, AstName name, Span span);

// The records that lend their fields to a joined row or a group.
Types lenders_of_fields(Type *type);

// For an unknown name: reports it and returns true when it is a query's variable, used after `group by … into`.
bool report_grouped_variable(AstName name);

// The list that a group stands for; null for any other type or value.
Type *group_rows_type(Type *type);
Expr *group_rows(Expr *value);

// Data files

Expr *check_load(const AstExpr *ast, Type *hint);
Expr *check_save(const AstExpr *ast);

// `parse_json(text)` as a call that decodes straight into the target; null for any other value.
Expr *decode_parsed_json(Expr *value, Type *target);

// Streams, agents, models, `fetch`, `generate` and other languages

// For STREAM, AGENT, MODEL, ON, EXTERN and an IMPORT from another language, before the statements of their block are
// checked. The first runs when the block's types have names but no fields yet, the second when its types, functions
// and top-level variables are all declared.
void declare_host_names(const AstStmt *ast);
void declare_host(const AstStmt *ast);
Expr *check_host_statement(const AstStmt *ast); // those and EMIT, in their turn; may be null
void finish_host(void);                         // after every statement and function of the program

// The target is the T of `fetch … as T`, else null.
Expr *check_fetch(const AstExpr *ast, Type *target, Type *hint);
Expr *check_generate(const AstExpr *ast, Type *hint);

// A use of a SYMBOL_HOST: the longest of `name`, `name.a.b`, `name.a.b(…)` and `name { … }`.
Expr *check_host_use(Symbol *symbol, const AstExpr *ast, Type *hint);

// Tasks

Expr *check_async(const AstExpr *ast, Type *hint);
Expr *check_await(const AstExpr *ast);
Expr *check_spawn(const AstExpr *ast);
// `await (…)` and `async (…)` are parsed as calls, in case the program has such a function. Null for any other call.
Expr *check_task_word(const AstExpr *call, Type *hint);
Expr *check_close(Expr *value, Span span);
Expr *arrivals_of(Expr *source); // the values that a channel or a subscription will give; anything else as it is

// Both are tried first for a named record type, and give null unless it is an agent.
Expr *check_agent_literal(Type *type, const AstExpr *ast);
Expr *agent_field(Expr *object, AstName name, Span span);
Fields agent_state(Type *type); // none unless it is an agent

#endif
