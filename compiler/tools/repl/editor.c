#include "tools/repl/editor.h"

#include <dlfcn.h>
#include <errno.h>
#include <locale.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "support/path.h"

enum { HISTORY_LINES = 1000, MOST_SHOWN_COMPLETIONS = 120, USUAL_WIDTH = 80 };

// libedit's interface, so that neither building nor starting mochi needs the library.
enum { EL_PROMPT = 0, EL_EDITOR = 2, EL_BIND = 4, EL_ADDFN = 9, EL_HIST = 10, EL_CLIENTDATA = 14 };
enum { H_SETSIZE = 1, H_ENTER = 10, H_LOAD = 17, H_SAVE = 18, H_SETUNIQUE = 20 };
enum { CC_REFRESH = 4, CC_REDISPLAY = 8, CC_REFRESH_BEEP = 9 };

typedef struct {
    const char *buffer, *cursor, *last;
} LineInfo;

typedef struct {
    int number;
    const char *text;
} HistoryEvent;

static const char LIBEDIT[] = "libedit.so.2";

struct Editor {
    bool is_interactive;
    Completer *complete;
    void *context;
    const char *prompt, *history_path;
    void *library, *line, *history; // null without libedit
    int (*use_history)(void *history, HistoryEvent *event, int operation, ...);
};

#define EDIT_FUNCTION(editor, Result, name, ...) ((Result(*)(__VA_ARGS__))dlsym((editor)->library, name))

// The library's callbacks get nothing but its own handle.
static Editor *editor_of(void *line) {
    Editor library = {.library = dlopen(LIBEDIT, RTLD_NOW)}, *editor = NULL;
    EDIT_FUNCTION(&library, int, "el_get", void *, int, ...)(line, EL_CLIENTDATA, &editor);
    dlclose(library.library);
    return editor;
}

static const char *prompt_of(void *line) { return editor_of(line)->prompt; }

static size_t shared_size(Names words) {
    size_t size = strlen(words.items[0]);
    FOR_EACH (word, words)
        while (strncmp(word, words.items[0], size) != 0 || (words.items[0][size] & 0xC0) == 0x80) size--;
    return size;
}

static void show_in_columns(Names words) {
    int shown = words.count < MOST_SHOWN_COMPLETIONS ? words.count : MOST_SHOWN_COMPLETIONS, width = 2;
    for (int i = 0; i < shown; i++)
        if ((int)strlen(words.items[i]) + 2 > width) width = (int)strlen(words.items[i]) + 2;
    struct winsize window = {0};
    ioctl(STDOUT_FILENO, TIOCGWINSZ, &window);
    int columns = (window.ws_col ? window.ws_col : USUAL_WIDTH) / width;
    for (int i = 0; i < shown; i++) printf("%s%-*s", columns && i % columns ? "" : "\n", width, words.items[i]);
    if (shown < words.count) printf("\nand %d more", words.count - shown);
    putchar('\n');
}

static unsigned char press_tab(void *line, int key) {
    (void)key;
    Editor *editor = editor_of(line);
    const LineInfo *info = EDIT_FUNCTION(editor, const LineInfo *, "el_line", void *)(line);
    const char *typed = arena_text(info->buffer, (size_t)(info->cursor - info->buffer)), *addition = "  ";
    if (typed[strspn(typed, " ")]) {
        size_t size = 0;
        Names words = editor->complete(typed, &size, editor->context);
        if (!words.count) return CC_REFRESH_BEEP;
        addition = arena_text(words.items[0] + size, shared_size(words) - size);
        if (!*addition && words.count > 1) {
            show_in_columns(words);
            return CC_REDISPLAY;
        }
    }
    EDIT_FUNCTION(editor, int, "el_insertstr", void *, const char *)(line, addition);
    return CC_REFRESH;
}

static const char *history_path(void) {
    const char *state = getenv("XDG_STATE_HOME"), *home = getenv("HOME");
    if (!state || *state != '/') state = home && *home == '/' ? path_join(home, ".local/state") : NULL;
    if (!state) return NULL;
    const char *path = path_join(state, "mochi/history");
    for (const char *slash = path; (slash = strchr(slash + 1, '/'));)
        mkdir(arena_text(path, (size_t)(slash - path)), S_IRWXU);
    return path;
}

static void start_libedit(Editor *editor) {
    // Without a locale for UTF-8 it drops what is not ASCII. Mochi's text is UTF-8 whatever the user's locale.
    if (!setlocale(LC_CTYPE, "C.UTF-8")) setlocale(LC_CTYPE, "");
    editor->line =
        EDIT_FUNCTION(editor, void *, "el_init", const char *, FILE *, FILE *, FILE *)("mochi", stdin, stdout, stderr);
    editor->history = EDIT_FUNCTION(editor, void *, "history_init", void)();
    editor->use_history = dlsym(editor->library, "history");
    editor->history_path = history_path();
    HistoryEvent event;
    editor->use_history(editor->history, &event, H_SETSIZE, HISTORY_LINES);
    editor->use_history(editor->history, &event, H_SETUNIQUE, 1);
    if (editor->history_path) editor->use_history(editor->history, &event, H_LOAD, editor->history_path);

    int (*set)(void *, int, ...) = dlsym(editor->library, "el_set");
    set(editor->line, EL_CLIENTDATA, editor);
    set(editor->line, EL_PROMPT, prompt_of);
    set(editor->line, EL_EDITOR, "emacs");
    set(editor->line, EL_HIST, editor->use_history, editor->history);
    set(editor->line, EL_ADDFN, "complete", "Complete the name at the cursor", press_tab);
    set(editor->line, EL_BIND, "^I", "complete", NULL);
    set(editor->line, EL_BIND, "^R", "em-inc-search-prev", NULL);
    set(editor->line, EL_BIND, "^W", "ed-delete-prev-word", NULL);
    set(editor->line, EL_BIND, "\\e[3~", "ed-delete-next-char", NULL);
    EDIT_FUNCTION(editor, int, "el_source", void *, const char *)(editor->line, NULL);
}

Editor *open_editor(Completer *complete, void *context) {
    Editor *editor = NEW(Editor, isatty(STDIN_FILENO), complete, .context = context);
    if (editor->is_interactive && isatty(STDOUT_FILENO)) editor->library = dlopen(LIBEDIT, RTLD_NOW);
    if (editor->library) start_libedit(editor);
    return editor;
}

bool is_interactive(const Editor *editor) { return editor->is_interactive; }

static LineOutcome read_plainly(Buffer *line) {
    char byte = 0;
    ssize_t size = 1;
    while (byte != '\n' && (size = read(STDIN_FILENO, &byte, 1)) == 1) buffer_add_char(line, byte);
    if (size < 0 && errno == EINTR) return LINE_INTERRUPTED;
    if (size < 1 && line->size) buffer_add_char(line, '\n');
    return line->size ? LINE_READ : LINE_NONE_LEFT;
}

static LineOutcome read_with_editing(Editor *editor, Buffer *line) {
    int count = 0;
    const char *text = EDIT_FUNCTION(editor, const char *, "el_gets", void *, int *)(editor->line, &count);
    if (!text) return count < 0 && errno == EINTR ? LINE_INTERRUPTED : LINE_NONE_LEFT;
    const char *bare = arena_text(text, strcspn(text, "\n"));
    buffer_format(line, "%s\n", bare);
    HistoryEvent event;
    if (bare[strspn(bare, " ")]) editor->use_history(editor->history, &event, H_ENTER, bare);
    if (editor->history_path) editor->use_history(editor->history, &event, H_SAVE, editor->history_path);
    return LINE_READ;
}

static void only_interrupt(int number) { (void)number; }

LineOutcome read_line(Editor *editor, const char *prompt, Buffer *line) {
    if (!editor->is_interactive) return read_plainly(line);
    struct sigaction before;
    sigaction(SIGINT, &(struct sigaction){.sa_handler = only_interrupt}, &before);
    editor->prompt = prompt;
    if (!editor->line) fputs(prompt, stderr);
    LineOutcome outcome = editor->line ? read_with_editing(editor, line) : read_plainly(line);
    if (outcome != LINE_READ) fputc('\n', stderr);
    sigaction(SIGINT, &before, NULL);
    return outcome;
}
