// What the runtime uses beyond the C library that every target has.
#ifndef MOCHI_BACKEND_SLICE_FACILITY_H
#define MOCHI_BACKEND_SLICE_FACILITY_H

#include "support/name.h"
#include <stdbool.h>

typedef enum {
    FACILITY_LOADER,
    FACILITY_PROCESSES,
    FACILITY_CHANNELS,
    FACILITY_TEMPORARY,
    FACILITY_POSIX,
    FACILITY_WINDOWS,
    FACILITY_GMP,
    FACILITY_CJSON,
    FACILITY_YAML,
    FACILITY_ZLIB,
    FACILITY_UNICODE,
    FACILITY_SSE2,
    FACILITY_NEON,
    FACILITY_COUNT,
} Facility;

// A bit for each.
typedef unsigned Facilities;

typedef struct {
    const char *headers;           // each followed by a space; they are included only where the facility is used
    const char *prefixes;          // of its identifiers, likewise
    const char *purpose;           // in a user's terms; null for what the runtime can do without
    const char *library, *package; // as for -l, and as Debian names it; null for a part of the system
    const char *optional; // functions, each followed by a space, that a build without it replaces with 0; or null

    // Of a part of the system: the names in os/os.h that stand for it, as prefixes, and what it lets a program do.
    const char *entries, *ability;
    const char *folder; // of the runtime, which serves only a family of systems
} FacilityInfo;

// What a program uses, and for each facility the first name in its C that leads there.
typedef struct {
    Facilities facilities;
    Name origins[FACILITY_COUNT];
} Needs;

extern const FacilityInfo facility_infos[FACILITY_COUNT];

Facilities facility_of_identifier(const char *identifier);
Facilities facility_of_entry(const char *name);
Facilities facility_of_header(const char *header);

#define FACILITY_BIT(name) (1U << FACILITY_##name)

static inline bool has_facility(Facilities facilities, Facility facility) { return facilities >> facility & 1; }

#endif
