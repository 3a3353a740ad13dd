#include "syntax/recognizer.h"

#include "support/compile_limits.h"
#include "support/diag.h"
#include "syntax/fault.h"
#include "syntax/text.h"

enum {
    HEIGHT_LIMIT = LIMIT_CHAIN + LIMIT_NESTING, // of the tree: a chain, and what encloses it
    STACK_LIMIT = 8 * LIMIT_CHAIN,              // an `else if` keeps five entries on the stack until its chain ends
};

enum { PIECE_SIZE = 8 << 10 };

typedef struct {
    State state;
    bool is_token;
    Span first; // token
    int indent; // of the line of that token
    int nesting, height;
} Entry;

typedef struct {
    Span rest;
    const char *code_end;
    VEC(Entry) stack;
    Token token, previous;
    bool starts_line; // `token` is the first of its line
    int indent;       // of the line of `token`
    Span statement;   // the first token of the latest statement
    BracketPair misaligned;
    int error_count;
    Offsets *cuts;
} Recognizer;

typedef enum { STEP_GO_ON, STEP_FAULT, STEP_BAD_TEXT, STEP_STOP } Step;

static State top_state(const Recognizer *r) { return VEC_LAST(r->stack).state; }

static int bracket_change(Span token) {
    uint32_t size = token.end - token.start;
    if (size == 0 || size > 2 || (size == 2 && *text_at(token) != '?')) return 0;
    char last = text_after(token)[-1];
    return (last == '(' || last == '[' || last == '{') - (last == ')' || last == ']' || last == '}');
}

static void next_token(Recognizer *r, State state) {
    if (r->token.span.end > r->token.span.start) r->previous = r->token;
    r->token = automaton_lex(r->rest, r->code_end - (r->rest.end - r->rest.start), state);
    const char *text = r->rest.source->text;
    uint32_t line = r->token.span.start;
    while (line > r->previous.span.end && text[line - 1] != '\n') line--;
    r->starts_line = line > r->previous.span.end || r->previous.span.end == r->previous.span.start;
    if (r->starts_line) r->indent = (int)strspn(text + line, " \t");
    r->rest.start = r->token.span.end;
}

// Returns the index of the innermost bracket that is still open, or zero.
static int open_bracket(const Recognizer *r) {
    int index = r->stack.count - 1;
    for (int depth = 0; index > 0; index--)
        if (r->stack.items[index].is_token && (depth += bracket_change(r->stack.items[index].first)) > 0) break;
    return index;
}

// Returns the index of the first entry of the innermost statement below `end`, which is `end` if it has none yet.
static int statement_start(const Recognizer *r, int end) {
    while (!automaton_starts_statement(r->stack.items[end - 1].state)) end--;
    return end;
}

// Makes the reductions that a token would cause, without changing the stack.
static bool would_shift(const Recognizer *r, Symbol token) {
    State state = top_state(r);
    for (int below = r->stack.count - 1;;) {
        Action action = automaton_action(state, token);
        if (action.kind != ACTION_REDUCE) return action.kind == ACTION_SHIFT;
        below -= action.child_count - 1;
        state = automaton_goto(r->stack.items[below - 1].state, action.symbol);
    }
}

static Fault describe_fault(const Recognizer *r) {
    Fault fault = {.found = r->token, .previous = r->previous, .misaligned = r->misaligned};
    for (Symbol token = 1; token < automaton_token_count(); token++)
        if (automaton_token_name(token) && would_shift(r, token))
            VEC_PUSH(fault.expected, name_of(automaton_token_name(token)));
    int bracket = open_bracket(r);
    if (bracket) {
        fault.open_bracket = r->stack.items[bracket].first;
        fault.has_left_bracket = r->starts_line && r->indent <= r->stack.items[bracket].indent;
    }
    return fault;
}

static Step reject_token(Recognizer *r) {
    // Recovery may have skipped a brace, so after one error their balance means nothing.
    if (r->error_count && (r->token.symbol == SYMBOL_END || text_is_one_of(r->token.span, " } else ")))
        return STEP_STOP;
    Fault fault = describe_fault(r);
    if (!report_habit(&fault)) report_fault(&fault);
    return STEP_FAULT;
}

static Step reject_chain(Span span) {
    diag_help(diag(DIAG_CHAIN_TOO_LONG, span, "this chain has more than %d links", LIMIT_CHAIN),
              "split it over several statements, or loop over a list");
    return STEP_STOP;
}

static Step reduce(Recognizer *r, Action action) {
    r->stack.count -= action.child_count - 1;
    Entry *entry = &VEC_LAST(r->stack);
    for (int i = 1; i < action.child_count; i++)
        if (entry[i].height > entry->height) entry->height = entry[i].height;
    entry->height += automaton_is_visible(action.symbol);
    entry->state = automaton_goto(entry[-1].state, action.symbol);
    entry->nesting = entry[-1].nesting;
    entry->is_token = false;
    return entry->height > HEIGHT_LIMIT ? reject_chain(entry->first) : STEP_GO_ON;
}

static bool names_a_field(const Recognizer *r) {
    return text_is_one_of(r->previous.span, " . ?. ") || text_next_character(r->token.span) == ':';
}

// `let x`, with neither a type nor a value so far.
static bool follows_bare_declaration(const Recognizer *r) {
    const char *after_keyword = text_after(r->statement);
    return text_is_one_of(r->statement, " let var ") &&
           after_keyword + strspn(after_keyword, " \t") == text_at(r->previous.span);
}

// Line ends mean nothing, so `def f(x)` and `a and b` are each several statements to the grammar.
static Step check_statement_on_same_line(Recognizer *r) {
    bool follows_lone_name =
        r->previous.is_word && !r->previous.is_reserved && r->statement.start == r->previous.span.start;
    bool is_malformed = text_is(r->token.span, "{") || follows_bare_declaration(r);
    bool is_suspect = is_malformed || text_is_one_of(r->token.span, " [ and or ") ||
                      text_is_one_of(r->previous.span, " not new await f ");
    if (!follows_lone_name && !is_suspect) return STEP_GO_ON;
    Fault fault = describe_fault(r);
    if (report_habit(&fault)) return STEP_FAULT;
    if (follows_lone_name)
        report_lone_name(&fault);
    else if (follows_bare_declaration(r))
        report_bare_declaration(&fault);
    else if (is_malformed)
        report_fault(&fault);
    else
        return STEP_GO_ON;
    return STEP_FAULT;
}

static Step begin_statement(Recognizer *r) {
    bool is_set_apart =
        r->starts_line || text_is(r->previous.span, "{") || text_between_holds(r->previous.span, r->token.span, ';');
    Step step = is_set_apart ? STEP_GO_ON : check_statement_on_same_line(r);
    r->statement = r->token.span;
    bool is_top_level = r->stack.count <= 2;
    if (is_top_level && r->starts_line && r->statement.start - VEC_LAST(*r->cuts) > PIECE_SIZE)
        VEC_PUSH(*r->cuts, r->statement.start);
    return step;
}

// To the grammar, `x--` subtracts the negation of the next line.
static bool is_decrement(const Recognizer *r) {
    return text_is(r->token.span, "-") && text_is(r->previous.span, "-") &&
           r->previous.span.end == r->token.span.start && strchr("\n;})/#", text_next_character(r->token.span));
}

// A brace that starts a line belongs under the line of its partner, or under the start of their statement.
static void check_alignment(Recognizer *r) {
    int bracket = open_bracket(r);
    Entry open = r->stack.items[bracket], statement = r->stack.items[statement_start(r, bracket)];
    if (r->indent != open.indent && r->indent != statement.indent)
        r->misaligned = (BracketPair){open.first, r->token.span};
}

static bool opens_level(const Recognizer *r) {
    char first = *text_at(r->token.span);
    if (r->token.is_word)
        return first == 's' && r->token.symbol != automaton_identifier() && text_is(r->token.span, "select");
    return bracket_change(r->token.span) > 0 || (strchr("!-<=", first) && text_is_one_of(r->token.span, " ! - < => "));
}

static Step shift(Recognizer *r, State state) {
    Span span = r->token.span;
    bool is_misused_word = r->token.is_reserved && r->token.symbol == automaton_identifier() && !names_a_field(r);
    if (is_misused_word || is_decrement(r)) return reject_token(r);
    if (text_is(span, "}")) {
        if (r->starts_line && !r->misaligned.open.source) check_alignment(r);
    } else if (automaton_starts_statement(top_state(r)) && begin_statement(r) == STEP_FAULT) {
        return STEP_FAULT;
    }

    int nesting = VEC_LAST(r->stack).nesting + opens_level(r);
    if (nesting > LIMIT_NESTING) {
        diag_help(diag(DIAG_NESTING_TOO_DEEP, span, "this is nested more than %d levels deep", LIMIT_NESTING),
                  "give the inner parts names with `let`, or move them into functions");
        return STEP_STOP;
    }
    if (r->stack.count > STACK_LIMIT) return reject_chain(span);
    VEC_PUSH(r->stack, (Entry){state, .is_token = true, .first = span, .indent = r->indent, .nesting = nesting});
    next_token(r, state);
    return STEP_GO_ON;
}

static Step take_token(Recognizer *r) {
    if (report_bad_text(r->token)) return text_is_one_of(r->token.span, " / \"\" ") ? STEP_STOP : STEP_BAD_TEXT;
    for (;;) {
        Action action = automaton_action(top_state(r), r->token.symbol);
        if (action.kind == ACTION_SHIFT) return shift(r, action.state);
        if (action.kind == ACTION_ACCEPT) return STEP_STOP;
        if (action.kind == ACTION_REDUCE) {
            if (reduce(r, action) == STEP_STOP) return STEP_STOP;
        } else if (r->token.is_word && r->token.symbol != automaton_identifier()) {
            r->token.symbol = automaton_identifier();
        } else {
            return reject_token(r);
        }
    }
}

// Drops the statement that the error is in, and those that enclose it on the same line. Returns its indentation.
static int abandon_statement(Recognizer *r, int *open_brackets) {
    Span first = r->token.span;
    int indent = r->indent;
    for (int end = r->stack.count;;) {
        int start = statement_start(r, end);
        if (start < r->stack.count) first = r->stack.items[start].first, indent = r->stack.items[start].indent;
        for (; r->stack.count > start; r->stack.count--)
            if (VEC_LAST(r->stack).is_token) *open_brackets += bracket_change(VEC_LAST(r->stack).first);
        end = open_bracket(r);
        if (!end || text_between_holds(r->stack.items[end].first, first, '\n')) return indent;
    }
}

static bool is_place_to_resume(const Recognizer *r, int indent, int open_brackets) {
    Span span = r->token.span;
    if (!r->starts_line || r->indent > indent) return false;
    if (text_is(span, "}")) return r->indent < indent;
    if (open_brackets > 0) return text_is_one_of(span, " let var fun type if for while return import export test ");
    return r->token.is_word &&
           !text_is_one_of(span,
                           " else elif then catch from join left where group having sort order skip take select ");
}

// Trusts indentation to show where the next statement starts: the brackets may be what is wrong.
static void recover(Recognizer *r, Step cause) {
    bool is_statement_start = automaton_starts_statement(top_state(r));
    int open_brackets = 0, indent = abandon_statement(r, &open_brackets);
    if (r->starts_line && r->token.is_word && r->indent == indent) open_brackets = 0;
    bool must_skip = cause == STEP_BAD_TEXT || is_statement_start || r->token.span.start == r->statement.start;
    while (r->token.symbol != SYMBOL_END && (must_skip || !is_place_to_resume(r, indent, open_brackets))) {
        open_brackets += bracket_change(r->token.span);
        // The rest of a line with a string left open is not code.
        if (text_is(r->token.span, "\"")) r->rest.start = source_line_at(r->rest.source, r->rest.start - 1).end;
        next_token(r, STATE_ANY_TOKEN);
        must_skip = false;
    }
    r->rest.start = r->token.span.start;
    r->token = r->previous;
    next_token(r, top_state(r));
}

static Recognizer start_recognizer(Span text, const char *code, Offsets *cuts) {
    VEC_PUSH(*cuts, text.start);
    Span start = {text.source, text.start, text.start};
    Recognizer r = {.rest = text,
                    .code_end = code + (text.end - text.start),
                    .token.span = start,
                    .previous.span = start,
                    .cuts = cuts};
    VEC_PUSH(r.stack, (Entry){STATE_START, .first = start});
    next_token(&r, STATE_START);
    return r;
}

bool probe_syntax(Span text, const char *code, Fault *fault) {
    Offsets cuts = {0};
    Recognizer r = start_recognizer(text, code, &cuts);
    int mark = diag_mark();
    while (take_token(&r) == STEP_GO_ON) {
    }
    if (diag_mark() == mark) return true;
    diag_rewind(mark);
    *fault = describe_fault(&r);
    return false;
}

bool recognize(Span text, const char *code, Offsets *cuts) {
    int errors_before = diag_error_count();
    Recognizer r = start_recognizer(text, code, cuts);
    for (Step step; (step = take_token(&r)) != STEP_STOP;) {
        if (step == STEP_GO_ON) continue;
        if (++r.error_count == LIMIT_SYNTAX_ERRORS || r.token.symbol == SYMBOL_END) break;
        recover(&r, step);
    }
    VEC_PUSH(*cuts, text.end);
    return diag_error_count() == errors_before;
}
