// The names that the outline finds in each form of top-level declaration.
#include "backend/slice/outline.h"
#include "support/buffer.h"
#include "support/compilation.h"
#include "unit.h"

// Each item's names, with `~` after those of a local item and `|` between items.
static const char *names_in(const char *text) {
    Items items = outline_c(text);
    Buffer out = {0};
    FOR_EACH (item, items) {
        buffer_add(&out, item_index ? "|" : "");
        FOR_EACH (name, item.names) buffer_format(&out, "%s%s", name_index ? " " : "", name);
        buffer_add(&out, item.kind == ITEM_DECLARATION && item.is_local ? "~" : "");
    }
    return buffer_text(&out);
}

static const char *identifiers_in(const char *text) {
    Buffer out = {0};
    CText rest = {text, text + strlen(text)};
    for (Name name; (name = next_identifier(&rest));) buffer_format(&out, "%s ", name);
    return buffer_text(&out);
}

int main(void) {
    compilation_begin();
    CHECK_TEXT(names_in("int a, *b, c[2] = {1, 2}, d = e;"), "a b c d");
    CHECK_TEXT(names_in("static int f(int x) { if (x) { return '}'; } return 0; } void g(void);"), "f~|g");
    CHECK_TEXT(names_in("COLD void f(const char *s, ...) __attribute__((format(printf, 1, 2)));"), "f");
    CHECK_TEXT(names_in("__attribute__((cold)) static T *f(void) {} extern char __a __attribute__((weak));"), "f~|__a");
    CHECK_TEXT(names_in("typedef struct tag { int member; } T; struct other { T t; };"), "tag T~|other~");
    CHECK_TEXT(names_in("enum { A, B = f(1, X), C, }; typedef enum { D } E;"), "A B C~|D E~");
    CHECK_TEXT(names_in("typedef void (*Callback)(int); static int (*const table[])(void) = {f};"), "Callback~|table~");
    CHECK_TEXT(names_in("static struct { int a; } one = {1}, two; DEFINE(name, 1);"), "one two~|name");
    CHECK_TEXT(names_in("// int a;\n#define M(x) \\\n  int b;\n/* int c; */ char *d = \";\\\"\";"), "M|d");
    CHECK_TEXT(names_in("#ifndef A_H\n#define A_H\n#include <b.h>\nint a;\n#endif\n"), "b.h|a");
    CHECK_TEXT(identifiers_in("a.b->c + 0x1f * d(\"e\", 'f') // g\n+ (T){.h = i}"), "a d T i ");
    return unit_summary();
}
