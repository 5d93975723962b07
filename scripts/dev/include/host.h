/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The few kernel helpers that the driver's pure files use, for user space.
 * programs.mk points their <linux/...> includes here.
 */

#ifndef HOST_H
#define HOST_H

#include <endian.h>
#include <limits.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

typedef int8_t s8;
typedef uint8_t u8;
typedef uint16_t u16;
typedef uint32_t u32;
typedef uint64_t u64;

#define U8_MAX			UINT8_MAX
#define BIT(n)			(1UL << (n))
#define GENMASK_ULL(high, low)	(~0ULL << (low) & ~0ULL >> (63 - (high)))
#define GENMASK			GENMASK_ULL
#define ARRAY_SIZE(array)	(sizeof(array) / sizeof((array)[0]))
#define DIV_ROUND_UP(n, d)	(((n) + (d) - 1) / (d))
#define round_down(n, step)	((n) / (step) * (step))
#define min(a, b)		((a) < (b) ? (a) : (b))
#define max(a, b)		({ __auto_type a_ = (a); __auto_type b_ = (b); a_ > b_ ? a_ : b_; })
#define max_t(type, a, b)	max((type)(a), (type)(b))
#define clamp(n, low, high)	min(max(n, low), high)
#define __ffs(word)		((unsigned int)__builtin_ctz(word))
#define __ffs64(word)		((unsigned int)__builtin_ctzll(word))
#define __fls(word)		(31U - __builtin_clz(word))
#define noinline_for_stack	__attribute__((__noinline__))
#define EXPORT_SYMBOL_IF_KUNIT(symbol)

static inline u64 rol64(u64 word, unsigned int shift)
{
	return word << (shift & 63) | word >> (-shift & 63);
}

static inline u16 get_unaligned_le16(const u8 *bytes)
{
	return bytes[0] | bytes[1] << 8;
}

static inline u32 get_unaligned_le32(const u8 *bytes)
{
	return get_unaligned_le16(bytes) | (u32)get_unaligned_le16(bytes + 2) << 16;
}

static inline u64 get_unaligned_le64(const u8 *bytes)
{
	u64 word;

	memcpy(&word, bytes, sizeof(word));

	return le64toh(word);
}

static inline void put_unaligned_be64(u64 word, u8 *bytes)
{
	word = htobe64(word);
	memcpy(bytes, &word, sizeof(word));
}

#endif
