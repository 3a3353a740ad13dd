// Maps without vector instructions. This copy of map.c takes the place of the library's.
#define MOCHI_PORTABLE_GROUPS
#include "../../runtime/collections/map.c" // NOLINT(bugprone-suspicious-include)

#include "runtime_map.h"

int main(void) { return test_maps(); }
