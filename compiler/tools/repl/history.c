#include "tools/repl/history.h"

#include <string.h>

#include "support/diag.h"
#include "support/path.h"

typedef struct {
    int file, statement; // where the import stands
    int package;
} PastImport;

typedef struct PastPackage {
    const char *name, *path, *identity; // an entry has no identity
    bool is_library, shows_value;
    VEC(Source) sources;
    VEC(PastImport) imports;
} PastPackage;

static bool is_as_saved(const Source *source) {
    int mark = diag_mark();
    const Source *saved = source_read(source->path);
    diag_rewind(mark);
    return saved && strcmp(saved->text, source->text) == 0;
}

// Otherwise a new import of it reads it again.
static bool is_current(const AstPackage *package) {
    if (package->is_library) return true;
    FOR_EACH (dependency, package->dependencies)
        if (!dependency.package->identity) return false;
    FOR_EACH (file, package->files)
        if (!is_as_saved(file->source)) return false;
    return true;
}

static void revive(AstProgram *session, const PastPackage *past) {
    AstPackage *package = NEW(AstPackage, name_of(past->name), past->path, session->packages.count, past->is_library,
                              .has_run = true, .shows_value = past->shows_value);
    FOR_EACH (source, past->sources) VEC_PUSH(package->files, parse_source(arena_copy(&source, sizeof source)));
    FOR_EACH (import, past->imports) {
        const AstStmt *statement = package->files.items[import.file]->statements.items[import.statement];
        VEC_PUSH(package->dependencies, (AstDependency){statement->import, session->packages.items[import.package]});
    }
    VEC_PUSH(session->packages, package);
    if (past->identity) {
        package->identity = is_current(package) ? name_of(past->identity) : NULL;
    } else {
        package->continues = session->entry;
        session->entry = package;
    }
}

AstProgram *continue_history(const History *history, AstPackage *entry) {
    AstProgram *session = NEW(AstProgram, .is_open_ended = true);
    FOR_EACH (past, history->packages) revive(session, past);
    load_entry(session, entry);
    int serial = 0;
    FOR_EACH (package, session->packages) {
        FOR_EACH (file, package->files) file->source->serial = ++serial;
    }
    return session;
}

static const char *copy_of(const char *text) { return text ? arena_text(text, strlen(text)) : NULL; }

static PastPackage *record(const AstPackage *package) {
    PastPackage *past = NEW(PastPackage, copy_of(package->name), copy_of(package->path), copy_of(package->identity),
                            package->is_library, .shows_value = package->shows_value);
    FOR_EACH (file, package->files) {
        const Source *source = file->source;
        VEC_PUSH(past->sources,
                 (Source){copy_of(source->path), copy_of(source->portable_path), arena_text(source->text, source->size),
                          source->size, .is_library = source->is_library});
        FOR_EACH (statement, file->statements) {
            const AstPackage *imported =
                statement->kind == AST_STMT_IMPORT ? imported_package(package, statement->import) : NULL;
            if (imported) VEC_PUSH(past->imports, (PastImport){file_index, statement_index, imported->index});
        }
    }
    return past;
}

void add_to_history(History *history, const AstProgram *session) {
    Compilation *compiling = compilation_switch(history->home);
    FOR_EACH (package, session->packages) {
        if (package->has_run) continue;
        VEC_PUSH(history->packages, record(package));
        history->source_count += package->files.count;
    }
    compilation_switch(compiling);
}
