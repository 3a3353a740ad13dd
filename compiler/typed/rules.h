// Checked facts and rules.
//
//     fact parent("Ada", "Bob")                   a call of the relation's `state`, with the row as a record
//     rule kin(x, y) :- parent(x, y), x != y      a Rule
//     query kin("Ada", y)                         a call of a function of its own, with "Ada" as the argument
//
// Both kinds of function have an `atom` and no body. query/ writes that for the ones that the program reaches.
#ifndef MOCHI_TYPED_RULES_H
#define MOCHI_TYPED_RULES_H

#include "typed/typed.h"

typedef struct {
    Name name;
    Span span; // where it is first mentioned
    Types columns;
    Function *insert, *state; // for what a rule derives, and for a fact. They are one in a program without `not`
    int stratum;              // above that of each relation that it denies; so from 1, more facts may take rows away
} Relation;

// At most one of the two is set, and neither for `_`.
typedef struct {
    Variable *variable; // a logic variable, which has no EXPR_LET
    Expr *value;        // a leaf, perhaps converted to its column's type
} Term;

typedef struct Atom {
    Relation *relation;
    VEC(Term) terms;
    Span span;
} Atom;

typedef struct {
    Atom head;
    VEC(Atom) body, denials;
    Exprs comparisons; // of its logic variables
} Rule;

typedef struct Rules {
    Rule **items;
    int count, capacity;
} Rules;

#endif
