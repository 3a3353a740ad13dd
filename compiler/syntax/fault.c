#include "syntax/fault.h"

#include <utf8proc.h>

#include "support/buffer.h"
#include "support/diag.h"
#include "syntax/text.h"

enum { LONGEST_QUOTE = 40, FULL_WIDTH_OFFSET = 0xFEE0 };

bool fault_expects(const Fault *fault, const char *token) {
    FOR_EACH (name, fault->expected)
        if (strcmp(name, token) == 0) return true;
    return false;
}

static const char *describe_token(Token token) {
    if (token.symbol == SYMBOL_END) return "the end of the file";
    if (*text_at(token.span) == '"') return "a string";
    if (token.span.end - token.span.start > LONGEST_QUOTE) return token.is_word ? "a name" : "a number";
    return arena_format("`%s`", span_text(token.span));
}

// One word for a whole family of tokens.
static const char *expected_family(const Fault *fault) {
    if (fault_expects(fault, "while"))
        return fault_expects(fault, "*") ? "an operator or a new statement" : "a statement";
    if (fault_expects(fault, "match")) return "an expression";
    if (fault_expects(fault, "select")) return "another clause of the query or `select`";
    if (fault_expects(fault, "number") && fault_expects(fault, "identifier"))
        return fault_expects(fault, "[") ? "a pattern" : "a name or a literal";
    if (fault_expects(fault, "nil") && fault_expects(fault, "fun")) return "a type";
    return NULL;
}

static bool is_listed(const char *list, const char *token) { return strstr(list, arena_format(" %s ", token)); }

// What could go on with the expression or the type just read is seldom what is missing.
static bool is_worth_offering(const Fault *fault, const char *family, const char *token) {
    if (family) return is_listed(" ) ] } ", token) && !fault_expects(fault, "while");
    if (fault_expects(fault, "*"))
        return !is_listed(
            " ( [ ?[ . ?. ? ** * / % + - .. ..= < <= > >= == != && || ?? | as in is union except intersect ", token);
    if (fault_expects(fault, "?")) return !is_listed(" . < ? | ! ", token);
    if (fault_expects(fault, "identifier")) return !is_listed(" [ { fun ", token) || !fault_expects(fault, "[");
    return true;
}

static const char *describe_expected(const Fault *fault) {
    const char *family = expected_family(fault);
    Names choices = {0};
    if (family) VEC_PUSH(choices, family);
    if (!family && fault_expects(fault, "identifier")) VEC_PUSH(choices, "a name");
    FOR_EACH (token, fault->expected) {
        if (!is_worth_offering(fault, family, token) || is_listed(" identifier ", token)) continue;
        Name choice = name_of(arena_format(is_listed(" string number ", token) ? "a %s" : "`%s`", token));
        bool is_new = true;
        FOR_EACH (earlier, choices) is_new &= earlier != choice;
        if (is_new) VEC_PUSH(choices, choice);
    }
    Buffer text = {0};
    FOR_EACH (choice, choices)
        buffer_format(&text, "%s%s",
                      choice_index == 0                   ? ""
                      : choice_index + 1 == choices.count ? " or "
                                                          : ", ",
                      choice);
    return choices.count ? buffer_text(&text) : "an operator";
}

static const char *closer_of(Span bracket) { return text_is(bracket, "(") ? ")" : text_is(bracket, "{") ? "}" : "]"; }

static int indentation(Span span) { return (int)strspn(text_at(source_line_at(span.source, span.start)), " \t"); }

static void report_unclosed(const Fault *fault) {
    BracketPair pair = fault->misaligned;
    if (fault->found.symbol == SYMBOL_END && text_is(fault->open_bracket, "{") && pair.open.source &&
        pair.open.start > fault->open_bracket.start && indentation(pair.close) < indentation(pair.open)) {
        Diag *report = diag(DIAG_UNBALANCED_BRACKET, pair.open, "this `{` is never closed");
        diag_label(report, pair.close, "by its indentation, this closes an outer block");
        diag_help(report, "add a `}` before it");
        diag_fix(report, span_start(source_line_at(pair.close.source, pair.close.start)), "%*s}\n",
                 indentation(pair.open), "");
        return;
    }
    Diag *report =
        diag(DIAG_UNBALANCED_BRACKET, fault->open_bracket, "this `%s` is never closed", span_text(fault->open_bracket));
    bool is_wrong_closer = text_is_one_of(fault->found.span, " ) ] } ") && !fault->has_left_bracket;
    diag_label(report, is_wrong_closer ? fault->found.span : span_end(fault->previous.span), "expected `%s` here",
               closer_of(fault->open_bracket));
    const char *rest = text_after(fault->previous.span) + strspn(text_after(fault->previous.span), " ");
    if (text_starts_with(rest, "//") && memchr(rest, *closer_of(fault->open_bracket), strcspn(rest, "\n")))
        diag_help(report, "`//` starts a comment; `/` on two ints gives an int");
}

static void report_unopened(const Fault *fault) {
    Diag *report =
        diag(DIAG_UNBALANCED_BRACKET, fault->found.span, "this `%s` closes nothing", span_text(fault->found.span));
    BracketPair pair = fault->misaligned;
    if (text_is(fault->found.span, "}") && pair.open.source && indentation(pair.close) > indentation(pair.open))
        diag_label(report, pair.close, "by its indentation, this one may be the extra brace");
    else
        diag_help(report, "remove it, or add the bracket that opens it");
}

static bool report_bracket(const Fault *fault) {
    bool is_closer = text_is_one_of(fault->found.span, " ) ] } ");
    bool is_in_block = fault_expects(fault, "while");
    if (is_closer && is_in_block) {
        report_unopened(fault);
        return true;
    }
    if (!fault->open_bracket.source || !fault_expects(fault, closer_of(fault->open_bracket))) return false;
    if (!is_closer && fault->found.symbol != SYMBOL_END && (is_in_block || !fault->has_left_bracket)) return false;
    report_unclosed(fault);
    return true;
}

void report_fault(const Fault *fault) {
    if (report_bracket(fault)) return;
    Token found = fault->found, previous = fault->previous;
    bool is_on_later_line = found.symbol == SYMBOL_END || text_between_holds(previous.span, found.span, '\n');
    if (found.is_reserved && fault_expects(fault, "identifier") && !expected_family(fault) && !is_on_later_line) {
        Diag *report =
            diag(DIAG_RESERVED_WORD, found.span, "expected a name, but %s is a reserved word", describe_token(found));
        diag_help(report, "choose another name, such as `%s_`", span_text(found.span));
    } else if (is_on_later_line && !fault_expects(fault, "while")) {
        diag(DIAG_UNEXPECTED_TOKEN, span_end(previous.span), "expected %s after %s, found %s", describe_expected(fault),
             describe_token(previous), describe_token(found));
    } else {
        Diag *report = diag(DIAG_UNEXPECTED_TOKEN, found.span, "expected %s, found %s", describe_expected(fault),
                            describe_token(found));
        if (found.is_word && !fault_expects(fault, "identifier"))
            diag_suggest(report, span_text(found.span), fault->expected);
        if (text_is(found.span, "else")) diag_help(report, "an `else` must come straight after the block of an `if`");
    }
}

void report_lone_name(const Fault *fault) {
    const char *name = span_text(fault->previous.span);
    Diag *report =
        diag(DIAG_UNEXPECTED_TOKEN, fault->previous.span, "expected `(`, `=` or an operator after %s, found %s",
             describe_token(fault->previous), describe_token(fault->found));
    if (fault->found.is_word && text_next_character(fault->found.span) == '=') {
        const char *variable = span_text(fault->found.span);
        if (!diag_suggest(report, name, VEC_OF(Names, "let", "var", "type")))
            diag_help(report, "declare a variable as `let %s = …` or `var %s = …`", variable, variable);
    } else if (text_is_one_of(fault->previous.span, " join where group having sort order skip take select ")) {
        diag_help(report, "a query starts with `from`, and its `select` comes last");
    } else {
        Names keywords = reserved_words();
        VEC_PUSH(keywords, "type");
        if (!diag_suggest(report, name, keywords))
            diag_help(report, "the arguments of a call go in brackets: `%s(…)`", name);
    }
}

void report_bare_declaration(const Fault *fault) {
    Diag *report = diag(DIAG_UNEXPECTED_TOKEN, fault->found.span, "expected `=` or `:` after %s, found %s",
                        describe_token(fault->previous), describe_token(fault->found));
    diag_help(report, "write `let name = value`, or `let name: type = value`");
}

static bool is_name_character(int32_t c) {
    utf8proc_category_t category = utf8proc_category(c);
    bool joins_emoji = c == 0x200D || (c >= 0x1F3FB && c <= 0x1F3FF);
    return c < 0x80 || joins_emoji || category == UTF8PROC_CATEGORY_SO ||
           (category >= UTF8PROC_CATEGORY_LU && category <= UTF8PROC_CATEGORY_NO);
}

static void report_character(Span span, int32_t c) {
    static const struct {
        int32_t first, last;
        const char *what, *fix;
    } LOOKALIKES[] = {
        {0x00A0, 0x00A0, "a no-break space", "an ordinary space"},
        {0x2000, 0x200A, "a typographic space", "an ordinary space"},
        {0x202F, 0x202F, "a no-break space", "an ordinary space"},
        {0x3000, 0x3000, "a full-width space", "an ordinary space"},
        {0x200B, 0x200F, "an invisible character", NULL},
        {0xFEFF, 0xFEFF, "a byte-order mark in the middle of the file", NULL},
        {0x2018, 0x201F, "a curly quote", "a straight `\"`"},
        {0x2010, 0x2015, "a dash", "`-`"},
        {0x2212, 0x2212, "a typographic minus", "`-`"},
        {0x00D7, 0x00D7, "a multiplication sign", "`*`"},
        {0x2260, 0x2260, "a mathematical sign", "`!=`"},
        {0x2264, 0x2264, "a mathematical sign", "`<=`"},
        {0x2265, 0x2265, "a mathematical sign", "`>=`"},
        {0xFF01, 0xFF5E, "a full-width sign", "its ASCII form"},
    };
    for (int i = 0; i < COUNT_OF(LOOKALIKES); i++) {
        if (c < LOOKALIKES[i].first || c > LOOKALIKES[i].last) continue;
        Diag *report = diag(DIAG_STRAY_CHARACTER, span, "%s (U+%04X) cannot stand in code", LOOKALIKES[i].what, c);
        diag_help(report, LOOKALIKES[i].fix ? "replace it with %s" : "delete it", LOOKALIKES[i].fix);
        const char *fix = LOOKALIKES[i].fix, *quoted = fix ? strchr(fix, '`') : NULL;
        if (quoted)
            diag_fix(report, span, "%.*s", (int)strcspn(quoted + 1, "`"), quoted + 1);
        else if (c > FULL_WIDTH_OFFSET + ' ')
            diag_fix(report, span, "%c", c - FULL_WIDTH_OFFSET);
        else
            diag_fix(report, span, "%s", fix ? " " : "");
        return;
    }
    diag_help(diag(DIAG_STRAY_CHARACTER, span, "the character U+%04X cannot stand in code", c),
              "delete it, or put it in a string or a comment");
}

// The grammar takes every character beyond ASCII as a letter.
static bool report_bad_name(Span name) {
    const utf8proc_uint8_t *text = (const utf8proc_uint8_t *)name.source->text;
    for (uint32_t at = name.start, size; at < name.end; at += size) {
        int32_t c = text[at];
        size = c < 0x80 ? 1 : (uint32_t)utf8proc_iterate(text + at, -1, &c);
        if (c < 0x80 || is_name_character(c)) continue;
        report_character((Span){name.source, at, at + size}, c);
        return true;
    }
    return false;
}

static bool report_unclosed_text(Span start, const char *opener, const char *what, const char *help) {
    start.end = start.start + (uint32_t)strlen(opener);
    diag_help(diag(DIAG_UNCLOSED_TEXT, start, "this %s is never closed", what), "%s", help);
    return true;
}

bool report_bad_text(Token token) {
    Span span = token.span;
    if (token.is_word) return report_bad_name(span);
    const char *text = text_at(span);
    if (span.end == span.start) return false;
    if (text[0] == '/' && text[1] == '*') return report_unclosed_text(span, "/*", "comment", "end it with `*/`");
    if (text_is(span, "\"\"") && text[2] == '"')
        return report_unclosed_text(span, "\"\"\"", "string", "end it with `\"\"\"`");
    if (token.symbol != SYMBOL_INVALID) return false;
    if (text[0] == '"')
        return report_unclosed_text(span, "\"", "string",
                                    "end it with `\"` on the same line; text of several lines goes in `\"\"\"`");
    if (text[0] > ' ' && text[0] < 0x7F) return false;
    report_character(span, text[0]);
    return true;
}
