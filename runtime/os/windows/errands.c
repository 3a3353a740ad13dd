// Running a program to its end. Only named pipes can be waited for together, so its streams are those.
#include "win32.h"

#if MOCHI_OS_WINDOWS

enum { ERRAND_STREAMS = 3, ERRAND_BLOCK = 1 << 16 };

typedef struct {
    HANDLE ours, theirs; // null when closed
    OVERLAPPED transfer;
    char block[ERRAND_BLOCK];
} ErrandPipe;

static void errand_close(HANDLE *handle) {
    if (*handle) CloseHandle(*handle);
    *handle = NULL;
}

static bool errand_connect(ErrandPipe *pipe, bool is_input) {
    static LONG made;
    char name[64];
    snprintf(name, sizeof name, "\\\\.\\pipe\\mochi-%lx-%lx-%lx", GetCurrentProcessId(), (DWORD)mochi_os_now(),
             (DWORD)InterlockedIncrement(&made));
    DWORD mode = (is_input ? PIPE_ACCESS_OUTBOUND : PIPE_ACCESS_INBOUND) | FILE_FLAG_OVERLAPPED;
    HANDLE ours = CreateNamedPipeA(name, mode | FILE_FLAG_FIRST_PIPE_INSTANCE, PIPE_REJECT_REMOTE_CLIENTS, 1,
                                   ERRAND_BLOCK, ERRAND_BLOCK, 0, NULL);
    if (ours == INVALID_HANDLE_VALUE) return mochi_windows_check(false);
    pipe->ours = ours;
    DWORD rights = is_input ? GENERIC_READ | FILE_WRITE_ATTRIBUTES : GENERIC_WRITE | FILE_READ_ATTRIBUTES;
    HANDLE theirs = CreateFileA(name, rights, 0, NULL, OPEN_EXISTING, 0, NULL);
    if (theirs == INVALID_HANDLE_VALUE) return mochi_windows_check(false);
    pipe->theirs = theirs;
    return mochi_windows_check((pipe->transfer.hEvent = CreateEventW(NULL, TRUE, FALSE, NULL)));
}

static DWORD errand_time_left(const mochi_os_errand *errand, mochi_dur started) {
    return errand->limit ? mochi_windows_milliseconds(errand->limit - (mochi_os_steady_time() - started)) : INFINITE;
}

// Begins the pipe's next transfer, or closes it. A program may end without reading all of its input.
static void errand_begin(const mochi_os_errand *errand, ErrandPipe *pipes, int stream, size_t sent) {
    ErrandPipe *pipe = &pipes[stream];
    DWORD size = errand->input_size - sent < ERRAND_BLOCK ? (DWORD)(errand->input_size - sent) : ERRAND_BLOCK;
    bool has_work = stream || size;
    bool is_done = has_work && (stream ? ReadFile(pipe->ours, pipe->block, ERRAND_BLOCK, NULL, &pipe->transfer)
                                       : WriteFile(pipe->ours, errand->input + sent, size, NULL, &pipe->transfer));
    if (!is_done && !(has_work && GetLastError() == ERROR_IO_PENDING)) errand_close(&pipe->ours);
}

// False when the time is up.
static bool errand_exchange(const mochi_os_errand *errand, ErrandPipe *pipes, mochi_dur started) {
    size_t sent = 0;
    for (int i = 0; i < ERRAND_STREAMS; i++) errand_begin(errand, pipes, i, sent);
    for (;;) {
        HANDLE events[ERRAND_STREAMS];
        int streams[ERRAND_STREAMS];
        DWORD count = 0, size, left = errand_time_left(errand, started);
        for (int i = 0; i < ERRAND_STREAMS; i++)
            if (pipes[i].ours) streams[count] = i, events[count++] = pipes[i].transfer.hEvent;
        if (!count || !left) return !count;
        DWORD ready = WaitForMultipleObjects(count, events, FALSE, left) - WAIT_OBJECT_0;
        if (ready >= count) continue;
        int stream = streams[ready];
        if (!GetOverlappedResult(pipes[stream].ours, &pipes[stream].transfer, &size, FALSE)) {
            errand_close(&pipes[stream].ours);
            continue;
        }
        if (stream) errand->receive(errand->context, stream, pipes[stream].block, size);
        if (!stream) sent += size;
        errand_begin(errand, pipes, stream, sent);
    }
}

// The system must be done with the pipe's memory before that is freed.
static void errand_disconnect(ErrandPipe *pipe) {
    DWORD size;
    if (pipe->ours && CancelIo(pipe->ours) && pipe->transfer.hEvent)
        GetOverlappedResult(pipe->ours, &pipe->transfer, &size, TRUE);
    errand_close(&pipe->ours);
    errand_close(&pipe->transfer.hEvent);
}

static bool errand_see_out(const mochi_os_errand *errand, ErrandPipe *pipes, HANDLE child, mochi_dur started) {
    if (!errand->shares_streams && !errand_exchange(errand, pipes, started)) return false;
    while (WaitForSingleObject(child, errand_time_left(errand, started)) == WAIT_TIMEOUT)
        if (!errand_time_left(errand, started)) return false;
    return true;
}

bool mochi_os_run(const mochi_os_errand *errand, mochi_os_ending *ending) {
    ErrandPipe *pipes = calloc(ERRAND_STREAMS, sizeof *pipes);
    if (!pipes) return false;
    mochi_dur started = mochi_os_steady_time();
    HANDLE streams[ERRAND_STREAMS];
    bool is_ready = true;
    for (int i = 0; i < ERRAND_STREAMS; i++) {
        is_ready = is_ready && (errand->shares_streams || errand_connect(&pipes[i], i == MOCHI_OS_STDIN));
        streams[i] = errand->shares_streams ? mochi_windows_handle(i) : pipes[i].theirs;
    }
    HANDLE child = is_ready ? mochi_windows_start(errand, streams) : NULL;
    int failure = child ? 0 : errno;
    for (int i = 0; i < ERRAND_STREAMS; i++) errand_close(&pipes[i].theirs);
    if (child && !errand_see_out(errand, pipes, child, started)) {
        TerminateProcess(child, 1);
        WaitForSingleObject(child, INFINITE);
        failure = ETIMEDOUT;
    }
    DWORD status = 0;
    if (child) GetExitCodeProcess(child, &status);
    *ending = (mochi_os_ending){(int)status, 0};
    errand_close(&child);
    for (int i = 0; i < ERRAND_STREAMS; i++) errand_disconnect(&pipes[i]);
    free(pipes);
    errno = failure;
    return !failure;
}

#endif
