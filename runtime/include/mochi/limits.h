// Every limit of a running program. docs/limits.md lists them.
#ifndef MOCHI_LIMITS_H
#define MOCHI_LIMITS_H

// Past one of these, a program gets an error that it can catch.
enum {
    // Lists and maps inside one another in JSON or YAML. The readers recurse, and cJSON stops here too.
    MOCHI_LIMIT_DATA_DEPTH = 1000,

    // A few lines of YAML aliases can stand for billions of values. They may add this many, and this many more for
    // each byte of the file.
    MOCHI_LIMIT_YAML_ALIASED = 1000000,
    MOCHI_LIMIT_YAML_ALIASED_PER_BYTE = 20,

    // Tasks that have begun and not ended, each of which has a thread; and the bytes of its stack.
    MOCHI_LIMIT_THREADS = 20000,
    MOCHI_LIMIT_TASK_STACK_SIZE = 256 << 20,

    // Bytes in an HTTP reply. It is held in memory, which a server must not be able to fill.
    MOCHI_LIMIT_HTTP_REPLY = 1 << 30,

    // The exponent in the text of an exact number, such as "1e9", since a few bytes could ask for gigabytes of digits.
    MOCHI_LIMIT_BIG_EXPONENT = 1000000,

    // Bytes of a file that a loop over `load` holds in memory rather than read it twice.
    MOCHI_LIMIT_HELD_FILE_SIZE = 1 << 20,
    // A width or a precision in `format`.
    MOCHI_LIMIT_FORMAT_WIDTH = 1000000,
    // Steps of one search for a pattern, and bytes of its stack. Some patterns would backtrack for years.
    MOCHI_LIMIT_REGEX_STEPS = 100000000,
    MOCHI_LIMIT_REGEX_STACK = 256 << 20,
    // The highest N for which `import c` tries libNAME.so.N.
    MOCHI_LIMIT_LIBRARY_VERSION = 99,

    // Bytes of a thread's stack that a library leaves unused.
    MOCHI_LIMIT_GUEST_STACK_MARGIN = 512 << 10,

    // Names tried for the new file that is to replace an old one. Runs that were killed may have left some behind.
    MOCHI_LIMIT_TEMPORARY_NAMES = 100,
};

// Past one of these, a program ends as out of memory or out of stack.

// Bytes in a string. Its header counts in 32 bits, and the capacity is rounded up.
#define MOCHI_LIMIT_STR_SIZE (0xFFFFFFFFULL - 63)

// Bits in a bigint. GMP aborts at about 2^37.
#define MOCHI_LIMIT_BIG_BITS (1ULL << 35)

// An object has fewer bytes than this. A sanitizer's malloc aborts on a larger request, where it should fail.
#define MOCHI_LIMIT_OBJECT_SIZE (1ULL << 39)

// Bytes of stack, on a machine with four times as much memory.
enum { MOCHI_LIMIT_STACK_SIZE = 1 << 30 };

// Past one of these, the runtime stops looking or waiting.
enum {
    // Rows of a table that are sampled to find its delimiter, and so the most that may stand above its header.
    MOCHI_LIMIT_CSV_SAMPLE_ROWS = 50,

    // Patterns that are kept compiled. Past it, all are compiled again as they are needed.
    MOCHI_LIMIT_KEPT_PATTERNS = 1024,
    // Milliseconds for which SQLite waits for another process to release a database.
    MOCHI_LIMIT_DATABASE_WAIT_MS = 5000,
    // Milliseconds for Python or Go to end after the program has. One that lingers is left to end by itself.
    MOCHI_LIMIT_CHILD_WAIT_MS = 2000,
};

// Past one of these, a message is cut short.
enum {
    MOCHI_LIMIT_SHOWN_CAUSES = 20,
    MOCHI_LIMIT_SHOWN_CALLS = 10,      // from each end of the chain
    MOCHI_LIMIT_SHOWN_VALUE_SIZE = 60, // in bytes, of a value or of text from a file
    MOCHI_LIMIT_SHOWN_PATH_STEPS = 12, // to a value inside JSON or YAML
    MOCHI_LIMIT_SHOWN_VARIANTS = 8,
    MOCHI_LIMIT_SHOWN_COLUMNS = 12,
    MOCHI_LIMIT_GUEST_MESSAGE = 2048, // in bytes, as a library's caller gets it
};

#endif
