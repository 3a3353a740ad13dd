// Settles the choices that one token of lookahead cannot, such as whether the brace in `if x == Foo {` opens a block.
// It keeps no state and needs nothing of the compiler, so that an editor can build it with parser.c alone.
#include <string.h>

#include "tokens.h"
#include "tree_sitter/parser.h"

// Characters that one decision may read, which keeps parsing linear.
enum { LOOKAHEAD_LIMIT = 1024, WORD_CAPACITY = 16 };

typedef struct {
    TSLexer *lexer;
    int budget;
    bool spaced;      // white space came before the token
    bool starts_line; // and it held a line end or a semicolon
    char word[WORD_CAPACITY];
} Scan;

static int32_t peek(const Scan *scan) { return scan->budget > 0 ? scan->lexer->lookahead : 0; }

static void advance(Scan *scan) {
    scan->lexer->advance(scan->lexer, false);
    scan->budget--;
}

static bool take(Scan *scan, int32_t c) {
    if (peek(scan) != c) return false;
    advance(scan);
    return true;
}

static bool is_one_of(int32_t c, const char *set) { return c > 0 && c < 0x80 && strchr(set, c); }
static bool is_digit(int32_t c) { return c >= '0' && c <= '9'; }
static bool is_word(int32_t c) {
    return ((c | 0x20) >= 'a' && (c | 0x20) <= 'z') || is_digit(c) || c == '_' || c > 0x7F;
}
static bool is_blank(int32_t c) { return c == ' ' || c == '\t' || c == '\r' || c == '\f'; }
static bool is_break(int32_t c) { return c == '\n' || c == ';'; }

static void skip_blanks(Scan *scan) {
    while (is_blank(peek(scan))) advance(scan);
}

// Comments are free: a long one must not change how the code after it is read.
static void skip_comment(Scan *scan, bool is_block) {
    TSLexer *lexer = scan->lexer;
    for (int32_t previous = 0, c; (c = lexer->lookahead); previous = c) {
        lexer->advance(lexer, false);
        if (is_block ? previous == '*' && c == '/' : c == '\n') return;
    }
}

// Skips white space and comments. A slash that starts no comment ends the lookahead.
static void skip_space(Scan *scan) {
    for (;;) {
        if (is_blank(peek(scan)) || is_break(peek(scan))) {
            scan->lexer->advance(scan->lexer, false);
        } else if (take(scan, '#')) {
            skip_comment(scan, false);
        } else if (!take(scan, '/')) {
            return;
        } else if (peek(scan) == '/' || peek(scan) == '*') {
            skip_comment(scan, take(scan, '*'));
        } else {
            scan->budget = 0;
        }
    }
}

// Reads a name or a number, keeping as much of it as any keyword has.
static bool read_word(Scan *scan) {
    int size = 0;
    for (; is_word(peek(scan)); advance(scan))
        if (size < WORD_CAPACITY - 1) scan->word[size++] = (char)(peek(scan) > 0x7F ? '_' : peek(scan));
    scan->word[size] = '\0';
    return size > 0;
}

static bool word_is(const Scan *scan, const char *word) { return strcmp(scan->word, word) == 0; }
// `words` has a space on both sides of each.
static bool word_is_one_of(const Scan *scan, const char *words) {
    size_t size = strlen(scan->word);
    for (const char *word = words + 1; *word; word = strchr(word, ' ') + 1)
        if (strncmp(word, scan->word, size) == 0 && word[size] == ' ') return true;
    return false;
}

static bool word_is_guard(const Scan *scan) { return word_is(scan, "if") || word_is(scan, "when"); }

static bool skip_string(Scan *scan) {
    if (!take(scan, '"')) return false;
    while (peek(scan) && !take(scan, '"')) {
        take(scan, '\\');
        advance(scan);
    }
    return true;
}

// Skips to the end of a bracket that has just been opened. Returns false when `stop` comes first.
static bool skip_to_close(Scan *scan, int32_t stop) {
    for (int depth = 1; depth > 0;) {
        if (!peek(scan) || peek(scan) == stop) return false;
        if (skip_string(scan)) continue;
        depth += is_one_of(peek(scan), "([{") - is_one_of(peek(scan), ")]}");
        advance(scan);
    }
    return true;
}

// Skips names, literals, fields, calls and indexes that are joined without spaces.
static void skip_operand(Scan *scan) {
    for (;;) {
        if (read_word(scan) || skip_string(scan) || take(scan, '.')) continue;
        if (!(take(scan, '(') || take(scan, '[')) || !skip_to_close(scan, '\n')) return;
    }
}

// After a possible pattern, skips the rest of `-1 | -2`. Returns false when the line ends without more of it.
static bool skip_alternatives(Scan *scan) {
    for (;;) {
        skip_blanks(scan);
        bool ends_line = is_break(peek(scan));
        if (ends_line) skip_space(scan);
        if (!take(scan, '|')) return !ends_line;
        skip_space(scan);
        // In the middle of a line, `n -1 | odd` is a pipeline.
        if (!scan->starts_line && is_word(peek(scan)) && !is_digit(peek(scan))) return false;
        take(scan, '-');
        skip_operand(scan);
    }
}

// After a possible pattern: does its guard or its arrow follow?
static bool arm_continues(Scan *scan) {
    if (!skip_alternatives(scan)) return false;
    if (take(scan, '=')) return peek(scan) == '>';
    return read_word(scan) && word_is_guard(scan);
}

// Does `=`, a compound assignment or `=>` follow?
static bool assignment_or_arrow_follows(Scan *scan) {
    skip_blanks(scan);
    while (is_one_of(peek(scan), "+-*/%")) advance(scan);
    return take(scan, '=') && peek(scan) != '=';
}

// After `{ name :`. Tells the first arm of `match x { n: int => …` from the first field of a record.
static bool typed_pattern_continues(Scan *scan) {
    skip_space(scan);
    for (bool is_first = true; peek(scan); is_first = false) {
        if (read_word(scan)) {
            if (word_is_guard(scan)) return !is_first;
        } else if (is_one_of(peek(scan), "<>[]?|.,")) {
            advance(scan);
        } else {
            return take(scan, '=') && peek(scan) == '>';
        }
        skip_blanks(scan);
    }
    return false;
}

// After `{` and its white space: does a field or a spread come first?
static bool fields_follow(Scan *scan) {
    if (take(scan, '.')) return true;
    if (!read_word(scan)) return false;
    skip_space(scan);
    return take(scan, ':') && !typed_pattern_continues(scan);
}

// After `{` and its white space: is this a map, a set or an anonymous record rather than statements?
static bool items_follow(Scan *scan) {
    if (peek(scan) == '}' || peek(scan) == '.') return true;
    do {
        skip_operand(scan);
        skip_space(scan);
    } while (take(scan, '-') || take(scan, '+') || take(scan, '*'));
    return peek(scan) == ':' || peek(scan) == ',';
}

// In `if x == Leaf {} {` and `for x in set{1, 2} {`, only what comes after the braces shows that they are a literal.
static bool header_continues(Scan *scan) {
    if (!skip_to_close(scan, '\0')) return false;
    skip_blanks(scan);
    return is_one_of(peek(scan), "{&|=") || (take(scan, '!') && peek(scan) == '=');
}

static bool answer(Scan *scan, TSSymbol token) {
    scan->lexer->result_symbol = token;
    return true;
}

static void accept_character(Scan *scan) {
    advance(scan);
    scan->lexer->mark_end(scan->lexer);
}

static bool scan_brace(Scan *scan, const bool *valid) {
    accept_character(scan);
    if (!valid[RECORD_OPEN] && valid[BLOCK_OPEN]) return answer(scan, BLOCK_OPEN);
    skip_space(scan);
    if (valid[BODY_OPEN]) return !items_follow(scan) && answer(scan, BODY_OPEN);
    if (!valid[RECORD_OPEN]) return false;

    bool is_empty = peek(scan) == '}';
    if (!valid[BLOCK_OPEN]) return (!scan->starts_line || is_empty || fields_follow(scan)) && answer(scan, RECORD_OPEN);
    bool is_record = fields_follow(scan) || ((is_empty || !scan->spaced) && header_continues(scan));
    return answer(scan, is_record ? RECORD_OPEN : BLOCK_OPEN);
}

// `<` opens type arguments when it touches the name before it, and holds only what types are made of.
static bool scan_angle(Scan *scan) {
    if (scan->spaced) return false;
    accept_character(scan);
    int angles = 1, brackets = 0;
    for (int32_t previous = '<'; angles > 0; advance(scan)) {
        int32_t c = peek(scan);
        if (!is_word(c) && !is_blank(c) && !is_one_of(c, "<>()[]{},.:?|")) return false;
        if ((c == '|' && previous == '|') || (c == '{' && !is_one_of(previous, "<([,:|"))) return false;
        if (!is_blank(c)) previous = c;
        angles += (c == '<') - (c == '>');
        brackets += is_one_of(c, "([{") - is_one_of(c, ")]}");
        if (brackets < 0) return false;
    }
    return brackets == 0;
}

static bool scan_type_arguments(Scan *scan, const bool *valid) {
    if (!scan_angle(scan)) return false;
    // A record can follow a name in an expression, but not the name of a type, where `x as list<int>` may just end.
    if (valid[RECORD_OPEN] && !take(scan, '(')) {
        skip_space(scan);
        if (peek(scan) != '{') return false;
    }
    return answer(scan, TYPE_ARGUMENTS_OPEN);
}

// Arms need no commas, so `[` and `-` after one arm's value may start the pattern of the next.
static bool scan_index(Scan *scan) {
    accept_character(scan);
    return !(scan->spaced && skip_to_close(scan, '\n') && arm_continues(scan)) && answer(scan, INDEX_OPEN);
}

static bool scan_minus(Scan *scan) {
    accept_character(scan);
    if (peek(scan) == '=') return false;
    if (!scan->spaced || !is_digit(peek(scan))) return answer(scan, MINUS);
    skip_operand(scan);
    return !arm_continues(scan) && answer(scan, MINUS);
}

// These words are operators, unless they start a statement such as `union(a, b)` or `is = 1`.
static bool scan_operator_word(Scan *scan, TSSymbol token) {
    scan->lexer->mark_end(scan->lexer);
    if (peek(scan) == ':') return false; // the field after one with a default
    bool may_be_name = token != IN && scan->starts_line;
    return !(may_be_name && (is_one_of(peek(scan), "([.") || assignment_or_arrow_follows(scan))) && answer(scan, token);
}

// Whether the word just read starts an operand. In `from x in spawn where x > 0`, `where` does not.
static bool word_starts_operand(Scan *scan) {
    if (word_is_one_of(scan, " as break continue else expect for in is let return then var while ")) return false;
    bool may_be_keyword = word_is_one_of(scan, " except fun group having intersect into join left on order outer right "
                                               "select skip sort take to union when where with ");
    if (!may_be_keyword || !is_blank(peek(scan))) return true;
    skip_blanks(scan);
    if (!read_word(scan)) return !is_one_of(peek(scan), "\"([{");
    return word_is_one_of(scan, " as else in is select then where ");
}

// `async`, `await`, `spawn` and `not` are keywords only before an operand on the same line.
static bool scan_prefix_word(Scan *scan, const bool *valid) {
    TSSymbol token = word_is(scan, "async")   ? ASYNC
                     : word_is(scan, "await") ? AWAIT
                     : word_is(scan, "spawn") ? SPAWN
                                              : NOT;
    if (!valid[token]) return false;
    scan->lexer->mark_end(scan->lexer);
    skip_blanks(scan);
    if (read_word(scan)) return (token == NOT || word_starts_operand(scan)) && answer(scan, token);
    return (peek(scan) == '"' || (take(scan, '!') && peek(scan) != '=')) && answer(scan, token);
}

static bool word_is_prefix(const Scan *scan) { return word_is_one_of(scan, " async await spawn not "); }

static bool scan_word(Scan *scan, const bool *valid) {
    static const struct {
        const char *word;
        TSSymbol token;
    } operators[] = {{"as", AS},       {"in", IN},         {"is", IS},
                     {"union", UNION}, {"except", EXCEPT}, {"intersect", INTERSECT}};
    bool follows_query_word = valid[SOURCE_AHEAD] || valid[PREDICATE_AHEAD];
    if (!(follows_query_word || is_one_of(peek(scan), "aeinsu")) || !read_word(scan)) return false;
    if (!follows_query_word && word_is_prefix(scan)) return scan_prefix_word(scan, valid);
    for (size_t i = 0; i < sizeof operators / sizeof *operators; i++)
        if (valid[operators[i].token] && word_is(scan, operators[i].word))
            return scan_operator_word(scan, operators[i].token);
    if (valid[PREDICATE_AHEAD]) return !scan->starts_line && peek(scan) == '(' && answer(scan, PREDICATE_AHEAD);
    if (!valid[SOURCE_AHEAD]) return false;
    skip_space(scan);
    return read_word(scan) && word_is(scan, "in") && answer(scan, SOURCE_AHEAD);
}

// After `return` and a word on a later line: is that an assignment, a function or the next arm of a match?
static bool statement_follows(Scan *scan) {
    if (word_is(scan, "fun")) {
        skip_blanks(scan);
        return is_word(peek(scan));
    }
    skip_operand(scan);
    return skip_alternatives(scan) && assignment_or_arrow_follows(scan);
}

static bool scan_after_return(Scan *scan, const bool *valid) {
    if (!read_word(scan)) return false;
    if (!scan->starts_line) return word_is_prefix(scan) && scan_prefix_word(scan, valid);
    if (word_is_prefix(scan)) {
        skip_blanks(scan);
        if (is_word(peek(scan))) return read_word(scan) && word_starts_operand(scan) && answer(scan, NO_VALUE);
    }
    return statement_follows(scan) && answer(scan, NO_VALUE);
}

static bool scan_token(Scan *scan, const bool *valid) {
    TSLexer *lexer = scan->lexer;
    for (; is_blank(lexer->lookahead) || is_break(lexer->lookahead); lexer->advance(lexer, true)) {
        scan->spaced = true;
        scan->starts_line |= is_break(lexer->lookahead);
    }
    lexer->mark_end(lexer);
    if (valid[NO_VALUE]) return scan_after_return(scan, valid);

    switch (lexer->lookahead) {
    case '{': return scan_brace(scan, valid);
    case '<': return valid[TYPE_ARGUMENTS_OPEN] && scan_type_arguments(scan, valid);
    case '[': return valid[INDEX_OPEN] && scan_index(scan);
    case '-': return valid[MINUS] && scan_minus(scan);
    default: return scan_word(scan, valid);
    }
}

void *tree_sitter_mochi_external_scanner_create(void) { return NULL; }
void tree_sitter_mochi_external_scanner_destroy(void *state) { (void)state; }

unsigned tree_sitter_mochi_external_scanner_serialize(void *state, char *buffer) {
    (void)state, (void)buffer;
    return 0;
}

void tree_sitter_mochi_external_scanner_deserialize(void *state, const char *buffer, unsigned size) {
    (void)state, (void)buffer, (void)size;
}

bool tree_sitter_mochi_external_scanner_scan(void *state, TSLexer *lexer, const bool *valid) {
    (void)state;
    Scan scan = {.lexer = lexer, .budget = LOOKAHEAD_LIMIT};
    return !valid[RECOVERING] && scan_token(&scan, valid);
}
