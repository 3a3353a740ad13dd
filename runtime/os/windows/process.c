// This process's arguments, environment and console.
#include "win32.h"

#if MOCHI_OS_WINDOWS

const char *mochi_os_name(void) { return "windows"; }
mochi_int mochi_os_process_id(void) { return GetCurrentProcessId(); }

// Takes one argument off the line, as Microsoft's C library would, and gives its length. Backslashes are special only
// before a quote, where each pair is one and a last one escapes the quote; and never in the program's name.
static int process_take_argument(const wchar_t **line, wchar_t *argument, bool is_name) {
    int length = 0;
    const wchar_t *c = *line;
    for (bool is_quoted = false; *c && (is_quoted || (*c != L' ' && *c != L'\t'));) {
        size_t slashes = is_name ? 0 : wcsspn(c, L"\\");
        if (c[slashes] != L'"') {
            for (size_t i = slashes ? slashes : 1; i; i--) argument[length++] = *c++;
            continue;
        }
        for (size_t i = 0; i < slashes / 2; i++) argument[length++] = L'\\';
        c += slashes + 1;
        bool is_doubled = slashes % 2 == 0 && is_quoted && *c == L'"';
        if (slashes % 2 || is_doubled)
            argument[length++] = L'"';
        else
            is_quoted = !is_quoted;
        c += is_doubled;
    }
    *line = c + wcsspn(c, L" \t");
    return length;
}

// Those that `main` gets have been through a code page.
static void process_read_arguments(int *argc, char ***argv) {
    const wchar_t *line = GetCommandLineW();
    wchar_t *argument = calloc(wcslen(line) + 1, sizeof *argument);
    char **all = calloc(wcslen(line) / 2 + 2, sizeof *all);
    int count = 0;
    while (argument && all && *line) {
        int length = process_take_argument(&line, argument, !count);
        if ((all[count] = mochi_windows_narrow(argument, length))) count++;
    }
    free(argument);
    if (all) *argc = count, *argv = all;
}

void mochi_os_prepare_process(int *argc, char ***argv) {
    process_read_arguments(argc, argv);
    for (mochi_os_stream stream = MOCHI_OS_STDOUT; stream <= MOCHI_OS_STDERR; stream++) {
        DWORD mode;
        if (GetConsoleMode(mochi_windows_handle(stream), &mode))
            SetConsoleMode(mochi_windows_handle(stream), mode | ENABLE_VIRTUAL_TERMINAL_PROCESSING);
    }
}

// Each NAME=VALUE ends with a NUL, and an empty one ends them all.
static char *process_environment;

static BOOL WINAPI process_read_environment(INIT_ONCE *once, void *unused, void **no_result) {
    (void)once, (void)unused, (void)no_result;
    wchar_t *block = GetEnvironmentStringsW(), *end = block;
    while (end && *end) end += wcslen(end) + 1;
    process_environment = mochi_windows_narrow(block, (int)(end - block));
    FreeEnvironmentStringsW(block);
    return TRUE;
}

const char *mochi_os_getenv(const char *name) {
    static INIT_ONCE once = INIT_ONCE_STATIC_INIT;
    InitOnceExecuteOnce(&once, process_read_environment, NULL, NULL);
    size_t size = strlen(name);
    for (const char *setting = process_environment; size && setting && *setting; setting += strlen(setting) + 1)
        if (!_strnicmp(setting, name, size) && setting[size] == '=') return setting + size + 1;
    return NULL;
}

static struct {
    bool (*handler)(void);
    HANDLE thread;
    volatile LONG is_wanted;
} process_stop;

void mochi_os_obey_stop(void) {
    if (process_stop.is_wanted) TerminateProcess(GetCurrentProcess(), CONTROL_C_EXIT);
}

// This runs in a thread of its own. The program's is held still meanwhile, as a signal would hold it.
static BOOL WINAPI process_stop_soon(DWORD event) {
    enum { LONGEST_WAIT_MS = 1000 };
    (void)event;
    SuspendThread(process_stop.thread);
    GetThreadContext(process_stop.thread, &(CONTEXT){.ContextFlags = CONTEXT_CONTROL}); // waits until it has stopped
    if (!InterlockedExchange(&process_stop.is_wanted, 1) && process_stop.handler()) {
        ResumeThread(process_stop.thread);
        Sleep(LONGEST_WAIT_MS);
    }
    mochi_os_obey_stop();
    return FALSE;
}

void mochi_os_on_stop(bool (*handler)(void)) {
    process_stop.handler = handler;
    process_stop.thread = OpenThread(THREAD_SUSPEND_RESUME | THREAD_GET_CONTEXT, FALSE, GetCurrentThreadId());
    SetConsoleCtrlHandler(process_stop_soon, TRUE);
}

bool mochi_os_run_isolated(void (*run)(int number), int number, mochi_os_ending *ending) {
    (void)run, (void)number, (void)ending;
    errno = ENOSYS;
    return false;
}

#endif
