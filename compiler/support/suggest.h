// Finds what a mistyped word was meant to be.
#ifndef MOCHI_SUPPORT_SUGGEST_H
#define MOCHI_SUPPORT_SUGGEST_H

// The first of the nearest candidates, or null when none is near enough to be worth naming.
const char *suggest_closest(const char *written, const char *const *candidates, int count);

#endif
