#include "backend/slice/portable.h"

#include <ctype.h>
#include <stdint.h>
#include <string.h>
#include <utf8proc.h>

#include "backend/slice/slice.h"
#include "backend/slice/variant.h"
#include "support/buffer.h"

enum { LAST_CODE_POINT = 0x10FFFF };

// What `mochi build` asks for with options.
static const char PROLOGUE[] = "#ifndef _GNU_SOURCE\n"
                               "#define _GNU_SOURCE\n"
                               "#endif\n"
                               "#define _DARWIN_C_SOURCE\n"
                               "#define WIN32_LEAN_AND_MEAN\n"
                               "#ifdef __clang__\n"
                               "#pragma STDC FP_CONTRACT OFF\n"
                               "#else\n"
                               "#pragma GCC optimize(\"fp-contract=off\", \"wrapv\", \"no-math-errno\")\n"
                               "#endif\n\n";

// Following names through every branch of a conditional keeps a little that no one target uses.
static const char ALLOW_UNUSED[] = "#pragma GCC diagnostic ignored \"-Wunused-function\"\n"
                                   "#pragma GCC diagnostic ignored \"-Wunused-variable\"\n"
                                   "#pragma GCC diagnostic ignored \"-Wunused-const-variable\"\n";

static const char UNICODE_LOOKUP[] =
    "typedef int32_t utf8proc_int32_t;\n"
    "// Every `step`th code point from `first` to `last` has `value`, and all others have 0.\n"
    "typedef struct { int32_t first, last, step, value; } mochi_unicode_run;\n"
    "static int32_t mochi_unicode_value(const mochi_unicode_run *runs, size_t count, int32_t c) {\n"
    "    while (count > 1) {\n"
    "        size_t half = count / 2;\n"
    "        if (runs[half].first <= c) runs += half, count -= half; else count = half;\n"
    "    }\n"
    "    return c >= runs->first && c <= runs->last && (c - runs->first) % runs->step == 0 ? runs->value : 0;\n"
    "}\n";

static int32_t upper_offset(int32_t c) { return utf8proc_toupper(c) - c; }
static int32_t lower_offset(int32_t c) { return utf8proc_tolower(c) - c; }
static int32_t extra_width(int32_t c) { return utf8proc_charwidth(c) - 1; }

// Defines one of utf8proc's functions as `base` plus a value from a table.
static void add_unicode_function(Buffer *out, const char *name, const char *base, int32_t (*value_of)(int32_t)) {
    buffer_format(out, "static int32_t %s(int32_t c) {\n    static const mochi_unicode_run runs[] = {", name);
    int count = 0;
    for (int32_t first = 0; first <= LAST_CODE_POINT; first++) {
        int32_t value = value_of(first), last = first;
        if (!value) continue;
        int32_t step = value_of(first + 1) ? 1 : 2;
        while (last + step <= LAST_CODE_POINT && value_of(last + step) == value && (step == 1 || !value_of(last + 1)))
            last += step;
        buffer_format(out, "%s{%d, %d, %d, %d},", count++ % 4 ? " " : "\n        ", first, last, step, value);
        first = last;
    }
    buffer_format(out, "\n    };\n    return %s + mochi_unicode_value(runs, %d, c);\n}\n", base, count);
}

// Text is too common to make a library necessary, and not every target has utf8proc.
static void add_unicode(Buffer *out) {
    buffer_add(out, UNICODE_LOOKUP);
    add_unicode_function(out, "utf8proc_toupper", "c", upper_offset);
    add_unicode_function(out, "utf8proc_tolower", "c", lower_offset);
    add_unicode_function(out, "utf8proc_charwidth", "1", extra_width);
}

Names library_options(Facilities facilities) {
    Names options = {0};
    for (Facility facility = 0; facility < FACILITY_COUNT; facility++)
        if (has_facility(facilities, facility) && facility_infos[facility].library)
            VEC_PUSH(options, arena_format("-l%s", facility_infos[facility].library));
    VEC_PUSH(options, "-lm");
    return options;
}

// In a comment and for a shell, so anything odd becomes a wildcard.
static void add_file_name(Buffer *out, const char *path) {
    buffer_add_char(out, ' ');
    for (; *path; path++) buffer_add_char(out, isalnum((unsigned char)*path) || strchr("._-/", *path) ? *path : '*');
}

PortableC portable_c(const char *program, Facilities absent, CFiles c_files) {
    // GMP has one allocator for the whole process, which a library may not set.
    bool uses_gmp = strstr(program, "mochi_big") && !is_guest(program);
    absent |= FACILITY_BIT(CJSON) | FACILITY_BIT(ZLIB) | (uses_gmp ? 0 : FACILITY_BIT(GMP));
    Slice *slice = slice_runtime_without(program, absent);
    Buffer prologue = {0}, extra = {0}, out = {0};
    buffer_add(&prologue, PROLOGUE);
    buffer_add(&extra, "\n// The runtime\n");
    // A library's declarations are static too, and they come first.
    buffer_add(is_guest(program) ? &prologue : &extra, ALLOW_UNUSED);
    if (has_facility(slice_needs(slice).facilities, FACILITY_UNICODE)) add_unicode(&extra);
    slice_omit(slice, FACILITY_UNICODE);

    buffer_add(&out, is_guest(program)
                         ? LIBRARY_C_MARK " Compile it as gnu11, and link with:\n//    "
                         : "// A Mochi program, with the part of the runtime that it needs. To build it:\n"
                           "//     cc -std=gnu11 -O2 program.c");
    FOR_EACH (path, c_files.paths) add_file_name(&out, path);
    Names options = library_options(slice_needs(slice).facilities);
    if (uses_tasks(program) || is_guest(program)) VEC_PUSH(options, "-pthread");
    FOR_EACH (option, options) buffer_format(&out, " %s", option);
    buffer_format(&out, "\n%s%s", buffer_text(&prologue), slice_text(slice, buffer_text(&extra)));
    return (PortableC){buffer_text(&out), slice_needs(slice)};
}
