// SPDX-License-Identifier: GPL-2.0-only
/* Decodes a JPEG file with libjpeg, row by row and at the smallest size that is sharp enough. */

#include <stdio.h>
#include <stdlib.h>
#include <sys/param.h>

#include <jpeglib.h>
/* This needs jpeglib.h. */
#include <jerror.h>

#include "pictures/decode.h"

/* A JPEG is quick to decode at an eighth of its size, so it may be larger than other pictures. */
#define MAX_JPEG_MEGAPIXELS	250
#define MOST_SHRINKING		8
#define EXIF_MARKER		(JPEG_APP0 + 1)

static void on_error(j_common_ptr jpeg)
{
	char cause[JMSG_LENGTH_MAX];

	jpeg->err->format_message(jpeg, cause);
	picture_fail(jpeg->client_data, "%s", cause);
}

/* A @level of -1 is a warning, and higher levels are only for tracing. */
static void on_message(j_common_ptr jpeg, int level)
{
	char cause[JMSG_LENGTH_MAX];

	if (level >= 0)
		return;

	/* libjpeg would fill the rest of the picture with grey. */
	if (jpeg->err->msg_code == JWRN_HIT_MARKER)
		picture_fail(jpeg->client_data, "the file is truncated, or pixels are missing");

	/* The end marker may be missing. If pixels are missing too, JWRN_HIT_MARKER comes next. */
	if (jpeg->err->msg_code == JWRN_JPEG_EOF && !((j_decompress_ptr)jpeg)->progressive_mode)
		return;

	jpeg->err->format_message(jpeg, cause);
	picture_warn_damaged(jpeg->client_data, cause);
}

/* At the end of the file, libjpeg's source of bytes gives a warning and then end markers. */
static uint8_t next_byte(j_decompress_ptr jpeg)
{
	if (!jpeg->src->bytes_in_buffer)
		jpeg->src->fill_input_buffer(jpeg);
	jpeg->src->bytes_in_buffer--;

	return *jpeg->src->next_input_byte++;
}

/* Keeps only the orientation. A file can have any number of these segments. */
static boolean on_exif_segment(j_decompress_ptr jpeg)
{
	struct scaler *scaler = ((struct picture_file *)jpeg->client_data)->scaler;
	static uint8_t segment[UINT16_MAX];
	int length = next_byte(jpeg) << 8;

	/* The length includes its own two bytes. */
	length |= next_byte(jpeg);
	length = MAX(length - 2, 0);
	for (int i = 0; i < length; i++)
		segment[i] = next_byte(jpeg);
	if (!scaler->orientation && !jpeg->input_scan_number)
		scaler->orientation = exif_orientation(segment, length);

	return TRUE;
}

/* A file with several scans, such as a progressive JPEG, has to be kept whole until its end. */
static uint64_t memory_for_scans(j_decompress_ptr jpeg)
{
	uint64_t blocks = 0;

	for (int i = 0; jpeg_has_multiple_scans(jpeg) && i < jpeg->num_components; i++)
		blocks += (uint64_t)(jpeg->comp_info[i].width_in_blocks + MAX_SAMP_FACTOR) *
			  (jpeg->comp_info[i].height_in_blocks + MAX_SAMP_FACTOR);

	return blocks * sizeof(JBLOCK);
}

/* Picks the smallest decoding size that leaves 2x2 pixels for each pixel of the panel. */
static void choose_size(j_decompress_ptr jpeg, struct scaler *scaler)
{
	scaler_begin(scaler, jpeg->image_width, jpeg->image_height);

	jpeg->scale_num = 1;
	jpeg->scale_denom = MOST_SHRINKING;
	while (jpeg->scale_denom > 1 &&
	       (jpeg->image_width / jpeg->scale_denom < 2U * scaler->scaled_width ||
		jpeg->image_height / jpeg->scale_denom < 2U * scaler->scaled_height))
		jpeg->scale_denom /= 2;
}

/* Programs store CMYK inverted, as Adobe's do, so 255 means no ink. */
static uint8_t grey_of_cmyk(const JSAMPLE *ink)
{
	return canvas_luma(ink[0] << 16 | ink[1] << 8 | ink[2]) * ink[3] / 255;
}

static void read_rows(j_decompress_ptr jpeg, struct picture_file *file)
{
	JSAMPLE *samples = picture_allocate(file, jpeg->output_width, jpeg->output_components);
	struct pixel *row = picture_allocate(file, jpeg->output_width, sizeof(*row));
	bool cmyk = jpeg->out_color_space == JCS_CMYK;

	scaler_begin(file->scaler, jpeg->output_width, jpeg->output_height);
	for (JDIMENSION y = 0; y < jpeg->output_height; y++) {
		jpeg_read_scanlines(jpeg, &samples, 1);
		for (JDIMENSION x = 0; x < jpeg->output_width; x++)
			row[x] = (struct pixel){
				cmyk ? grey_of_cmyk(&samples[4 * x]) : samples[x], OPAQUE,
			};
		scaler_add_row(file->scaler, 0, y, 1, row, jpeg->output_width);
	}
	scaler_end(file->scaler);

	free(row);
	free(samples);
}

void jpeg_play(struct picture_file *file)
{
	struct jpeg_decompress_struct jpeg = { .client_data = file };
	struct jpeg_error_mgr errors;

	jpeg.err = jpeg_std_error(&errors);
	errors.error_exit = on_error;
	errors.emit_message = on_message;
	jpeg_create_decompress(&jpeg);
	jpeg_stdio_src(&jpeg, file->stream);
	jpeg_set_marker_processor(&jpeg, EXIF_MARKER, on_exif_segment);
	jpeg_read_header(&jpeg, TRUE);

	picture_check_size(file, jpeg.image_width, jpeg.image_height, MAX_JPEG_MEGAPIXELS);
	picture_check_memory(file, memory_for_scans(&jpeg));

	if (jpeg.out_color_space != JCS_CMYK)
		jpeg.out_color_space = JCS_GRAYSCALE;
	choose_size(&jpeg, file->scaler);
	jpeg_start_decompress(&jpeg);
	read_rows(&jpeg, file);
	jpeg_destroy_decompress(&jpeg);

	file->show(file->context, 0);
}
