// The command line.
#ifndef MOCHI_DRIVER_OPTIONS_H
#define MOCHI_DRIVER_OPTIONS_H

#include <stdbool.h>

#include "pipeline/pipeline.h"

enum { EXIT_USAGE = 2 };

typedef enum {
    COMMAND_RUN,
    COMMAND_BUILD,
    COMMAND_CHECK,
    COMMAND_TEST,
    COMMAND_FMT,
    COMMAND_REPL,
    COMMAND_INIT,
    COMMAND_DOC,
    COMMAND_EXPLAIN,
    COMMAND_LSP,
    COMMAND_SERVE,
    COMMAND_CLEAN,
    COMMAND_HELP,
    COMMAND_COUNT,
} Command;

typedef enum {
    OPTION_EVAL,
    OPTION_OUTPUT,
    OPTION_DEBUG,
    OPTION_RELEASE,
    OPTION_DEBUG_INFO,
    OPTION_SANITIZE,
    OPTION_STATIC,
    OPTION_LIBRARY,
    OPTION_TARGET,
    OPTION_NATIVE,
    OPTION_COPIES,
    OPTION_FILTER,
    OPTION_WATCH,
    OPTION_CHECK,
    OPTION_STDIO,
    OPTION_EMIT,
    OPTION_NO_OPTIMISE,
    OPTION_DENY_WARNINGS,
    OPTION_DIAGNOSTICS,
    OPTION_VERBOSE,
    OPTION_HELP,
    OPTION_VERSION,
    OPTION_COUNT,
} Option;

typedef struct {
    const char *name, *operands, *summary, *details;
    int fewest_operands, most_operands;
    bool yields_to_programs;
} CommandInfo;

typedef struct {
    const char *name, *letter; // with their dashes; `letter` may be null
    const char *value;         // null for a switch; "a|b" lists the only values allowed
    unsigned commands;         // a bit for each that takes it
    const char *summary;
} OptionInfo;

extern const CommandInfo command_infos[COMMAND_COUNT];
extern const OptionInfo option_infos[OPTION_COUNT];

// It points into the process's arguments alone, and so outlives the arena.
typedef struct {
    Command command;
    bool names_command;              // false for `mochi FILE` and `mochi --help`
    const char *given[OPTION_COUNT]; // null when absent, empty for a switch
    char **operands;                 // ended by null; for `run`, the file and then the program's arguments
    int operand_count;
} Options;

// These end the process with status 2 on a mistake.
Options options_parse(int argc, char **argv);
Command command_named(const char *name);
_Noreturn void refuse_choice(const char *option, const char *value, const char *choices);
_Noreturn void usage_error(const char *hint, const char *format, ...) __attribute__((format(printf, 2, 3)));

// What the options ask of the pipeline.
CompileOptions options_for_compiler(const Options *options);

#endif
