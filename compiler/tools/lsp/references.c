// References and renaming. A declaration is known across analyses by its file and its offset.
#include <stdlib.h>

#include "support/path.h"
#include "syntax/parse.h"
#include "syntax/text.h"
#include "tools/lsp/requests.h"

typedef struct {
    const char *name;
    MeaningKind kind;
    const char *path; // null for a builtin and for what has no declaration
    uint32_t offset;
    bool is_local;
} Target;

typedef struct {
    const char *path, *range;
    uint32_t start;
    bool is_declaration;
    bool is_field_and_variable; // as `x` in `Point { x }`
} Reference;

typedef VEC(Reference) References;

typedef struct {
    const char *path;
    Company company;
    int errors;
} Witness;

typedef struct {
    Compilation *compilation; // where the results are kept
    Target target;
    References references;
    VEC(Witness) witnesses; // the analyses that found some
    Table places, searched;
} Search;

static Target target_of(const Analysis *analysis, const Meaning *meaning) {
    if (is_builtin_function(meaning)) return (Target){meaning->name, .kind = MEANING_BUILTIN};
    Span declaration = original_of(analysis, meaning->declaration);
    const Variable *variable = meaning->variable;
    bool is_parameter = variable && variable->owner && !variable->inference;
    bool is_local = meaning->kind == MEANING_PACKAGE || !declaration.source ||
                    (variable && variable->owner && variable->owner->definition && !is_parameter);
    return (Target){meaning->name, meaning->kind, declaration.source ? declaration.source->path : NULL,
                    declaration.start, is_local};
}

static bool is_same_target(Target a, Target b) {
    if (!a.path || !b.path) return !a.path && !b.path && a.kind == b.kind;
    return a.offset == b.offset && strcmp(a.path, b.path) == 0 &&
           (a.kind == MEANING_FIELD) == (b.kind == MEANING_FIELD);
}

static bool shares_its_span(const Analysis *analysis, const Mention *mention) {
    FOR_EACH (other, analysis->index.mentions)
        if (other.span.start == mention->span.start && other.span.source == mention->span.source &&
            (other.meaning.kind == MEANING_FIELD) != (mention->meaning.kind == MEANING_FIELD))
            return true;
    return false;
}

static void collect(Search *search, const Analysis *analysis) {
    Compilation *outer = compilation_switch(analysis->compilation);
    Name name = name_of(search->target.name);
    References found = {0};
    FOR_EACH (mention, analysis->index.mentions) {
        if (mention.meaning.name != name || !is_same_target(target_of(analysis, &mention.meaning), search->target))
            continue;
        Span span = original_of(analysis, mention.span);
        bool declares = search->target.path && span.start == search->target.offset &&
                        strcmp(span.source->path, search->target.path) == 0;
        if (span.end > span.start)
            VEC_PUSH(found, (Reference){span.source->path, range_json(analysis, span), span.start, declares,
                                        shares_its_span(analysis, &mention)});
    }

    compilation_switch(search->compilation);
    FOR_EACH (reference, found) {
        Name place = name_of(arena_format("%u %s", reference.start, reference.path));
        if (table_get(&search->places, place)) continue;
        table_put(&search->places, place, place);
        reference.path = name_of(reference.path);
        reference.range = arena_format("%s", reference.range);
        VEC_PUSH(search->references, reference);
    }
    if (found.count)
        VEC_PUSH(search->witnesses,
                 (Witness){name_of(analysis->path), analysis->company, count_errors(analysis, false)});
    for (int i = 0; analysis->ast && i < analysis->ast->entry->files.count; i++)
        table_put(&search->searched, name_of(analysis->ast->entry->files.items[i]->source->path), search);
    compilation_switch(outer);
}

static int compare_references(const void *left, const void *right) {
    const Reference *a = left, *b = right;
    return a->path != b->path ? strcmp(a->path, b->path) : (a->start > b->start) - (a->start < b->start);
}

static bool may_refer(const Source *source, Target target) {
    if (!source || !strstr(source->text, target.name)) return false;
    return !target.path || *target.path != '/' || strstr(source->text, "import") ||
           strcmp(path_folder(source->path), path_folder(target.path)) == 0;
}

static Search search_for(const Analysis *analysis, const Mention *mention, bool is_wide) {
    Search search = {current_compilation, .target = target_of(analysis, &mention->meaning)};
    collect(&search, analysis);
    Names paths =
        is_wide && !search.target.is_local ? workspace_files(analysis->workspace, analysis->path) : (Names){0};
    FOR_EACH (path, paths) {
        if (table_get(&search.searched, path)) continue;
        Compilation *scratch = compilation_begin();
        if (may_refer(workspace_source(analysis->workspace, path), search.target)) {
            Analysis *other = analyse_file(analysis->workspace, path, (AnalysisOptions){0});
            collect(&search, other);
            compilation_end(other->compilation);
        }
        compilation_end(scratch);
    }
    if (search.references.count)
        qsort(search.references.items, (size_t)search.references.count, sizeof(Reference), compare_references);
    return search;
}

static const char *list_references(const Analysis *analysis, const Json *params, bool is_wide) {
    const Mention *mention = mention_at(analysis, home_offset(analysis, json_at(params, "position")));
    if (!mention) return rpc_result(NULL);
    Search search = search_for(analysis, mention, is_wide);
    JsonTexts list = {0};
    FOR_EACH (reference, search.references) {
        if (!is_wide && strcmp(reference.path, analysis->path) == 0)
            VEC_PUSH(list, json_format("{'range':%j}", reference.range));
        else if (is_wide && (!reference.is_declaration || json_is_true(params, "context.includeDeclaration")))
            VEC_PUSH(list, json_format("{'uri':%s,'range':%j}", uri_of_path(analysis->workspace, reference.path),
                                       reference.range));
    }
    return rpc_result(json_array(list));
}

const char *answer_highlights(const Analysis *analysis, const Json *params) {
    return list_references(analysis, params, false);
}
const char *answer_references(const Analysis *analysis, const Json *params) {
    return list_references(analysis, params, true);
}

static const char *why_not_renamed(const Mention *mention) {
    if (!mention) return "there is no name here that can be renamed";
    const Meaning *meaning = &mention->meaning;
    Span declaration = meaning->declaration;
    if (meaning->kind == MEANING_FIELD && !meaning->owner->declaration)
        return "this record has no named type, so its fields may be read by name elsewhere";
    if (!declaration.source || declaration.source->is_library)
        return arena_format("`%s` is part of the language or its library", meaning->name);
    return text_is(declaration, meaning->name) ? NULL
                                               : "this is named after its path; give the import another name with `as`";
}

const char *answer_prepare_rename(const Analysis *analysis, const Json *params) {
    const Mention *mention = mention_at(analysis, home_offset(analysis, json_at(params, "position")));
    const char *obstacle = why_not_renamed(mention);
    return !mention   ? rpc_result(NULL)
           : obstacle ? rpc_error(RPC_FAILED, obstacle)
                      : rpc_result(range_json(analysis, mention->span));
}

static bool is_identifier(const char *name) {
    int mark = diag_mark();
    const char *text = arena_format("let %s = 0", name);
    Source *source = source_from_bytes("name", text, strlen(text));
    const AstFile *file = source ? parse_source(source) : NULL;
    diag_rewind(mark);
    const AstPattern *pattern = file && file->statements.count == 1 ? file->statements.items[0]->let.pattern : NULL;
    return pattern && pattern->kind == AST_PATTERN_NAME && strcmp(pattern->name.name, name) == 0;
}

typedef struct {
    const Search *search;
    const char *name;
} Renaming;

static const char *replacement_for(const Renaming *renaming, Reference reference) {
    Target target = renaming->search->target;
    if (!reference.is_field_and_variable) return renaming->name;
    bool is_field = target.kind == MEANING_FIELD;
    return arena_format("%s: %s", is_field ? renaming->name : target.name, is_field ? target.name : renaming->name);
}

static Source *renamed_source(Source *source, const void *context) {
    const Renaming *renaming = context;
    Buffer text = {0};
    uint32_t copied = 0;
    FOR_EACH (reference, renaming->search->references) {
        if (strcmp(reference.path, source->path) != 0) continue;
        buffer_add_bytes(&text, source->text + copied, reference.start - copied);
        buffer_add(&text, replacement_for(renaming, reference));
        copied = reference.start + (uint32_t)strlen(renaming->search->target.name);
    }
    buffer_add(&text, source->text + copied);
    return source_from_bytes(source->path, text.bytes, text.size);
}

static Target renamed_target(const Renaming *renaming) {
    Target target = renaming->search->target, renamed = target;
    renamed.name = renaming->name;
    FOR_EACH (reference, renaming->search->references) {
        if (strcmp(reference.path, target.path) != 0 || reference.start > target.offset) continue;
        size_t size = strlen(replacement_for(renaming, reference));
        bool is_itself = reference.start == target.offset;
        if (!is_itself || (reference.is_field_and_variable && target.kind != MEANING_FIELD))
            renamed.offset += (uint32_t)(size - strlen(is_itself ? renaming->name : target.name));
    }
    return renamed;
}

// The renamed program must have no new error, and the same number of references: else a name has captured another's.
static const char *harm_of(const Workspace *workspace, const Renaming *renaming) {
    Search after = {current_compilation, .target = renamed_target(renaming)};
    FOR_EACH (witness, renaming->search->witnesses) {
        Analysis *analysis =
            analyse_file(workspace, witness.path,
                         (AnalysisOptions){.company = witness.company, .rewrite = renamed_source, .context = renaming});
        collect(&after, analysis);
        compilation_switch(after.compilation);
        const char *harm = NULL;
        FOR_EACH (error, analysis->diagnostics)
            if (!harm && count_errors(analysis, false) > witness.errors &&
                diag_infos[error->code].severity == SEVERITY_ERROR)
                harm = arena_format("that would give an error in %s: %s", path_last_part(witness.path), error->message);
        compilation_end(analysis->compilation);
        if (harm) return harm;
    }
    if (after.references.count == renaming->search->references.count) return NULL;
    return arena_format("`%s` means something else in a place that this would reach", renaming->name);
}

const char *answer_rename(const Analysis *analysis, const Json *params) {
    const Mention *mention = mention_at(analysis, home_offset(analysis, json_at(params, "position")));
    const char *name = json_string(params, "newName"), *obstacle = why_not_renamed(mention);
    if (!name) return rpc_error(RPC_INVALID_PARAMS, "there is no new name");
    if (!obstacle && !is_identifier(name)) obstacle = arena_format("`%s` cannot be a name", name);
    if (obstacle) return rpc_error(RPC_FAILED, obstacle);

    Search search = search_for(analysis, mention, true);
    Renaming renaming = {&search, name};
    obstacle = harm_of(analysis->workspace, &renaming);
    if (obstacle) return rpc_error(RPC_FAILED, obstacle);

    JsonTexts files = {0}, edits = {0};
    FOR_EACH (reference, search.references) {
        VEC_PUSH(edits,
                 json_format("{'range':%j,'newText':%s}", reference.range, replacement_for(&renaming, reference)));
        if (reference_index + 1 < search.references.count &&
            search.references.items[reference_index + 1].path == reference.path)
            continue;
        VEC_PUSH(files, json_format("%s:%j", uri_of_path(analysis->workspace, reference.path), json_array(edits)));
        edits = (JsonTexts){0};
    }
    return rpc_result(json_format("{'changes':%j}", json_object(files)));
}
