// Time zones, from the system's files (RFC 8536). Each has a table of transitions, and for later instants a rule in
// the form of POSIX's TZ. They are read here because the C library has one zone for the whole process.
#include "../core/memory.h"
#include "../core/state.h"
#include "../host/file.h"
#include "../host/streams.h"
#include "../text/strings.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    ZONE_HEADER = 44,
    ZONE_TYPE_SIZE = 6,
    ZONE_HOUR = 3600,
    ZONE_DAY = 86400,
    ZONE_NAME_ROOM = 16,
    ZONE_LARGEST_FILE = 1 << 20
};

typedef struct {
    mochi_int offset; // seconds east of Greenwich
    char name[ZONE_NAME_ROOM];
} ZoneLocal;

// It lasts as long as the process, so it is not on the counted heap.
struct mochi_zone {
    struct mochi_zone *next;
    const char *name, *rule;
    size_t transition_count, type_count;
    const uint8_t *instants, *type_indexes, *types, *abbreviations;
    char systems_rule[MOCHI_OS_ZONE_RULE_SIZE];
    char storage[];
};

static int64_t zone_number(const uint8_t *bytes, int size) {
    uint64_t number = (uint64_t)(int64_t)(int8_t)bytes[0];
    for (int i = 1; i < size; i++) number = number << 8 | bytes[i];
    return (int64_t)number;
}

// The size of the block after a header, whose instants have this size.
static uint64_t zone_block_size(const uint8_t *header, int instant_size) {
    const int sizes[] = {1, 1, instant_size + 4, instant_size + 1, ZONE_TYPE_SIZE, 1};
    uint64_t size = 0;
    for (size_t i = 0; i < 6; i++) size += (uint64_t)(uint32_t)zone_number(header + 20 + 4 * i, 4) * (uint64_t)sizes[i];
    return size;
}

// The bytes end with a NUL. Only the second block, with instants of 64 bits, is used.
static bool zone_parse(struct mochi_zone *zone, uint8_t *bytes, size_t size) {
    if (size < ZONE_HEADER || memcmp(bytes, "TZif", 4) != 0 ||
        zone_block_size(bytes, 4) + 2 * (uint64_t)ZONE_HEADER > size)
        return false;
    uint8_t *header = bytes + ZONE_HEADER + zone_block_size(bytes, 4);
    if (zone_block_size(header, 8) + ZONE_HEADER >= size - (size_t)(header - bytes)) return false;
    zone->transition_count = (uint32_t)zone_number(header + 32, 4);
    zone->type_count = (uint32_t)zone_number(header + 36, 4);
    zone->instants = header + ZONE_HEADER;
    zone->type_indexes = zone->instants + 8 * zone->transition_count;
    zone->types = zone->type_indexes + zone->transition_count;
    zone->abbreviations = zone->types + ZONE_TYPE_SIZE * zone->type_count;
    zone->rule = (const char *)zone->instants + zone_block_size(header, 8) + 1;
    for (size_t i = 0; i < zone->transition_count; i++)
        if (zone->type_indexes[i] >= zone->type_count) return false;
    for (size_t i = 0; i < zone->type_count; i++)
        if (zone->types[ZONE_TYPE_SIZE * i + 5] >= (uint32_t)zone_number(header + 40, 4)) return false;
    return zone->type_count;
}

static void zone_read_file(const char *name, mochi_buffer *bytes) {
    const char *folder = mochi_os_getenv("TZDIR");
    mochi_buffer path = {0};
    if (*name != '/') mochi_buffer_add_format(&path, "%s/", folder && *folder ? folder : "/usr/share/zoneinfo");
    mochi_buffer_add_text(&path, name);
    mochi_os_stream file = mochi_os_open_to_read(mochi_buffer_text(&path));
    mochi_buffer_free(&path);
    if (file == MOCHI_OS_NO_STREAM) return;
    while (bytes->size < ZONE_LARGEST_FILE && mochi_read_block(file, bytes) > 0) continue;
    mochi_os_close(file);
}

// "Local" is what TZ names or spells out, else /etc/localtime, else the system's rule.
static struct mochi_zone *zone_load(const char *name) {
    bool is_local = !strcmp(name, "Local");
    const char *setting = is_local ? mochi_os_getenv("TZ") : NULL;
    if (!is_local && (*name == '/' || strstr(name, ".."))) return NULL;
    mochi_buffer bytes = {0};
    zone_read_file(!is_local ? name : setting ? setting + (*setting == ':') : "/etc/localtime", &bytes);
    size_t size = bytes.size;
    struct mochi_zone *zone = calloc(1, sizeof *zone + size + strlen(name) + 2);
    if (!zone) mochi_out_of_memory();
    if (size) memcpy(zone->storage, bytes.bytes, size);
    mochi_buffer_free(&bytes);
    zone->name = memcpy(zone->storage + size + 1, name, strlen(name) + 1);
    if (zone_parse(zone, (uint8_t *)zone->storage, size)) return zone;
    zone->transition_count = 0;
    mochi_os_local_zone(zone->systems_rule);
    zone->rule = !setting ? zone->systems_rule : *setting ? setting : "UTC0";
    if (is_local) return zone;
    free(zone);
    return NULL;
}

static const struct mochi_zone *zone_named(mochi_str name, mochi_site site) {
    for (const struct mochi_zone *known = mochi_task.zones; known; known = known->next)
        if (mochi_str_is(name, known->name)) return known;
    mochi_buffer storage = {0};
    struct mochi_zone *zone = mochi_file_name(name, &storage) ? zone_load(storage.bytes) : NULL;
    if (!zone)
        mochi_raise_format(
            site, MOCHI_ERR_PARSE,
            "unknown time zone \"%s\". Zones have names such as \"Europe/Paris\", and come with the package tzdata",
            storage.bytes);
    mochi_buffer_free(&storage);
    if (zone) zone->next = mochi_task.zones, mochi_task.zones = zone;
    return zone;
}

// A rule, such as CET-1CEST,M3.5.0,M10.5.0/3

static mochi_int zone_take_number(const char **rule) {
    mochi_int number = 0;
    for (; isdigit((unsigned char)**rule); ++*rule) number = (number * 10 + (**rule - '0')) % 1000;
    return number;
}

static bool zone_take(const char **rule, char sign) { return **rule == sign && ++*rule; }

static mochi_int zone_take_clock(const char **rule) {
    int sign = zone_take(rule, '-') ? -1 : (zone_take(rule, '+'), 1);
    mochi_int seconds = zone_take_number(rule) * ZONE_HOUR;
    if (zone_take(rule, ':')) seconds += zone_take_number(rule) * 60;
    if (zone_take(rule, ':')) seconds += zone_take_number(rule);
    return sign * seconds;
}

static ZoneLocal zone_take_local(const char **rule, mochi_int usual_offset) {
    ZoneLocal local = {.offset = usual_offset};
    bool is_quoted = zone_take(rule, '<');
    size_t size = strcspn(*rule, is_quoted ? ">" : "0123456789+-,\n");
    snprintf(local.name, sizeof local.name, "%.*s", (int)size, *rule);
    *rule += size;
    zone_take(rule, '>');
    if (**rule && strchr("0123456789+-", **rule)) local.offset = -zone_take_clock(rule);
    return local;
}

// Days from 1970 to the first of a month, which may be 13.
static mochi_int zone_days_to(mochi_int year, mochi_int month) {
    if (month < 3) year--, month += 12;
    return 365 * year + year / 4 - year / 100 + year / 400 + (153 * (month - 3) + 2) / 5 - 719468;
}

// In local seconds since 1970.
static mochi_int zone_take_change(const char **rule, mochi_int year) {
    mochi_int day = zone_days_to(year, 1);
    zone_take(rule, ',');
    if (zone_take(rule, 'M')) {
        mochi_int month = zone_take_number(rule), week = zone_take(rule, '.') ? zone_take_number(rule) : 1;
        mochi_int weekday = zone_take(rule, '.') ? zone_take_number(rule) : 0;
        day = zone_days_to(year, month);
        day += ((weekday - day - 4) % 7 + 7) % 7 + 7 * (week - 1); // 1970 began on a Thursday
        if (day >= zone_days_to(year, month + 1)) day -= 7;
    } else if (zone_take(rule, 'J')) {
        mochi_int number = zone_take_number(rule); // 29 February is not counted
        day = number < 60 ? day + number - 1 : zone_days_to(year, 3) + number - 60;
    } else {
        day += zone_take_number(rule);
    }
    return day * ZONE_DAY + (zone_take(rule, '/') ? zone_take_clock(rule) : (mochi_int)2 * ZONE_HOUR);
}

static ZoneLocal zone_by_rule(const char *rule, mochi_int instant) {
    ZoneLocal standard = zone_take_local(&rule, 0), summer = zone_take_local(&rule, standard.offset + ZONE_HOUR);
    if (*rule != ',') return standard;
    mochi_int year = 1968 + instant / (ZONE_DAY * 36525LL / 100);
    while (zone_days_to(year + 1, 1) * ZONE_DAY <= instant + standard.offset) year++;
    mochi_int start = zone_take_change(&rule, year) - standard.offset,
              end = zone_take_change(&rule, year) - summer.offset;
    return (start < end ? instant >= start && instant < end : instant >= start || instant < end) ? summer : standard;
}

static ZoneLocal zone_local(mochi_str name, mochi_int instant, mochi_site site) {
    const struct mochi_zone *zone = zone_named(name, site);
    if (!zone) return (ZoneLocal){0};
    size_t passed = 0;
    for (size_t end = zone->transition_count; passed < end;) {
        size_t middle = passed + (end - passed) / 2;
        if (zone_number(zone->instants + 8 * middle, 8) <= instant)
            passed = middle + 1;
        else
            end = middle;
    }
    if (passed == zone->transition_count && *zone->rule && *zone->rule != '\n')
        return zone_by_rule(zone->rule, instant);
    const uint8_t *type = zone->types + (size_t)ZONE_TYPE_SIZE * (passed ? zone->type_indexes[passed - 1] : 0);
    ZoneLocal local = {.offset = zone_number(type, 4)};
    snprintf(local.name, sizeof local.name, "%s", zone->abbreviations + type[5]);
    return local;
}

mochi_int mochi_zone_offset(mochi_str zone, mochi_int instant, mochi_site site) {
    return zone_local(zone, instant, site).offset;
}

mochi_str mochi_zone_abbreviation(mochi_str zone, mochi_int instant, mochi_site site) {
    ZoneLocal local = zone_local(zone, instant, site);
    return mochi_str_from_text(local.name);
}
