#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "driver/commands/commands.h"
#include "support/path.h"
#include "system/files.h"
#include "system/report.h"

static const struct {
    const char *name, *text;
} FILES[] = {
    {"main.mochi", "print(greeting(first(args()) ?? \"world\"))\n"},
    {"greeting.mochi", "// What to say to someone of this name.\n"
                       "export fun greeting(name: string): string {\n"
                       "  return format(\"Hello, {name}!\")\n"
                       "}\n"},
    {"greeting_test.mochi", "test \"greets by name\" {\n"
                            "  expect greeting(\"Ada\") == \"Hello, Ada!\"\n"
                            "}\n"},
};

static bool make_folder(const char *path) {
    if (!*path || path_is_folder(path)) return true;
    const char *plain = path_join(".", path);
    return make_folder(path_folder(plain)) && mkdir(plain, ACCESSPERMS) == 0;
}

int command_init(Options *options) {
    const char *folder = options->operand_count ? options->operands[0] : ".";
    for (int i = 0; i < COUNT_OF(FILES); i++) {
        const char *path = path_join(folder, FILES[i].name);
        if (lstat(path, &(struct stat){0}) != 0) continue;
        report_failure("%s is there already, so nothing was written", path);
        report_hint("`mochi init NAME` makes a new folder");
        return EXIT_FAILURE;
    }
    if (!make_folder(folder)) {
        report_failure("cannot make the folder %s: %s", folder, strerror(errno));
        return EXIT_FAILURE;
    }
    for (int i = 0; i < COUNT_OF(FILES); i++) {
        const char *path = path_join(folder, FILES[i].name);
        if (!file_replace(path, FILES[i].text, strlen(FILES[i].text), DEFFILEMODE)) return EXIT_FAILURE;
        printf("wrote %s\n", path);
    }
    printf("Now try `mochi run %s` and `mochi test %s`.\n", folder, folder);
    return EXIT_SUCCESS;
}
