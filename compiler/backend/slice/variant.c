#include "backend/slice/variant.h"

#include <string.h>

#include "support/buffer.h"
#include "syntax/text.h"

static bool includes(const char *program, const char *directive) {
    for (const char *line = strstr(program, "#include <"); line && *line == '#'; line = strchr(line, '\n') + 1)
        if (text_starts_with(line, directive)) return true;
    return false;
}

bool uses_tasks(const char *program) { return includes(program, "#include <mochi/tasks.h>"); }
bool is_guest(const char *program) { return includes(program, "#include <mochi/guest.h>"); }

static const char *after_line(const char *line) { return line + strcspn(line, "\n") + 1; }

typedef struct {
    const char *test, *opposite; // whole lines
    bool holds;
} Condition;

// Copies up to the `#else` or `#endif` that ends this part, and gives that line. `out` is null to skip.
static const char *settle_part(Buffer *out, const char *line, Condition condition) {
    for (int depth = 0; *line; line = after_line(line)) {
        bool is_test = *line == '#' && text_starts_with(line, condition.test);
        if (is_test || (*line == '#' && text_starts_with(line, condition.opposite))) {
            line = settle_part(is_test == condition.holds ? out : NULL, after_line(line), condition);
            if (text_starts_with(line, "#else"))
                line = settle_part(is_test == condition.holds ? NULL : out, after_line(line), condition);
            continue;
        }
        if (*line == '#') {
            if (!depth && (text_starts_with(line, "#else") || text_starts_with(line, "#endif"))) break;
            depth += text_starts_with(line, "#if") - text_starts_with(line, "#endif");
        }
        if (out) buffer_add_bytes(out, line, (size_t)(after_line(line) - line));
    }
    return line;
}

static const char *settle(const char *text, Condition condition) {
    if (!strstr(text, condition.test + strlen("#if "))) return text;
    Buffer settled = {0};
    settle_part(&settled, text, condition);
    return buffer_text(&settled);
}

const char *settle_variant(const char *text, RuntimeVariant variant) {
    text = settle(text, (Condition){"#if MOCHI_TASKS\n", "#if !MOCHI_TASKS\n", variant.has_tasks});
    return settle(text, (Condition){"#if MOCHI_GUEST\n", "#if !MOCHI_GUEST\n", variant.is_guest});
}
