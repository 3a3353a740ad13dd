// Finds and parses every package that a program imports.
#ifndef MOCHI_SYNTAX_LOADER_H
#define MOCHI_SYNTAX_LOADER_H

#include "syntax/parse.h"

typedef struct AstPackage AstPackage;

typedef struct {
    const AstImport *import;
    AstPackage *package;
} AstDependency;

// One file, or the files of one folder, which share a namespace.
struct AstPackage {
    Name name;        // from a `package` line, else from the file or folder; "main" for an entry without such a line
    const char *path; // the file or folder, from the entry's folder; "std/math" in the standard library
    int index;        // in AstProgram.packages
    bool is_library;
    VEC(AstFile *) files;            // in order of name
    VEC(AstDependency) dependencies; // one for each import of Mochi code in its files
};

typedef struct {
    VEC(AstPackage *) packages; // each after those that it imports, so the entry is last
    AstPackage *entry;
} AstProgram;

// Both return null after reporting a syntax error, a missing package or a cycle.
AstProgram *load_program(Source *entry);

// The entry is a whole folder. Its *_test.mochi files count only on request; those of imported folders never do.
AstProgram *load_folder(const char *path, bool with_tests);

// For tools, which know texts that are not saved yet. `read` gives a file's tree, or null.
typedef struct {
    AstFile *(*read)(const char *path, void *context);
    void *context;
} FileReader;

// Loads a file, or a folder with its tests. Errors are reported, but what they concern is only left out: this returns
// null when there is no file at all.
AstProgram *load_leniently(const char *path, FileReader reader);

// What an import in one of the package's files names. For an import from another language, that is
// stdlib/foreign/LANGUAGE/MODULE.mochi, or null when there is none.
AstPackage *imported_package(const AstPackage *importer, const AstImport *import);

// An embedded file, such as "stdlib/prelude/list.mochi", not parsed yet; null when there is none.
Source *library_source(const char *path);

#endif
