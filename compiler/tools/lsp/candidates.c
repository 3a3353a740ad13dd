#include "tools/lsp/candidates.h"

#include <ctype.h>

#include "support/table.h"
#include "syntax/mend.h"
#include "syntax/text.h"

static const char CONTEXTUAL_WORDS[] =
    "type test try catch from where select join on left outer group by into having sort skip take distinct as is then "
    "async await update stream agent emit fact rule query ";
static const char BUILTIN_TYPES[] =
    "int float bool string bytes list map omap set any unit bigint bigrat time duration error fun future chan stream ";

typedef struct {
    Candidates list;
    Table seen;
} Gathering;

bool is_name_byte(char byte) { return byte < 0 || isalnum(byte) || byte == '_'; }

static void add(Gathering *gathering, Candidate candidate) {
    Name name = name_of(candidate.name);
    if (table_get(&gathering->seen, name) || name == name_of(MISSING_NAME) || name == name_of("_")) return;
    table_put(&gathering->seen, name, name);
    VEC_PUSH(gathering->list, candidate);
}

static void add_words(Gathering *gathering, const char *words, bool are_types) {
    for (; *words; words = strchr(words, ' ') + 1)
        add(gathering, (Candidate){arena_text(words, strcspn(words, " ")), .is_type = are_types});
}

// By the names of types alone. A builtin that takes anything would be offered everywhere, and is left out.
static bool takes_receiver(const Declaration *builtin, Type *receiver) {
    const char *given = receiver->kind == TYPE_OMAP ? "map" : type_is_bytes(receiver) ? "list" : type_text(receiver);
    size_t size = strcspn(given, "<");
    for (const char *wanted = builtin->first_type; wanted;
         wanted = strstr(wanted, " | ") ? strstr(wanted, " | ") + 3 : NULL) {
        bool is_same = strncmp(wanted, given, size) == 0 && !is_name_byte(wanted[size]);
        if (is_same && text_starts_with(wanted, "list<Number"))
            return receiver->element && (type_is_number(receiver->element) || !type_is_atomic(receiver->element)) &&
                   !receiver->element->declaration;
        if (is_same || (type_is_number(receiver) && (strcmp(wanted, "Number") == 0 || strcmp(wanted, "float") == 0)))
            return receiver->kind != TYPE_ANY;
    }
    return false;
}

Candidates candidates_of(Offers offers, Declarations builtins) {
    Gathering gathering = {0};
    FOR_EACH (meaning, offers.meanings)
        add(&gathering, (Candidate){meaning.name, .meaning = &offers.meanings.items[meaning_index]});
    FOR_EACH (builtin, builtins) {
        bool is_offered =
            builtin->kind == MEANING_TYPE
                ? offers.takes_type
                : offers.takes_expression || (offers.receiver && takes_receiver(builtin, offers.receiver));
        if (is_offered)
            add(&gathering, (Candidate){builtin->name.name, .builtin = builtin, .is_type = offers.takes_type});
    }
    if (offers.takes_type) add_words(&gathering, BUILTIN_TYPES, true);
    if (offers.takes_expression) {
        Names reserved = reserved_words();
        FOR_EACH (word, reserved) add(&gathering, (Candidate){.name = word});
        add_words(&gathering, CONTEXTUAL_WORDS, false);
    }
    return gathering.list;
}
