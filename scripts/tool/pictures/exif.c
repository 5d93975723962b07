// SPDX-License-Identifier: GPL-2.0-only
/* Finds out from a photo's Exif data how the camera was held. */

#include <string.h>

#include "pictures/decode.h"

#define EXIF_HEADER		"Exif\0"
#define ORIENTATION_TAG		0x0112
#define ENTRY_SIZE		12

/* Exif data has the structure of a TIFF file, which can be in either byte order. */
struct tiff {
	const uint8_t *start;
	size_t length;
	bool little_endian;
};

/* Returns the integer of @size bytes at @offset, or 0 if it reaches past the end of @tiff. */
static uint32_t number_at(const struct tiff *tiff, uint64_t offset, int size)
{
	uint32_t number = 0;

	for (int i = 0; i < size && offset + size <= tiff->length; i++)
		number = number << 8 |
			 tiff->start[offset + (tiff->little_endian ? size - 1 - i : i)];

	return number;
}

/* Returns the orientation in a JPEG's APP1 @segment, from 1 to 8, or 0 if the segment has none. */
int exif_orientation(const uint8_t *segment, size_t length)
{
	uint64_t directory;
	struct tiff tiff;

	if (length <= sizeof(EXIF_HEADER) || memcmp(segment, EXIF_HEADER, sizeof(EXIF_HEADER)))
		return 0;

	segment += sizeof(EXIF_HEADER);
	tiff = (struct tiff){ segment, length - sizeof(EXIF_HEADER), segment[0] == 'I' };
	directory = number_at(&tiff, 4, 4);

	for (uint32_t i = 0; i < number_at(&tiff, directory, 2); i++) {
		uint64_t entry = directory + 2 + ENTRY_SIZE * i;
		uint32_t value = number_at(&tiff, entry + 8, 2);

		if (number_at(&tiff, entry, 2) == ORIENTATION_TAG && value >= 1 && value <= 8)
			return value;
	}

	return 0;
}
