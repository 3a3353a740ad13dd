#include "tools/repl/repl.h"

#include <stdio.h>
#include <string.h>

#include "backend/in_memory.h"
#include "mochi/session.h"
#include "support/path.h"
#include "syntax/text.h"
#include "system/report.h"
#include "tools/lsp/candidates.h"
#include "tools/reference/reference.h"
#include "tools/repl/editor.h"
#include "tools/repl/entry.h"
#include "tools/repl/supervisor.h"

typedef struct {
    const char *version;
    Supervision *supervision;
    Editor *editor;
    History history;
    int entry_count;
    Buffer text;  // of the entry that is being typed
    Buffer ahead; // a line that turned out to begin the next one
    bool is_over;
} Repl;

typedef struct {
    const char *name, *operand, *summary;
    void (*run)(Repl *repl, const char *operand);
} ReplCommand;

static const char *next_entry_name(Repl *repl) { return arena_format("<entry %d>", ++repl->entry_count); }

static void show_type(Repl *repl, const char *operand) {
    Buffer text = {0};
    buffer_add(&text, operand);
    print_type(&repl->history, "<type>", text);
}

static void load(Repl *repl, const char *operand) {
    size_t size = strlen(operand);
    bool is_quoted = size > 1 && *operand == '"' && operand[size - 1] == '"';
    run_file(&repl->history, is_quoted ? arena_text(operand + 1, size - 2) : operand);
}

static void show_reference(Repl *repl, const char *operand) {
    (void)repl;
    Compilation *compilation = compilation_begin();
    const char *text = reference_text(operand);
    if (text)
        fputs(text, stdout);
    else
        report_failure("the reference has nothing called `%s`", operand);
    compilation_end(compilation);
}

static void quit(Repl *repl, const char *operand) {
    (void)operand;
    repl->is_over = true;
}

static void show_help(Repl *repl, const char *operand);

static const ReplCommand COMMANDS[] = {
    {":type", "EXPR", "Show an expression's type, without running it", show_type},
    {":load", "FILE", "Run a file or a folder, and keep what it declares", load},
    {":doc", "NAME", "Show the reference of a builtin, a package or a topic", show_reference},
    {":help", "", "Show this help", show_help},
    {":quit", "", "End the session, as Ctrl-D does", quit},
};

static void show_help(Repl *repl, const char *operand) {
    (void)repl, (void)operand;
    puts("Type a statement to run it, or an expression to see its value. An entry that fails changes no variable.\n"
         "Ctrl-C stops an entry, and Tab completes a name.\n");
    for (int i = 0; i < COUNT_OF(COMMANDS); i++)
        printf("  %-5s %-4s  %s\n", COMMANDS[i].name, COMMANDS[i].operand, COMMANDS[i].summary);
}

static const char *trimmed(const char *text) {
    text += strspn(text, " \t\r\n");
    size_t size = strlen(text);
    while (size && strchr(" \t\r\n", text[size - 1])) size--;
    return arena_text(text, size);
}

// The start of a command's name is enough.
static void run_command(Repl *repl, const char *line) {
    const char *word = arena_text(line, strcspn(line, " \t\n")), *operand = trimmed(line + strlen(word));
    const ReplCommand *command = NULL;
    for (int i = 0; i < COUNT_OF(COMMANDS); i++)
        if (word[1] && text_starts_with(COMMANDS[i].name, word)) command = &COMMANDS[i];
    if (!command)
        report_failure("there is no command `%s`; `:help` lists them", word);
    else if (*command->operand && !*operand)
        report_failure("`%s` needs more: %s %s", command->name, command->name, command->operand);
    else
        command->run(repl, operand);
}

// False in the backup, after the step that followed has failed.
static bool begin_step(Repl *repl) {
    if (make_backup(repl->supervision)) return true;
    if (WITH_TASKS(mochi_session_resume)()) fputs("note: the tasks that were waiting have ended too\n", stderr);
    return false;
}

static Names paths_starting_with(const char *typed) {
    const char *folder = path_folder(typed);
    Names names = path_list(*folder ? folder : "."), paths = {0};
    FOR_EACH (name, names) {
        const char *path = arena_format("%s%s", folder, name);
        if (path_is_folder(path)) VEC_PUSH(paths, arena_format("%s/", path));
        if (path_ends_with(path, SOURCE_EXTENSION)) VEC_PUSH(paths, path);
    }
    return paths;
}

static Names complete(const char *line, size_t *size, void *context) {
    Repl *repl = context;
    const char *operand = *line == ':' ? strchr(line, ' ') : NULL, *word = line + strlen(line);
    Names all = {0}, matching = {0};
    if (*line == ':' && !operand) {
        word = line;
        for (int i = 0; i < COUNT_OF(COMMANDS); i++) VEC_PUSH(all, COMMANDS[i].name);
    } else if (operand && line[1] != 't') {
        word = operand + 1;
        all = line[1] == 'l' ? paths_starting_with(word) : reference_topics();
    } else if (begin_step(repl)) {
        const char *start = operand ? operand : line;
        while (word > start && is_name_byte(word[-1])) word--;
        all = names_that_could_follow(&repl->history,
                                      arena_format("%s%.*s", buffer_text(&repl->text), (int)(word - start), start));
        drop_backup(repl->supervision);
    }
    *size = strlen(word);
    FOR_EACH (name, all)
        if (text_starts_with(name, word)) VEC_PUSH(matching, name);
    return matching;
}

// A sum type whose variants stand on lines of their own is whole after each of them.
static bool may_have_more_variants(const char *text) {
    const char *equals = strchr(text, '=');
    bool is_type = text_starts_with(text, "type ") || text_starts_with(text, "export type ");
    return is_type && equals && !memchr(text, '{', (size_t)(equals - text)) && strchr(text, '\n')[1];
}

// Fills repl->text, which stays empty for a blank line or after Ctrl-C.
static void read_entry(Repl *repl) {
    repl->text = (Buffer){0};
    for (TextState state = TEXT_WHOLE;;) {
        Buffer line = repl->ahead;
        repl->ahead = (Buffer){0};
        LineOutcome outcome = line.size ? LINE_READ : read_line(repl->editor, repl->text.size ? "... " : ">>> ", &line);
        if (outcome == LINE_INTERRUPTED) repl->text.size = 0;
        repl->is_over = outcome == LINE_NONE_LEFT && !repl->text.size;
        const char *content = trimmed(buffer_text(&line));
        if (outcome != LINE_READ || (!*content && state != TEXT_IN_BRACKETS)) return;
        if (repl->text.size && state == TEXT_WHOLE && *content != '|') {
            repl->ahead = line;
            return;
        }
        buffer_add_bytes(&repl->text, line.bytes, line.size);
        state = state_of_text(repl->text);
        if (state == TEXT_WHOLE && !may_have_more_variants(buffer_text(&repl->text))) return;
    }
}

static void converse(void *context) {
    Repl *repl = context;
    repl->editor = open_editor(complete, repl);
    if (is_interactive(repl->editor))
        fprintf(stderr, "mochi %s. `:help` tells more, and Ctrl-D ends the session.\n", repl->version);
    while (!repl->is_over) {
        read_entry(repl);
        if (!repl->text.size) continue;
        const char *content = trimmed(buffer_text(&repl->text)), *name = *content == ':' ? NULL : next_entry_name(repl);
        if (!begin_step(repl)) continue;
        if (name)
            run_entry(&repl->history, name, repl->text);
        else
            run_command(repl, content);
        fflush(stdout);
        drop_backup(repl->supervision);
    }
}

int run_repl(const char *version) {
    int status = 0;
    Repl repl = {.version = version, .supervision = start_worker(&status), .history.home = current_compilation};
    if (repl.supervision) WITH_TASKS(mochi_session_main)(converse, &repl, &repl.supervision->has_ended);
    return status;
}
