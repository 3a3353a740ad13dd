// Every limit of the compiler. Past one, the user gets a diagnostic; docs/limits.md lists them.
#ifndef MOCHI_SUPPORT_COMPILE_LIMITS_H
#define MOCHI_SUPPORT_COMPILE_LIMITS_H

enum {
    // Bytes in one source file.
    LIMIT_SOURCE_SIZE = 16 << 20,

    // Brackets, blocks and prefix operators inside one another. C compilers have such a limit too.
    LIMIT_NESTING = 200,

    // Operators, calls or `else if` in one chain. The passes recurse along a chain.
    LIMIT_CHAIN = 20000,

    // Names in one type when it is written out in full, which stops types that double at each instantiation.
    LIMIT_TYPE_PARTS = 2000,

    // Bytes in one value, which lives on the stack.
    LIMIT_VALUE_SIZE = 1 << 16,

    // Copies of generic functions and types in one program.
    LIMIT_INSTANTIATIONS = 20000,

    // Parameters of one function, so that a word can tell which are in-out.
    LIMIT_PARAMETERS = 64,

    // Syntax errors in one file, after which the rest of it is not read.
    LIMIT_SYNTAX_ERRORS = 20,

    // Errors shown in one run, and likewise warnings. The rest are counted.
    LIMIT_DIAGNOSTICS = 100,

    // Bytes of stack for the compiler, enough for LIMIT_CHAIN in every pass. Pages are committed on first use.
    LIMIT_COMPILER_STACK = 512 << 20,
};

#endif
