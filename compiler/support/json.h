// JSON, for the protocols that editors and assistants speak. Values live in the arena.
#ifndef MOCHI_SUPPORT_JSON_H
#define MOCHI_SUPPORT_JSON_H

#include <stdbool.h>

#include "support/buffer.h"
#include "support/vec.h"

typedef enum { JSON_NULL, JSON_BOOL, JSON_NUMBER, JSON_STRING, JSON_ARRAY, JSON_OBJECT } JsonKind;

typedef struct Json Json;
typedef VEC(const Json *) JsonItems;

struct Json {
    JsonKind kind;
    const char *key;  // of a member of an object
    const char *text; // a string, decoded; a number or a bool as it was written
    size_t size;      // of `text`, which may hold NUL
    JsonItems items;
};

// Returns null unless all of the text is one value. What is not Unicode in a string becomes U+FFFD.
const Json *json_parse(const char *bytes, size_t size);

// These follow a path such as "range.start.line", where "" is the value itself. A value that is null, missing or of
// another kind gives null, the fallback, false or no items, so a malformed message needs no test at each step.
const Json *json_at(const Json *value, const char *path);
const char *json_string(const Json *value, const char *path);
int json_int(const Json *value, const char *path, int fallback);
bool json_is_true(const Json *value, const char *path);
JsonItems json_items(const Json *value, const char *path);

void json_add_string(Buffer *out, const char *text);
const char *json_text(const Json *value);

// Writes JSON from a template, in which `'` stands for `"`. %s takes a string and quotes it, %j takes JSON, %d an int
// and %b a bool. A null for %s or %j gives `null`.
const char *json_format(const char *template, ...);

// JSON texts, which json_array and json_object put between brackets; for the second, each is `"key":value`.
typedef VEC(const char *) JsonTexts;
const char *json_array(JsonTexts items);
const char *json_object(JsonTexts members);

#endif
