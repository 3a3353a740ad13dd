#include "emit/code/local_names.h"

#include <ctype.h>
#include <string.h>

#include "emit/names.h"
#include "syntax/text.h"

enum { SUFFIXES_REUSED = 6 };

// Lowering calls the compiler's own variables so.
static bool is_named(const Local *local) {
    return local->variable || (local->name && strcmp(local->name, "tmp") != 0 && strcmp(local->name, "t") != 0);
}

static const char *word_for_type(Type *type) {
    static const char *const words[] = {
        [TYPE_BOOL] = "flag",        [TYPE_INT] = "number",   [TYPE_BYTE] = "byte",       [TYPE_FLOAT] = "real",
        [TYPE_BIGINT] = "big",       [TYPE_BIGRAT] = "ratio", [TYPE_STRING] = "text",     [TYPE_TIME] = "instant",
        [TYPE_DURATION] = "span",    [TYPE_ERROR] = "error",  [TYPE_LIST] = "list",       [TYPE_MAP] = "map",
        [TYPE_OMAP] = "map",         [TYPE_SET] = "set",      [TYPE_OPTIONAL] = "option", [TYPE_RECORD] = "record",
        [TYPE_FUNCTION] = "closure", [TYPE_CELL] = "cell",
    };
    if (!type->declaration) return words[type->kind] ?: "value";
    char *word = arena_text(type->declaration->name, name_size(type->declaration->name));
    *word = (char)tolower((unsigned char)*word);
    return word;
}

// What a reader would call it; null without a name.
static const char *word_for_path(const Value *value) {
    if (value->kind == VALUE_LOCAL) return is_named(value->local) ? value->local->variable ?: value->local->name : NULL;
    if (value->kind == VALUE_FIELD) return type_fields(first_operand(value)->type).items[value->field].name;
    if (value->kind == VALUE_CONTENT) return word_for_path(first_operand(value));
    if (value->kind != VALUE_PAYLOAD || first_operand(value)->type->kind != TYPE_SUM) return NULL;
    return type_variants(first_operand(value)->type).items[value->variant].fields.items[value->field].name;
}

static const char *part_of(const Value *whole, const char *part) {
    const char *word = word_for_path(whole);
    return word ? arena_format("%s_%s", word, part) : part;
}

static const char *word_for_value(const Value *value) {
    static const char *const words[] = {
        [VALUE_ELEMENT] = "item",
        [VALUE_SLOT] = "entry",
        [VALUE_FIND] = "slot",
        [VALUE_CHARACTER] = "character",
        [VALUE_CHARACTER_AT_BYTE] = "character",
        [VALUE_COMPARE] = "order",
        [VALUE_ADD] = "sum",
        [VALUE_SUBTRACT] = "difference",
        [VALUE_MULTIPLY] = "product",
        [VALUE_DIVIDE] = "quotient",
        [VALUE_REMAINDER] = "rest",
        [VALUE_IS_UNIQUE] = "is_unique",
        [VALUE_CHECKED_ADD] = "sum",
        [VALUE_CHECKED_SUBTRACT] = "difference",
        [VALUE_CHECKED_MULTIPLY] = "product",
        [VALUE_CHECKED_INDEX] = "index",
        [VALUE_CHECKED_POSITION] = "index",
    };
    if (value->kind == VALUE_LENGTH || value->kind == VALUE_BYTES)
        return part_of(first_operand(value), value->kind == VALUE_LENGTH ? "length" : "size");
    if (value->kind == VALUE_LOCAL && word_for_path(value)) return part_of(value, "copy");
    return word_for_path(value) ?: (int)value->kind < COUNT_OF(words) ? words[value->kind] : NULL;
}

// A function is named after what it gives, or nearly.
static const char *word_for_primitive(const char *symbol) {
    static const char *const prefixes[] = {"mochi_", "str_", "list_", "map_", "any_", "error_"};
    static const char *const known[][2] = {{"mochi_try_begin", "try_state"}, {"mochi_catch_begin", "error"},
                                           {"mochi_str_concat", "joined"},   {"mochi_str_of", "text"},
                                           {"mochi_any_from", "dynamic"},    {"mochi_any_to", NULL},
                                           {"mochi_list_new", "list"},       {"mochi_map_of", "map"}};
    for (int i = 0; i < COUNT_OF(known); i++)
        if (text_starts_with(symbol, known[i][0])) return known[i][1];
    for (int i = 0; i < COUNT_OF(prefixes); i++)
        if (text_starts_with(symbol, prefixes[i])) symbol += strlen(prefixes[i]);
    return islower((unsigned char)*symbol) ? symbol : NULL;
}

static const char *word_for_definition(const Instr *instr) {
    if (instr->kind == INSTR_FOR) return "i";
    if (instr->kind == INSTR_INSERT) return "slot";
    if (instr->kind == INSTR_POP) return "last";
    if (instr->kind == INSTR_VIEW)
        return part_of(operand_value(instr, 0), operand_value(instr, 0)->type->kind == TYPE_STRING ? "bytes" : "items");
    if (instr->kind == INSTR_RUNTIME) return word_for_primitive(instr->symbol);
    if (instr->kind == INSTR_CALL) {
        const char *name = instr->function->name, *method = strrchr(name, '.');
        name = method ? method + 1 : name;
        return strchr(name, ' ') || !strcspn(name, "<") ? NULL : arena_text(name, strcspn(name, "<"));
    }
    return instr->kind == INSTR_SET || instr->kind == INSTR_CHECK ? word_for_value(operand_value(instr, 0)) : NULL;
}

// For a debugger, whatever is not the user's starts with an underscore, as no other name does.
static Name wanted_name(const Local *local) {
    const char *word = local->variable ?: is_named(local) ? local->name : NULL;
    if (!word && local->definitions == 1 && local->definition) word = word_for_definition(local->definition);
    Name name = local_name(word ?: word_for_type(local->type), local->variable != NULL);
    return emitter()->options.line_directives && !local->variable ? name_of(arena_format("_%s", name)) : name;
}

typedef struct {
    Table holders;   // Name -> the latest Lifetime that has it
    Table variables; // the names that the user's would like
    Table suffixes;  // Name -> the highest so far
    const Table *used_globals;
} Namer;

static bool is_free(const Namer *namer, Name name, const Lifetime *lifetime, bool is_own) {
    const Lifetime *holder = table_get(&namer->holders, name);
    bool hides = table_get(&emitter()->taken.globals, name) || table_get(namer->used_globals, name);
    return (!holder || holder->end <= lifetime->start) && !hides && (is_own || !table_get(&namer->variables, name));
}

static Name free_name(Namer *namer, Name wanted, const Lifetime *lifetime) {
    if (is_free(namer, wanted, lifetime, lifetime->local->variable)) return wanted;
    int *highest = table_get(&namer->suffixes, wanted);
    if (!highest) table_put(&namer->suffixes, wanted, highest = NEW(int, SUFFIXES_REUSED));
    for (int suffix = 2;; suffix = suffix < SUFFIXES_REUSED ? suffix + 1 : ++*highest) {
        Name name = name_of(arena_format("%s_%d", wanted, suffix));
        if (is_free(namer, name, lifetime, false)) return name;
    }
}

void choose_names(Lifetimes lifetimes, const Table *used_globals) {
    Namer namer = {.used_globals = used_globals};
    FOR_EACH (lifetime, lifetimes) {
        Name wanted = lifetime.local->c_name = wanted_name(lifetime.local);
        if (lifetime.local->variable) table_put(&namer.variables, wanted, wanted);
    }
    FOR_EACH (lifetime, lifetimes) {
        Name name = lifetime.local->c_name = free_name(&namer, lifetime.local->c_name, &lifetime);
        table_put(&namer.holders, name, &lifetimes.items[lifetime_index]);
        keep_local_name(name);
    }
}
