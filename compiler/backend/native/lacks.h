// Errors about what a program needs and its target lacks. They point to the user's code that needs it.
#ifndef MOCHI_BACKEND_NATIVE_LACKS_H
#define MOCHI_BACKEND_NATIVE_LACKS_H

#include "backend/native/native.h"

// Returns false after reporting each part of the system that the program would miss.
bool target_serves(Needs needs, NativeOptions options);

void report_missing_library(Facility facility, Needs needs, NativeOptions options);

#endif
