#include "backend/slice/facility.h"

#include <string.h>

const FacilityInfo facility_infos[FACILITY_COUNT] = {
    [FACILITY_GMP] = {"gmp.h ", "mpz_ mpq_ mp_ ", "`bigint` and `bigrat`", "gmp", .package = "libgmp-dev"},
    [FACILITY_CJSON] = {"cjson/cJSON.h ", "cJSON ", "reading JSON", "cjson", .package = "libcjson-dev"},
    [FACILITY_YAML] = {"yaml.h ", "yaml_ YAML_ ", "YAML", "yaml", "libyaml-dev",
                       .optional = "mochi_optional_yaml_reader mochi_optional_yaml_writer "},
    [FACILITY_ZLIB] = {"zlib.h ", "inflate deflate z_stream ", "files that end in .gz", "z", "zlib1g-dev",
                       .optional = "mochi_optional_gzip_codec "},
    [FACILITY_UNICODE] = {"utf8proc.h ", "utf8proc_ ", "upper and lower case", "utf8proc",
                          .package = "libutf8proc-dev"},
    [FACILITY_LOADER] = {.purpose = "`fetch`, `generate`, `import c`, std/http, std/regex and std/sqlite",
                         .entries = "mochi_os_library_open ",
                         .ability = "load libraries"},
    [FACILITY_PROCESSES] = {.purpose = "std/process", .entries = "mochi_os_errand ", .ability = "start programs"},
    [FACILITY_CHANNELS] = {.purpose = "`import python`, `import go`, `import typescript` and their companions",
                           .entries = "mochi_os_child_start ",
                           .ability = "call other languages"},
    [FACILITY_TEMPORARY] = {.purpose = "`fs.temp_dir`",
                            .entries = "mochi_os_make_temporary_folder ",
                            .ability = "make temporary folders"},
    [FACILITY_POSIX] = {.folder = "runtime/os/posix/"},
    [FACILITY_WINDOWS] = {.folder = "runtime/os/windows/"},
    // These headers take longer to compile than a small program does.
    [FACILITY_SSE2] = {"emmintrin.h ", .prefixes = "_mm_ __m128 "},
    [FACILITY_NEON] = {"arm_neon.h ", .prefixes = "vld1 vceq vget_ uint8x "},
};

static bool starts_with_one_of(const char *text, const char *words) {
    for (; words && *words; words = strchr(words, ' ') + 1)
        if (*words == *text && strncmp(text, words, strcspn(words, " ")) == 0) return true;
    return false;
}

Facilities facility_of_identifier(const char *identifier) {
    for (Facility facility = 0; facility < FACILITY_COUNT; facility++)
        if (starts_with_one_of(identifier, facility_infos[facility].prefixes)) return 1U << facility;
    return 0;
}

Facilities facility_of_entry(const char *name) {
    for (Facility facility = 0; facility < FACILITY_COUNT; facility++)
        if (starts_with_one_of(name, facility_infos[facility].entries)) return 1U << facility;
    return 0;
}

Facilities facility_of_header(const char *header) {
    for (Facility facility = 0; facility < FACILITY_COUNT; facility++)
        if (starts_with_one_of(header, facility_infos[facility].headers)) return 1U << facility;
    return 0;
}
