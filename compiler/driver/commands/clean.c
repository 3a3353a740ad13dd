#include <stdlib.h>

#include "backend/native/cache.h"
#include "driver/commands/commands.h"

int command_clean(Options *options) {
    (void)options;
    printf("removed %.1f MB\n", (double)cache_empty() / 1e6);
    return EXIT_SUCCESS;
}
