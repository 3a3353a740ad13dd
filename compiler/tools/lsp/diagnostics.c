// Diagnostics, and their fixes as code actions.
#include "support/compile_limits.h"
#include "support/path.h"
#include "syntax/text.h"
#include "tools/lsp/requests.h"

enum { SHOWN_AS_ERROR = 1, SHOWN_AS_WARNING = 2, TAG_UNNECESSARY = 1, LONGEST_QUOTE = 40 };

static bool is_error(const Diag *report) { return diag_infos[report->code].severity == SEVERITY_ERROR; }

static bool leads_to(const AstPackage *package, const char *path, Table *seen) {
    if (table_get(seen, package)) return false;
    table_put(seen, package, package);
    FOR_EACH (file, package->files)
        if (strcmp(file->source->path, path) == 0) return true;
    FOR_EACH (dependency, package->dependencies)
        if (leads_to(dependency.package, path, seen)) return true;
    return false;
}

// An error in another file keeps this one from running, so it shows at the import that brings it in.
static Span place_at_home(const Analysis *analysis, const Diag *report) {
    if (is_at_home(analysis, report->span)) return report->span;
    if (!is_error(report) || !analysis->ast || !report->span.source) return (Span){0};
    FOR_EACH (label, report->labels)
        if (is_at_home(analysis, label.span)) return label.span;
    FOR_EACH (dependency, analysis->ast->entry->dependencies) {
        Span import = dependency.import->path.span;
        if (is_at_home(analysis, import) && leads_to(dependency.package, report->span.source->path, &(Table){0}))
            return import;
    }
    return (Span){0};
}

static void add_related(const Analysis *analysis, JsonTexts *related, Span span, const char *message) {
    const char *location = location_json(analysis, span);
    if (location) VEC_PUSH(*related, json_format("{'location':%j,'message':%s}", location, message));
}

static const char *diagnostic_json(const Analysis *analysis, const Diag *report, Span place) {
    Buffer message = {0};
    JsonTexts related = {0};
    if (!is_at_home(analysis, report->span)) {
        buffer_format(&message, "%s:%d: ", path_last_part(report->span.source->path),
                      span_position(original_of(analysis, report->span)).line);
        add_related(analysis, &related, report->span, report->message);
    }
    buffer_add(&message, report->message);
    FOR_EACH (help, report->helps) buffer_format(&message, "\nhelp: %s", help);
    FOR_EACH (label, report->labels) add_related(analysis, &related, label.span, label.message);
    bool is_unused = report->code == DIAG_UNUSED_VARIABLE || report->code == DIAG_UNUSED_IMPORT;
    return json_format(
        "{'range':%j,'severity':%d,'code':%s,'source':'mochi','message':%s,'relatedInformation':%j,'tags':[%j]}",
        range_json(analysis, place), is_error(report) ? SHOWN_AS_ERROR : SHOWN_AS_WARNING,
        diag_infos[report->code].code, buffer_text(&message), json_array(related),
        is_unused ? json_format("%d", TAG_UNNECESSARY) : "");
}

const char *diagnostics_json(const Analysis *analysis) {
    JsonTexts list = {0};
    int shown[2] = {0};
    FOR_EACH (report, analysis->diagnostics) {
        Span place = place_at_home(analysis, report);
        if (place.source && shown[is_error(report)]++ < LIMIT_DIAGNOSTICS)
            VEC_PUSH(list, diagnostic_json(analysis, report, place));
    }
    return json_array(list);
}

static const char *excerpt(const char *text) {
    text += strspn(text, " \n");
    size_t size = strcspn(text, "\n"), cut = size < LONGEST_QUOTE ? size : LONGEST_QUOTE;
    while ((text[cut] & 0xC0) == 0x80) cut++;
    while (cut && text[cut - 1] == ' ') size--, cut--;
    return arena_format("`%.*s%s`", (int)cut, text, cut < size ? "…" : "");
}

static const char *title_of(DiagFix fix) {
    if (fix.span.start == fix.span.end) return arena_format("Add %s", excerpt(fix.replacement));
    if (!*fix.replacement) return arena_format("Remove %s", excerpt(span_text(fix.span)));
    return arena_format("Change %s to %s", excerpt(span_text(fix.span)), excerpt(fix.replacement));
}

static bool wants_quick_fixes(const Json *params) {
    JsonItems kinds = json_items(params, "context.only");
    FOR_EACH (kind, kinds)
        if (kind->kind == JSON_STRING && text_starts_with("quickfix", kind->text)) return true;
    return !kinds.count;
}

const char *answer_code_actions(const Analysis *analysis, const Json *params) {
    Source *source = analysis->home->original;
    uint32_t start = source_line_at(source, home_offset(analysis, json_at(params, "range.start"))).start;
    uint32_t end = source_line_at(source, home_offset(analysis, json_at(params, "range.end"))).end;
    JsonTexts actions = {0};
    FOR_EACH (report, analysis->diagnostics) {
        Span place = original_of(analysis, report->span);
        if (!is_at_home(analysis, place) || place.end < start || place.start > end || !wants_quick_fixes(params))
            continue;
        FOR_EACH (fix, report->fixes)
            VEC_PUSH(actions,
                     json_format("{'title':%s,'kind':'quickfix','isPreferred':%b,'diagnostics':[%j],"
                                 "'edit':{'changes':{%s:[{'range':%j,'newText':%s}]}}}",
                                 title_of(fix), report->fixes.count == 1, diagnostic_json(analysis, report, place),
                                 uri_of_path(analysis->workspace, fix.span.source->path),
                                 range_json(analysis, fix.span), fix.replacement));
    }
    return rpc_result(json_array(actions));
}
