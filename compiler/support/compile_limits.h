// Every limit of the compiler. docs/limits.md lists them, with what happens past each.
#ifndef MOCHI_SUPPORT_COMPILE_LIMITS_H
#define MOCHI_SUPPORT_COMPILE_LIMITS_H

enum {
    // Bytes in one source file.
    LIMIT_SOURCE_SIZE = 16 << 20,

    // Brackets, blocks and prefix operators inside one another. C compilers have such a limit too.
    LIMIT_NESTING = 200,

    // Operators, calls or `else if` in one chain. The passes recurse along a chain.
    LIMIT_CHAIN = 20000,

    // Characters that the scanner looks ahead to settle an ambiguity.
    LIMIT_LOOKAHEAD = 1024,

    // Names in one type when it is written out in full, which stops types that double at each instantiation.
    LIMIT_TYPE_PARTS = 2000,

    // Bytes in one value, which lives on the stack.
    LIMIT_VALUE_SIZE = 1 << 16,

    // Copies of generic functions and types in one program.
    LIMIT_INSTANTIATIONS = 20000,

    // Parameters of one function, so that a word can tell which are in-out.
    LIMIT_PARAMETERS = 64,

    // Keys of one `sort by`, so that a word can hold their directions.
    LIMIT_SORT_KEYS = 63,

    // Lists, maps and records inside one another in a type that later uses have widened. Past it, parts become `any`.
    LIMIT_INFERRED_DEPTH = 10,

    // Instantiations of one function whose results are being inferred, one inside another.
    LIMIT_INFERRED_RECURSION = 16,

    // Steps of the search for a match's missing cases, which is NP-hard. Past it, the match is taken as it is.
    LIMIT_MATCH_SEARCH = 1 << 22,

    // Patterns that one arm with `|` stands for. Each has its own copy of the arm.
    LIMIT_PATTERN_CHOICES = 1024,
    // Names after a module of another language, as in `os.path.join`.
    LIMIT_FOREIGN_PATH = 8,

    // Levels of a type that `generate` describes to a model, which also ends a recursive type.
    LIMIT_SCHEMA_DEPTH = 6,
    // Sum types with fields that one schema describes.
    LIMIT_SCHEMA_SUMS = 100,
    // Of the objects that `mochi build` keeps. Past it, those that were used longest ago go.
    LIMIT_BUILD_CACHE_MEGABYTES = 256,

    // Syntax errors in one file, after which the rest of it is not read.
    LIMIT_SYNTAX_ERRORS = 20,

    // Errors shown in one run, and likewise warnings. The rest are counted.
    LIMIT_DIAGNOSTICS = 100,

    // Bytes in one message to `mochi lsp` or `mochi serve`.
    LIMIT_MESSAGE_SIZE = 128 << 20,

    // Seconds that the language server spends on one request.
    LIMIT_REQUEST_SECONDS = 30,

    // Source files in which it searches for references and symbols.
    LIMIT_WORKSPACE_FILES = 20000,

    // What `mochi serve` allows a program: seconds, and bytes kept of each stream.
    LIMIT_SERVED_SECONDS = 600,
    LIMIT_SERVED_OUTPUT = 128 << 10,

    // Bytes of stack for the compiler, enough for LIMIT_CHAIN in every pass. Pages are committed on first use.
    LIMIT_COMPILER_STACK = 512 << 20,
};

#endif
