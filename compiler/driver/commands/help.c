#include <stdlib.h>

#include "driver/commands/commands.h"
#include "driver/diagnostics.h"
#include "pipeline/guard.h"
#include "support/diag_print.h"
#include "support/suggest.h"
#include "tools/reference/reference.h"

void print_overview(FILE *out) {
    fputs("A compiler for the Mochi language.\n\n"
          "Usage: mochi COMMAND [OPTIONS] [OPERANDS]\n"
          "       mochi FILE [ARGS...]\n\n"
          "Commands:\n",
          out);
    for (int i = 0; i < COMMAND_COUNT; i++)
        fprintf(out, "  %-9s %s\n", command_infos[i].name, command_infos[i].summary);
    fputs("\n`mochi help COMMAND` shows a command's options, and `mochi --version` the version.\n", out);
}

static const char *option_synopsis(const OptionInfo *info) {
    return arena_format("%2s%s %s %s", info->letter ? info->letter : "", info->letter ? "," : " ", info->name,
                        info->value ? info->value : "");
}

void print_command_help(Command command) {
    const CommandInfo *info = &command_infos[command];
    printf("%s.\n\nUsage: mochi %s [OPTIONS] %s\n\n%s\n\nOptions:\n", info->summary, info->name, info->operands,
           info->details);
    for (int i = 0; i < OPTION_COUNT; i++)
        if (option_infos[i].commands & 1U << command)
            printf("  %-28s %s\n", option_synopsis(&option_infos[i]), option_infos[i].summary);
}

int command_help(Options *options) {
    if (options->operand_count)
        print_command_help(command_named(options->operands[0]));
    else
        print_overview(stdout);
    return EXIT_SUCCESS;
}

int command_explain(Options *options) {
    if (!options->operand_count)
        diag_list_codes(stdout);
    else if (!diag_explain(stdout, options->operands[0]))
        usage_error("`mochi explain` lists the codes", "there is no diagnostic code `%s`", options->operands[0]);
    return EXIT_SUCCESS;
}

static int print_reference(void *context) {
    const Options *options = context;
    const char *name = options->operands[0], *text = reference_text(name);
    if (!report_diagnostics(options)) return EXIT_FAILURE;
    if (text) return fputs(text, stdout) < 0;
    Names topics = reference_topics();
    const char *meant = suggest_closest(name, topics.items, topics.count);
    usage_error(meant ? arena_format("did you mean `%s`?", meant) : "`mochi doc` lists the topics",
                "there is nothing named `%s`", name);
}

int command_doc(Options *options) { return run_guarded(print_reference, options); }
