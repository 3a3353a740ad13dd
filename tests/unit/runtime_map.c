// Maps with the machine's vector instructions.
#include "runtime_map.h"

int main(void) { return test_maps(); }
