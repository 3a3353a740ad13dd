// Reading and writing descriptors.
#include "../os.h"

#if MOCHI_OS_POSIX

#include <errno.h>
#include <poll.h>
#include <unistd.h>

// After a failed read or write: whether to try again, having waited for `events` on a descriptor that does not block.
static bool streams_should_retry(mochi_os_stream stream, short events) {
    if (errno != EAGAIN) return errno == EINTR;
    return poll(&(struct pollfd){.fd = (int)stream, .events = events}, 1, -1) >= 0 || errno == EINTR;
}

mochi_int mochi_os_read(mochi_os_stream stream, void *bytes, size_t size) {
    ssize_t count;
    do count = read((int)stream, bytes, size);
    while (count < 0 && streams_should_retry(stream, POLLIN));
    return count;
}

// A program has handlers for the signals; guest.c does without.
#if !MOCHI_GUEST
mochi_int mochi_os_write_some(mochi_os_stream stream, const void *bytes, size_t size) {
    return write((int)stream, bytes, size);
}
#endif

bool mochi_os_write_all(mochi_os_stream stream, const char *bytes, size_t size) {
#if MOCHI_GUEST
    if (size && stream == MOCHI_OS_STDOUT) mochi_os_flush_c_output(); // the host's comes first
#endif
    while (size) {
        mochi_int written = mochi_os_write_some(stream, bytes, size);
        if (written < 0 && !streams_should_retry(stream, POLLOUT)) return false;
        if (written < 0) continue;
        bytes += written;
        size -= (size_t)written;
    }
    return true;
}

bool mochi_os_is_terminal(mochi_os_stream stream) { return isatty((int)stream); }
void mochi_os_close(mochi_os_stream stream) { close((int)stream); }

#endif
