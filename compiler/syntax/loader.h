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
    Name identity;                   // its real path, so that two spellings of one file are one package
    VEC(AstFile *) files;            // in order of name
    VEC(AstDependency) dependencies; // one for each import of Mochi code in its files

    // In a session, each entry is a package.
    const AstPackage *continues; // the entry before it, whose names it sees
    bool has_run;
    bool shows_value; // of its last statement, if that is an expression
};

typedef struct {
    VEC(AstPackage *) packages; // each after those that it imports, so the entry is last
    AstPackage *entry;
    bool is_open_ended; // it is a session, so entries that are not written yet will use its values
} AstProgram;

// Both return null after reporting a syntax error, a missing package or a cycle.
AstProgram *load_program(Source *entry);

// The entry is a whole folder. Its *_test.mochi files count only on request; those of imported folders never do.
AstProgram *load_folder(const char *path, bool with_tests);

// Adds an entry to a session, and the packages that it imports. One that is there already serves again if it has an
// identity. Errors are reported, and what they concern is left out.
void load_entry(AstProgram *session, AstPackage *entry);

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
