#include "syntax/mend.h"

#include <ctype.h>

#include "support/buffer.h"
#include "support/compile_limits.h"
#include "support/diag_list.h"
#include "syntax/comments.h"
#include "syntax/parse.h"
#include "syntax/text.h"

enum { MOST_INSERTIONS_IN_A_ROW = 24, MOST_PARSES = 6 };

// In order of preference. Each is tried only where the grammar expects its first token.
static const struct {
    const char *token, *text;
} FILLERS[] = {
    {"while", ";"},
    {")", ")"},
    {"]", "]"},
    {"select", " select 0"},
    {"=>", " => 0"},
    {"}", "}"},
    {"{", " {}"},
    {"identifier", " " MISSING_NAME},
    {"catch", " catch {}"},
    {"in", " in []"},
    {"on", " on true"},
    {"by", " by 0"},
    {":", ": any"},
    {"(", "()"},
    {">", ">"},
    {"string", " \"\""},
    {",", ","},
};

typedef struct {
    Mended result;
    char *text, *code; // copies of the original, with and without comments, in which tokens are blanked
} Mender;

typedef struct {
    bool is_sound;
    Fault fault;
    Span found, previous; // in the original, where an inserted token is empty
    bool has_passed_insertions;
} Probe;

uint32_t offset_in_mended(const Mended *mended, uint32_t original) {
    uint32_t offset = original;
    FOR_EACH (insertion, mended->insertions)
        if (insertion.at < original) offset += (uint32_t)strlen(insertion.text);
    return offset;
}

uint32_t offset_in_original(const Mended *mended, uint32_t offset) {
    FOR_EACH (insertion, mended->insertions) {
        uint32_t size = (uint32_t)strlen(insertion.text);
        if (offset <= insertion.at) break;
        offset = offset < insertion.at + size ? insertion.at : offset - size;
    }
    return offset;
}

static Span original_span(const Mended *mended, Span span, uint32_t start) {
    return (Span){mended->original, offset_in_original(mended, start + span.start),
                  offset_in_original(mended, start + span.end)};
}

static Source *with_insertions(const Mended *mended, const char *text, Span part) {
    Buffer out = {0};
    FOR_EACH (insertion, mended->insertions) {
        buffer_add_bytes(&out, text + part.start, insertion.at - part.start);
        buffer_add(&out, insertion.text);
        part.start = insertion.at;
    }
    buffer_add_bytes(&out, text + part.start, part.end - part.start);
    return NEW(Source, .path = part.source->path, .portable_path = part.source->portable_path,
               .text = buffer_text(&out), .size = (uint32_t)out.size);
}

// The statement's own insertions are the only ones in `mender`.
static Probe probe(const Mender *mender, Span statement) {
    const Mended *mended = &mender->result;
    Source *source = with_insertions(mended, mender->code, statement);
    Probe probe = {0};
    probe.is_sound = probe_syntax((Span){source, 0, source->size}, source->text, &probe.fault);
    if (probe.is_sound) return probe;
    probe.found = original_span(mended, probe.fault.found.span, statement.start);
    probe.previous = original_span(mended, probe.fault.previous.span, statement.start);
    probe.has_passed_insertions = probe.fault.found.symbol == SYMBOL_END || probe.found.end > probe.found.start;
    return probe;
}

// Returns its position among the insertions, which stay in order.
static int insert(Mended *mended, uint32_t at, const char *text) {
    VEC_PUSH(mended->insertions, (Insertion){0});
    Insertion *items = mended->insertions.items;
    int index = mended->insertions.count - 1;
    for (; index && items[index - 1].at > at; index--) items[index] = items[index - 1];
    items[index] = (Insertion){at, text};
    return index;
}

static void take_back(Mended *mended, int index) {
    Insertion *items = mended->insertions.items;
    memmove(items + index, items + index + 1, sizeof *items * (size_t)(--mended->insertions.count - index));
}

static void blank(Mender *mender, Span span) {
    for (uint32_t at = span.start; at < span.end; at++)
        if (mender->text[at] != '\n') mender->text[at] = mender->code[at] = ' ';
}

static bool is_further(Probe after, Probe before) { return after.is_sound || after.found.start > before.found.start; }

// The filler that lets the recognizer pass the fault, or else the first that it accepts, or else -1.
static int best_filler(Mender *mender, Span statement, Probe stop) {
    int accepted = -1;
    for (int i = 0; i < COUNT_OF(FILLERS); i++) {
        if (!fault_expects(&stop.fault, FILLERS[i].token)) continue;
        bool is_in_block = fault_expects(&stop.fault, "while"), is_at_end = stop.fault.found.symbol == SYMBOL_END;
        if (*FILLERS[i].text == '}' && is_in_block && !is_at_end) continue;
        int index = insert(&mender->result, stop.previous.end, FILLERS[i].text);
        Probe after = probe(mender, statement);
        take_back(&mender->result, index);
        if (is_further(after, stop)) return i;
        if (accepted < 0 && after.has_passed_insertions && *FILLERS[i].text != ';') accepted = i;
    }
    return accepted;
}

static bool pass_by_insertions(Mender *mender, Span statement, Probe stop) {
    int made[MOST_INSERTIONS_IN_A_ROW], count = 0;
    for (Probe now = stop; count < MOST_INSERTIONS_IN_A_ROW;) {
        int filler = best_filler(mender, statement, now);
        if (filler < 0) break;
        made[count++] = insert(&mender->result, now.previous.end, FILLERS[filler].text);
        now = probe(mender, statement);
        if (is_further(now, stop)) return true;
    }
    while (count) take_back(&mender->result, made[--count]);
    return false;
}

// What stands at the end of a line is more likely unfinished than what starts the next is wrong.
static Span token_to_blank(Probe stop) {
    bool is_unfinished = stop.fault.found.symbol == SYMBOL_END ||
                         (stop.fault.found.is_word && text_between_holds(stop.previous, stop.found, '\n'));
    Span token = is_unfinished && stop.previous.end > stop.previous.start ? stop.previous : stop.found;
    bool is_open_text = text_is_one_of(token, " \" \"\" ") || text_starts_with(text_at(token), "/*");
    if (is_open_text) token.end = source_line_at(token.source, token.start).end;
    return token;
}

static void mend_statement(Mender *whole, Span statement) {
    Mender mender = {{.original = statement.source}, whole->text, whole->code};
    for (int repairs = 0; repairs < LIMIT_SYNTAX_ERRORS; repairs++) {
        Probe stop = probe(&mender, statement);
        if (stop.is_sound) {
            FOR_EACH (insertion, mender.result.insertions) VEC_PUSH(whole->result.insertions, insertion);
            return;
        }
        bool is_junk = stop.fault.found.symbol == SYMBOL_INVALID;
        if (is_junk || !pass_by_insertions(&mender, statement, stop)) blank(&mender, token_to_blank(stop));
    }
    blank(whole, statement);
}

static bool starts_statement(const char *line) {
    size_t size = strspn(line, "abcdefghijklmnopqrstuvwxyz_");
    Span word = {&(Source){.text = line}, 0, (uint32_t)size};
    return (isalpha((unsigned char)*line) || *line == '@') &&
           !(line[size] == ' ' &&
             text_is_one_of(word, " else catch then from join left where group having sort order skip take select "));
}

Offsets top_level_starts(const char *code) {
    Offsets starts = VEC_OF(Offsets, 0), open = {0};
    uint32_t at = 0;
    bool is_annotated = false; // by the line before
    for (; code[at]; at++) {
        if ((!at || code[at - 1] == '\n') && starts_statement(code + at)) {
            if (at && !is_annotated) VEC_PUSH(starts, at);
            is_annotated = code[at] == '@';
        }
        if (strchr("([{", code[at])) VEC_PUSH(open, at);
        const char *closer = strchr(")(][}{", code[at]);
        if (!closer || !strchr(")]}", code[at])) continue;

        // A brace also closes what was left open inside it, but no other bracket reaches past one.
        int depth = open.count;
        while (depth && code[open.items[depth - 1]] != closer[1] && code[open.items[depth - 1]] != '{') depth--;
        if (!depth || code[open.items[depth - 1]] != closer[1]) continue;
        open.count = depth - 1;
        while (VEC_LAST(starts) > open.items[open.count]) starts.count--;
    }
    VEC_PUSH(starts, at);
    return starts;
}

static void mend_statements(Mender *mender) {
    Source *original = mender->result.original;
    Source now = {.text = mender->text, .size = original->size};
    Offsets starts = top_level_starts(blank_comments_and_strings((Span){&now, 0, now.size}));
    mender->code = (char *)blank_comments((Span){&now, 0, now.size});
    mender->result.insertions.count = 0;
    for (int i = 1; i < starts.count; i++)
        mend_statement(mender, (Span){original, starts.items[i - 1], starts.items[i]});
}

// For errors that the recognizer does not see, such as a field without a value. Returns whether it only inserted.
static bool mend_reported(Mender *mender, int mark) {
    Mended before = mender->result;
    before.insertions.items = arena_copy(before.insertions.items, sizeof(Insertion) * (size_t)before.insertions.count);
    bool has_blanked = false;
    for (int i = mark; i < diag_mark(); i++) {
        const Diag *error = diag_reported().items[i];
        const DiagFix *fix = error->fixes.count ? error->fixes.items : NULL;
        Span span = original_span(&before, fix ? fix->span : error->span, 0);
        if (fix && fix->span.start == fix->span.end) {
            insert(&mender->result, span.start, fix->replacement);
        } else {
            blank(mender, span.end > span.start ? span : source_line_at(span.source, span.start));
            has_blanked = true;
        }
    }
    return !has_blanked;
}

Mended parse_and_mend(Source *source) {
    Mender mender = {.result = {.original = source, .file = parse_source(source)}};
    if (mender.result.file) return mender.result;
    mender.text = arena_text(source->text, source->size);
    int mark = diag_mark();
    bool is_recognized = false;
    for (int parses = 0; !mender.result.file && parses < MOST_PARSES; parses++) {
        if (!is_recognized) mend_statements(&mender);
        mender.result.file =
            parse_source(with_insertions(&mender.result, mender.text, (Span){source, 0, source->size}));
        is_recognized = mender.result.file || mend_reported(&mender, mark);
        diag_rewind(mark);
    }
    return mender.result.file ? mender.result : (Mended){source, .file = NEW(AstFile, .source = source)};
}
