// Each command returns the process's exit status.
#ifndef MOCHI_DRIVER_COMMANDS_H
#define MOCHI_DRIVER_COMMANDS_H

#include <stdio.h>

#include "driver/options.h"

#define MOCHI_VERSION "0.1.0"

int command_run(Options *options);
int command_build(Options *options);
int command_check(Options *options);
int command_test(Options *options);
int command_fmt(Options *options);
int command_explain(Options *options);
int command_clean(Options *options);
int command_help(Options *options);
int command_repl(Options *options);
int command_init(Options *options);
int command_doc(Options *options);
int command_lsp(Options *options);
int command_serve(Options *options);

// `mochi test --watch`, which calls the function for each round. It ends only by a signal.
int watch_tests(Options *options, int (*test_once)(Options *options));

void print_overview(FILE *out);
void print_command_help(Command command);

#endif
