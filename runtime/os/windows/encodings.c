// Converting text through the system's code pages, a character at a time, since its functions do not say where they
// stopped.
#include "win32.h"

#if MOCHI_OS_WINDOWS

#include <ctype.h>

enum { ENCODINGS_GB18030 = 54936, ENCODINGS_LONGEST = 4 };

typedef struct {
    UINT from, to;
} encodings_pair;

// Gives 0 for an unknown name. A stem is followed by a number, which is added to its page.
static UINT encodings_page(const char *name) {
    static const struct {
        const char *name;
        UINT page;
        bool is_stem;
    } known[] = {{"WINDOWS", 0, true},       {"CP", 0, true},
                 {"IBM", 0, true},           {"ISO8859", 28590, true},
                 {"UTF8", CP_UTF8, false},   {"LATIN1", 28591, false},
                 {"LATIN2", 28592, false},   {"LATIN9", 28605, false},
                 {"ASCII", 20127, false},    {"USASCII", 20127, false},
                 {"KOI8R", 20866, false},    {"KOI8U", 21866, false},
                 {"SHIFTJIS", 932, false},   {"SJIS", 932, false},
                 {"EUCJP", 20932, false},    {"EUCKR", 949, false},
                 {"GBK", 936, false},        {"GB2312", 936, false},
                 {"BIG5", 950, false},       {"GB18030", ENCODINGS_GB18030, false},
                 {"MACINTOSH", 10000, false}};
    char bare[32] = "", *end;
    for (size_t size = 0; *name && size + 1 < sizeof bare; name++)
        if (*name != '-' && *name != '_') bare[size++] = (char)toupper((unsigned char)*name);
    for (size_t i = 0; i < sizeof known / sizeof *known; i++) {
        size_t size = strlen(known[i].name);
        if (strncmp(bare, known[i].name, size) != 0) continue;
        if (!known[i].is_stem && !bare[size]) return known[i].page;
        UINT page = known[i].page + strtoul(bare + size, &end, 10);
        if (known[i].is_stem && end > bare + size && !*end && IsValidCodePage(page)) return page;
    }
    return 0;
}

// Of the character at the front, as far as the bytes that are there can tell.
static size_t encodings_size(UINT page, const char *bytes, size_t size) {
    uint8_t lead = (uint8_t)*bytes;

    if (lead < 0x80) return 1;
    if (page == CP_UTF8) return lead < 0xC2 || lead > 0xF4 ? 1 : lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
    if (page == ENCODINGS_GB18030) return size >= 2 && isdigit((uint8_t)bytes[1]) ? 4 : 2;
    return IsDBCSLeadByteEx(page, lead) ? 2 : 1;
}

// Gives the number of bytes, or 0 for a character that the page lacks.
static size_t encodings_encode(UINT page, const wchar_t *wide, int length, char bytes[ENCODINGS_LONGEST]) {

    BOOL is_lacking = FALSE, has_all = page == CP_UTF8 || page == ENCODINGS_GB18030;
    int size = WideCharToMultiByte(page, has_all ? 0 : WC_NO_BEST_FIT_CHARS, wide, length, bytes, ENCODINGS_LONGEST,
                                   NULL, has_all ? NULL : &is_lacking);
    return is_lacking ? 0 : (size_t)size;
}

mochi_os_converter *mochi_os_converter_open(const char *from, const char *to) {
    encodings_pair pages = {encodings_page(from), encodings_page(to)};
    void *converter = pages.from && pages.to ? malloc(sizeof pages) : NULL;
    return converter ? memcpy(converter, &pages, sizeof pages) : NULL;
}

bool mochi_os_convert(mochi_os_converter *converter, const char **from, size_t *size, char **to, size_t *room) {
    const encodings_pair *pages = (const encodings_pair *)converter;
    while (*size) {
        size_t taken = encodings_size(pages->from, *from, *size);
        if (taken > *size) return errno = EINVAL, false;
        wchar_t wide[2];
        char bytes[ENCODINGS_LONGEST];
        int length = MultiByteToWideChar(pages->from, MB_ERR_INVALID_CHARS, *from, (int)taken, wide, 2);
        size_t made = length ? encodings_encode(pages->to, wide, length, bytes) : 0;
        if (!made || made > *room) return errno = made ? E2BIG : EILSEQ, false;
        memcpy(*to, bytes, made);
        *from += taken, *size -= taken;
        *to += made, *room -= made;
    }
    return true;
}

void mochi_os_converter_close(mochi_os_converter *converter) { free(converter); }

#endif
