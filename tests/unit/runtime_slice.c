// What a program drags in of the runtime, and that all of it can share one translation unit. Given the command of a C
// compiler for another system, it checks only the latter, with that.
#include "backend/in_memory.h"
#include "backend/native/target.h"
#include "backend/native/workshop.h"
#include "backend/slice/portable.h"
#include "backend/slice/slice.h"
#include "support/buffer.h"
#include "support/compilation.h"
#include "unit.h"

static const char *program_naming(const char *names) {
    return arena_format("#include <mochi/mochi.h>\n#if 0\n%s;\n#endif\n", names);
}

static Facilities libraries_for(const char *names) {
    Facilities used = slice_needs(slice_runtime(program_naming(names), SLICE_DEFINITIONS)).facilities;
    return used & ~(1U << FACILITY_SSE2 | 1U << FACILITY_NEON);
}

static bool needs_library(const char *name) {
    return strstr(name, "yaml") || strstr(name, "gzip") || strstr(name, "packing");
}

static void check_whole_runtime(const char *compiler, Facilities absent, bool has_tasks) {
    Buffer names = {0};
    for (const RuntimeSymbol *symbol = has_tasks ? runtime_symbols_with_tasks : runtime_symbols; symbol->name;
         symbol++) {
        bool is_absent = has_facility(absent, FACILITY_YAML) ? needs_library(symbol->name)
                                                             : strstr(symbol->name, "mochi_optional_gzip") != NULL;
        if (!is_absent) buffer_format(&names, "%s,", symbol->name);
    }
    const char *program =
        arena_format("%s%s", has_tasks ? "#include <mochi/tasks.h>\n" : "", program_naming(buffer_text(&names)));
    const char *text = portable_c(program, absent, (CFiles){0}).text;
    workshop_write("all.c", text, strlen(text));
    Tool tool = {.input = "all.c"};
    add_words(&tool.command, compiler);
    add_words(&tool.command, "-std=gnu11 -Wall -Wextra -fsyntax-only -x c -");
    workshop_run(&tool, 1);
    CHECK(!tool.start_error);
    CHECK_TEXT(tool.output, "");
}

int main(int argc, char **argv) {
    compilation_begin();
    if (argc > 1) {
        for (int has_tasks = 0; has_tasks < 2 && CHECK(workshop_open()); has_tasks++) {
            check_whole_runtime(argv[1], FACILITY_BIT(GMP) | FACILITY_BIT(YAML), has_tasks);
            workshop_close();
        }
        return unit_summary();
    }
    CHECK(libraries_for("mochi_main, mochi_print_value, mochi_any_arithmetic, mochi_convert, mochi_print_json") == 0);
    CHECK(!has_facility(libraries_for("mochi_load_rows, mochi_table_reader, mochi_save"), FACILITY_CJSON));
    CHECK(
        !portable_c(program_naming("mochi_json_reader, mochi_optional_gzip_codec()"), 0, (CFiles){0}).needs.facilities);
    CHECK(!strstr(portable_c(program_naming("mochi_save, mochi_table_writer"), 0, (CFiles){0}).text, "CJSON_"));
    CHECK(libraries_for("mochi_bigint__type") == 1U << FACILITY_GMP);
    CHECK(libraries_for("mochi_str_upper") == 1U << FACILITY_UNICODE);

    const char *interface = slice_text(slice_runtime(program_naming("mochi_print_str"), SLICE_PROTOTYPES), "");
    CHECK(strstr(interface, "typedef uint64_t mochi_str;") && !strstr(interface, "mochi_map"));

    if (CHECK(workshop_open())) {
        check_whole_runtime("gcc", 0, false);
        check_whole_runtime("clang", FACILITY_BIT(GMP), true);
    }
    return unit_summary();
}
