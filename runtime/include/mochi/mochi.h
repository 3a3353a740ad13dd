// The one header that generated C includes.
#ifndef MOCHI_H
#define MOCHI_H

#include "mochi/any.h"
#include "mochi/base.h"
#include "mochi/big.h"
#include "mochi/builtins.h"
#include "mochi/data.h"
#include "mochi/errors.h"
#include "mochi/foreign.h"
#include "mochi/host.h"
#include "mochi/library.h"
#include "mochi/list.h"
#include "mochi/map.h"
#include "mochi/memory.h"
#include "mochi/ops.h"
#include "mochi/primitives.h"
#include "mochi/program.h"
#include "mochi/str.h"
#include "mochi/template.h"
#include "mochi/type.h"

#endif
