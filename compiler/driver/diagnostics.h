// Shows a compilation's diagnostics as the command line asks.
#ifndef MOCHI_DRIVER_DIAGNOSTICS_H
#define MOCHI_DRIVER_DIAGNOSTICS_H

#include "driver/options.h"

// Prints and forgets the diagnostics so far. Returns whether the command may go on.
bool report_diagnostics(const Options *options);

#endif
