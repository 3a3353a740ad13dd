// Every limit of a running program. Past one, it gets an error that it can catch; docs/limits.md lists them.
#ifndef MOCHI_LIMITS_H
#define MOCHI_LIMITS_H

enum {
    // Lists and maps inside one another in JSON or YAML. The readers recurse, and cJSON stops here too.
    MOCHI_LIMIT_DATA_DEPTH = 1000,

    // Bytes in an HTTP reply. It is held in memory, which a server must not be able to fill.
    MOCHI_LIMIT_HTTP_REPLY = 1 << 30,
};

#endif
