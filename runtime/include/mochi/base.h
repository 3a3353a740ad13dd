// What every part of the runtime, and all generated C, builds on.
//
// Counting. Each heap object starts with a 32-bit count of its owners. A count of 0 marks static data, which is never
// counted, freed or changed. An object may be changed in place only while its count is 1.
//
// Holes. A value whose bytes are all zero is a hole, left where a value was moved out. Retaining or releasing a hole
// does nothing. No string, list, map, closure or big number is all zero, so an optional one uses that for `none`.
//
// Primitives. `extern fun mochi_f<T>(xs: list<T>, x: T): T ! fail` in the standard library is the C function
//     void mochi_f(const mochi_type *t, mochi_list *xs, const void *x, void *result, mochi_site site);
// - a descriptor for each type parameter comes first;
// - bool, numbers, times, strings, lists, maps, sets, errors, closures and `any` pass by value;
// - records, sum types, optionals and whatever is declared as a bare type parameter pass by address, and as a result
//   through a pointer after the parameters (tcc and gcc disagree on how to pass some small structs);
// - arguments are borrowed, but for one whose parameter is named `moved`, and the result is owned;
// - one that can fail takes the site last. When it fails it leaks nothing, and its result is ignored.
//
// Tasks. The runtime is built twice. Programs that use tasks or channels get the copy with MOCHI_TASKS defined, in
// which state belongs to threads and counts may be shared; all others pay nothing for that.
#ifndef MOCHI_BASE_H
#define MOCHI_BASE_H

#ifdef __TINYC__
// tcc runs without system headers. It does not inline either, so it sees only the prototype of a MOCHI_INLINE
// function and calls the optimised copy; the hottest paths are macros. Macros may evaluate an argument repeatedly.
typedef unsigned char uint8_t;
typedef unsigned short uint16_t;
typedef int int32_t;
typedef unsigned uint32_t;
typedef long int64_t;
typedef unsigned long uint64_t, uintptr_t, size_t;
#define bool _Bool
#define true 1
#define false 0
#define NULL ((void *)0)
#define INT64_MAX 9223372036854775807L
#define INT64_MIN (-INT64_MAX - 1)
#define offsetof(T, member) ((size_t) & ((T *)0)->member)
#define MOCHI_INLINE
#define MOCHI_COLD
#define MOCHI_FORMATS(template, first)
#define MOCHI_UNLIKELY(test) (test)
#define MOCHI_UNREACHABLE()
#else
#ifndef _DEFAULT_SOURCE
#define _DEFAULT_SOURCE 1
#endif
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#define MOCHI_HELPER static inline __attribute__((always_inline, unused))
#ifndef MOCHI_INLINE
#define MOCHI_INLINE MOCHI_HELPER
#endif
#define MOCHI_COLD __attribute__((cold))
// To MinGW's gcc, `printf` means Microsoft's old dialect, and not the one that it links.
#ifdef __clang__
#define MOCHI_FORMATS(template, first) __attribute__((format(printf, template, first)))
#else
#define MOCHI_FORMATS(template, first) __attribute__((format(gnu_printf, template, first)))
#endif
#define MOCHI_UNLIKELY(test) __builtin_expect(!!(test), 0)
#define MOCHI_UNREACHABLE() __builtin_unreachable()
#endif

typedef uint8_t mochi_unit;
typedef int64_t mochi_int;
typedef int64_t mochi_time; // nanoseconds since 1970 in UTC
typedef int64_t mochi_dur;

// A place in the source: a line of mochi_program.sites, from 1. 0 is no place.
typedef uint32_t mochi_site;
#define MOCHI_SITE(number) number

typedef struct mochi_type mochi_type;

// MOCHI_COUNT reads a count. The other two change one, unless it is 0; the second is true when no owner is left.
#if MOCHI_TASKS
// An object that several tasks can reach has this bit in its count, which is then changed atomically. So has all that
// the object holds. Such a count is never 1, so nothing is changed in place.
#define MOCHI_SHARED 0x40000000u
#ifdef __TINYC__
#define MOCHI_PEEK(place) (place)
#define MOCHI_POKE(place, value) ((place) = (value))
#else
#define MOCHI_PEEK(place) __atomic_load_n(&(place), __ATOMIC_RELAXED)
#define MOCHI_POKE(place, value) __atomic_store_n(&(place), value, __ATOMIC_RELAXED)
#define MOCHI_PER_THREAD _Thread_local
#endif
void mochi_count_up(uint32_t *count);
bool mochi_count_down(uint32_t *count);
#define MOCHI_IS_PLAIN(count) (MOCHI_PEEK(count) - 1 < MOCHI_SHARED - 1)
#define MOCHI_COUNT_UP(count) (MOCHI_IS_PLAIN(count) ? (count)++ : MOCHI_PEEK(count) && (mochi_count_up(&(count)), 0))
#define MOCHI_COUNT_DOWN(count) (MOCHI_IS_PLAIN(count) ? !--(count) : MOCHI_PEEK(count) && mochi_count_down(&(count)))
#else
#define MOCHI_PEEK(place) (place)
#define MOCHI_POKE(place, value) ((place) = (value))
#define MOCHI_PER_THREAD
#define MOCHI_COUNT_UP(count) ((count) && (count)++)
#define MOCHI_COUNT_DOWN(count) ((count) && !--(count))
#endif
#define MOCHI_COUNT(object) MOCHI_PEEK((object)->count)

// For pointers to counted objects, or null.
#define MOCHI_RETAIN(object) ((void)((object) && MOCHI_COUNT_UP((object)->count)))
// Gives up one count, and is true when it was the last, so that the caller must free the object.
#define MOCHI_RELEASED(object) ((object) && MOCHI_COUNT_DOWN((object)->count))

// A word is a small value when its low bit is set, and otherwise a pointer to a counted object, or a hole.
#define MOCHI_WORD_COUNT(word) (*(uint32_t *)(uintptr_t)(word))
#define MOCHI_WORD_IS_OBJECT(word) (!((uintptr_t)(word)&1) && (word))
#define MOCHI_WORD_RETAIN(word) ((void)(MOCHI_WORD_IS_OBJECT(word) && MOCHI_COUNT_UP(MOCHI_WORD_COUNT(word))))
#define MOCHI_WORD_RELEASED(word) (MOCHI_WORD_IS_OBJECT(word) && MOCHI_COUNT_DOWN(MOCHI_WORD_COUNT(word)))

#endif
