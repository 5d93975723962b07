// SPDX-License-Identifier: GPL-2.0-only
/* The conversion against a naive reference, on the portable path and on this CPU's fastest. */

#include <kunit/test.h>
#include <linux/prandom.h>

#include "convert/convert.h"

#define PITCH	136

static void convert_portable(const struct ssdoled_target *target,
			     const struct ssdoled_source *source, const struct ssdoled_rect *rect)
{
	ssdoled_convert(target, source, rect, NULL);
}

static const struct route {
	const char *name;
	typeof(ssdoled_simd_convert) *convert;
} paths[] = {
	{ "portable", convert_portable },
	{ "fastest", ssdoled_simd_convert },
};

KUNIT_ARRAY_PARAM_DESC(path, paths, name);

static unsigned int naive_luma(const struct ssdoled_source *source, unsigned int x, unsigned int y)
{
	const u8 *row = source->pixels + (source->y + y) * source->pitch;
	unsigned int red, green, blue;

	x += source->x;
	if (source->format == SSDOLED_R1)
		return row[x / 8] >> (7 - x % 8) & 1 ? 255 : 0;
	if (source->format == SSDOLED_R8)
		return row[x];

	if (source->format == SSDOLED_RGB565) {
		red = row[2 * x + 1] & 0xf8;
		green = (row[2 * x + 1] & 7) << 5 | (row[2 * x] & 0xe0) >> 3;
		blue = (row[2 * x] & 0x1f) << 3;
		red |= red >> 5;
		green |= green >> 6;
		blue |= blue >> 5;
	} else {
		red = row[4 * x + 2];
		green = row[4 * x + 1];
		blue = row[4 * x];
	}

	return (77 * red + 150 * green + 29 * blue) / 256;
}

static void convert_naive(const struct ssdoled_target *target, const struct ssdoled_source *source,
			  const struct ssdoled_rect *rect)
{
	unsigned int x, y;

	for (y = rect->y1; y < rect->y2; y++) {
		for (x = rect->x1; x < rect->x2; x++) {
			unsigned int row = target->transposed ? x : y;
			u8 *byte = &target->bytes[row / 8 * PITCH + (target->transposed ? y : x)];

			*byte &= ~BIT(row % 8);
			if (naive_luma(source, x, y) >= target->levels->at[y % 8][x % 8])
				*byte |= BIT(row % 8);
		}
	}
}

static void *allocate(struct kunit *test, size_t size)
{
	void *memory = kunit_kzalloc(test, size, GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, memory);

	return memory;
}

static void random_range(struct rnd_state *random, unsigned int size, unsigned int *from,
			 unsigned int *to)
{
	*from = prandom_u32_state(random) % size;
	*to = *from + 1 + prandom_u32_state(random) % (size - *from);
	if (prandom_u32_state(random) % 8 == 0) {
		*from = 0;
		*to = size;
	}
}

/* Every byte is compared, so a bit changed outside the rectangle fails too. */
static void any_rectangle_matches_the_reference(struct kunit *test)
{
	static const enum ssdoled_format formats[] = {
		SSDOLED_XRGB8888, SSDOLED_XRGB8888, SSDOLED_RGB565, SSDOLED_R8, SSDOLED_R1,
	};
	const struct route *path = test->param_value;
	u8 *got = allocate(test, 8 * PITCH), *expected = allocate(test, 8 * PITCH);
	u8 *pixels = allocate(test, 140 * 600);
	struct ssdoled_levels levels;
	struct rnd_state random;
	unsigned int round;

	kunit_info(test, "the fastest path is %s\n", ssdoled_simd_name());
	prandom_seed_state(&random, 1);
	prandom_bytes_state(&random, pixels, 140 * 600);

	for (round = 0; round < 2000; round++) {
		struct ssdoled_target target = { got, PITCH, round % 3 == 0, &levels };
		struct ssdoled_source source = {
			.pixels = pixels + prandom_u32_state(&random) % 16,
			.pitch = 560 + prandom_u32_state(&random) % 32,
			.x = prandom_u32_state(&random) % 8,
			.y = prandom_u32_state(&random) % 8,
			.format = formats[round % ARRAY_SIZE(formats)],
		};
		struct ssdoled_rect rect;

		random_range(&random, target.transposed ? 64 : 132, &rect.x1, &rect.x2);
		random_range(&random, target.transposed ? 132 : 64, &rect.y1, &rect.y2);
		ssdoled_levels_init(&levels, 1 + prandom_u32_state(&random) % 255, round % 2);

		path->convert(&target, &source, &rect);
		target.bytes = expected;
		convert_naive(&target, &source, &rect);
		KUNIT_ASSERT_FALSE_MSG(test, memcmp(got, expected, 8 * PITCH), "round %u", round);
	}
}

/* For each red and blue, the two greens between which the pixel lights. */
static void threshold_is_exact_for_every_colour(struct kunit *test)
{
	const struct route *path = test->param_value;
	__le32 *pixels = allocate(test, 2 * 128 * sizeof(*pixels));
	struct ssdoled_source source = { (u8 *)pixels, 128 * sizeof(*pixels) };
	struct ssdoled_levels levels;
	u8 page[PITCH] = {};
	struct ssdoled_target target = { page, PITCH, false, &levels };
	unsigned int colour, x;

	ssdoled_levels_init(&levels, SSDOLED_MID_GREY, false);
	for (colour = 0; colour < 0x10000; colour += 128) {
		for (x = 0; x < 128; x++) {
			unsigned int red = colour >> 8, blue = (colour + x) & 0xff;
			unsigned int green = DIV_ROUND_UP(128 * 256 - 77 * red - 29 * blue, 150);

			pixels[x] = cpu_to_le32(0xff000000 | red << 16 | (green - 1) << 8 | blue);
			pixels[128 + x] = cpu_to_le32(red << 16 | green << 8 | blue);
		}

		path->convert(&target, &source, &(struct ssdoled_rect){ 0, 0, 128, 2 });
		KUNIT_ASSERT_NULL_MSG(test, memchr_inv(page, 0x02, 128), "near %04x", colour);
	}
}

static unsigned int lit_of_256(struct kunit *test, u8 grey, u8 threshold, bool dither)
{
	const struct route *path = test->param_value;
	struct ssdoled_levels levels;
	u8 row[32 * 4], page[PITCH] = {};
	unsigned int x, lit = 0;

	memset(row, grey, sizeof(row));
	ssdoled_levels_init(&levels, threshold, dither);
	path->convert(&(struct ssdoled_target){ page, PITCH, false, &levels },
		      &(struct ssdoled_source){ row, 0 }, &(struct ssdoled_rect){ 0, 0, 32, 8 });
	for (x = 0; x < 32; x++)
		lit += hweight8(page[x]);

	return lit;
}

static void dithering_keeps_the_mean_and_the_extremes(struct kunit *test)
{
	unsigned int value;

	for (value = 0; value < 256; value += 4)
		KUNIT_EXPECT_EQ(test, lit_of_256(test, value, 128, true), value);

	for (value = 1; value < 256; value++) {
		KUNIT_EXPECT_EQ(test, lit_of_256(test, 0, value, value % 2), 0);
		KUNIT_EXPECT_EQ(test, lit_of_256(test, 255, value, value % 2), 256);
	}
}

static struct kunit_case cases[] = {
	KUNIT_CASE_PARAM(any_rectangle_matches_the_reference, path_gen_params),
	KUNIT_CASE_PARAM(threshold_is_exact_for_every_colour, path_gen_params),
	KUNIT_CASE_PARAM(dithering_keeps_the_mean_and_the_extremes, path_gen_params),
	{ }
};

static struct kunit_suite suite = { .name = "ssdoled_convert", .test_cases = cases };

kunit_test_suite(suite);
