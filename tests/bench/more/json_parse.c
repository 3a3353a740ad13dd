#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { Null, Number, Text, Array, Object };
typedef struct Json {
    int kind;
    long n;
    union {
        char *s;
        struct Json *items;
        struct Member *members;
    };
} Json;
typedef struct Member {
    char *key;
    Json value;
} Member;
typedef struct {
    const char *text;
    long len, pos;
} Parser;
static char peek(Parser *p) { return p->pos < p->len ? p->text[p->pos] : 0; }
static void spaces(Parser *p) {
    while (peek(p) == ' ' || peek(p) == '\n') p->pos++;
}
static char *quoted(Parser *p) {
    long start = ++p->pos;
    while (peek(p) != '"') p->pos++;
    return strndup(p->text + start, p->pos++ - start);
}
static Json value(Parser *p) {
    spaces(p);
    char c = peek(p);
    Json j = {.kind = Number};
    long room = 0;
    if (c == '"') return (Json){Text, .s = quoted(p)};
    if (c == 'n') {
        p->pos += 4;
        return (Json){.kind = Null};
    }
    if (c == '[') {
        for (j.kind = Array; peek(p) != ']'; spaces(p)) {
            p->pos++;
            if (j.n == room) j.items = realloc(j.items, (room = room ? room * 2 : 4) * sizeof(Json));
            j.items[j.n++] = value(p);
        }
        p->pos++;
    } else if (c == '{') {
        for (j.kind = Object; peek(p) != '}'; spaces(p)) {
            p->pos++;
            spaces(p);
            char *key = quoted(p);
            p->pos++;
            if (j.n == room) j.members = realloc(j.members, (room = room ? room * 2 : 4) * sizeof(Member));
            j.members[j.n++] = (Member){key, value(p)};
        }
        p->pos++;
    } else
        while (peek(p) >= '0' && peek(p) <= '9') j.n = j.n * 10 + p->text[p->pos++] - '0';
    return j;
}
static long weight(Json *j) {
    long total = 0;
    switch (j->kind) {
    case Null: return 1;
    case Number: return j->n;
    case Text: return strlen(j->s);
    case Array:
        for (long i = 0; i < j->n; i++) total += weight(&j->items[i]);
        return total;
    default:
        for (long i = 0; i < j->n; i++) total += strlen(j->members[i].key) + weight(&j->members[i].value);
        return total;
    }
}
static void drop(Json *j) {
    if (j->kind == Array)
        for (long i = 0; i < j->n; i++) drop(&j->items[i]);
    if (j->kind == Object)
        for (long i = 0; i < j->n; i++) {
            free(j->members[i].key);
            drop(&j->members[i].value);
        }
    if (j->kind >= Text) free(j->s);
}
int main(void) {
    long n, len = 0, total = 0;
    if (scanf("%ld", &n) != 1) return 1;
    char *text = malloc(2000 * 200);
    for (long i = 0; i < 2000; i++)
        len += sprintf(text + len,
                       "%s{\"id\": %ld, \"username\": \"customer-%ld\", \"manager\": null, \"scores\": [%ld, 12, 345], "
                       "\"address\": {\"city\": \"Oslo\", \"postal_code\": 1234}}",
                       i ? ",\n" : "[", i * 7919, i, i % 97);
    text[len++] = ']';
    for (long r = 0; r < n; r++) {
        Parser p = {text, len, 0};
        Json j = value(&p);
        total += weight(&j);
        drop(&j);
    }
    printf("%ld %ld\n", len, total);
}
