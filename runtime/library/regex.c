// std/regex, on PCRE2. The library is loaded when a program first needs it, so no other program pays for it, and the
// part of its binary interface that we use is stated here.
#include "../collections/lists.h"
#include "../core/errors.h"
#include "../core/memory.h"
#include "../core/state.h"
#include "../text/format.h"
#include "../text/strings.h"
#include "../text/utf8.h"
#include "mochi/limits.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    REGEX_NOT_EMPTY_AT_START = 0x8,
    REGEX_UCP = 0x20000,
    REGEX_UTF = 0x80000,
    REGEX_NEVER_BACKSLASH_C = 0x100000,
    REGEX_NO_UTF_CHECK = 0x40000000,
    REGEX_JIT_COMPLETE = 1,
    REGEX_INFO_CAPTURE_COUNT = 4,
    REGEX_NO_MATCH = -1,
};

typedef int RegexSearch(const void *code, const char *text, size_t size, size_t start, uint32_t options, void *data,
                        void *context);

typedef struct {
    void *(*compile)(const char *pattern, size_t size, uint32_t options, int *error, size_t *offset, void *context);
    int (*jit_compile)(void *code, uint32_t options);
    void (*code_free)(void *code);
    int (*pattern_info)(const void *code, uint32_t what, void *where);
    int (*substring_number_from_name)(const void *code, const char *name);
    void *(*match_data_create_from_pattern)(const void *code, void *context);
    void (*match_data_free)(void *data);
    size_t *(*get_ovector_pointer)(void *data);
    RegexSearch *match, *jit_match;
    int (*get_error_message)(int error, char *text, size_t room);
    void *(*match_context_create)(void *context);
    int (*set_match_limit)(void *context, uint32_t limit);
    void *(*jit_stack_create)(size_t first, size_t most, void *context);
    void (*jit_stack_assign)(void *context, void *callback, void *stack);
} Pcre;

typedef struct RegexPattern {
    struct RegexPattern *next; // in its bucket
    void *code, *data;
    RegexSearch *search;
    uint32_t groups; // counting the whole match
    size_t size;
    char text[];
} RegexPattern;

enum { REGEX_BUCKETS = 256, REGEX_FIRST_STACK = 32 << 10 };

// It lasts as long as the process, so it is not on the counted heap.
struct mochi_patterns {
    Pcre pcre;
    void *context;
    int count;
    RegexPattern *buckets[REGEX_BUCKETS];
};

static void *regex_allocate(size_t size) {
    void *object = calloc(1, size);
    if (!object) mochi_out_of_memory();
    return object;
}

static bool regex_load(Pcre *pcre) {
    void *library = mochi_os_library_open_version("pcre2-8", 0);
    if (!library) return false;
#define REGEX_FIND(name) .name = mochi_os_library_symbol(library, "pcre2_" #name "_8")
    *pcre = (Pcre){REGEX_FIND(compile),
                   REGEX_FIND(jit_compile),
                   REGEX_FIND(code_free),
                   REGEX_FIND(pattern_info),
                   REGEX_FIND(substring_number_from_name),
                   REGEX_FIND(match_data_create_from_pattern),
                   REGEX_FIND(match_data_free),
                   REGEX_FIND(get_ovector_pointer),
                   REGEX_FIND(match),
                   REGEX_FIND(jit_match),
                   REGEX_FIND(get_error_message),
                   REGEX_FIND(match_context_create),
                   REGEX_FIND(set_match_limit),
                   REGEX_FIND(jit_stack_create),
                   REGEX_FIND(jit_stack_assign)};
    return pcre->compile;
}

// Null, with the reason in `problem`, for a bad pattern.
static void *regex_compile(const Pcre *pcre, const char *pattern, size_t size, char *problem) {
    int error;
    size_t offset;
    void *code = pcre->compile(pattern, size, REGEX_UTF | REGEX_UCP | REGEX_NEVER_BACKSLASH_C, &error, &offset, NULL);
    if (code) return code;
    char reason[MOCHI_REGEX_PROBLEM_SIZE - sizeof ", at character 18446744073709551615"];
    pcre->get_error_message(error, reason, sizeof reason);
    snprintf(problem, MOCHI_REGEX_PROBLEM_SIZE, "%s, at character %zu", reason,
             mochi_utf8_length(pattern, mochi_smaller(offset, size)));
    return NULL;
}

bool mochi_regex_is_bad(const char *pattern, size_t size, char *problem) {
    Pcre pcre;
    if (!regex_load(&pcre)) return false;
    void *code = regex_compile(&pcre, pattern, size, problem);
    pcre.code_free(code);
    return !code;
}

static struct mochi_patterns *regex_patterns(mochi_site site) {
    if (mochi_task.patterns) return mochi_task.patterns;
    Pcre pcre;
    if (!regex_load(&pcre)) {
        mochi_raise_format(site, MOCHI_ERR_FFI,
                           "std/regex needs PCRE2, which is not installed. " MOCHI_OS_HOW_TO_GET(
                               "libpcre2-8-0", "pcre2", "pcre2-8.dll"));
        return NULL;
    }
    struct mochi_patterns *all = mochi_task.patterns = regex_allocate(sizeof *all);
    all->pcre = pcre;
    all->context = pcre.match_context_create(NULL);
    if (!all->context) mochi_out_of_memory();
    pcre.set_match_limit(all->context, MOCHI_LIMIT_REGEX_STEPS);
    pcre.jit_stack_assign(all->context, NULL, pcre.jit_stack_create(REGEX_FIRST_STACK, MOCHI_LIMIT_REGEX_STACK, NULL));
    return all;
}

static void regex_forget_all(struct mochi_patterns *all) {
    for (RegexPattern **bucket = all->buckets; bucket < all->buckets + REGEX_BUCKETS; bucket++) {
        for (RegexPattern *pattern; (pattern = *bucket); free(pattern)) {
            *bucket = pattern->next;
            all->pcre.match_data_free(pattern->data);
            all->pcre.code_free(pattern->code);
        }
    }
    all->count = 0;
}

static void regex_raise(mochi_str pattern, const char *verb, const char *problem, mochi_site site) {
    mochi_buffer message = {0};
    mochi_buffer_add_format(&message, "%s ", verb);
    mochi_format_brief(&message, (mochi_view){&mochi_str__type, &pattern});
    mochi_buffer_add_format(&message, ": %s", problem);
    mochi_raise_buffer(site, MOCHI_ERR_PARSE, &message);
}

static const RegexPattern *regex_compiled(mochi_str text, mochi_site site) {
    struct mochi_patterns *all = regex_patterns(site);
    if (!all) return NULL;
    size_t size = (size_t)MOCHI_STR_SIZE(text);
    RegexPattern **bucket = &all->buckets[mochi_hash_mix(0, mochi_str_hash(text)) % REGEX_BUCKETS];
    for (const RegexPattern *known = *bucket; known; known = known->next)
        if (known->size == size && memcmp(known->text, mochi_str_bytes(&text), size) == 0) return known;

    char problem[MOCHI_REGEX_PROBLEM_SIZE];
    void *code = regex_compile(&all->pcre, mochi_str_bytes(&text), size, problem);
    if (!code) {
        regex_raise(text, "bad pattern", problem, site);
        return NULL;
    }
    if (++all->count > MOCHI_LIMIT_KEPT_PATTERNS) regex_forget_all(all);
    RegexPattern *pattern = regex_allocate(sizeof *pattern + size);
    // A pattern that starts with (*NO_JIT) compiles without error, and has no machine code.
    bool has_machine_code =
        !all->pcre.jit_compile(code, REGEX_JIT_COMPLETE) && !(size > 1 && memcmp(mochi_str_bytes(&text), "(*", 2) == 0);
    *pattern = (RegexPattern){*bucket, code, all->pcre.match_data_create_from_pattern(code, NULL),
                              has_machine_code ? all->pcre.jit_match : all->pcre.match, .size = size};
    if (!pattern->data) mochi_out_of_memory();
    all->pcre.pattern_info(code, REGEX_INFO_CAPTURE_COUNT, &pattern->groups);
    pattern->groups++;
    memcpy(pattern->text, mochi_str_bytes(&text), size);
    return *bucket = pattern;
}

static bool regex_search(const RegexPattern *pattern, mochi_str text, size_t start, uint32_t options, mochi_site site) {
    const struct mochi_patterns *all = mochi_task.patterns;
    int result = pattern->search(pattern->code, mochi_str_bytes(&text), (size_t)MOCHI_STR_SIZE(text), start,
                                 options | REGEX_NO_UTF_CHECK, pattern->data, all->context);
    if (result >= REGEX_NO_MATCH) return result != REGEX_NO_MATCH;
    char problem[MOCHI_REGEX_PROBLEM_SIZE];
    all->pcre.get_error_message(result, problem, sizeof problem);
    mochi_str shown = mochi_str_from_bytes(pattern->text, pattern->size);
    regex_raise(shown, "gave up searching for", problem, site);
    mochi_str_release(shown);
    return false;
}

bool mochi_regex_matches(mochi_str text, mochi_str pattern, mochi_site site) {
    const RegexPattern *compiled = regex_compiled(pattern, site);
    return compiled && regex_search(compiled, text, 0, 0, site);
}

static void regex_add(mochi_list **offsets, mochi_int offset) {
    *(mochi_int *)mochi_list_push_hole(&mochi_i64__type, offsets) = offset;
}

// As in Python, an empty match may follow another match directly, but not itself.
mochi_list *mochi_regex_offsets(mochi_str text, mochi_str pattern, mochi_int most, mochi_site site) {
    const RegexPattern *compiled = regex_compiled(pattern, site);
    mochi_list *offsets = &mochi_empty_list;
    if (!compiled) return offsets;
    regex_add(&offsets, compiled->groups);
    const size_t *found = mochi_task.patterns->pcre.get_ovector_pointer(compiled->data);
    size_t start = 0;
    for (uint32_t options = 0; most-- && regex_search(compiled, text, start, options, site); start = found[1]) {
        for (uint32_t i = 0; i < 2 * compiled->groups; i++)
            regex_add(&offsets, found[i] == SIZE_MAX ? -1 : (mochi_int)found[i]);
        options = found[1] <= found[0] || found[1] == start ? REGEX_NOT_EMPTY_AT_START : 0;
    }
    if (!mochi_pending) return offsets;
    mochi_list_release(offsets, &mochi_i64__type);
    return &mochi_empty_list;
}

mochi_int mochi_regex_group_named(mochi_str pattern, mochi_str name, mochi_site site) {
    const RegexPattern *compiled = regex_compiled(pattern, site);
    if (!compiled) return -1;
    char *text = mochi_c_text(name);
    int number = mochi_task.patterns->pcre.substring_number_from_name(compiled->code, text);
    mochi_c_text_free(text, name);
    return number < 0 ? -1 : number;
}

mochi_str mochi_str_between_bytes(mochi_str text, mochi_int start, mochi_int end) {
    if (end < 0) end = MOCHI_STR_SIZE(text);
    if (start < 0 || start >= end) return MOCHI_EMPTY_STR;
    return mochi_str_from_utf8(mochi_str_bytes(&text) + start, (size_t)(end - start));
}
