// Converting text with iconv.
#include "../os.h"

#if MOCHI_OS_POSIX

#include <iconv.h>

mochi_os_converter *mochi_os_converter_open(const char *from, const char *to) {
    iconv_t converter = iconv_open(to, from);
    return (intptr_t)converter == -1 ? NULL : (mochi_os_converter *)converter;
}

bool mochi_os_convert(mochi_os_converter *converter, const char **from, size_t *size, char **to, size_t *room) {
    char *next = (char *)*from;
    bool is_done = iconv((iconv_t)converter, &next, size, to, room) != (size_t)-1;
    *from = next;
    return is_done;
}

void mochi_os_converter_close(mochi_os_converter *converter) { iconv_close((iconv_t)converter); }

#endif
