// Turns queries and rules into plain loops: typed tree in, typed tree out, so later stages never see either.
//
// A query means its nested loops, taken in the order written. The plan is free to do less work, as long as no program
// can tell: it hashes the keys of a join, tests a condition as soon as its variables are bound, folds a group's rows as
// they arrive, and keeps only the best rows of a sort. typed/footprint.h says which expressions may be moved.
#ifndef MOCHI_QUERY_H
#define MOCHI_QUERY_H

#include "support/table.h"
#include "typed/typed.h"

// Returns loops that give the same value as an expression for which is_query holds. Call it on the outermost one,
// before any type in it is erased. The queries nested in it are expanded too, but for those in lambdas.
Expr *expand_query(Expr *expr);

// A `for` over a call that can stream its result becomes a loop over that stream.
bool is_streamed_loop(const Expr *expr);
Expr *expand_streamed_loop(Expr *loop);

// Lets `let rows = load "big.csv"` stream too, when its only use is as the source of the block's next statement.
void move_streams_to_their_loops(const Program *program, Expr *block);

// What has been written for a program's rules so far. It starts with only `program` set.
typedef struct {
    Program *program;
    Table stores, appliers; // Relation -> where its rows are; Rule -> the Function that applies it
    Variable *fact_count;   // null without a `not`
    Exprs globals;          // their declarations
} RuleCode;

// Gives a body to a function that has an `atom`.
void write_atom_function(RuleCode *code, Function *function);

// Declares the globals that those bodies use, at the start of the program.
void finish_rule_code(RuleCode *code);

// Each returns loops that stand for a call of the prelude in the owner's body, or else the call.
Expr *fuse_chain(Function *owner, Expr *expr);
Expr *sort_by_parts(Function *owner, Expr *call);

// Changes a node that asks about a list of a table's keys to ask the table.
void spare_key_list(Expr *expr);

#endif
