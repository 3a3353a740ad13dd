// Hover, definitions and signature help: what the name at a place is.
#include <ctype.h>

#include "syntax/comments.h"
#include "syntax/text.h"
#include "tools/lsp/requests.h"

static const Mention *mention_asked_for(const Analysis *analysis, const Json *params) {
    return mention_at(analysis, home_offset(analysis, json_at(params, "position")));
}

static Names signatures_of_builtin(const Workspace *workspace, Name name) {
    Declarations overloads = builtins_named(workspace, name);
    Names signatures = {0};
    FOR_EACH (overload, overloads) VEC_PUSH(signatures, overload->signature);
    return signatures;
}

const char *answer_hover(const Analysis *analysis, const Json *params) {
    const Mention *mention = mention_asked_for(analysis, params);
    if (!mention) return rpc_result(NULL);
    const char *signature = meaning_signature(&mention->meaning);
    Names lines =
        signature ? VEC_OF(Names, signature) : signatures_of_builtin(analysis->workspace, mention->meaning.name);
    Buffer code = {0};
    FOR_EACH (line, lines) buffer_format(&code, "%s%s", line_index ? "\n" : "", line);
    const char *comment = meaning_comment(analysis->workspace, &mention->meaning);
    return rpc_result(json_format("{'contents':%j,'range':%j}",
                                  markup_json(analysis->workspace, buffer_text(&code), comment),
                                  range_json(analysis, mention->span)));
}

static Span start_of_package(const AstPackage *package) {
    return (Span){.source = package && package->files.count ? package->files.items[0]->source : NULL};
}

static Span package_imported_at(const Analysis *analysis, uint32_t offset) {
    FOR_EACH (dependency, analysis->ast->entry->dependencies) {
        Span path = original_of(analysis, dependency.import->path.span);
        if (is_at_home(analysis, path) && path.start <= offset && offset < path.end)
            return start_of_package(dependency.package);
    }
    return (Span){0};
}

const char *answer_definition(const Analysis *analysis, const Json *params) {
    const Mention *mention = mention_asked_for(analysis, params);
    Span place = !mention ? package_imported_at(analysis, home_offset(analysis, json_at(params, "position")))
                 : mention->meaning.package ? start_of_package(mention->meaning.package)
                                            : mention->meaning.declaration;
    if (mention && mention->meaning.kind == MEANING_BUILTIN) {
        Declarations overloads = builtins_named(analysis->workspace, mention->meaning.name);
        Span declared = overloads.count ? overloads.items[0]->name.span : (Span){0};
        if (declared.source) place = (Span){library_source(declared.source->path), declared.start, declared.end};
    }
    return rpc_result(location_json(analysis, place));
}

const char *answer_type_definition(const Analysis *analysis, const Json *params) {
    const Mention *mention = mention_asked_for(analysis, params);
    const Type *type = !mention                    ? NULL
                       : mention->meaning.function ? mention->meaning.function->result
                                                   : mention->meaning.type;
    while (type && !type->declaration) type = type->kind == TYPE_SET ? type->key : type->element;
    return rpc_result(type ? location_json(analysis, type->declaration->span) : NULL);
}

// Signature help goes by the text, since the call that it is asked about is seldom finished.
typedef struct {
    uint32_t bracket;
    uint32_t argument; // where the one at the cursor starts
    int commas;
} OpenCall;

static bool find_open_call(const char *code, uint32_t cursor, OpenCall *call) {
    *call = (OpenCall){0};
    for (int depth = 0; cursor--;) {
        if (strchr(")]}", code[cursor])) depth++;
        if (!depth && strchr(",(", code[cursor]) && !call->argument) call->argument = cursor + 1;
        call->commas += !depth && code[cursor] == ',';
        if (!strchr("([{", code[cursor]) || depth-- > 0) continue;
        call->bracket = cursor;
        bool follows_callee = cursor && !strchr(" \n([{,", code[cursor - 1]);
        if (code[cursor] == '{' || (code[cursor] == '(' && follows_callee)) return code[cursor] == '(';
        *call = (OpenCall){0};
        depth = 0;
    }
    return false;
}

static uint32_t before_type_arguments(const char *code, uint32_t end) {
    if (code[end - 1] != '>') return end;
    for (int depth = 0; end--;)
        if (!(depth += (code[end] == '>') - (code[end] == '<'))) return end;
    return 0;
}

// `xs.take(` and `xs | take(` have given the first argument already.
static bool has_leading_argument(const Analysis *analysis, const char *code, const Mention *callee) {
    uint32_t before = original_of(analysis, callee->span).start;
    while (before && isspace((unsigned char)code[before - 1])) before--;
    if (before < 2 || callee->meaning.kind == MEANING_METHOD || callee->meaning.kind == MEANING_FIELD) return false;
    if (code[before - 1] == '|') return code[before - 2] != '|';
    const Mention *object = mention_at(analysis, before - 1);
    return code[before - 1] == '.' && code[before - 2] != '.' && !(object && object->meaning.kind == MEANING_PACKAGE);
}

static const char *signature_of_value(const Meaning *meaning) {
    const char *type = shown_type(meaning->type);
    return type && meaning->type->kind == TYPE_FUNCTION ? arena_format("fun %s%s", meaning->name, type + strlen("fun"))
                                                        : NULL;
}

static Names parameters_in(const char *signature) {
    Source source = {.text = signature, .size = (uint32_t)strlen(signature)};
    const char *code = blank_comments_and_strings((Span){&source, 0, source.size});
    Names parameters = {0};
    size_t start = strcspn(code, "(") + 1;
    for (size_t at = start, depth = 1; depth && at < source.size; at++) {
        depth += strchr("([{<", code[at]) != NULL;
        depth -= strchr(")]}>", code[at]) && code[at - 1] != '=';
        if (depth > 1 || (depth && code[at] != ',') || at == start) continue;
        VEC_PUSH(parameters, arena_text(signature + start, at - start));
        start = at + strlen(", ");
    }
    return parameters;
}

static int active_parameter(Names parameters, const char *argument, int position) {
    argument += strspn(argument, " \n");
    size_t size = strcspn(argument, ": ,()\n");
    FOR_EACH (parameter, parameters)
        if (argument[size] == ':' && strncmp(parameter, argument, size + 1) == 0) return parameter_index;
    bool is_variadic = parameters.count && strstr(VEC_LAST(parameters), ": ...");
    return is_variadic && position >= parameters.count ? parameters.count - 1 : position;
}

const char *answer_signature_help(const Analysis *analysis, const Json *params) {
    const Workspace *workspace = analysis->workspace;
    Source *source = analysis->home->original;
    const char *code = blank_comments_and_strings((Span){source, 0, source->size});
    OpenCall call;
    if (!find_open_call(code, home_offset(analysis, json_at(params, "position")), &call)) return rpc_result(NULL);
    const Mention *callee = mention_at(analysis, before_type_arguments(code, call.bracket));
    if (!callee || callee->meaning.kind == MEANING_TYPE || callee->meaning.kind == MEANING_PACKAGE)
        return rpc_result(NULL);

    const Meaning *meaning = &callee->meaning;
    bool is_value = meaning->kind == MEANING_VARIABLE || meaning->kind == MEANING_FIELD;
    const char *own = is_value ? signature_of_value(meaning) : meaning_signature(meaning);
    Names labels = is_builtin_function(meaning) ? signatures_of_builtin(workspace, meaning->name)
                   : own                        ? VEC_OF(Names, own)
                                                : (Names){0};
    int position = call.commas + has_leading_argument(analysis, code, callee), chosen = -1, chosen_parameter = position;
    JsonTexts signatures = {0};
    FOR_EACH (label, labels) {
        Names parameters = parameters_in(label);
        int active = active_parameter(parameters, code + call.argument, position);
        if (active < parameters.count && (chosen < 0 || (own && strcmp(own, label) == 0)))
            chosen = label_index, chosen_parameter = active;
        JsonTexts shown = {0};
        FOR_EACH (parameter, parameters) VEC_PUSH(shown, json_format("{'label':%s}", parameter));
        VEC_PUSH(signatures, json_format("{'label':%s,'documentation':%j,'parameters':%j,'activeParameter':%d}", label,
                                         markup_json(workspace, NULL, meaning_comment(workspace, meaning)),
                                         json_array(shown), active));
    }
    if (!labels.count) return rpc_result(NULL);
    return rpc_result(json_format("{'signatures':%j,'activeSignature':%d,'activeParameter':%d}", json_array(signatures),
                                  chosen < 0 ? 0 : chosen, chosen_parameter));
}
