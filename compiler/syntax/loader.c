#include "syntax/loader.h"

#include "support/buffer.h"
#include "support/diag.h"
#include "support/embedded.h"
#include "support/path.h"
#include "support/table.h"
#include "syntax/text.h"

static const char TEST_SUFFIX[] = "_test.mochi", LIBRARY_ROOT[] = "stdlib/";

// A file or folder, named in the two ways that a Source is.
typedef struct {
    const char *path, *portable_path;
} Location;

typedef struct {
    AstPackage *package;
    Span import; // in the package before it on the chain
} Link;

typedef struct {
    AstProgram *program;
    FileReader reader;
    bool is_lenient;
    Table packages;  // by identity
    VEC(Link) chain; // the packages whose imports are being loaded, from the entry on
} Loader;

static Location locate(Location folder, const char *relative) {
    return (Location){path_join(folder.path, relative), path_join(folder.portable_path, relative)};
}

static Names files_of_folder(const char *path, bool with_tests) {
    Names all = path_list(path), files = {0};
    FOR_EACH (name, all)
        if (path_ends_with(name, SOURCE_EXTENSION) && (with_tests || !path_ends_with(name, TEST_SUFFIX)) &&
            path_is_file(path_join(path, name)))
            VEC_PUSH(files, name);
    return files;
}

Source *library_source(const char *path) {
    const EmbeddedFile *file = embedded_find(path);
    if (!file) return NULL;
    return NEW(Source, .path = file->path, .portable_path = file->path, .text = file->bytes,
               .size = (uint32_t)file->size, .is_library = true);
}

static void add_parsed(AstPackage *package, AstFile *file) {
    if (!file) return;
    FOR_EACH (other, package->files) {
        if (!file->package.name || !other->package.name || file->package.name == other->package.name) continue;
        Diag *report = diag(DIAG_PACKAGE_NAME_CLASH, file->package.span,
                            "this file is in package `%s`, but its folder is package `%s`", file->package.name,
                            other->package.name);
        diag_label(report, other->package.span, "declared here");
        break;
    }
    if (file->package.name) package->name = file->package.name;
    VEC_PUSH(package->files, file);
}

static void add_source(AstPackage *package, Source *source) {
    add_parsed(package, source ? parse_source(source) : NULL);
}

static void add_file(const Loader *loader, AstPackage *package, Location file) {
    if (loader->reader.read) {
        add_parsed(package, loader->reader.read(file.path, loader->reader.context));
        return;
    }
    Source *source = source_read(file.path);
    if (source) source->portable_path = file.portable_path;
    add_source(package, source);
}

static void add_folder(const Loader *loader, AstPackage *package, Location folder, bool with_tests) {
    Names files = files_of_folder(folder.path, with_tests);
    FOR_EACH (name, files) add_file(loader, package, locate(folder, name));
}

static AstPackage *new_package(Loader *loader, Name identity, const char *name, const char *path) {
    AstPackage *package = NEW(AstPackage, .name = name_of(name), .path = path, .identity = identity);
    table_put(&loader->packages, identity, package);
    return package;
}

static void report_cycle(const Loader *loader, int first, Span import) {
    Buffer chain = {0};
    for (int i = first; i < loader->chain.count; i++)
        buffer_format(&chain, "%s -> ", loader->chain.items[i].package->path);
    Diag *report = diag(DIAG_IMPORT_CYCLE, import, "these packages import one another: %s%s", buffer_text(&chain),
                        loader->chain.items[first].package->path);
    for (int i = first + 1; i < loader->chain.count; i++)
        diag_label(report, loader->chain.items[i].import, "imported here");
    diag_help(report, "move what they share into a package that imports none of them");
}

static AstPackage *package_met_before(const Loader *loader, Name identity, Span import) {
    AstPackage *package = table_get(&loader->packages, identity);
    FOR_EACH (link, loader->chain)
        if (link.package == package) report_cycle(loader, link_index, import);
    return package;
}

static AstPackage *load_imports(Loader *loader, AstPackage *package, Span import);

// `name` is a path under stdlib/ without its extension. Returns null when there is no such file.
static AstPackage *import_embedded(Loader *loader, const char *name, Span import) {
    Source *source = library_source(arena_format("%s%s%s", LIBRARY_ROOT, name, SOURCE_EXTENSION));
    if (!source) return NULL;
    AstPackage *package = package_met_before(loader, name_of(name), import);
    if (package) return package;
    package = new_package(loader, name_of(name), path_last_part(name), name);
    package->is_library = true;
    add_source(package, source);
    return load_imports(loader, package, import);
}

static AstPackage *import_library(Loader *loader, AstName path) {
    const char *name = path_without_extension(path.name);
    AstPackage *package = import_embedded(loader, name, path.span);
    if (package) return package;
    Names known = {0};
    for (int i = 0; i < embedded_file_count; i++)
        if (text_starts_with(embedded_files[i].path, "stdlib/std/"))
            VEC_PUSH(known, path_without_extension(embedded_files[i].path + strlen(LIBRARY_ROOT)));
    Diag *report = diag(DIAG_PACKAGE_NOT_FOUND, path.span, "the standard library has no package \"%s\"", path.name);
    if (!diag_suggest(report, name, known)) diag_help(report, "for a folder of your own, write \"./%s\"", path.name);
    return NULL;
}

// The standard library stands in for a few modules of other languages.
static AstPackage *import_foreign(Loader *loader, const AstImport *import) {
    const char *name = arena_format("foreign/%s/%s", import->language.name, import->path.name);
    return import_embedded(loader, name, import->path.span);
}

static void report_missing(AstName path, Location location) {
    Diag *report = diag(DIAG_PACKAGE_NOT_FOUND, path.span, "cannot find the package \"%s\"", path.name);
    if (embedded_find(arena_format("%sstd/%s%s", LIBRARY_ROOT, path.name, SOURCE_EXTENSION))) {
        diag_help(report, "did you mean \"std/%s\"?", path.name);
        diag_fix(report, path.span, "\"std/%s\"", path.name);
        return;
    }
    Names neighbours = path_list(path_join(path_folder(location.path), ".")), candidates = {0};
    FOR_EACH (name, neighbours)
        VEC_PUSH(candidates, arena_format("%s%s", path_folder(path.name), path_without_extension(name)));
    if (!diag_suggest(report, path_without_extension(path.name), candidates))
        diag_help(report, "there is no file %s%s, nor a folder of that name with %s files in it",
                  path_without_extension(location.path), SOURCE_EXTENSION, SOURCE_EXTENSION);
}

// Imports start from where a file really is. Its folder keeps the user's spelling unless a link makes that wrong.
static const char *import_base(const char *importer, const char *import) {
    const char *written = path_folder(importer), *real = path_folder(path_real(importer));
    const char *target = path_folder(path_join(".", import));
    return path_real(path_join(written, target)) == path_real(path_join(real, target)) ? written : real;
}

static AstPackage *import_package(Loader *loader, const Source *importer, AstName path) {
    if (text_starts_with(path.name, "std/")) return import_library(loader, path);
    Location base = {import_base(importer->path, path.name), path_folder(importer->portable_path)},
             location = locate(base, path.name);
    Location file = path_ends_with(path.name, SOURCE_EXTENSION)
                        ? location
                        : locate(base, arena_format("%s%s", path.name, SOURCE_EXTENSION));
    // A program may be named after the folder beside it that it imports.
    bool is_file = path_is_file(file.path), has_folder = files_of_folder(location.path, false).count > 0;
    if (is_file && has_folder && path_real(file.path) == path_real(importer->path)) is_file = false;
    if ((!is_file && !has_folder) || strlen(path.name) != name_size(path.name) || !*path.name) {
        report_missing(path, location);
        return NULL;
    }
    if (is_file) location = file;
    Name identity = path_real(location.path);
    AstPackage *package = package_met_before(loader, identity, path.span);
    if (package) return package;
    package =
        new_package(loader, identity, path_without_extension(path_last_part(location.path)), location.portable_path);
    if (is_file)
        add_file(loader, package, location);
    else
        add_folder(loader, package, location, false);
    return load_imports(loader, package, path.span);
}

static bool is_being_loaded(const Loader *loader, const AstPackage *package) {
    FOR_EACH (link, loader->chain)
        if (link.package == package) return true;
    return false;
}

static void drop_failed_imports(const AstPackage *package, AstFile *file) {
    AstStmts kept = {0};
    FOR_EACH (stmt, file->statements)
        if (stmt->kind != AST_STMT_IMPORT || stmt->import->language.name || imported_package(package, stmt->import))
            VEC_PUSH(kept, stmt);
    file->statements = kept;
}

static AstPackage *load_imports(Loader *loader, AstPackage *package, Span import) {
    VEC_PUSH(loader->chain, (Link){package, import});
    FOR_EACH (file, package->files) {
        FOR_EACH (stmt, file->statements) {
            if (stmt->kind != AST_STMT_IMPORT) continue;
            AstPackage *imported = stmt->import->language.name
                                       ? import_foreign(loader, stmt->import)
                                       : import_package(loader, file->source, stmt->import->path);
            if (imported && !is_being_loaded(loader, imported))
                VEC_PUSH(package->dependencies, (AstDependency){stmt->import, imported});
        }
        if (loader->is_lenient) drop_failed_imports(package, file);
    }
    loader->chain.count--;
    package->index = loader->program->packages.count;
    VEC_PUSH(loader->program->packages, package);
    return package;
}

static AstProgram *finish_program(Loader *loader, AstPackage *entry, int errors_before) {
    loader->program = NEW(AstProgram, .entry = entry);
    load_imports(loader, entry, (Span){0});
    return diag_error_count() == errors_before ? loader->program : NULL;
}

AstProgram *load_program(Source *entry) {
    int errors_before = diag_error_count();
    Loader loader = {0};
    AstPackage *package = new_package(&loader, path_real(entry->path), "main", entry->portable_path);
    add_source(package, entry);
    return finish_program(&loader, package, errors_before);
}

AstProgram *load_folder(const char *path, bool with_tests) {
    int errors_before = diag_error_count();
    Loader loader = {0};
    AstPackage *package = new_package(&loader, path_real(path), "main", ".");
    add_folder(&loader, package, (Location){path, "."}, with_tests);
    if (!package->files.count && diag_error_count() == errors_before)
        diag(DIAG_PACKAGE_NOT_FOUND, (Span){.source = NEW(Source, .path = path)}, "this folder holds no %s file",
             SOURCE_EXTENSION);
    return finish_program(&loader, package, errors_before);
}

void load_entry(AstProgram *session, AstPackage *entry) {
    Loader loader = {.program = session, .is_lenient = true};
    FOR_EACH (package, session->packages)
        if (package->identity) table_put(&loader.packages, package->identity, package);
    entry->continues = session->entry;
    session->entry = load_imports(&loader, entry, (Span){0});
}

AstProgram *load_leniently(const char *path, FileReader reader) {
    Loader loader = {.reader = reader, .is_lenient = true};
    bool is_folder = path_is_folder(path);
    Location entry = {path, is_folder ? "." : path_last_part(path)};
    AstPackage *package = new_package(&loader, path_real(path), "main", entry.portable_path);
    if (is_folder)
        add_folder(&loader, package, entry, true);
    else
        add_file(&loader, package, entry);
    finish_program(&loader, package, 0);
    return package->files.count ? loader.program : NULL;
}

AstPackage *imported_package(const AstPackage *importer, const AstImport *import) {
    FOR_EACH (dependency, importer->dependencies)
        if (dependency.import == import) return dependency.package;
    return NULL;
}
