// The time of day, its zone, and sleep.
#include "win32.h"

#if MOCHI_OS_WINDOWS

// The system counts tenths of a microsecond since 1601.
mochi_time mochi_windows_time(FILETIME time) {
    const uint64_t ticks_before_1970 = 116444736000000000;
    return (mochi_time)((((uint64_t)time.dwHighDateTime << 32 | time.dwLowDateTime) - ticks_before_1970) * 100);
}

mochi_time mochi_os_now(void) {
    FILETIME now;
    GetSystemTimePreciseAsFileTime(&now);
    return mochi_windows_time(now);
}

DWORD mochi_windows_milliseconds(mochi_dur duration) {
    mochi_dur count = duration <= 0 ? 0 : (duration - 1) / MOCHI_WINDOWS_MILLISECOND + 1;
    return count < INT32_MAX ? (DWORD)count : INT32_MAX;
}

mochi_dur mochi_os_steady_time(void) {
    const mochi_dur second = 1000000000;
    LARGE_INTEGER ticks, rate;
    QueryPerformanceCounter(&ticks);
    QueryPerformanceFrequency(&rate);
    return ticks.QuadPart / rate.QuadPart * second + ticks.QuadPart % rate.QuadPart * second / rate.QuadPart;
}

// Sleep counts ticks of a coarse clock, and so may return early.
void mochi_os_sleep(mochi_dur duration) {
    mochi_dur start = mochi_os_steady_time();
    for (mochi_dur left = duration; left > 0; left = duration - (mochi_os_steady_time() - start))
        Sleep(mochi_windows_milliseconds(left));
}

// Such as <+0100>-1:00. The system has no abbreviations, and like a rule it counts minutes to the west.
static int clock_write_offset(char *rule, LONG minutes) {
    int size = abs((int)minutes), hours = size / 60 % 100;
    return sprintf(rule, "<%c%02d%02d>%s%d:%02d", minutes > 0 ? '-' : '+', hours, size % 60, minutes < 0 ? "-" : "",
                   hours, size % 60);
}

static int clock_write_change(char *rule, SYSTEMTIME at) {
    return sprintf(rule, ",M%d.%d.%d/%d:%02d", at.wMonth, at.wDay, at.wDayOfWeek, at.wHour, at.wMinute);
}

void mochi_os_local_zone(char rule[MOCHI_OS_ZONE_RULE_SIZE]) {
    TIME_ZONE_INFORMATION zone = {0};
    GetTimeZoneInformation(&zone);
    bool has_summer = zone.StandardDate.wMonth;
    rule += clock_write_offset(rule, zone.Bias + (has_summer ? zone.StandardBias : 0));
    if (!has_summer) return;
    rule += clock_write_offset(rule, zone.Bias + zone.DaylightBias);
    rule += clock_write_change(rule, zone.DaylightDate);
    clock_write_change(rule, zone.StandardDate);
}

#endif
