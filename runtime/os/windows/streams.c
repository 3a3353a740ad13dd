// Reading and writing handles. Bytes pass unchanged, but for a console, which speaks UTF-16.
#include "win32.h"

#if MOCHI_OS_WINDOWS

enum { STREAMS_CONSOLE_PIECE = 2048, STREAMS_LARGEST_PIECE = 1 << 30, STREAMS_CONTROL_Z = 26 };

// A handle is a multiple of four, and so is never the number of a standard stream.
HANDLE mochi_windows_handle(mochi_os_stream stream) {
    static const DWORD standard[] = {STD_INPUT_HANDLE, STD_OUTPUT_HANDLE, STD_ERROR_HANDLE};
    return stream >= MOCHI_OS_STDIN && stream <= MOCHI_OS_STDERR ? GetStdHandle(standard[stream]) : (HANDLE)stream;
}

bool mochi_os_is_terminal(mochi_os_stream stream) {
    DWORD mode;
    return GetConsoleMode(mochi_windows_handle(stream), &mode);
}

static bool streams_is_console(mochi_os_stream stream) {
    return stream <= MOCHI_OS_STDERR && mochi_os_is_terminal(stream);
}

// What was typed and has not been asked for yet.
static struct {
    char bytes[3 * (STREAMS_CONSOLE_PIECE + 1)];
    size_t start, end;
} streams_typed;

// Ctrl-Z at the start of a line ends the input.
static bool streams_await_typing(HANDLE console) {
    wchar_t wide[STREAMS_CONSOLE_PIECE + 1];
    DWORD length = 0, more = 0;
    if (!ReadConsoleW(console, wide, STREAMS_CONSOLE_PIECE, &length, NULL)) return mochi_windows_check(false);
    if (length && IS_HIGH_SURROGATE(wide[length - 1])) ReadConsoleW(console, wide + length, 1, &more, NULL);
    if (length && wide[0] == STREAMS_CONTROL_Z) length = more = 0;
    streams_typed.start = 0;
    streams_typed.end = (size_t)WideCharToMultiByte(CP_UTF8, 0, wide, (int)(length + more), streams_typed.bytes,
                                                    sizeof streams_typed.bytes, NULL, NULL);
    return true;
}

static mochi_int streams_read_console(HANDLE console, void *bytes, size_t size) {
    if (streams_typed.start == streams_typed.end && !streams_await_typing(console)) return -1;
    if (size > streams_typed.end - streams_typed.start) size = streams_typed.end - streams_typed.start;
    memcpy(bytes, streams_typed.bytes + streams_typed.start, size);
    streams_typed.start += size;
    return (mochi_int)size;
}

static DWORD streams_piece(size_t size, DWORD most) { return size < most ? (DWORD)size : most; }

mochi_int mochi_os_read(mochi_os_stream stream, void *bytes, size_t size) {
    HANDLE handle = mochi_windows_handle(stream);
    if (streams_is_console(stream)) return streams_read_console(handle, bytes, size);
    DWORD count;
    if (mochi_windows_check(ReadFile(handle, bytes, streams_piece(size, STREAMS_LARGEST_PIECE), &count, NULL)))
        return count;
    return errno == EPIPE ? 0 : -1;
}

// Writes whole characters from the front, and tells how many bytes they took.
static bool streams_write_console(HANDLE console, const char *bytes, size_t size, DWORD *taken) {
    *taken = streams_piece(size, STREAMS_CONSOLE_PIECE);
    for (int i = 0; i < 3 && *taken < size && (bytes[*taken] & 0xC0) == 0x80; i++) --*taken;
    wchar_t wide[STREAMS_CONSOLE_PIECE];
    DWORD length = (DWORD)MultiByteToWideChar(CP_UTF8, 0, bytes, (int)*taken, wide, STREAMS_CONSOLE_PIECE);
    for (DWORD done = 0, count; done < length; done += count)
        if (!WriteConsoleW(console, wide + done, length - done, &count, NULL)) return false;
    return true;
}

bool mochi_os_write_all(mochi_os_stream stream, const char *bytes, size_t size) {
#if MOCHI_GUEST
    if (size && stream == MOCHI_OS_STDOUT) mochi_os_flush_c_output(); // the host's comes first
#endif
    HANDLE handle = mochi_windows_handle(stream);
    bool is_console = size && streams_is_console(stream);
    for (DWORD taken; size; bytes += taken, size -= taken) {
        bool is_written = is_console
                              ? streams_write_console(handle, bytes, size, &taken)
                              : WriteFile(handle, bytes, streams_piece(size, STREAMS_LARGEST_PIECE), &taken, NULL);
        if (!is_written) return mochi_windows_check(false);
    }
    return true;
}

void mochi_os_close(mochi_os_stream stream) { CloseHandle(mochi_windows_handle(stream)); }

#endif
