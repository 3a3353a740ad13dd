// Starting another program: finding its file, and writing its arguments and environment as the system wants them.
#include "win32.h"

#if MOCHI_OS_WINDOWS

// Only PATH is searched, and not the current folder, where anyone may have left a program of that name.
static wchar_t *start_find(const char *name, const char *folder) {
    bool is_path = strpbrk(name, "/\\:"), is_relative = is_path && !strchr("/\\", *name) && name[1] != ':';
    const char *places = is_relative && folder ? folder : is_path ? "." : mochi_os_getenv("PATH");
    size_t room = strlen(name) + (places ? strlen(places) : 0) + sizeof "/.exe";
    char *path = malloc(room);
    for (const char *place = places; path && place && *place; place += *place == ';') {
        int size = (int)(is_path ? strlen(place) : strcspn(place, ";"));
        for (int has_extension = 0; size && has_extension < 2; has_extension++) {
            bool is_inside = is_relative || !is_path;
            snprintf(path, room, "%.*s%s%s%s", is_inside ? size : 0, place, is_inside ? "/" : "", name,
                     has_extension ? "" : ".exe");
            mochi_os_file_facts facts;
            if (!mochi_os_stat(path, &facts) || !(facts.kinds & MOCHI_OS_FILE)) continue;
            wchar_t *found = mochi_windows_path(path);
            free(path);
            return found;
        }
        place += size;
    }
    free(path);
    errno = ENOENT;
    return NULL;
}

// The system would hand one to cmd.exe, which reads commands out of any argument, however it is quoted.
static bool start_is_script(const wchar_t *program) {
    const wchar_t *extension = wcsrchr(program, L'.');
    return extension && (!_wcsnicmp(extension, L".bat", 4) || !_wcsnicmp(extension, L".cmd", 4));
}

// The reverse of process_take_argument. Gives the end of what it wrote.
static char *start_write_argument(char *out, const char *argument) {
    bool is_quoted = !*argument || strpbrk(argument, " \t\n\v\"");
    if (is_quoted) *out++ = '"';
    for (size_t slashes = 0;; slashes = *argument++ == '\\' ? slashes + 1 : 0) {
        size_t escapes = *argument == '"' ? slashes + 1 : !*argument && is_quoted ? slashes : 0;
        while (escapes--) *out++ = '\\';
        if (!*argument) break;
        *out++ = *argument;
    }
    if (is_quoted) *out++ = '"';
    return out;
}

static wchar_t *start_command_line(const char *const *command) {
    size_t room = 1;
    for (const char *const *word = command; *word; word++) room += 2 * strlen(*word) + sizeof "\"\"";
    char *line = calloc(room, 1), *end = line;
    if (!line) return NULL;
    for (const char *const *word = command; *word; word++) {
        if (word != command) *end++ = ' ';
        end = start_write_argument(end, *word);
    }
    wchar_t *wide = mochi_windows_widen(line);
    free(line);
    return wide;
}

// By name, without regard to case. The names of the drives' current folders start with `=`.
static int start_compare_settings(const void *left, const void *right) {
    const wchar_t *a = *(const wchar_t *const *)left, *b = *(const wchar_t *const *)right;
    return CompareStringOrdinal(a, (int)wcscspn(a + 1, L"=") + 1, b, (int)wcscspn(b + 1, L"=") + 1, TRUE) - CSTR_EQUAL;
}

// The given settings come first in `all`, and take the place of inherited ones. The system wants them sorted.
static wchar_t *start_merge_settings(wchar_t **all, size_t given, wchar_t *inherited) {
    size_t count = given, room = 2;
    for (; *inherited; inherited += wcslen(inherited) + 1) {
        size_t i = 0;
        while (i < given && start_compare_settings(&all[i], &inherited)) i++;
        if (i == given) all[count++] = inherited;
    }
    for (size_t i = 0; i < count; i++) room += wcslen(all[i]) + 1;
    wchar_t **sorted = memcpy(all + count, all, count * sizeof *all), *block = calloc(room, sizeof *block);
    qsort(sorted, count, sizeof *sorted, start_compare_settings);
    for (size_t i = 0, at = 0; block && i < count; at += wcslen(sorted[i++]) + 1) wcscpy(block + at, sorted[i]);
    return block;
}

static wchar_t *start_environment(const char *const *settings) {
    wchar_t *inherited = GetEnvironmentStringsW();
    size_t given = 0, count = 1, widened = 0;
    while (settings[given]) given++;
    for (const wchar_t *setting = inherited; setting && *setting; setting += wcslen(setting) + 1) count++;
    wchar_t **all = inherited ? calloc(2 * (given + count), sizeof *all) : NULL;
    while (all && widened < given && (all[widened] = mochi_windows_widen(settings[widened]))) widened++;
    wchar_t *block = all && widened == given ? start_merge_settings(all, given, inherited) : NULL;
    while (widened) free(all[--widened]);
    free(all);
    FreeEnvironmentStringsW(inherited);
    return block;
}

// A child inherits every handle that allows it, so ours allow it only for that moment, and one start at a time.
static HANDLE start_process(const wchar_t *program, wchar_t *line, wchar_t *environment, const wchar_t *folder,
                            const HANDLE streams[3]) {
    static SRWLOCK lock = SRWLOCK_INIT;
    HANDLE self = GetCurrentProcess(), copies[3] = {0};
    AcquireSRWLockExclusive(&lock);
    for (int i = 0; i < 3; i++) DuplicateHandle(self, streams[i], self, &copies[i], 0, TRUE, DUPLICATE_SAME_ACCESS);
    STARTUPINFOW startup = {.cb = sizeof startup,
                            .dwFlags = STARTF_USESTDHANDLES,
                            .hStdInput = copies[0],
                            .hStdOutput = copies[1],
                            .hStdError = copies[2]};
    PROCESS_INFORMATION child;
    bool is_started = mochi_windows_check(CreateProcessW(program, line, NULL, NULL, TRUE, CREATE_UNICODE_ENVIRONMENT,
                                                         environment, folder, &startup, &child));
    for (int i = 0; i < 3; i++)
        if (copies[i]) CloseHandle(copies[i]);
    ReleaseSRWLockExclusive(&lock);
    if (is_started) CloseHandle(child.hThread);
    return is_started ? child.hProcess : NULL;
}

HANDLE mochi_windows_start(const mochi_os_errand *errand, const HANDLE streams[3]) {
    wchar_t *program = start_find(errand->command[0], errand->folder);
    if (!program) return NULL;
    wchar_t *line = start_command_line(errand->command), *environment = start_environment(errand->settings);
    wchar_t *folder = errand->folder ? mochi_windows_path(errand->folder) : NULL;
    errno = start_is_script(program) ? ENOEXEC : line && environment && !folder == !errand->folder ? 0 : ENOMEM;
    HANDLE process = errno ? NULL : start_process(program, line, environment, folder, streams);
    void *const texts[] = {program, line, environment, folder};
    for (size_t i = 0; i < sizeof texts / sizeof *texts; i++) mochi_windows_free(texts[i], true);
    return process;
}

#endif
