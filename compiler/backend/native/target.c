#include "backend/native/target.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "support/buffer.h"
#include "support/path.h"

static const Target THIS_MACHINE = {.compiler = "cc",
                                    .packages = "gcc libc6-dev",
                                    .architecture = "",
                                    .link_options = "-Wl,--gc-sections",
                                    .extension = ""};

static const Target TARGETS[] = {
    {"aarch64-linux-gnu", SYSTEM_LINUX, "aarch64-linux-gnu-gcc", .marks = "clang aarch64",
     .packages = "gcc-aarch64-linux-gnu libc6-dev-arm64-cross", .architecture = ":arm64", .extension = ""},
    {"x86_64-linux-musl", SYSTEM_LINUX, "musl-gcc", .marks = "musl", .packages = "musl-tools", .extension = "",
     .lacks = FACILITY_BIT(LOADER), .is_static = true},
    // Static, or it would need gcc's DLLs beside it.
    {"x86_64-windows-gnu", SYSTEM_WINDOWS, "x86_64-w64-mingw32-gcc", .marks = "clang mingw",
     .packages = "gcc-mingw-w64-x86-64", .link_options = "-static", .extension = ".exe",
     .lacks = FACILITY_BIT(CHANNELS)},
    {"aarch64-macos", SYSTEM_MACOS, .marks = "darwin", .extension = ""},
    {"x86_64-macos", SYSTEM_MACOS, .marks = "darwin", .extension = ""},
    // Without -O0, clang would run any wasm-opt that it finds on the result, which merges functions that Asyncify needs
    // apart.
    {"wasm32-wasi", SYSTEM_WASI, "clang", "wasm-ld", .marks = "clang wasm32",
     .packages = "clang lld wasi-libc libclang-rt-dev-wasm32", .link_options = "-O0 -Wl,-z,stack-size=67108864",
     .extension = ".wasm",
     .lacks = FACILITY_BIT(LOADER) | FACILITY_BIT(PROCESSES) | FACILITY_BIT(CHANNELS) | FACILITY_BIT(TEMPORARY)},
};

const Target *target_named(const char *name) {
    if (!name) return &THIS_MACHINE;
    for (int i = 0; i < COUNT_OF(TARGETS); i++)
        if (strcmp(name, TARGETS[i].name) == 0) return &TARGETS[i];
    return NULL;
}

const char *target_choices(void) {
    Buffer choices = {0};
    for (int i = 0; i < COUNT_OF(TARGETS); i++) buffer_format(&choices, "%s%s", i ? "|" : "", TARGETS[i].name);
    return buffer_text(&choices);
}

void add_words(Names *words, const char *text) {
    while (text && *(text += strspn(text, " \t\n"))) {
        Buffer word = {0};
        for (char quote = 0; *text && (quote || !isspace((unsigned char)*text)); text++) {
            if (quote ? *text == quote : *text == '"' || *text == '\'')
                quote = quote ? 0 : *text;
            else
                buffer_add_char(&word, *text == '\\' && quote != '\'' && text[1] ? *++text : *text);
        }
        VEC_PUSH(*words, buffer_text(&word));
        text += *text != 0;
    }
}

const char *program_on_path(const char *name) {
    if (strchr(name, '/')) return path_is_file(name) ? name : NULL;
    for (const char *folders = getenv("PATH"); folders && *folders;) {
        size_t size = strcspn(folders, ":");
        const char *path = arena_format("%.*s/%s", (int)(size ?: 1), size ? folders : ".", name);
        if (path_is_file(path)) return path;
        folders += size + (folders[size] == ':');
    }
    return NULL;
}

bool is_zig(Names compiler) {
    for (int i = 1; i < compiler.count; i++)
        if (!strcmp(compiler.items[i], "cc") && strstr(path_last_part(compiler.items[i - 1]), "zig")) return true;
    return false;
}

static Names words_of(const char *text) {
    Names words = {0};
    add_words(&words, text);
    return words;
}

// A CC that is set for this machine must not make an executable for it under another target's name.
static bool suits(const char *compiler, const Target *target) {
    if (!words_of(compiler).count) return false;
    Names marks = words_of(target->marks);
    FOR_EACH (mark, marks)
        if (strstr(compiler, mark)) return true;
    return !target->name || is_zig(words_of(compiler));
}

// PyPI's package installs zig under another name.
static const char *installed_compiler(const Target *target) {
    bool has_own = target->compiler && program_on_path(target->compiler) &&
                   (!target->other_tool || program_on_path(target->other_tool));
    if (has_own) return target->compiler;
    return program_on_path("zig") ? "zig cc" : program_on_path("python-zig") ? "python-zig cc" : target->compiler;
}

Names target_compiler(const Target *target) {
    const char *compiler = suits(getenv("CC"), target) ? getenv("CC") : installed_compiler(target) ?: "zig cc";
    Names command = words_of(compiler);
    bool names_target = is_zig(command) || (strstr(compiler, "clang") && target->system != SYSTEM_MACOS);
    if (target->name && names_target && !strstr(compiler, "musl"))
        VEC_PUSH(command, arena_format("--target=%s", target->name));
    // Unasked, it would add both.
    if (is_zig(command)) add_words(&command, "-g0 -fno-sanitize=undefined");
    return command;
}

// Debian keeps the libraries of another architecture in a folder with the target's name.
Facilities target_absences(const Target *target) {
    if (!target->name) return 0;
    const char *flags = arena_format("%s %s", getenv("CFLAGS") ?: "", getenv("LDFLAGS") ?: "");
    bool has_yaml = strstr(flags, "yaml") || access(arena_format("/usr/lib/%s/libyaml.so", target->name), F_OK) == 0;
    return FACILITY_BIT(GMP) | (has_yaml ? 0 : FACILITY_BIT(YAML)) |
           (target->system == SYSTEM_WINDOWS ? FACILITY_BIT(POSIX) : FACILITY_BIT(WINDOWS));
}
