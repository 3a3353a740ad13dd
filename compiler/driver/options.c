#include "driver/options.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "support/name.h"
#include "support/path.h"
#include "support/suggest.h"
#include "system/files.h"
#include "system/report.h"

enum {
    RUN = 1 << COMMAND_RUN,
    BUILD = 1 << COMMAND_BUILD,
    CHECK = 1 << COMMAND_CHECK,
    TEST = 1 << COMMAND_TEST,
    FMT = 1 << COMMAND_FMT,
    COMPILING = RUN | BUILD | CHECK | TEST,
    EVERY = (1 << COMMAND_COUNT) - 1,
};

const CommandInfo command_infos[COMMAND_COUNT] = {
    [COMMAND_RUN] = {"run", "FILE [ARGS...]", "Compile a program in memory and run it",
                     "FILE is a source file, a folder that holds a package, or - for standard input.\n"
                     "Whatever follows it goes to the program. `mochi FILE` does the same.",
                     1, INT_MAX, false},
    [COMMAND_BUILD] = {"build", "FILE", "Compile a program to an executable",
                       "FILE is a source file, a folder that holds a package, or - for standard input.\n"
                       "CC names the C compiler (default cc), and CFLAGS adds to its options.\n"
                       "With --emit=c the output is one C file that needs nothing of mochi.",
                       1, 1, false},
    [COMMAND_CHECK] = {"check", "FILE...", "Report errors and warnings",
                       "Each FILE is a source file, a folder that holds a package, or - for standard input.", 1,
                       INT_MAX, false},
    [COMMAND_TEST] = {"test", "[PATH...]", "Run the test blocks of files and folders",
                      "Folders are searched all the way down, and the default is the current one. A folder is one\n"
                      "program if it holds main.mochi or its files name one package; otherwise each file is.",
                      0, INT_MAX, false},
    [COMMAND_FMT] = {"fmt", "[PATH...]", "Lay out source files in the standard style",
                     "Folders are searched all the way down, and the default is the current one.\n"
                     "The path - formats standard input to standard output.",
                     0, INT_MAX, false},
    [COMMAND_REPL] =
        {"repl", "", "Run code as it is typed",
         "Each entry is compiled and run, and what it declares stays. `mochi` alone on a terminal does the same.", 0, 0,
         true},
    [COMMAND_INIT] = {"init", "[FOLDER]", "Start a package, with a test",
                      "The default is the current folder. No file is replaced.", 0, 1, true},
    [COMMAND_DOC] = {"doc", "[NAME]", "Show the reference of a package, a function or a topic",
                     "NAME is a builtin (format), a package (std/fs, ./geo), a name in one (fs.walk) or a page\n"
                     "of the manual (queries). Without one, it lists them.",
                     0, 1, true},
    [COMMAND_LSP] = {"lsp", "", "Serve an editor",
                     "It speaks the Language Server Protocol on standard input and output.", 0, 0, true},
    [COMMAND_SERVE] = {"serve", "", "Serve an assistant",
                       "It speaks the Model Context Protocol on standard input and output, and runs the programs that\n"
                       "it is sent with all of your rights.",
                       0, 0, true},
    [COMMAND_EXPLAIN] = {"explain", "[CODE]", "Explain a diagnostic code, such as E0101",
                         "Without a code, it lists them all.", 0, 1, false},
    [COMMAND_CLEAN] = {"clean", "", "Empty the cache of builds", "The replies that `generate` has cached stay.", 0, 0,
                       true},
    [COMMAND_HELP] = {"help", "[COMMAND]", "Show how to use a command", "Without a command, it lists them all.", 0, 1,
                      false},
};

const OptionInfo option_infos[OPTION_COUNT] = {
    [OPTION_EVAL] = {"--eval", "-e", "CODE", RUN, "Run CODE, which stands in place of FILE"},
    [OPTION_WATCH] = {"--watch", NULL, NULL, TEST, "Run them again whenever a source file changes"},
    [OPTION_STDIO] = {"--stdio", NULL, NULL, 1 << COMMAND_LSP, "Nothing; some editors always pass it"},
    [OPTION_OUTPUT] = {"--output", "-o", "OUT", BUILD, "Write to OUT (default: FILE without .mochi)"},
    [OPTION_DEBUG] = {"--debug", NULL, NULL, COMPILING, "Check for overflow, and show the calls behind an error"},
    [OPTION_RELEASE] = {"--release", NULL, NULL, COMPILING, "Do neither; the default for build"},
    [OPTION_DEBUG_INFO] = {"--debug-info", "-g", NULL, BUILD, "Build for a debugger; unoptimised unless --release"},
    [OPTION_SANITIZE] = {"--sanitize", NULL, NULL, BUILD, "Add address, leak and undefined-behaviour checks"},
    [OPTION_STATIC] = {"--static", NULL, NULL, BUILD, "Link no shared library"},
    [OPTION_LIBRARY] = {"--library", NULL, NULL, BUILD,
                        "Make a library for C, and its header; see `mochi doc libraries`"},
    [OPTION_TARGET] = {"--target", NULL, "TARGET", BUILD, "Build for another machine; see `mochi doc targets`"},
    [OPTION_NATIVE] = {"--native", NULL, NULL, RUN, "Build with the C compiler, through the cache, and run that"},
    [OPTION_COPIES] = {"--copies", NULL, NULL, RUN | BUILD, "End with the lines that copied most"},
    [OPTION_FILTER] = {"--filter", NULL, "TEXT", TEST, "Run only the tests whose title holds TEXT"},
    [OPTION_CHECK] = {"--check", NULL, NULL, FMT, "Change nothing; list the files that would change"},
    [OPTION_EMIT] = {"--emit", NULL, "ast|typed|ir|c", RUN | BUILD | CHECK, "Print a stage's output, and stop"},
    [OPTION_NO_OPTIMISE] = {"--no-optimise", NULL, NULL, COMPILING, "Turn off mochi's own optimisations"},
    [OPTION_DENY_WARNINGS] = {"--deny-warnings", NULL, NULL, COMPILING, "Show every warning, and fail on any"},
    [OPTION_DIAGNOSTICS] = {"--diagnostics", NULL, "text|json", COMPILING | FMT, "Choose the form of diagnostics"},
    [OPTION_VERBOSE] = {"--verbose", "-v", NULL, COMPILING, "Show each stage with its time"},
    [OPTION_HELP] = {"--help", "-h", NULL, EVERY, "Show this help"},
    [OPTION_VERSION] = {"--version", NULL, NULL, EVERY, "Show the version"},
};

void usage_error(const char *hint, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    report_failure_list(format, arguments);
    va_end(arguments);
    report_hint("%s", hint ? hint : "`mochi help` lists the commands, and `mochi help COMMAND` their options");
    exit(EXIT_USAGE);
}

static const char *did_you_mean(const char *written, Names candidates) {
    const char *closest = suggest_closest(written, candidates.items, candidates.count);
    return closest ? arena_format("did you mean `%s`?", closest) : NULL;
}

static Command find_command(const char *name) {
    Command command = 0;
    while (command < COMMAND_COUNT && strcmp(name, command_infos[command].name) != 0) command++;
    return command;
}

Command command_named(const char *name) {
    Command command = find_command(name);
    if (command < COMMAND_COUNT) return command;

    Names known = {0};
    for (int i = 0; i < COMMAND_COUNT; i++) VEC_PUSH(known, command_infos[i].name);
    VEC_PUSH(known, "--version");
    usage_error(did_you_mean(name, known), "there is no command `%s`", name);
}

static Names split_choices(const char *choices) {
    Names names = {0};
    for (size_t size; (size = strcspn(choices, "|")); choices += size + (choices[size] != 0))
        VEC_PUSH(names, name_of_bytes(choices, size));
    return names;
}

void refuse_choice(const char *option, const char *value, const char *choices) {
    usage_error(did_you_mean(value, split_choices(choices)), "%s takes one of %s, not `%s`", option, choices, value);
}

static void check_choice(const char *option, const char *value, const char *choices) {
    Names known = split_choices(choices);
    FOR_EACH (choice, known)
        if (choice == name_of(value)) return;
    refuse_choice(option, value, choices);
}

static Option option_named(const char *name) {
    Names known = {0};
    for (Option option = 0; option < OPTION_COUNT; option++) {
        const OptionInfo *info = &option_infos[option];
        if (strcmp(name, info->name) == 0 || (info->letter && strcmp(name, info->letter) == 0)) return option;
        VEC_PUSH(known, info->name);
    }
    const char *hint = did_you_mean(name, known);
    if (access(name, F_OK) == 0) hint = arena_format("for the file of that name, write `./%s`", name);
    usage_error(hint, "there is no option `%s`", name);
}

// Returns how many arguments it used.
static int parse_option(Options *options, char **arguments) {
    size_t name_size = strcspn(arguments[0], "=");
    const char *name = arena_text(arguments[0], name_size);
    const char *attached = arguments[0][name_size] ? arguments[0] + name_size + 1 : NULL;
    Option option = option_named(name);
    const char *form = option_infos[option].value;
    if (!form) {
        if (attached) usage_error(NULL, "%s takes no value", name);
        options->given[option] = "";
        return 1;
    }
    const char *value = attached ? attached : arguments[1];
    if (!value || (!*value && option != OPTION_FILTER && option != OPTION_EVAL))
        usage_error(NULL, "%s needs a value: %s %s", name, name, form);
    if (strchr(form, '|')) check_choice(name, value, form);
    options->given[option] = value;
    return attached ? 1 : 2;
}

static bool holds_program(const char *path) {
    return path_is_file(path) || (path_is_folder(path) && sources_in(path).count);
}

// A program that is here keeps its name from a command that came later than the first release.
static bool names_a_program(const char *word) {
    Command command = find_command(word);
    if (command < COMMAND_COUNT) return command_infos[command].yields_to_programs && holds_program(word);
    return strpbrk(word, "./") || *word == '-' || access(word, F_OK) == 0;
}

static void refuse_together(const Options *options, Option a, Option b) {
    if (options->given[a] && options->given[b])
        usage_error(NULL, "%s and %s cannot be used together", option_infos[a].name, option_infos[b].name);
}

static void validate(const Options *options) {
    const CommandInfo *command = &command_infos[options->command];
    const char *usage = arena_format("usage: mochi %s [OPTIONS] %s", command->name, command->operands);
    for (Option option = 0; option < OPTION_COUNT; option++) {
        if (!options->given[option] || option_infos[option].commands & 1U << options->command) continue;
        const char *owner = command_infos[__builtin_ctz(option_infos[option].commands)].name;
        usage_error(arena_format("it is an option of `mochi %s`", owner), "`mochi %s` has no option %s", command->name,
                    option_infos[option].name);
    }
    refuse_together(options, OPTION_DEBUG, OPTION_RELEASE);
    refuse_together(options, OPTION_SANITIZE, OPTION_STATIC);
    refuse_together(options, OPTION_SANITIZE, OPTION_TARGET);
    if (options->operand_count < command->fewest_operands) usage_error(usage, "`mochi %s` needs a file", command->name);
    if (options->operand_count > command->most_operands)
        usage_error(usage, "`mochi %s` does not expect `%s`", command->name, options->operands[command->most_operands]);
}

Options options_parse(int argc, char **argv) {
    // The operands are gathered at the front of argv.
    Options options = {.command = COMMAND_RUN, .operands = argv};
    bool takes_options = true;
    for (int i = 1; i < argc;) {
        char *word = argv[i];
        if (takes_options && strcmp(word, "--") == 0) {
            takes_options = false;
        } else if (takes_options && word[0] == '-' && word[1]) {
            i += parse_option(&options, argv + i);
            if (options.given[OPTION_EVAL] && options.command == COMMAND_RUN) {
                argv[options.operand_count++] = word; // as the program's name
                takes_options = false;
            }
            continue;
        } else if (!options.names_command && !options.operand_count && !names_a_program(word)) {
            options.command = command_named(word);
            options.names_command = true;
        } else {
            argv[options.operand_count++] = word;
            if (options.command == COMMAND_RUN) takes_options = false;
        }
        i++;
    }
    argv[options.operand_count] = NULL;
    if (argc == 1 && isatty(STDIN_FILENO) && isatty(STDOUT_FILENO))
        options.command = COMMAND_REPL, options.names_command = true;
    if (argc > 1 && !options.given[OPTION_HELP] && !options.given[OPTION_VERSION]) validate(&options);
    return options;
}

static Stage last_stage(const Options *options) {
    const char *emit = options->given[OPTION_EMIT];
    if (!emit) return options->command == COMMAND_CHECK ? STAGE_CHECKED : STAGE_C;
    return *emit == 'a' ? STAGE_AST : *emit == 't' ? STAGE_TYPED : *emit == 'i' ? STAGE_IR : STAGE_C;
}

CompileOptions options_for_compiler(const Options *options) {
    const char *const *given = options->given;
    const char *verify = getenv("MOCHI_VERIFY");
    bool builds = options->command == COMMAND_BUILD;
    bool is_portable = given[OPTION_EMIT] || given[OPTION_TARGET] || given[OPTION_STATIC] || given[OPTION_LIBRARY];
    Stage last = last_stage(options);
    return (CompileOptions){
        .last_stage = last,
        .is_debug = given[OPTION_DEBUG] || (!builds && !given[OPTION_RELEASE]),
        .with_tests = options->command == COMMAND_TEST || last == STAGE_CHECKED,
        .test_filter = given[OPTION_FILTER],
        .optimises = !given[OPTION_NO_OPTIMISE] && (!given[OPTION_DEBUG_INFO] || given[OPTION_RELEASE]),
        .economises = !given[OPTION_NO_OPTIMISE],
        .verifies = verify && strcmp(verify, "1") == 0,
        .counts_copies = given[OPTION_COPIES] != NULL,
        .line_directives = given[OPTION_DEBUG_INFO] != NULL,
        .keeps_names = given[OPTION_DEBUG_INFO] && !is_portable,
        .quotes_source = given[OPTION_EMIT] != NULL,
        .is_for_cc = builds || given[OPTION_NATIVE],
        .portable_paths = builds && !given[OPTION_DEBUG_INFO],
    };
}
