// What the packages under std/ declare as `extern fun`, by the rules in base.h.
#ifndef MOCHI_LIBRARY_H
#define MOCHI_LIBRARY_H

#include "mochi/base.h"

#endif
