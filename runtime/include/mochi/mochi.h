// The one header that generated C includes.
#ifndef MOCHI_H
#define MOCHI_H

#include "mochi/any.h"
#include "mochi/base.h"
#include "mochi/big.h"
#include "mochi/builtins.h"
#include "mochi/errors.h"
#include "mochi/foreign.h"
#include "mochi/list.h"
#include "mochi/map.h"
#include "mochi/memory.h"
#include "mochi/primitives.h"
#include "mochi/program.h"
#include "mochi/str.h"
#include "mochi/type.h"

#ifndef __TINYC__
#include "mochi/inline/any.h"
#include "mochi/inline/hash.h"
#include "mochi/inline/map.h"
#include "mochi/inline/memory.h"
#include "mochi/inline/numbers.h"
#include "mochi/inline/sort.h"
#include "mochi/inline/str.h"
#endif

#endif
