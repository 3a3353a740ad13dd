// The tokens of scanner.c, in the order of `externals` in grammar.js.
#ifndef MOCHI_SYNTAX_GRAMMAR_TOKENS_H
#define MOCHI_SYNTAX_GRAMMAR_TOKENS_H

enum {
    BLOCK_OPEN,
    BODY_OPEN, // a block where a value could stand too: after `=>`, `then` or `else`
    RECORD_OPEN,
    TYPE_ARGUMENTS_OPEN,
    INDEX_OPEN,
    MINUS,
    AS,
    IN,
    IS,
    UNION,
    EXCEPT,
    INTERSECT,
    ASYNC,
    AWAIT,
    SPAWN,
    NOT,             // in a rule
    SOURCE_AHEAD,    // empty: the `from` before it starts a query
    PREDICATE_AHEAD, // empty: the `query` before it asks about a predicate
    NO_VALUE,        // empty: what follows this `return` is not its value
    RECOVERING,      // valid only while tree-sitter recovers from an error
};

#endif
