#include "backend/slice/outline.h"

#include <string.h>

#include "support/path.h"

static bool is_digit(char c) { return c >= '0' && c <= '9'; }

static bool is_word_character(char c) {
    return ((c | ' ') >= 'a' && (c | ' ') <= 'z') || c == '_' || is_digit(c) || c & 0x80;
}

static bool is_identifier(CText token) { return is_word_character(*token.start) && !is_digit(*token.start); }
static Name name_of_token(CText token) { return name_of_bytes(token.start, (size_t)(token.end - token.start)); }

static bool token_is(CText token, const char *word) {
    size_t size = strlen(word);
    return (size_t)(token.end - token.start) == size && memcmp(token.start, word, size) == 0;
}

static const char *skip_blanks(const char *at) {
    for (;;) {
        if (*at == ' ' || *at == '\n' || *at == '\t' || *at == '\\')
            at++;
        else if (at[0] == '/' && at[1] == '/')
            at += strcspn(at, "\n");
        else if (at[0] == '/' && at[1] == '*' && strstr(at + 2, "*/"))
            at = strstr(at + 2, "*/") + 2;
        else
            return at;
    }
}

// A word, a literal, `->` or one other character; empty at the end.
static CText token_at(const char *at) {
    const char *start = skip_blanks(at);
    at = start;
    if (is_word_character(*at)) {
        while (is_word_character(*at)) at++;
    } else if (*at == '"' || *at == '\'') {
        for (at++; *at && *at != *start && *at != '\n'; at++) at += at[0] == '\\' && at[1];
        at += *at == *start;
    } else if (*at) {
        at += at[0] == '-' && at[1] == '>' ? 2 : 1;
    }
    return (CText){start, at};
}

Name next_identifier(CText *text) {
    for (bool is_member = false;;) {
        CText token = token_at(text->start);
        if (token.start >= text->end) return NULL;
        text->start = token.end;
        if (is_identifier(token) && !is_member) return name_of_token(token);
        is_member = (token.start[0] == '.' && token.start[-1] != '.') || token_is(token, "->");
    }
}

static const char *end_of_directive(const char *at) {
    for (at += strcspn(at, "\n"); *at && at[-1] == '\\'; at += strcspn(at, "\n")) at++;
    return at;
}

static Item read_directive(const char *start) {
    Item item = {.kind = ITEM_OTHER_DIRECTIVE, .text = {start, end_of_directive(start)}, .is_local = true};
    CText word = token_at(start + 1);
    if (token_is(word, "define") || token_is(word, "undef")) {
        item.kind = ITEM_MACRO;
        VEC_PUSH(item.names, name_of_token(token_at(word.end)));
    } else if (token_is(word, "include")) {
        const char *path = skip_blanks(word.end) + 1;
        item.kind = ITEM_INCLUDE;
        VEC_PUSH(item.names, name_of_bytes(path, strcspn(path, "\">")));
    } else if (strncmp(word.start, "if", 2) == 0) {
        item.kind = ITEM_IF;
    } else if (strncmp(word.start, "el", 2) == 0) {
        item.kind = ITEM_ELSE;
    } else if (token_is(word, "endif")) {
        item.kind = ITEM_ENDIF;
    }
    return item;
}

// Returns what follows the bracket that closes the one at `at`. The constants of an enum go to `constants`, if given.
static const char *skip_brackets(const char *at, Names *constants) {
    int depth = 0;
    char previous = 0;
    do {
        CText token = token_at(at);
        char c = *token.start;
        if (!c) return token.start;
        if (constants && depth == 1 && (previous == '{' || previous == ',') && is_identifier(token))
            VEC_PUSH(*constants, name_of_token(token));
        depth += (c == '(' || c == '[' || c == '{') - (c == ')' || c == ']' || c == '}');
        previous = c;
        at = token.end;
    } while (depth);
    return at;
}

typedef struct {
    Item item;
    bool is_enum;
    bool has_declarator; // since the last comma
    bool has_any_declarator;
    bool has_initialiser;
} Declaration;

static void add_declarator(Declaration *declaration, CText name) {
    VEC_PUSH(declaration->item.names, name_of_token(name));
    declaration->has_declarator = declaration->has_any_declarator = true;
}

// Looks at an identifier that stands outside all brackets.
static void read_word(Declaration *declaration, CText word) {
    bool is_extension = *word.start == '_' && word.end[-1] == '_'; // __attribute__ and its kin
    if (declaration->has_declarator || is_extension) return;
    CText next = token_at(word.end);
    if (token_is(word, "static") || token_is(word, "typedef")) {
        declaration->item.is_local = true;
    } else if (token_is(word, "enum")) {
        declaration->is_enum = true;
    } else if (*next.start == '{') {
        if (!token_is(word, "struct") && !token_is(word, "union"))
            VEC_PUSH(declaration->item.names, name_of_token(word));
    } else if (*next.start == '(') {
        // The name is inside for a pointer to a function, and for a macro that stands for a whole declaration.
        CText inner = token_at(next.end);
        bool is_inside = *inner.start == '*' || word.start == declaration->item.text.start;
        while (*inner.start == '*' || token_is(inner, "const")) inner = token_at(inner.end);
        add_declarator(declaration, is_inside ? inner : word);
    } else if (strchr(";,=[", *next.start) ||
               (token_is(next, "__attribute__") && strchr(";,=", *skip_blanks(skip_brackets(next.end, NULL))))) {
        add_declarator(declaration, word);
    }
}

static Item read_declaration(const char *start) {
    Declaration declaration = {.item.text.start = start};
    const char *at = start;
    for (bool is_over = false; !is_over;) {
        CText token = token_at(at);
        char c = *token.start;
        at = token.end;
        if (c == '{' || c == '(' || c == '[') {
            bool lists_constants = c == '{' && declaration.is_enum && !declaration.has_declarator;
            at = skip_brackets(token.start, lists_constants ? &declaration.item.names : NULL);
        }
        if (is_identifier(token)) read_word(&declaration, token);
        if (c == '=') declaration.has_initialiser = true;
        if (c == ',') declaration.has_declarator = false;
        is_over = !c || c == ';' || (c == '{' && declaration.has_declarator && !declaration.has_initialiser);
    }
    declaration.item.text.end = at;
    declaration.item.is_local |= !declaration.has_any_declarator;
    return declaration.item;
}

static bool has_include_guard(Items items) {
    return items.count >= 3 && items.items[0].kind == ITEM_IF && items.items[1].kind == ITEM_MACRO &&
           path_ends_with(items.items[1].names.items[0], "_H") && VEC_LAST(items).kind == ITEM_ENDIF;
}

Items outline_c(const char *text) {
    Items items = {0};
    for (text = skip_blanks(text); *text; text = skip_blanks(VEC_LAST(items).text.end))
        VEC_PUSH(items, *text == '#' ? read_directive(text) : read_declaration(text));
    return has_include_guard(items) ? (Items){items.items + 2, items.count - 3, 0} : items;
}
