// The stages in order, from source to C. This is the compiler as a library, for the commands and for tools/.
//
// A caller begins a compilation (support/compilation.h), compiles, reads the text and the diagnostics
// (support/diag.h), and ends the compilation, which frees both. A stage runs only if those before it found no error,
// so each may assume that its input is sound. No diagnostic is printed here.
#ifndef MOCHI_PIPELINE_PIPELINE_H
#define MOCHI_PIPELINE_PIPELINE_H

#include "support/c_files.h"
#include "support/source.h"
#include "syntax/loader.h"
#include "typed/typed.h"

typedef enum { STAGE_C, STAGE_IR, STAGE_TYPED, STAGE_CHECKED, STAGE_AST } Stage;

typedef struct {
    Stage last_stage;
    bool is_debug; // overflow is an error, and an error shows its chain of calls
    bool with_tests;
    const char *test_filter; // when set, only tests whose title holds it are kept
    bool optimises, economises;
    bool verifies;                                                    // checks the IR after each pass
    bool line_directives, keeps_names, portable_paths, quotes_source; // see emit.h
    bool is_for_cc;                                                   // and not for tcc
    bool counts_copies;
    const char *library; // to build one: its name, unless its package has one
    int sites_before;    // in a session: how many the earlier entries have
} CompileOptions;

typedef struct {
    const char *text;   // the last stage's output; null after an error, and empty for STAGE_CHECKED
    const char *header; // of a library
    int test_count;
    CFiles c_files;
    const Program *program; // once it is checked
} Compiled;

// These need the deep stack that guard.h gives. A path is a file, a folder, or "-" for standard input.
Compiled compile_source(Source *source, CompileOptions options);
Compiled compile_path(const char *path, CompileOptions options);
Compiled compile_loaded(const AstProgram *ast, CompileOptions options); // does nothing with null

#endif
