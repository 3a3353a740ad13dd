#include "backend/slice/variant.h"

#include <string.h>

#include "support/buffer.h"

static bool starts_with(const char *text, const char *start) { return strncmp(text, start, strlen(start)) == 0; }

bool uses_tasks(const char *program) {
    for (const char *line = strstr(program, "#include <"); line && *line == '#'; line = strchr(line, '\n') + 1)
        if (starts_with(line, "#include <mochi/tasks.h>")) return true;
    return false;
}

static const char *after_line(const char *line) { return line + strcspn(line, "\n") + 1; }

// Copies up to the `#else` or `#endif` that ends this part, and gives that line. `out` is null to skip.
static const char *settle_part(Buffer *out, const char *line, bool has_tasks) {
    for (int depth = 0; *line; line = after_line(line)) {
        bool wants_tasks = *line == '#' && starts_with(line, "#if MOCHI_TASKS\n");
        if (wants_tasks || (*line == '#' && starts_with(line, "#if !MOCHI_TASKS\n"))) {
            line = settle_part(wants_tasks == has_tasks ? out : NULL, after_line(line), has_tasks);
            if (starts_with(line, "#else"))
                line = settle_part(wants_tasks == has_tasks ? NULL : out, after_line(line), has_tasks);
            continue;
        }
        if (*line == '#') {
            if (!depth && (starts_with(line, "#else") || starts_with(line, "#endif"))) break;
            depth += starts_with(line, "#if") - starts_with(line, "#endif");
        }
        if (out) buffer_add_bytes(out, line, (size_t)(after_line(line) - line));
    }
    return line;
}

const char *settle_tasks(const char *text, bool has_tasks) {
    if (!strstr(text, "MOCHI_TASKS\n")) return text;
    Buffer settled = {0};
    settle_part(&settled, text, has_tasks);
    return buffer_text(&settled);
}
