// The generated parser's tables and lexer, used directly. libtree-sitter does not tell what a state expects.
#ifndef MOCHI_SYNTAX_AUTOMATON_H
#define MOCHI_SYNTAX_AUTOMATON_H

#include "support/name.h"
#include "support/source.h"

typedef uint16_t Symbol;
typedef uint16_t State;

enum { STATE_ANY_TOKEN = 0, STATE_START = 1, SYMBOL_END = 0, SYMBOL_INVALID = UINT16_MAX };

typedef struct {
    Symbol symbol;
    Span span;
    bool is_reserved; // spelt as a reserved word, whether or not the state took it as one
    bool is_word;
} Token;

typedef enum { ACTION_NONE, ACTION_SHIFT, ACTION_REDUCE, ACTION_ACCEPT } ActionKind;

typedef struct {
    ActionKind kind;
    State state;     // SHIFT
    Symbol symbol;   // REDUCE
    int child_count; // REDUCE
} Action;

// The first token of the text, which `code` holds without its comments. One character that starts no token comes back
// as SYMBOL_INVALID.
Token automaton_lex(Span text, const char *code, State state);

Action automaton_action(State state, Symbol token);
State automaton_goto(State state, Symbol rule);
bool automaton_starts_statement(State state);

Symbol automaton_identifier(void);
Symbol automaton_token_count(void);
bool automaton_is_visible(Symbol symbol);

// A token's text, or its rule's name; null for those that a message should not offer.
const char *automaton_token_name(Symbol token);

Names reserved_words(void);

#endif
