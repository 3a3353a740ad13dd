// Converting text with iconv.
#include "../os.h"

#if MOCHI_OS_POSIX

#include <iconv.h>

// There it is a library of its own. Loading it spares every build a -liconv, and the SDK that that needs.
#ifdef __APPLE__
#include <dlfcn.h>
#define ENCODINGS_FUNCTION(name) ((__typeof__(name) *)dlsym(dlopen("/usr/lib/libiconv.2.dylib", RTLD_LAZY), #name))
#else
#define ENCODINGS_FUNCTION(name) name
#endif

mochi_os_converter *mochi_os_converter_open(const char *from, const char *to) {
    iconv_t converter = ENCODINGS_FUNCTION(iconv_open)(to, from);
    return (intptr_t)converter == -1 ? NULL : (mochi_os_converter *)converter;
}

bool mochi_os_convert(mochi_os_converter *converter, const char **from, size_t *size, char **to, size_t *room) {
    char *next = (char *)*from;
    bool is_done = ENCODINGS_FUNCTION(iconv)((iconv_t)converter, &next, size, to, room) != (size_t)-1;
    *from = next;
    return is_done;
}

void mochi_os_converter_close(mochi_os_converter *converter) { ENCODINGS_FUNCTION(iconv_close)((iconv_t)converter); }

#endif
