#include <ctype.h>
#include <string.h>

#include "emit/names.h"

#include "syntax/text.h"

enum { LONGEST_NAME = 96 };

// Keywords, and the lower-case macros and functions that the runtime's headers may bring or its macros use.
static const char RESERVED[] =
    "alignas alignof asm auto bool break case char const constexpr continue default do double else enum env errno "
    "extern "
    "false float for goto i386 if inline int linux long main math_errhandling memcpy memmove memset nullptr offsetof "
    "register restrict return short signed sizeof static static_assert stderr stdin stdout struct switch thread_local "
    "true "
    "typedef typeof union unix unsigned void volatile while";

void reserve_c_words(void) {
    for (const char *word = RESERVED; *word;) {
        size_t size = strcspn(word, " ");
        table_put(&emitter()->taken.reserved, name_of_bytes(word, size), word);
        word += size + (word[size] == ' ');
    }
}

// Letters and digits stay, other ASCII becomes one underscore, and other bytes become hexadecimal.
static Name spelt_within(const char *wanted, char *text, size_t longest) {
    size_t size = 0;
    if (!isalpha((unsigned char)*wanted) || (unsigned char)*wanted > 127) text[size++] = 'v';
    for (const unsigned char *c = (const unsigned char *)wanted; *c && size < longest; c++) {
        if (*c > 127) {
            text[size++] = "0123456789abcdef"[*c >> 4];
            text[size++] = "0123456789abcdef"[*c & 15];
        } else if (isalnum(*c) || *c == '_') {
            text[size++] = (char)*c;
        } else if (size && text[size - 1] != '_' && c[1]) {
            text[size++] = '_';
        }
    }
    return name_of_bytes(text, size);
}

enum { SPELLING_SLACK = 4 };

static Name spelt_in_c(const char *wanted) {
    char text[LONGEST_NAME + SPELLING_SLACK];
    return spelt_within(wanted, text, LONGEST_NAME);
}

static bool may_be_macro_or_type(Name name) {
    size_t size = name_size(name);
    bool has_lower_case = false;
    for (size_t i = 0; i < size; i++) has_lower_case |= name[i] >= 'a' && name[i] <= 'z';
    return (!has_lower_case && size > 2) || !strncmp(name, "M_", 2) || !strncmp(name, "mochi_", 6) ||
           (size > 2 && !strcmp(name + size - 2, "_t")) || table_get(&emitter()->taken.reserved, name);
}

static Name claim(Table *own, const Table *other, Name wanted) {
    int *count = table_get(own, wanted);
    if (!count && !(other && table_get(other, wanted))) {
        table_put(own, wanted, NEW(int, 1));
        return wanted;
    }
    if (!count) table_put(own, wanted, count = NEW(int, 1));
    return claim(own, other, name_of(arena_format("%s_%d", wanted, ++*count)));
}

// Names that end in one underscore after a word of ours, such as `made_`, are left for the printer's own use.
static Name safe_name(const char *wanted) {
    Name name = spelt_in_c(wanted);
    bool is_unsafe = may_be_macro_or_type(name) || name[name_size(name) - 1] == '_';
    return is_unsafe ? name_of(arena_format("%s_", name)) : name;
}

const char *global_name(const char *wanted) {
    return claim(&emitter()->taken.globals, &emitter()->taken.locals, spelt_in_c(wanted));
}

const char *derived_name(const char *base, const char *suffix) {
    return claim(&emitter()->taken.globals, &emitter()->taken.locals, name_of(arena_format("%s__%s", base, suffix)));
}

const char *member_name(Table *members, const char *wanted) { return claim(members, NULL, safe_name(wanted)); }

const char *exact_name(Table *taken, const char *wanted) {
    size_t longest = 2 * strlen(wanted) + 1;
    return claim(taken, NULL, spelt_within(wanted, NEW_ARRAY(char, longest + SPELLING_SLACK), longest));
}

void keep_name(const char *name) { claim(&emitter()->taken.globals, NULL, name_of(name)); }

void keep_local_name(const char *name) { table_put(&emitter()->taken.locals, name_of(name), name); }

const char *in_capitals(const char *name) {
    char *capitals = arena_format("%s", name);
    for (char *c = capitals; *c; c++) *c = (char)toupper((unsigned char)*c);
    return capitals;
}

const char *tag_name(const char *sum, const char *variant) {
    return arena_format("%s_TAG__%s", in_capitals(sum), variant);
}

const char *function_name(IrFunction *function) {
    // The runtime's names begin with `mochi_`, and a package may be called that too.
    bool needs_prefix = !strncmp(function->stem, "mochi_", 6);
    if (!function->c_name)
        function->c_name = global_name(arena_format("%s%s", needs_prefix ? "user_" : "", function->stem));
    return function->c_name;
}

// Alone, the generated C sees only the macros of the runtime and of <stdint.h>.
static bool suits_debugger(Name name) {
    static const char *const prefixes[] = {"MOCHI_",   "mochi_", "INT",   "UINT", "SIZE_",
                                           "PTRDIFF_", "WCHAR_", "WINT_", "SIG_", "NULL"};
    for (int i = 0; i < COUNT_OF(prefixes); i++)
        if (text_starts_with(name, prefixes[i])) return false;
    return isupper((unsigned char)*name) && name[name_size(name) - 1] != '_';
}

Name local_name(const char *wanted, bool is_users) {
    Name name = spelt_in_c(wanted);
    return is_users && emitter()->options.keeps_names && suits_debugger(name) ? name : safe_name(wanted);
}

// Under its own name it is not among the globals, so that a local of that name may hide it. It must not take the place
// of a function that the C compiler calls by itself.
const char *variable_name(const Local *global) {
    static const char CALLED[] = " abs bcmp ceil fabs floor fmod memchr memcmp pow round sqrt strlen trunc ";
    Name own = global->span.source && emitter()->options.keeps_names ? local_name(global->variable, true) : NULL;
    bool is_free = own && !table_get(&emitter()->taken.globals, own) && !table_get(&emitter()->taken.locals, own) &&
                   !strstr(CALLED, arena_format(" %s ", own));
    if (!is_free) return global_name(global->name);
    keep_local_name(own);
    return own;
}
