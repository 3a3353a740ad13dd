#include "support/diag_print.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "support/buffer.h"
#include "support/compile_limits.h"
#include "support/diag_excerpt.h"
#include "support/diag_list.h"
#include "support/json.h"

enum { EXPLANATION_WIDTH = 80 };

static const char *const BOLD = "\033[1m", *const RED = "\033[1;31m", *const YELLOW = "\033[1;33m",
                         *const BLUE = "\033[1;34m", *const PLAIN = "\033[0m";

typedef struct {
    Buffer text;
    bool colour;
    int gutter; // digits in the largest line number
} Page;

static bool is_error(const Diag *diag) { return diag_infos[diag->code].severity == SEVERITY_ERROR; }
static const char *severity_word(const Diag *diag) { return is_error(diag) ? "error" : "warning"; }
static const char *path_of(Span span) { return span.source ? span.source->path : "mochi"; }
static bool has_text(Span span) { return span.source && span.source->text; }

static void add_painted(Page *page, const char *paint, const char *text) {
    buffer_format(&page->text, "%s%s%s", page->colour ? paint : "", text, page->colour ? PLAIN : "");
}

static const char *place_of(Span span) {
    const char *path = printable_text(path_of(span));
    if (!has_text(span)) return path;
    Position position = span_position(span);
    return arena_format("%s:%d:%d", path, position.line, position.column);
}

static void add_source_line(Page *page, Span span) {
    add_painted(page, BLUE, arena_format(" %*d |", page->gutter, span_position(span).line));
    const char *text = excerpt_of(span).text;
    buffer_format(&page->text, "%s%s\n", *text ? " " : "", text);
}

static void add_underline(Page *page, Span span, char mark, const char *paint, const char *message) {
    Excerpt excerpt = excerpt_of(span);
    Buffer underline = {0};
    for (int i = 0; i < excerpt.width; i++) buffer_add_char(&underline, mark);
    if (message) buffer_format(&underline, " %s", printable_text(message));
    add_painted(page, BLUE, arena_format(" %*s |", page->gutter, ""));
    buffer_format(&page->text, " %*s", excerpt.indent, "");
    add_painted(page, paint, buffer_text(&underline));
    buffer_add_char(&page->text, '\n');
}

// Long lines are cut around each span, so two spans on one line may still need an excerpt each.
static bool share_excerpt(Span a, Span b) {
    return has_text(a) && a.source == b.source && span_position(a).line == span_position(b).line &&
           strcmp(excerpt_of(a).text, excerpt_of(b).text) == 0;
}

static void add_labels(Page *page, const Diag *diag) {
    Span previous = diag->span;
    FOR_EACH (label, diag->labels) {
        if (label.span.source != previous.source) {
            add_painted(page, BLUE, arena_format(" %*s :", page->gutter, ""));
            buffer_format(&page->text, " %s\n", place_of(label.span));
        }
        if (!share_excerpt(previous, label.span)) add_source_line(page, label.span);
        add_underline(page, label.span, '-', BLUE, label.message);
        previous = label.span;
    }
}

static void add_text(Page *page, const Diag *diag) {
    int last_line = span_position(diag->span).line;
    FOR_EACH (label, diag->labels)
        if (span_position(label.span).line > last_line) last_line = span_position(label.span).line;
    page->gutter = snprintf(NULL, 0, "%d", last_line);

    const char *paint = is_error(diag) ? RED : YELLOW;
    add_painted(page, BOLD, arena_format("%s: ", place_of(diag->span)));
    add_painted(page, paint, arena_format("%s: ", severity_word(diag)));
    add_painted(page, BOLD, printable_text(diag->message));
    buffer_format(&page->text, " [%s]\n", diag_infos[diag->code].code);
    if (has_text(diag->span)) {
        add_source_line(page, diag->span);
        add_underline(page, diag->span, '^', paint, NULL);
    }
    add_labels(page, diag);
    FOR_EACH (help, diag->helps) {
        add_painted(page, BLUE, arena_format(" %*s = help:", page->gutter, ""));
        buffer_format(&page->text, " %s\n", printable_text(help));
    }
}

static void add_json_message(Buffer *out, Span span, const char *message) {
    Position start = span_position(span), end = span_position((Span){span.source, span.end, span.end});
    buffer_add(out, "\"message\":");
    json_add_string(out, message);
    buffer_add(out, ",\"file\":");
    json_add_string(out, path_of(span));
    buffer_format(out, ",\"line\":%d,\"column\":%d,\"end_line\":%d,\"end_column\":%d", start.line, start.column,
                  end.line, end.column);
}

static void add_json(Buffer *out, const Diag *diag) {
    buffer_format(out, "{\"severity\":\"%s\",\"code\":\"%s\",", severity_word(diag), diag_infos[diag->code].code);
    add_json_message(out, diag->span, diag->message);
    buffer_add(out, ",\"labels\":[");
    FOR_EACH (label, diag->labels) {
        buffer_add(out, label_index ? ",{" : "{");
        add_json_message(out, label.span, label.message);
        buffer_add_char(out, '}');
    }
    buffer_add(out, "],\"help\":[");
    FOR_EACH (help, diag->helps) {
        if (help_index) buffer_add_char(out, ',');
        json_add_string(out, help);
    }
    buffer_add(out, "]}\n");
}

static int compare_places(const Diag *a, const Diag *b) {
    int by_path = strcmp(path_of(a->span), path_of(b->span));
    return by_path ? by_path : (a->span.start > b->span.start) - (a->span.start < b->span.start);
}

static int compare_diags(const void *left, const void *right) {
    const Diag *a = *(Diag *const *)left, *b = *(Diag *const *)right;
    int by_place = compare_places(a, b);
    return by_place ? by_place : a->sequence - b->sequence;
}

// A generic body is checked for each instantiation, and may be wrong in the same way each time.
static bool repeats_one_of(const Diag *diag, Diags earlier) {
    for (int i = earlier.count - 1; i >= 0 && compare_places(earlier.items[i], diag) == 0; i--)
        if (earlier.items[i]->code == diag->code && strcmp(earlier.items[i]->message, diag->message) == 0) return true;
    return false;
}

Diags diag_select(Severity mildest) {
    Diags all = diag_reported(), sorted = {0}, distinct = {0};
    FOR_EACH (diag, all)
        if (diag_infos[diag->code].severity <= mildest) VEC_PUSH(sorted, diag);
    if (sorted.count) qsort(sorted.items, (size_t)sorted.count, sizeof(Diag *), compare_diags);
    FOR_EACH (diag, sorted)
        if (!repeats_one_of(diag, distinct)) VEC_PUSH(distinct, diag);
    return distinct;
}

int diag_print_all(FILE *out, DiagStyle style) {
    Diags diags = diag_select(style.mildest);
    Page page = {.colour = style.colour};
    // Errors and warnings are counted apart, so that many warnings cannot hide an error.
    int seen[2] = {0}, printed = 0;
    FOR_EACH (diag, diags) {
        if (++seen[is_error(diag)] > LIMIT_DIAGNOSTICS) continue;
        if (style.json)
            add_json(&page.text, diag);
        else
            add_text(&page, diag);
        printed++;
    }
    if (printed < diags.count && !style.json) buffer_format(&page.text, "… and %d more\n", diags.count - printed);
    fputs(buffer_text(&page.text), out);
    return printed;
}

// Lines that start with a space are examples, and stay as they are.
static void print_wrapped(FILE *out, const char *text) {
    while (*text) {
        size_t size = strcspn(text, "\n");
        if (size > EXPLANATION_WIDTH && *text != ' ') {
            size_t cut = EXPLANATION_WIDTH;
            while (cut > 0 && text[cut] != ' ') cut--;
            if (cut > 0) size = cut;
        }
        fprintf(out, "%.*s\n", (int)size, text);
        text += size + (text[size] != '\0');
    }
}

bool diag_explain(FILE *out, const char *code) {
    for (int i = 0; i < DIAG_CODE_COUNT; i++) {
        if (strcasecmp(diag_infos[i].code, code) != 0) continue;
        fprintf(out, "%s (%s)\n\n", diag_infos[i].code, diag_infos[i].severity == SEVERITY_ERROR ? "error" : "warning");
        print_wrapped(out, diag_infos[i].explanation);
        return true;
    }
    return false;
}

void diag_list_codes(FILE *out) {
    for (int i = 0; i < DIAG_CODE_COUNT; i++) {
        const char *text = diag_infos[i].explanation, *stop = strstr(text, ". ");
        size_t size = strcspn(text, "\n");
        if (stop && (size_t)(stop - text) < size) size = (size_t)(stop - text) + 1;
        fprintf(out, "%s  %.*s\n", diag_infos[i].code, (int)size, text);
    }
}
