// The prelude is indexed by a scan of its lines, and a declaration is parsed when a program first names it.
// So each declaration starts in the first column, and nothing else but comments and closing brackets does.
#include <ctype.h>
#include <string.h>

#include "check/functions/functions.h"
#include "check/names/names.h"
#include "support/embedded.h"

typedef struct {
    const char *path;
    Source *source; // null until something in it is parsed
} PreludeFile;

typedef struct Entry {
    PreludeFile *file;
    uint32_t start, end;
    bool is_exported;
    const AstStmt *ast;
    struct Entry *earlier; // overload
} Entry;

static Lasting *contents(void) { return &checker()->lasting; }

static bool skip(const char **text, const char *word) {
    size_t size = strlen(word);
    if (strncmp(*text, word, size) != 0) return false;
    *text += size;
    return true;
}

static Entry *index_line(PreludeFile *file, const char *line, uint32_t offset) {
    bool is_exported = skip(&line, "export ");
    skip(&line, "extern ");
    bool is_function = skip(&line, "fun ");
    if (!is_function && !skip(&line, "type ")) return NULL;
    size_t size = 0;
    while (isalnum((unsigned char)line[size]) || line[size] == '_') size++;
    Name name = name_of_bytes(line, size);
    Table *table = is_function ? &contents()->prelude_functions : &contents()->prelude_types;
    Entry *entry =
        NEW(Entry, .file = file, .start = offset, .is_exported = is_exported, .earlier = table_get(table, name));
    table_put(table, name, entry);
    if (is_function && is_exported && !entry->earlier) VEC_PUSH(contents()->prelude_exports, name);
    return entry;
}

static void index_file(const EmbeddedFile *embedded) {
    PreludeFile *file = NEW(PreludeFile, .path = embedded->path);
    Entry *last = NULL;
    for (const char *line = embedded->bytes; line; line = strchr(line, '\n')) {
        line += *line == '\n';
        uint32_t offset = (uint32_t)(line - embedded->bytes);
        Entry *entry = isalpha((unsigned char)*line) ? index_line(file, line, offset) : NULL;
        if (!entry) continue;
        if (last) last->end = offset;
        last = entry;
    }
    if (last) last->end = (uint32_t)embedded->size;
}

static void index_prelude(void) {
    if (contents()->prelude_functions.count) return;

    for (int i = 0; i < embedded_file_count; i++) {
        const char *path = embedded_files[i].path;
        if (skip(&path, "stdlib/prelude/")) index_file(&embedded_files[i]);
    }
}

static Entry *find_entry(const Table *table, Name name, bool sees_private) {
    index_prelude();
    Entry *entry = table_get(table, name);
    return entry && (entry->is_exported || sees_private) ? entry : NULL;
}

static const AstStmt *parse_entry(Entry *entry) {
    if (entry->ast) return entry->ast;
    PreludeFile *file = entry->file;
    if (!file->source) file->source = library_source(file->path);
    AstFile *parsed = parse_source_range(file->source, entry->start, entry->end);
    if (!parsed || parsed->statements.count != 1)
        internal_error("%s:%d: not one declaration", file->path,
                       span_position((Span){file->source, entry->start, entry->end}).line);
    return entry->ast = parsed->statements.items[0];
}

static Context enter_prelude(void) {

    Context outer = checker()->at;
    checker()->at = (Context){.scope = checker()->prelude, .unit = &checker()->prelude_unit};
    return outer;
}

bool has_prelude_function(Name name, bool sees_private) {
    return find_entry(&contents()->prelude_functions, name, sees_private) != NULL;
}

Symbol *find_prelude_function(Name name, bool sees_private) {
    Entry *entry = find_entry(&contents()->prelude_functions, name, sees_private);
    if (!entry) return NULL;
    if (!table_get(&checker()->prelude_functions.values, name)) {
        Context outer = enter_prelude();
        for (; entry; entry = entry->earlier) {
            const AstStmt *ast = parse_entry(entry);
            bool is_primitive = ast->kind == AST_STMT_EXTERN;
            const AstFunction *function = is_primitive ? ast->external->function : ast->function;
            Definition *definition = new_definition(function, NULL, is_primitive);
            declare_symbol(&checker()->prelude_functions, SYMBOL_FUNCTION, function->name)->definition = definition;
        }
        checker()->at = outer;
    }
    return table_get(&checker()->prelude_functions.values, name);
}

Symbol *find_prelude_type(Name name, bool sees_private) {
    Entry *entry = find_entry(&contents()->prelude_types, name, sees_private);
    if (!entry) return NULL;
    Symbol *symbol = table_get(&checker()->prelude->types, name);
    if (symbol) return symbol;
    Context outer = enter_prelude();
    const AstTypeDecl *ast = parse_entry(entry)->type;
    symbol = declare_type_name(ast, entry->is_exported);
    complete_type(ast, symbol);
    FOR_EACH (method, ast->methods) define_method(symbol->type.type->declaration, method);
    checker()->at = outer;
    return symbol;
}

Type *prelude_type(const char *name) {
    Symbol *symbol = find_prelude_type(name_of(name), true);
    if (!symbol) internal_error("the prelude has no type `%s`", name);
    return symbol->type.type;
}

void add_prelude_names(Names *names) {
    index_prelude();
    FOR_EACH (name, contents()->prelude_exports) VEC_PUSH(*names, name);
}
