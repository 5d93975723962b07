// SPDX-License-Identifier: GPL-2.0-only
/* Decodes a PNG file with libpng, row by row. */

#include <err.h>
#include <png.h>
#include <stdlib.h>
#include <string.h>

#include "pictures/decode.h"

#define RGBA		4
#define CHUNK_HEADER	8
#define CHUNK_NAME_AT	4

static void on_error(png_structp png, const char *cause)
{
	picture_fail(png_get_error_ptr(png), "%s", cause);
}

static void on_warning(png_structp png, const char *cause)
{
	picture_warn_damaged(png_get_error_ptr(png), cause);
}

/* libpng skips the chunk that marks an animation without telling us, so look at its reads. */
static void on_read(png_structp png, png_bytep bytes, size_t length)
{
	const struct picture_file *file = png_get_io_ptr(png);

	picture_read(file, bytes, length);
	if (png_get_io_state(png) & PNG_IO_CHUNK_HDR && length == CHUNK_HEADER &&
	    !memcmp(bytes + CHUNK_NAME_AT, "acTL", 4))
		warnx("%s: this is an animated PNG, and only its still picture is shown. To convert it, run: ffmpeg -i '%s' picture.gif",
		      file->name, picture_name_for_command(file));
}

/* The pixels of one pass lie on a grid. A file that is not interlaced has a single pass. */
struct pass {
	unsigned int first_x, first_y, step_x, step_y;
};

static struct pass interlace_pass(int number)
{
	return (struct pass){
		PNG_PASS_START_COL(number), PNG_PASS_START_ROW(number),
		PNG_PASS_COL_OFFSET(number), PNG_PASS_ROW_OFFSET(number),
	};
}

/* The scaler takes pixels in any order, so even an interlaced picture need not be kept. */
static void read_pass(png_structp png, struct picture_file *file, struct pass pass)
{
	unsigned int width = file->scaler->width, height = file->scaler->height;
	unsigned int count = (width + pass.step_x - 1 - pass.first_x) / pass.step_x;
	png_bytep samples = picture_allocate(file, width, RGBA);
	struct pixel *row = picture_allocate(file, width, sizeof(*row));

	for (unsigned int y = pass.first_y; count && y < height; y += pass.step_y) {
		png_read_row(png, samples, NULL);
		for (unsigned int x = 0; x < count; x++) {
			const png_byte *rgba = &samples[RGBA * x];

			row[x] = pixel_of(rgba[0], rgba[1], rgba[2], rgba[3]);
		}
		scaler_add_row(file->scaler, pass.first_x, y, pass.step_x, row, count);
	}

	free(row);
	free(samples);
}

void png_play(struct picture_file *file)
{
	png_structp png = png_create_read_struct(PNG_LIBPNG_VER_STRING, file, on_error, on_warning);
	png_infop info = png_create_info_struct(png);

	if (!info)
		errx(1, "%s: cannot start libpng", file->name);

	png_set_read_fn(png, file, on_read);
	png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
	png_set_crc_action(png, PNG_CRC_WARN_USE, PNG_CRC_WARN_USE);
	/* Skip optional chunks, such as colour profiles, whatever their size and their flaws. */
	png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_NEVER, NULL, -1);
	png_set_chunk_malloc_max(png, 0);
	png_read_info(png, info);
	picture_check_size(file, png_get_image_width(png, info), png_get_image_height(png, info),
			   MAX_MEGAPIXELS);

	png_set_expand(png);
	png_set_strip_16(png);
	png_set_gray_to_rgb(png);
	png_set_add_alpha(png, OPAQUE, PNG_FILLER_AFTER);
	png_read_update_info(png, info);

	scaler_begin(file->scaler, png_get_image_width(png, info), png_get_image_height(png, info));
	if (png_get_interlace_type(png, info) == PNG_INTERLACE_NONE)
		read_pass(png, file, (struct pass){ 0, 0, 1, 1 });
	else
		for (int number = 0; number < PNG_INTERLACE_ADAM7_PASSES; number++)
			read_pass(png, file, interlace_pass(number));
	scaler_end(file->scaler);
	png_destroy_read_struct(&png, &info, NULL);

	file->show(file->context, 0);
}
