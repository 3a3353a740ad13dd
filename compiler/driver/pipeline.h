// The passes in order, from source to C. Errors and warnings go to diag.h, and nothing is printed.
#ifndef MOCHI_DRIVER_PIPELINE_H
#define MOCHI_DRIVER_PIPELINE_H

#include "support/source.h"

typedef enum { STAGE_C, STAGE_IR, STAGE_TYPED, STAGE_CHECKED, STAGE_AST } Stage;

typedef struct {
    Stage last_stage;
    bool is_debug; // overflow is an error, and an error shows its chain of calls
    bool with_tests;
    const char *test_filter; // when set, only tests whose title holds it are kept
    bool optimises, economises;
    bool verifies; // checks the IR after each pass
    bool line_directives, portable_paths;
} CompileOptions;

typedef struct {
    const char *text; // the last stage's output; null after an error, and empty for STAGE_CHECKED
    int test_count;
} Compiled;

// Both need LIMIT_COMPILER_STACK bytes of stack. A path is a file, a folder, or "-" for standard input.
Compiled compile_source(Source *source, CompileOptions options);
Compiled compile_path(const char *path, CompileOptions options);

#endif
