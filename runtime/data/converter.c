#include "converter.h"
#include "../os/os.h"
#include "../text/utf8.h"
#include "encoding.h"

#include <errno.h>

enum { CONVERTER_HIGH = 0xD800, CONVERTER_LOW = 0xDC00, CONVERTER_PAST_LOW = 0xE000, CONVERTER_HALF_BITS = 10 };
enum { CONVERTER_FIRST_PAIRED = 0x10000, CONVERTER_LAST = 0x10FFFF, CONVERTER_LONGEST = 4 };
enum { CONVERTER_FIRST_SIGN = 0x80, CONVERTER_SIGNS = 32 };

typedef struct {
    const char *names;
    size_t unit; // in bytes
    bool is_big_endian;
    const uint16_t *signs; // in place of Latin-1's control characters; 0 for a byte that means nothing
} converter_form;

struct mochi_converter {
    bool decodes; // to UTF-8
    const converter_form *form;
    mochi_os_converter *system; // without a form
};

static const converter_form *converter_form_named(const char *name) {
    static const uint16_t windows_1252[CONVERTER_SIGNS] = {
        0x20AC, 0,      0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
        0x2039, 0x0152, 0,      0x017D, 0,      0,      0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
        0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0,      0x017E, 0x0178};
    static const converter_form forms[] = {
        {"|windows-1252|cp1252", 1, false, windows_1252},
        {"|iso-8859-1|latin1", 1, false, NULL},
        {"|utf-16le", 2, false, NULL},
        {"|utf-16be", 2, true, NULL},
        {"|utf-32le", 4, false, NULL},
        {"|utf-32be", 4, true, NULL},
    };
    for (size_t i = 0; *name && i < sizeof forms / sizeof *forms; i++)
        if (mochi_slice_is_among((mochi_slice){name, strlen(name)}, forms[i].names)) return &forms[i];
    return NULL;
}

mochi_converter *mochi_converter_open(const char *from, const char *to, mochi_buffer *problem) {
    mochi_converter wanted = {.decodes = strcmp(from, "UTF-8") != 0}, *converter;
    const char *other = wanted.decodes ? from : to;
    if (!(wanted.form = converter_form_named(other)) && !(wanted.system = mochi_os_converter_open(from, to))) {
        mochi_buffer_add_format(problem, "this system has no encoding \"%s\" (`iconv -l` lists those that it has)",
                                other);
        return NULL;
    }
    MOCHI_NEW(converter);
    *converter = wanted;
    return converter;
}

void mochi_converter_close(mochi_converter *converter) {
    if (converter->system) mochi_os_converter_close(converter->system);
    MOCHI_DELETE(converter);
}

static size_t converter_shift(const converter_form *form, size_t byte) {
    return 8 * (form->is_big_endian ? form->unit - 1 - byte : byte);
}

static uint32_t converter_read_unit(const converter_form *form, const char *bytes) {
    uint32_t unit = 0;
    for (size_t i = 0; i < form->unit; i++) unit |= (uint32_t)(uint8_t)bytes[i] << converter_shift(form, i);
    return unit;
}

static void converter_add_unit(const converter_form *form, uint32_t unit, mochi_buffer *out) {
    for (size_t i = 0; i < form->unit; i++) mochi_buffer_add_char(out, (char)(unit >> converter_shift(form, i)));
}

static bool converter_is_sign(const converter_form *form, uint32_t c) {
    return form->signs && c - CONVERTER_FIRST_SIGN < CONVERTER_SIGNS;
}

static void converter_skip(mochi_slice *bytes, size_t size) { bytes->bytes += size, bytes->size -= size; }

static bool converter_decode(const converter_form *form, mochi_slice *bytes, mochi_buffer *out) {
    for (size_t size; bytes->size >= form->unit; converter_skip(bytes, size)) {
        if ((size = form->unit == 1 ? mochi_prefix_of_ascii(*bytes) : 0)) {
            mochi_buffer_add(out, bytes->bytes, size);
            continue;
        }
        uint32_t c = converter_read_unit(form, bytes->bytes);
        bool is_paired = form->unit == 2 && c >= CONVERTER_HIGH && c < CONVERTER_LOW;
        if ((size = form->unit << is_paired) > bytes->size) break;
        if (is_paired) {
            uint32_t low = converter_read_unit(form, bytes->bytes + form->unit);
            if (low < CONVERTER_LOW || low >= CONVERTER_PAST_LOW) return false;
            c = CONVERTER_FIRST_PAIRED + ((c - CONVERTER_HIGH) << CONVERTER_HALF_BITS | (low - CONVERTER_LOW));
        }
        if (converter_is_sign(form, c) && !(c = form->signs[c - CONVERTER_FIRST_SIGN])) return false;
        if (c > CONVERTER_LAST || (c >= CONVERTER_HIGH && c < CONVERTER_PAST_LOW)) return false;
        mochi_buffer_add_str(out, mochi_str_of_code_point(c));
    }
    return true;
}

static bool converter_encode(const converter_form *form, uint32_t c, mochi_buffer *out) {
    if (form->unit == 1 && (c > UINT8_MAX || converter_is_sign(form, c))) {
        size_t sign = 0;
        while (form->signs && sign < CONVERTER_SIGNS && form->signs[sign] != c) sign++;
        if (!form->signs || sign == CONVERTER_SIGNS) return false;
        c = CONVERTER_FIRST_SIGN + (uint32_t)sign;
    } else if (form->unit == 2 && c >= CONVERTER_FIRST_PAIRED) {
        converter_add_unit(form, CONVERTER_HIGH + ((c - CONVERTER_FIRST_PAIRED) >> CONVERTER_HALF_BITS), out);
        c = CONVERTER_LOW + c % (1 << CONVERTER_HALF_BITS);
    }
    converter_add_unit(form, c, out);
    return true;
}

static bool converter_ask_system(mochi_os_converter *system, mochi_slice *bytes, mochi_buffer *out) {
    int error = E2BIG;
    while (error == E2BIG) {
        size_t room = bytes->size + 16 * (size_t)CONVERTER_LONGEST;
        char *to = mochi_buffer_room(out, room);
        error = mochi_os_convert(system, &bytes->bytes, &bytes->size, &to, &room) ? 0 : errno;
        out->size = to - out->bytes;
    }
    return error != EILSEQ;
}

// Text is encoded a character at a time, since some systems say only afterwards that they have lost one.
bool mochi_converter_run(mochi_converter *converter, mochi_slice *bytes, mochi_buffer *out) {
    const converter_form *form = converter->form;
    if (converter->decodes)
        return form ? converter_decode(form, bytes, out) : converter_ask_system(converter->system, bytes, out);
    for (const char *end = bytes->bytes + mochi_prefix_of_utf8(*bytes); bytes->bytes < end;) {
        const char *next = bytes->bytes;
        uint32_t c = mochi_utf8_next(&next);
        mochi_slice character = {bytes->bytes, (size_t)(next - bytes->bytes)};
        if (!(form ? converter_encode(form, c, out) : converter_ask_system(converter->system, &character, out)))
            return false;
        converter_skip(bytes, (size_t)(next - bytes->bytes));
    }
    return !bytes->size;
}
