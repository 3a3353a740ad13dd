#include "tools/reference/reference.h"

#include "support/buffer.h"
#include "support/embedded.h"
#include "support/path.h"
#include "syntax/comments.h"
#include "syntax/parse.h"
#include "syntax/text.h"

static const char LIBRARY[] = "stdlib/", MANUAL[] = "docs/", PAGE_EXTENSION[] = ".md";

static Names embedded_under(const char *folder) {
    Names paths = {0};
    for (int i = 0; i < embedded_file_count; i++)
        if (text_starts_with(embedded_files[i].path, folder)) VEC_PUSH(paths, embedded_files[i].path);
    return paths;
}

Names library_packages(void) {
    Names packages = {0}, paths = embedded_under("stdlib/std/");
    FOR_EACH (path, paths) VEC_PUSH(packages, path_without_extension(path + strlen(LIBRARY)));
    return packages;
}

static Names pages(void) {
    Names names = {0}, paths = embedded_under(MANUAL);
    FOR_EACH (path, paths)
        VEC_PUSH(names, arena_text(path + strlen(MANUAL), strlen(path) - strlen(MANUAL) - strlen(PAGE_EXTENSION)));
    return names;
}

static void add_exports(Declarations *exports, const AstFile *file, bool takes_all) {
    Declarations all = declarations_of(file);
    FOR_EACH (declaration, all) {
        if (declaration->is_test || (!declaration->is_exported && !takes_all)) continue;
        Declaration *shown = arena_copy(declaration, sizeof *declaration);
        for (int i = exports->count - 1; i >= 0 && !*shown->comment; i--)
            if (exports->items[i]->name.name == shown->name.name) shown->comment = exports->items[i]->comment;
        VEC_PUSH(*exports, shown);
    }
}

Declarations builtin_declarations(void) {
    Declarations builtins = {0};
    add_exports(&builtins, parse_source(library_source("stdlib/builtins.mochi")), true);
    Names paths = embedded_under("stdlib/prelude/");
    FOR_EACH (path, paths) add_exports(&builtins, parse_source(library_source(path)), false);
    return builtins;
}

static void add_indented(Buffer *out, const char *text, int indent) {
    for (size_t size; *text; text += size + (text[size] != 0)) {
        size = strcspn(text, "\n");
        buffer_format(out, "%*s%.*s\n", size ? indent : 0, "", (int)size, text);
    }
}

// Overloads that share a comment stand together above it.
static void add_entries(Buffer *out, Declarations declarations, int indent) {
    FOR_EACH (declaration, declarations) {
        if (indent && declaration->kind != MEANING_METHOD && !*declaration->comment) continue;
        const Declaration *next =
            declaration_index + 1 < declarations.count ? declarations.items[declaration_index + 1] : NULL;
        bool shares = next && next->name.name == declaration->name.name && next->comment == declaration->comment;
        buffer_format(out, "%*s- `%s`%s\n", indent, "", declaration->signature,
                      shares || !*declaration->comment ? "" : ":");
        if (!shares) add_indented(out, declaration->comment, indent + 2);
        add_entries(out, declaration->members, indent + 2);
    }
}

static Declarations named(Declarations declarations, const char *name) {
    Declarations found = {0};
    FOR_EACH (declaration, declarations)
        if (strcmp(declaration->name.name, name) == 0) VEC_PUSH(found, declaration);
    return found;
}

// All of it, or the one member. Adds nothing when there is no such member.
static void add_package(Buffer *out, const char *title, const AstPackage *package, const char *member) {
    Declarations exports = {0};
    FOR_EACH (file, package->files) add_exports(&exports, file, false);
    if (!exports.count) {
        FOR_EACH (file, package->files) add_exports(&exports, file, true);
    }
    if (member) exports = named(exports, member);
    if (member && !exports.count) return;
    buffer_format(out, "%s## %s\n\n", out->size ? "\n" : "", title);
    FOR_EACH (file, package->files) {
        const char *about = member ? "" : comment_of_file(file->source);
        if (*about) buffer_format(out, "%s\n\n", about);
    }
    add_entries(out, exports, 0);
}

static void add_library_package(Buffer *out, const char *name, const char *member) {
    Source *source = library_source(arena_format("%s%s%s", LIBRARY, name, SOURCE_EXTENSION));
    if (!source) return;
    AstPackage package = {0};
    VEC_PUSH(package.files, parse_source(source));
    add_package(out, name, &package, member);
}

static void add_whole_library(Buffer *out, const char *member) {
    Names packages = library_packages();
    FOR_EACH (package, packages) add_library_package(out, package, member);
}

static void add_users_package(Buffer *out, const char *path, const char *member) {
    const char *file = path_is_file(path) ? path : arena_format("%s%s", path, SOURCE_EXTENSION);
    Source *source = path_is_file(file) && path_ends_with(file, SOURCE_EXTENSION) ? source_read(file) : NULL;
    const AstProgram *program = source ? load_program(source) : path_is_folder(path) ? load_folder(path, false) : NULL;
    if (program) add_package(out, path, program->entry, member);
}

// `fs`, `std/fs`, `fs.walk`, `./geo.area`.
static void add_qualified(Buffer *out, const char *name, void (*add)(Buffer *, const char *, const char *)) {
    add(out, name, NULL);
    const char *dot = strrchr(name, '.');
    if (!out->size && dot && dot > name) add(out, arena_text(name, (size_t)(dot - name)), dot + 1);
}

static void add_words(Buffer *out, const char *title, Names words) {
    enum { WIDTH = 80 };
    buffer_format(out, "%s## %s\n", out->size ? "\n" : "", title);
    size_t column = WIDTH;
    FOR_EACH (word, words) {
        column += strlen(word) + 1;
        buffer_format(out, "%c%s", column > WIDTH ? '\n' : ' ', word);
        if (column > WIDTH) column = strlen(word);
    }
    buffer_add_char(out, '\n');
}

static Names builtin_names(void) {
    Declarations builtins = builtin_declarations();
    Names names = {0};
    FOR_EACH (builtin, builtins)
        if (named(builtins, builtin->name.name).items[0] == builtin) VEC_PUSH(names, builtin->name.name);
    return names;
}

Names reference_topics(void) {
    Names topics = builtin_names(), packages = library_packages(), manual = pages();
    FOR_EACH (package, packages) VEC_PUSH(topics, package);
    FOR_EACH (page, manual) VEC_PUSH(topics, page);
    return topics;
}

const char *reference_text(const char *name) {
    Buffer out = {0};
    if (!name) {
        add_words(&out, "Pages", pages());
        add_words(&out, "Packages", library_packages());
        add_words(&out, "Builtins", builtin_names());
        return buffer_text(&out);
    }
    const EmbeddedFile *page = embedded_find(arena_format("%s%s%s", MANUAL, name, PAGE_EXTENSION));
    if (page) return page->bytes;
    if (strcmp(name, "std") == 0 || strcmp(name, "stdlib") == 0) add_whole_library(&out, NULL);
    if (!out.size)
        add_qualified(&out, text_starts_with(name, "std/") ? name : arena_format("std/%s", name), add_library_package);
    if (!strpbrk(name, "./")) {
        Declarations builtins = named(builtin_declarations(), name);
        if (builtins.count) buffer_format(&out, "%s## Builtins\n\n", out.size ? "\n" : "");
        add_entries(&out, builtins, 0);
        add_whole_library(&out, name);
    }
    if (!out.size) add_qualified(&out, name, add_users_package);
    return out.size ? buffer_text(&out) : NULL;
}
