// What needs only the parser: the symbols of a file or of the workspace, and formatting.
#include <ctype.h>

#include "syntax/text.h"
#include "tools/format/format.h"
#include "tools/lsp/requests.h"

enum { MOST_WORKSPACE_SYMBOLS = 500 };

// The protocol's numbers.
typedef enum {
    SYMBOL_KIND_METHOD = 6,
    SYMBOL_KIND_FIELD = 8,
    SYMBOL_KIND_ENUM = 10,
    SYMBOL_KIND_FUNCTION = 12,
    SYMBOL_KIND_VARIABLE = 13,
    SYMBOL_KIND_CONSTANT = 14,
    SYMBOL_KIND_ENUM_MEMBER = 22,
    SYMBOL_KIND_STRUCT = 23,
} SymbolKind;

static SymbolKind kind_of(const Declaration *declaration) {
    Declarations members = declaration->members;
    switch (declaration->kind) {
    case MEANING_METHOD: return SYMBOL_KIND_METHOD;
    case MEANING_FIELD: return SYMBOL_KIND_FIELD;
    case MEANING_VARIANT: return SYMBOL_KIND_ENUM_MEMBER;
    case MEANING_VARIABLE: return *declaration->signature == 'l' ? SYMBOL_KIND_CONSTANT : SYMBOL_KIND_VARIABLE;
    case MEANING_TYPE:
        return members.count && members.items[0]->kind == MEANING_VARIANT ? SYMBOL_KIND_ENUM : SYMBOL_KIND_STRUCT;
    default: return SYMBOL_KIND_FUNCTION;
    }
}

static bool is_written(const Declaration *declaration) { return strcmp(declaration->name.name, MISSING_NAME) != 0; }

static const char *symbol_tree(const Analysis *analysis, Declarations declarations) {
    JsonTexts symbols = {0};
    FOR_EACH (declaration, declarations) {
        if (!is_written(declaration)) continue;
        VEC_PUSH(symbols,
                 json_format("{'name':%s,'detail':%s,'kind':%d,'range':%j,'selectionRange':%j,'children':%j}",
                             declaration->name.name, declaration->signature, kind_of(declaration),
                             range_json(analysis, declaration->whole), range_json(analysis, declaration->name.span),
                             symbol_tree(analysis, declaration->members)));
    }
    return json_array(symbols);
}

// Whether the letters of the query come in this order in the text, in either case.
static bool matches(const char *text, const char *query) {
    for (; *text && *query; text++) query += tolower((unsigned char)*text) == tolower((unsigned char)*query);
    return !*query;
}

static void add_matches(const Analysis *analysis, JsonTexts *symbols, Declarations declarations, const char *container,
                        const char *query) {
    FOR_EACH (declaration, declarations) {
        if (is_written(declaration) && matches(declaration->name.name, query))
            VEC_PUSH(*symbols,
                     json_format("{'name':%s,'kind':%d,'location':%j,'containerName':%s}", declaration->name.name,
                                 kind_of(declaration), location_json(analysis, declaration->name.span), container));
        add_matches(analysis, symbols, declaration->members, declaration->name.name, query);
    }
}

const char *answer_document_symbols(const Analysis *analysis, const Json *params) {
    (void)params;
    Declarations declarations = declarations_of(analysis->home->file);
    if (analysis->workspace->nests_symbols) return rpc_result(symbol_tree(analysis, declarations));
    JsonTexts symbols = {0};
    add_matches(analysis, &symbols, declarations, "", "");
    return rpc_result(json_array(symbols));
}

const char *answer_workspace_symbols(const Workspace *workspace, const char *path, const Json *params) {
    const char *query = json_string(params, "query");
    if (!query) return rpc_error(RPC_INVALID_PARAMS, "there is no query");
    Names paths = workspace_files(workspace, path);
    JsonTexts symbols = {0};
    for (int i = 0; i < paths.count && symbols.count < MOST_WORKSPACE_SYMBOLS; i++) {
        Source *source = workspace_source(workspace, paths.items[i]);
        if (!source || !matches(source->text, query)) continue;
        Mended mended = parse_and_mend(source);
        Analysis parsed = {.workspace = workspace};
        table_put(&parsed.by_source, mended.file->source, &mended);
        add_matches(&parsed, &symbols, declarations_of(mended.file), "", query);
    }
    return rpc_result(json_array(symbols));
}

// One edit, of the whole lines that differ, so that the cursor and the marks elsewhere stay.
const char *answer_formatting(const Workspace *workspace, const char *path, const Json *params) {
    (void)params;
    Source *source = workspace_source(workspace, path);
    Buffer formatted = {0};
    if (!source || !format_source(source, &formatted)) return rpc_result(NULL);
    const char *old = source->text, *new = buffer_text(&formatted);
    if (strcmp(old, new) == 0) return rpc_result("[]");
    uint32_t start = 0, end = source->size, new_end = (uint32_t)formatted.size;
    while (old[start] == new[start]) start++;
    start = source_line_at(source, start).start;
    while (end > start && new_end > start && old[end - 1] == new[new_end - 1]) end--, new_end--;
    for (; end < source->size && (end == start || old[end - 1] != '\n'); end++) new_end++;
    return rpc_result(json_format("[{'range':{'start':%j,'end':%j},'newText':%s}]",
                                  position_json(workspace, source, start), position_json(workspace, source, end),
                                  arena_text(new + start, new_end - start)));
}
