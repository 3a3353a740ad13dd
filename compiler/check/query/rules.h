// The facts, rules and logic queries of a program, between their checking and the code that evaluates them.
#ifndef MOCHI_CHECK_QUERY_RULES_H
#define MOCHI_CHECK_QUERY_RULES_H

#include "check/checker.h"

// Columns that a rule's variable joins have one type, kept by the one that leads them.
typedef struct Column {
    struct Column *leader;
    Type *type;    // null until a value is seen; `any` once values of two types are
    bool is_fixed; // a `query` has given its rows this type
} Column;

// Maps the values of some columns to the positions of the rows that have them, in ascending order.
typedef struct {
    Name columns; // a byte for each column, set when it is a part of the key
    Variable *positions;
    Function *catch_up; // adds the rows that came since its last call
} RelationIndex;

typedef struct {
    AstName name; // where it is first mentioned
    VEC(Column *) columns;
    bool is_defined; // by a fact or by the head of a rule

    Variable *rows; // in order of first derivation
    Function *insert;
    VEC(RelationIndex *) indexes;
} Relation;

typedef struct {
    const AstPredicate *ast;
    Relation *relation;
    Exprs values; // for each term; null for a variable
} Atom;
typedef VEC(Atom) Atoms;

typedef struct {
    Atom head;
    Atoms body;
    AstExprs comparisons;
    Function *apply; // derives what follows from the rows that are new to it, and returns whether there were any
} Rule;

// A fact or a query. Its code waits until every column has its type, and then takes the place of `node`.
typedef struct {
    Atom atom;
    Expr *node;
    Function *owner;
} AtomUse;

struct RuleState {
    Table by_name, declared;
    VEC(Relation *) relations;
    VEC(Rule *) rules;
    VEC(AtomUse) facts, queries;
};

Type *column_type(Column *column);

// The name of a term that is a logic variable; null for a value, and for `_`.
Name term_variable(const AstExpr *term);

// rule_code.c
void write_rules(struct RuleState *state);

#endif
