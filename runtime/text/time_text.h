// Times and durations as text, and back.
#ifndef MOCHI_TEXT_TIME_TEXT_H
#define MOCHI_TEXT_TIME_TEXT_H

#include "../core/buffer.h"
#include "mochi/mochi.h"

void mochi_format_time(mochi_buffer *buffer, mochi_time time);        // RFC 3339 in UTC
void mochi_format_duration(mochi_buffer *buffer, mochi_dur duration); // 1h2m3.5s

// Each is false unless all of the text is one value in range. Neither skips white space.
bool mochi_scan_time(const char *bytes, size_t size, mochi_time *result);
bool mochi_scan_duration(const char *bytes, size_t size, mochi_dur *result);

#endif
