// Inlay hints: the types that were inferred, and the arguments that a call changes.
#include "check/check.h"
#include "syntax/comments.h"
#include "syntax/text.h"
#include "tools/lsp/requests.h"
#include "typed/footprint.h"
#include "typed/place.h"
#include "typed/walk.h"

enum { HINT_TYPE = 1, HINT_PARAMETER = 2, LONGEST_TYPE = 60 };

typedef struct {
    const Analysis *analysis;
    const char *code; // the mended text, without comments and strings
    uint32_t start, end;
    Table reached; // the functions whose in-out parameters are known exactly
    Table lambdas; // by the `let` that holds each
    Table shown;
    JsonTexts hints;
} Hints;

static void add_hint(Hints *hints, Span place, const char *members) {
    const Analysis *analysis = hints->analysis;
    if (place.source != analysis->home->file->source) return;
    place = original_of(analysis, place);
    if (place.start < hints->start || place.start > hints->end || table_get(&hints->shown, text_at(place))) return;
    table_put(&hints->shown, text_at(place), members);
    VEC_PUSH(hints->hints,
             json_format("{'position':%j,%j}", position_json(analysis->workspace, place.source, place.start), members));
}

static void hint_type(Hints *hints, Span place, Type *type) {
    const char *text = shown_type(type), *next = hints->code + place.start;
    if (!text || place.source != hints->analysis->home->file->source || next[strspn(next, " \n")] == ':') return;
    size_t size = strlen(text) > LONGEST_TYPE ? LONGEST_TYPE : strlen(text);
    while ((text[size] & 0xC0) == 0x80) size++;
    add_hint(hints, place,
             json_format("'label':%s,'kind':%d", arena_format(": %.*s%s", (int)size, text, text[size] ? "…" : ""),
                         HINT_TYPE));
}

// `let p = Point { … }` says it already.
static bool is_plain_to_see(const Hints *hints, const Mention *variable) {
    const char *next = hints->code + variable->span.end, *type = shown_type(variable->meaning.type);
    return type && text_starts_with(next + strspn(next, " "), arena_format("= %s {", type));
}

static void hint_variables(Hints *hints) {
    FOR_EACH (mention, hints->analysis->index.mentions) {
        Span declaration = mention.meaning.declaration;
        if (mention.span.source != hints->analysis->home->file->source || declaration.source != mention.span.source ||
            declaration.start != mention.span.start || mention.meaning.kind != MEANING_VARIABLE ||
            *mention.meaning.name == '_')
            continue;
        if (!is_plain_to_see(hints, &mention)) hint_type(hints, span_end(mention.span), mention.meaning.type);
    }
}

static void hint_result(Hints *hints, const Function *function) {
    Span place = function->span;
    if (place.source != hints->analysis->home->file->source || !function->definition ||
        type_is_valueless(function->result))
        return;
    if (!function->name && !text_starts_with(text_at(place), "fun")) return;
    const char *next = strchr(hints->code + place.start, '(');
    for (int depth = 0; next && *next && (depth += (*next == '(') - (*next == ')'));) next++;
    if (!next || !*next) return;
    place.start = place.end = (uint32_t)(next + 1 - hints->code);
    hint_type(hints, place, function->result);
}

static bool writes_into(const Hints *hints, Function *callee, int position) {
    if (position >= callee->parameters.count) return false;
    return table_get(&hints->reached, callee) ? callee->parameters.items[position]->is_in_out
                                              : is_seen_to_write(callee, position);
}

static bool changes_operand(const Hints *hints, const Expr *call, int position) {
    if (call->kind == EXPR_CALL) return writes_into(hints, call->function, position);
    if (call->kind != EXPR_CALL_VALUE) return !position && call->kind == EXPR_INTRINSIC && changes_first_operand(call);
    const Expr *callee = call->operands.items[0];
    if (callee->kind == EXPR_VARIABLE) callee = table_get(&hints->lambdas, callee->variable);
    return position && callee && callee->kind == EXPR_FUNCTION &&
           writes_into(hints, callee->function, callee->operands.count + position - 1);
}

static bool note_lambda(Expr *expr, void *context) {
    if (expr->kind == EXPR_LET && expr->variable->is_let)
        table_put(&((Hints *)context)->lambdas, expr->variable, expr->operands.items[0]);
    return true;
}

static bool hint_changes(Expr *call, void *context) {
    FOR_EACH (operand, call->operands) {
        const Variable *root = place_root(operand->kind == EXPR_HELD ? operand->operands.items[0] : operand);
        bool is_written = operand->span.source == call->span.source && operand->span.start >= call->span.start &&
                          operand->span.end < call->span.end;
        if (root && (!root->is_synthetic || root->name == name_of("self")) && is_written &&
            changes_operand(context, call, operand_index))
            add_hint(
                context, span_start(operand->span),
                json_format("'label':'changes','kind':%d,'paddingRight':true,'tooltip':'The call writes into this.'",
                            HINT_PARAMETER));
    }
    return true;
}

const char *answer_inlay_hints(const Analysis *analysis, const Json *params) {
    Source *source = analysis->home->file->source;
    Hints hints = {analysis, blank_comments_and_strings((Span){source, 0, source->size}),
                   home_offset(analysis, json_at(params, "range.start")),
                   .end = home_offset(analysis, json_at(params, "range.end"))};
    const Program *program = analysis->index.program;
    if (!program) return rpc_result("[]");
    if (!diag_error_count()) {
        FOR_EACH (function, program->reachable) table_put(&hints.reached, function, function);
    }
    restart_footprints(check_body);
    hint_variables(&hints);
    Functions functions = written_functions(program);
    FOR_EACH (function, functions)
        if (function->body) walk_expr(function->body, note_lambda, &hints);
    FOR_EACH (function, functions) {
        hint_result(&hints, function);
        if (function->body) walk_expr(function->body, hint_changes, &hints);
    }
    return rpc_result(json_array(hints.hints));
}
