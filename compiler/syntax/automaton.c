#include "syntax/automaton.h"

#include <string.h>
#include <utf8proc.h>

#include "support/compilation.h"
#include "syntax/grammar/src/tokens.h"
#include "syntax/grammar/src/tree_sitter/parser.h"
#include "syntax/text.h"

const TSLanguage *tree_sitter_mochi(void);

enum { TOKEN_CAPACITY = 256 };

// tree-sitter takes a keyword for a name wherever the keyword does not fit. These are never names, but for fields.
static const char *const RESERVED[] = {
    "break", "continue", "else",    "expect", "export", "extern", "false", "fetch", "for",
    "fun",   "generate", "if",      "import", "in",     "let",    "load",  "match", "nil",
    "none",  "null",     "package", "return", "save",   "then",   "true",  "var",   "while",
};

// What has been worked out from the generated tables so far.
typedef struct SyntaxTables {
    const TSLanguage *language;
    Symbol comment, while_word;
    const uint16_t **rows; // by state; null until it is unpacked
    struct {
        bool is_known, is_reserved;
    } keywords[TOKEN_CAPACITY];
} SyntaxTables;

static Symbol token_named(const TSLanguage *language, const char *name) {
    Symbol token = 0;
    while (strcmp(language->symbol_names[token], name) != 0) token++;
    return token;
}

static SyntaxTables *new_grammar(void) {
    const TSLanguage *language = tree_sitter_mochi();
    return NEW(SyntaxTables, .language = language, .comment = token_named(language, "comment"),
               .while_word = token_named(language, "while"),
               .rows = NEW_ARRAY(const uint16_t *, language->state_count));
}

static inline SyntaxTables *grammar(void) {
    if (!current_compilation->syntax) current_compilation->syntax = new_grammar();
    return current_compilation->syntax;
}

static const TSLanguage *tables(void) { return grammar()->language; }

// A small state is a count of groups, each an entry, a count, and the symbols that share that entry.
static const uint16_t *unpacked_row(State state) {
    const TSLanguage *language = tables();
    uint16_t *row = NEW_ARRAY(uint16_t, language->symbol_count);
    const uint16_t *next =
        &language->small_parse_table[language->small_parse_table_map[state - language->large_state_count]];
    for (int groups = *next++; groups > 0; groups--) {
        uint16_t entry = *next++;
        for (int symbols = *next++; symbols > 0; symbols--) row[*next++] = entry;
    }
    return row;
}

static uint16_t table_entry(State state, Symbol symbol) {
    const TSLanguage *language = tables();
    if (state < language->large_state_count) return language->parse_table[state * language->symbol_count + symbol];
    const uint16_t **rows = grammar()->rows;
    if (!rows[state]) rows[state] = unpacked_row(state);
    return rows[state][symbol];
}

Action automaton_action(State state, Symbol token) {
    if (token == SYMBOL_INVALID) return (Action){.kind = ACTION_NONE};
    const TSParseActionEntry *entry = &tables()->parse_actions[table_entry(state, token)];
    if (entry->entry.count == 0) return (Action){.kind = ACTION_NONE};

    // The grammar has no conflicts. A second action is only ever a hint for incremental parsing.
    TSParseAction action = entry[1].action;
    if (action.type == TSParseActionTypeShift) return (Action){ACTION_SHIFT, .state = action.shift.state};
    if (action.type == TSParseActionTypeAccept) return (Action){.kind = ACTION_ACCEPT};
    return (Action){ACTION_REDUCE, .symbol = action.reduce.symbol, .child_count = action.reduce.child_count};
}

State automaton_goto(State state, Symbol rule) { return table_entry(state, rule); }

bool automaton_starts_statement(State state) {
    return automaton_action(state, grammar()->while_word).kind == ACTION_SHIFT;
}

Symbol automaton_identifier(void) { return tables()->keyword_capture_token; }
Symbol automaton_token_count(void) { return (Symbol)tables()->token_count; }
bool automaton_is_visible(Symbol symbol) { return tables()->symbol_metadata[symbol].visible; }

const char *automaton_token_name(Symbol token) {
    const TSLanguage *language = tables();
    bool is_offered = automaton_is_visible(token) && token != grammar()->comment &&
                      token != language->external_scanner.symbol_map[RECORD_OPEN];
    return is_offered ? language->symbol_names[token] : NULL;
}

Names reserved_words(void) {
    return (Names){arena_copy(RESERVED, sizeof RESERVED), COUNT_OF(RESERVED), COUNT_OF(RESERVED)};
}

typedef struct {
    TSLexer base;
    const unsigned char *code;
    uint32_t origin;               // the offset of `code` in its source
    uint32_t offset, limit, width; // `width` is that of the lookahead, in bytes
    uint32_t token_start, token_end;
} Lexer;

static void look(Lexer *lexer) {
    const unsigned char *next = lexer->code + (lexer->offset - lexer->origin);
    lexer->width = lexer->offset < lexer->limit;
    lexer->base.lookahead = lexer->width ? *next : 0;
    if (lexer->base.lookahead >= 0x80) lexer->width = (uint32_t)utf8proc_iterate(next, -1, &lexer->base.lookahead);
}

static void lexer_advance(TSLexer *base, bool is_skipped) {
    Lexer *lexer = (Lexer *)base;
    lexer->offset += lexer->width;
    if (is_skipped) lexer->token_start = lexer->offset;
    look(lexer);
}

static void lexer_mark_end(TSLexer *base) {
    Lexer *lexer = (Lexer *)base;
    lexer->token_end = lexer->offset;
}

static bool lexer_at_end(const TSLexer *base) { return ((const Lexer *)base)->width == 0; }

static TSLexer *restart(Lexer *lexer, uint32_t offset) {
    lexer->offset = lexer->token_start = lexer->token_end = offset;
    look(lexer);
    return &lexer->base;
}

static Token token_of(const Lexer *lexer, Source *source, Symbol symbol) {
    return (Token){.symbol = symbol, .span = {source, lexer->token_start, lexer->token_end}};
}

static bool is_reserved(Symbol keyword, Span text) {
    for (int i = 0; !grammar()->keywords[keyword].is_known && i < COUNT_OF(RESERVED); i++)
        grammar()->keywords[keyword].is_reserved |= text_is(text, RESERVED[i]);
    grammar()->keywords[keyword].is_known = true;
    return grammar()->keywords[keyword].is_reserved;
}

static Token lex_word(Lexer *lexer, Source *source, State state) {
    Token word = token_of(lexer, source, lexer->base.result_symbol);
    word.is_word = true;
    if (!tables()->keyword_lex_fn(restart(lexer, word.span.start), 0) || lexer->token_end != word.span.end) return word;
    word.is_reserved = is_reserved(lexer->base.result_symbol, word.span);
    if (table_entry(state, lexer->base.result_symbol)) word.symbol = lexer->base.result_symbol;
    return word;
}

// The same steps as libtree-sitter takes, so that both see the same tokens.
static Token lex_one(Lexer *lexer, Span text, State state) {
    const TSLanguage *language = tables();
    TSLexMode mode = language->lex_modes[state];
    const bool *valid = language->external_scanner.states + language->external_token_count * mode.external_lex_state;
    if (mode.external_lex_state && language->external_scanner.scan(NULL, restart(lexer, text.start), valid))
        return token_of(lexer, text.source, language->external_scanner.symbol_map[lexer->base.result_symbol]);

    if (language->lex_fn(restart(lexer, text.start), mode.lex_state) ||
        language->lex_fn(restart(lexer, text.start), language->lex_modes[STATE_ANY_TOKEN].lex_state)) {
        bool is_word = lexer->base.result_symbol == language->keyword_capture_token;
        return is_word ? lex_word(lexer, text.source, state) : token_of(lexer, text.source, lexer->base.result_symbol);
    }
    restart(lexer, lexer->token_start);
    lexer->token_end += lexer->width;
    return token_of(lexer, text.source, SYMBOL_INVALID);
}

Token automaton_lex(Span text, const char *code, State state) {
    Lexer lexer = {
        .base = {.advance = lexer_advance, .mark_end = lexer_mark_end, .eof = lexer_at_end},
        .code = (const unsigned char *)code,
        .origin = text.start,
        .limit = text.end,
    };
    for (;;) {
        Token token = lex_one(&lexer, text, state);
        if (token.symbol != grammar()->comment) return token;
        text.start = token.span.end;
    }
}
