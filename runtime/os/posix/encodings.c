// Converting text with iconv.
#include "../os.h"

#if MOCHI_OS_POSIX

#include <errno.h>
#include <iconv.h>
#include <locale.h>

// There it is a library of its own. Loading it spares every build a -liconv, and the SDK that that needs.
#ifdef __APPLE__
#include <dlfcn.h>
#define ENCODINGS_FUNCTION(name) ((__typeof__(name) *)dlsym(dlopen("/usr/lib/libiconv.2.dylib", RTLD_LAZY), #name))
#else
#define ENCODINGS_FUNCTION(name) name
#endif

mochi_os_converter *mochi_os_converter_open(const char *from, const char *to) {
#if MOCHI_OS_WASI
    setlocale(LC_CTYPE, "C.UTF-8"); // without it, its iconv drops what is not ASCII
#endif
    iconv_t converter = ENCODINGS_FUNCTION(iconv_open)(to, from);
    return (intptr_t)converter == -1 ? NULL : (mochi_os_converter *)converter;
}

bool mochi_os_convert(mochi_os_converter *converter, const char **from, size_t *size, char **to, size_t *room) {
    char *next = (char *)*from;
    size_t old_size = *size, replaced = ENCODINGS_FUNCTION(iconv)((iconv_t)converter, &next, size, to, room);
#ifndef __GLIBC__ // which replaces a character only when asked to, with //TRANSLIT
    if (replaced && replaced != (size_t)-1) return *size = old_size, errno = EILSEQ, false;
#endif
    (void)old_size;
    *from = next;
    return replaced != (size_t)-1;
}

void mochi_os_converter_close(mochi_os_converter *converter) { ENCODINGS_FUNCTION(iconv_close)((iconv_t)converter); }

#endif
