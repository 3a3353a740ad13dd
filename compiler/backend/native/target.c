#include "backend/native/target.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "support/buffer.h"

static const Target THIS_MACHINE = {NULL, "cc", "gcc libc6-dev", "", "-Wl,--gc-sections", "", true};

static const Target TARGETS[] = {
    {"aarch64-linux-gnu", "aarch64-linux-gnu-gcc", "gcc-aarch64-linux-gnu libc6-dev-arm64-cross", ":arm64", "", "",
     true},
    // With the stack first in memory, an overflow traps before it can damage anything. Without -O0, clang would
    // run any wasm-opt that it finds on the result, which merges functions that Asyncify needs apart.
    {"wasm32-wasi", "clang", "clang lld wasi-libc libclang-rt-dev-wasm32", NULL,
     "-O0 -Wl,-z,stack-size=67108864 -Wl,--stack-first", ".wasm", false},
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

// A CC that is set for this machine must not make an executable for it under another target's name.
static bool suits(const char *compiler, const Target *target) {
    return !target->name || strstr(compiler, "clang") ||
           strstr(compiler, arena_text(target->name, strcspn(target->name, "-")));
}

Names target_compiler(const Target *target) {
    const char *compiler = getenv("CC");
    if (!compiler || !compiler[strspn(compiler, " \t\n")] || !suits(compiler, target)) compiler = target->compiler;
    Names command = {0};
    add_words(&command, compiler);
    if (target->name && strstr(compiler, "clang")) VEC_PUSH(command, arena_format("--target=%s", target->name));
    return command;
}

// Debian keeps the libraries of another architecture in a folder with the target's name.
Facilities target_absences(const Target *target) {
    if (!target->name) return 0;
    const char *flags = arena_format("%s %s", getenv("CFLAGS") ?: "", getenv("LDFLAGS") ?: "");
    bool has_yaml = strstr(flags, "yaml") || access(arena_format("/usr/lib/%s/libyaml.so", target->name), F_OK) == 0;
    return FACILITY_BIT(GMP) | (has_yaml ? 0 : FACILITY_BIT(YAML));
}
