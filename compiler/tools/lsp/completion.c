// Completion. The word at the cursor becomes a placeholder, and the checker says what it would have accepted there.
#include "support/path.h"
#include "syntax/comments.h"
#include "syntax/text.h"
#include "system/files.h"
#include "tools/lsp/candidates.h"
#include "tools/lsp/requests.h"
#include "tools/reference/reference.h"

// The protocol's numbers.
typedef enum {
    ITEM_METHOD = 2,
    ITEM_FUNCTION = 3,
    ITEM_FIELD = 5,
    ITEM_VARIABLE = 6,
    ITEM_MODULE = 9,
    ITEM_KEYWORD = 14,
    ITEM_ENUM_MEMBER = 20,
    ITEM_STRUCT = 22,
} ItemKind;

typedef struct {
    const char *path;
    uint32_t start, end; // of the word at the cursor
} Cursor;

// The top-level variables whose types a function's body may still widen, as `var rows = []`.
static Names open_variables(const char *code, Offsets starts) {
    Names names = {0};
    FOR_EACH (start, starts) {
        if (!text_starts_with(code + start, "var ")) continue;
        const char *name = code + start + strlen("var ");
        size_t size = strcspn(name, " :=\n");
        const char *value = name + size + strspn(name + size, " =");
        if (*value && strchr("[{n", *value)) VEC_PUSH(names, arena_text(name, size));
    }
    return names;
}

// Where the body of this top-level statement opens, if no type elsewhere can depend on it; else null.
static const char *needless_body(const char *statement, Names open) {
    bool is_test = text_starts_with(statement, "test ");
    if (!is_test && !text_starts_with(statement, "fun ") && !text_starts_with(statement, "export fun ")) return NULL;
    const char *body = strrchr(statement, '}');
    if (!body || body[1 + strspn(body + 1, " \n")]) return NULL;
    for (int depth = 0; body > statement && (depth += (*body == '}') - (*body == '{'));) body--;
    const char *arrow = strstr(statement, "=>"), *result = strstr(statement, "):");
    if (body == statement || (arrow && arrow < body)) return NULL;
    FOR_EACH (name, open)
        if (strstr(body, name)) return NULL;
    return is_test || (result && result < body) || !strstr(body, "return") ? body : NULL;
}

// Puts in the placeholder, and empties the bodies that cannot matter, since parsing them is most of the wait.
static Source *prepared_source(Source *source, const void *context) {
    const Cursor *cursor = context;
    bool is_home = strcmp(source->path, cursor->path) == 0;
    const char *code = blank_comments_and_strings((Span){source, 0, source->size});
    Offsets starts = top_level_starts(code);
    Names open = open_variables(code, starts);
    Buffer text = {0};
    for (int i = 1; i < starts.count; i++) {
        uint32_t start = starts.items[i - 1], end = starts.items[i], skip_from = end, skip_to = end;
        bool holds_cursor = is_home && start <= cursor->start && (cursor->start < end || i == starts.count - 1);
        const char *statement = arena_text(code + start, end - start),
                   *body = holds_cursor ? NULL : needless_body(statement, open);
        if (holds_cursor) skip_from = cursor->start, skip_to = cursor->end;
        if (body)
            skip_from = start + (uint32_t)(body + 1 - statement),
            skip_to = start + (uint32_t)(strrchr(body, '}') - statement);
        buffer_add_bytes(&text, source->text + start, skip_from - start);
        buffer_add(&text, holds_cursor ? PLACEHOLDER_NAME : "");
        buffer_add_bytes(&text, source->text + skip_to, end - skip_to);
    }
    return NEW(Source, source->path, source->portable_path, buffer_text(&text), .size = (uint32_t)text.size);
}

static ItemKind kind_of(Candidate candidate) {
    static const ItemKind KINDS[] = {
        [MEANING_VARIABLE] = ITEM_VARIABLE, [MEANING_FUNCTION] = ITEM_FUNCTION, [MEANING_METHOD] = ITEM_METHOD,
        [MEANING_BUILTIN] = ITEM_FUNCTION,  [MEANING_FIELD] = ITEM_FIELD,       [MEANING_VARIANT] = ITEM_ENUM_MEMBER,
        [MEANING_TYPE] = ITEM_STRUCT,       [MEANING_PACKAGE] = ITEM_MODULE,
    };
    if (candidate.meaning) return KINDS[candidate.meaning->kind];
    return candidate.is_type ? ITEM_STRUCT : candidate.builtin ? ITEM_FUNCTION : ITEM_KEYWORD;
}

static const char *item_json(const Workspace *workspace, Candidate candidate, int rank) {
    const char *detail = "", *comment = "";
    if (candidate.meaning) {
        detail = candidate.meaning->kind == MEANING_TYPE ? "type" : meaning_signature(candidate.meaning);
        comment = meaning_comment(workspace, candidate.meaning);
    } else if (candidate.builtin) {
        detail = candidate.builtin->signature;
        comment = candidate.builtin->comment;
    }
    return json_format("{'label':%s,'kind':%d,'detail':%s,'sortText':%s%j}", candidate.name, kind_of(candidate), detail,
                       arena_format("%05d", rank),
                       *comment ? json_format(",'documentation':%j", markup_json(workspace, NULL, comment)) : "");
}

static const char *import_items(const Workspace *workspace, Span typed) {
    const char *prefix = path_folder(span_text(typed)), *base = path_folder(typed.source->path);
    Names paths = *span_text(typed) == '.' ? (Names){0} : library_packages();
    const char *folder = path_join(base, *prefix ? prefix : ".");
    Names files = sources_in(folder), folders = folders_in(folder);
    FOR_EACH (inner, folders) VEC_PUSH(files, inner);
    FOR_EACH (file, files)
        if (strcmp(file, typed.source->path) != 0 && !path_ends_with(file, "_test" SOURCE_EXTENSION))
            VEC_PUSH(paths,
                     arena_format("%s%s", *prefix ? prefix : "./", path_without_extension(path_last_part(file))));
    JsonTexts items = {0};
    FOR_EACH (path, paths)
        VEC_PUSH(items, json_format("{'label':%s,'kind':%d,'textEdit':{'range':{'start':%j,'end':%j},'newText':%s}}",
                                    path, ITEM_MODULE, position_json(workspace, typed.source, typed.start),
                                    position_json(workspace, typed.source, typed.end), path));
    return json_array(items);
}

static bool ends_with_number(const char *text, uint32_t end) {
    uint32_t start = end;
    while (start && is_name_byte(text[start - 1])) start--;
    return start < end && text[start] >= '0' && text[start] <= '9';
}

// Not that of `1.` or `0..`.
static bool is_member_dot(const char *text, uint32_t end) {
    return end > 1 && text[end - 1] == '.' && text[end - 2] != '.' && !ends_with_number(text, end - 1);
}

const char *answer_completion(const Workspace *workspace, const char *path, const Json *params) {
    Source *source = workspace_source(workspace, path);
    if (!source) return rpc_result(NULL);
    uint32_t offset =
        (uint32_t)offset_of_position(source->text, source->size, json_at(params, "position"), workspace->columns);
    Span line = source_line_at(source, offset), typed = {source, line.start + (uint32_t)strlen("import \""), offset};
    if (text_starts_with(text_at(line), "import \"") && typed.start <= offset && !strchr(span_text(typed), '"'))
        return rpc_result(import_items(workspace, typed));

    Cursor cursor = {path, offset, offset};
    while (cursor.start && is_name_byte(source->text[cursor.start - 1])) cursor.start--;
    while (is_name_byte(source->text[cursor.end])) cursor.end++;
    const char *trigger = json_string(params, "context.triggerCharacter");
    if (ends_with_number(source->text, offset) || (trigger && !is_member_dot(source->text, offset)))
        return rpc_result("[]");

    const Document *document = find_document(workspace, path);
    const Analysis *analysis =
        analyse_file(workspace, path,
                     (AnalysisOptions){true, PLACEHOLDER_NAME, document ? document->company : COMPANY_UNKNOWN,
                                       prepared_source, &cursor});
    Candidates candidates = candidates_of(analysis->index.offers, workspace->builtins);
    JsonTexts items = {0};
    FOR_EACH (candidate, candidates) VEC_PUSH(items, item_json(workspace, candidate, candidate_index));
    return rpc_result(json_array(items));
}
