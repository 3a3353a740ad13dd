// What `format` expands to, and its interpreter for templates that are not literal.
#ifndef MOCHI_TEMPLATE_H
#define MOCHI_TEMPLATE_H

#include "mochi/base.h"

#endif
