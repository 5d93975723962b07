// SPDX-License-Identifier: GPL-2.0-only
/*
 * Plays a GIF file with giflib, as a web browser does. Each frame is drawn over what the earlier
 * frames have left on the "screen", which is the GIF's name for its whole picture.
 */

#include <gif_lib.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "pictures/decode.h"

/* A frame with a delay of 0 or 10 ms is shown for this long, as in web browsers. */
#define DEFAULT_DELAY_MS	100

struct player {
	struct picture_file *file;
	GifFileType *gif;
	/* The screen, which starts transparent. It is NULL until the first frame. */
	struct pixel *screen;
	int width, height;
	/* The delay, transparency and disposal of the next frame. */
	GraphicsControlBlock control;
};

static const GraphicsControlBlock no_control = { .TransparentColor = NO_TRANSPARENT_COLOR };

static int on_read(GifFileType *gif, GifByteType *bytes, int length)
{
	picture_read(gif->UserData, bytes, length);

	return length;
}

static void check(const struct player *player, int result)
{
	if (result == GIF_OK)
		return;

	/* on_read() never fails, and giflib has one other use for this error. */
	if (player->gif->Error == D_GIF_ERR_READ_FAILED)
		picture_fail(player->file, "a frame claims to have over 8 bits for each pixel");
	picture_fail(player->file, "%s",
		     GifErrorString(player->gif->Error) ?: "the pixels are damaged");
}

static void read_extension(struct player *player)
{
	GifByteType *block;
	int kind;

	/* A block starts with its length. A control block of the wrong length changes nothing. */
	check(player, DGifGetExtension(player->gif, &kind, &block));
	if (block && kind == GRAPHICS_EXT_FUNC_CODE)
		DGifExtensionToGCB(block[0], block + 1, &player->control);
	while (block)
		check(player, DGifGetExtensionNext(player->gif, &block));
}

/* Some programs declare a screen that is too small, or has no size. It grows to the first frame. */
static void create_screen(struct player *player)
{
	const GifImageDesc *frame = &player->gif->Image;
	size_t pixels;

	player->width = MAX(player->gif->SWidth, frame->Left + frame->Width);
	player->height = MAX(player->gif->SHeight, frame->Top + frame->Height);
	picture_check_size(player->file, player->width, player->height, MAX_MEGAPIXELS);
	pixels = (size_t)player->width * player->height;

	/* A frame may need a copy of the screen. Refuse the file now, and not while it plays. */
	picture_check_memory(player->file, 2ULL * pixels * sizeof(*player->screen));
	player->screen = picture_allocate(player->file, pixels, sizeof(*player->screen));
}

/* The part of the screen that the current frame covers. */
struct area {
	struct pixel *first;
	int width, height;
};

static struct area covered_area(const struct player *player)
{
	const GifImageDesc *frame = &player->gif->Image;

	if (frame->Left >= player->width || frame->Top >= player->height)
		return (struct area){ player->screen };

	return (struct area){
		&player->screen[(size_t)frame->Top * player->width + frame->Left],
		MIN(frame->Width, player->width - frame->Left),
		MIN(frame->Height, player->height - frame->Top),
	};
}

/* A pixel whose index is not in the palette is left as it is, like a transparent pixel. */
static void draw_row(const struct player *player, const GifPixelType *indices, int y)
{
	const ColorMapObject *palette = player->gif->Image.ColorMap ?: player->gif->SColorMap;
	struct area area = covered_area(player);

	if (!palette)
		picture_fail(player->file, "a frame has no palette");

	for (int x = 0; y < area.height && x < area.width; x++) {
		const GifColorType *colour;

		if (indices[x] == player->control.TransparentColor)
			continue;
		if (indices[x] >= palette->ColorCount) {
			picture_warn_damaged(player->file, "a colour is not in the palette");
			continue;
		}

		colour = &palette->Colors[indices[x]];
		area.first[(size_t)y * player->width + x] =
			pixel_of(colour->Red, colour->Green, colour->Blue, OPAQUE);
	}
}

/* The rows that a frame stores one after another. A list of passes ends with a @step of 0. */
struct pass {
	int first, step;
};

static void draw_frame(const struct player *player)
{
	static const struct pass interlaced[] = { { 0, 8 }, { 4, 8 }, { 2, 4 }, { 1, 2 }, { } };
	static const struct pass plain[] = { { 0, 1 }, { } };
	const GifImageDesc *frame = &player->gif->Image;
	GifPixelType *indices = picture_allocate(player->file, frame->Width, sizeof(*indices));
	GifByteType *block;

	for (const struct pass *pass = frame->Interlace ? interlaced : plain; pass->step; pass++) {
		for (int y = pass->first; frame->Width && y < frame->Height; y += pass->step) {
			check(player, DGifGetLine(player->gif, indices, frame->Width));
			draw_row(player, indices, y);
		}
	}
	free(indices);

	/* giflib moves past a frame's data at its last pixel, but an empty frame has no pixel. */
	if (!frame->Width || !frame->Height) {
		do
			check(player, DGifGetCodeNext(player->gif, &block));
		while (block);
	}
}

static void show_screen(const struct player *player)
{
	struct picture_file *file = player->file;
	int delay_ms = 10 * player->control.DelayTime;

	scaler_begin(file->scaler, player->width, player->height);
	for (int y = 0; y < player->height; y++)
		scaler_add_row(file->scaler, 0, y, 1, &player->screen[(size_t)y * player->width],
			       player->width);
	scaler_end(file->scaler);

	file->show(file->context, delay_ms > 10 ? delay_ms : DEFAULT_DELAY_MS);
}

/* Draws and shows a frame, and then leaves it, clears its area or puts back what was there. */
static void play_frame(struct player *player)
{
	int disposal = player->control.DisposalMode;
	struct pixel *saved = NULL;
	struct area area;
	size_t row_size;

	check(player, DGifGetImageHeader(player->gif));
	if (!player->screen)
		create_screen(player);

	area = covered_area(player);
	row_size = area.width * sizeof(*area.first);
	if (disposal == DISPOSE_PREVIOUS) {
		saved = picture_allocate(player->file, (size_t)area.width * area.height,
					 sizeof(*saved));
		for (size_t y = 0; y < (size_t)area.height; y++)
			memcpy(saved + y * area.width, area.first + y * player->width, row_size);
	}

	draw_frame(player);
	show_screen(player);

	for (size_t y = 0; y < (size_t)area.height; y++) {
		if (saved)
			memcpy(area.first + y * player->width, saved + y * area.width, row_size);
		else if (disposal == DISPOSE_BACKGROUND)
			memset(area.first + y * player->width, 0, row_size);
	}
	free(saved);
	player->control = no_control;
}

/* Many files end after their last frame, without the record that marks the end. */
static GifRecordType next_record(const struct player *player)
{
	FILE *stream = player->file->stream;
	GifRecordType record;

	if (player->screen && ungetc(getc(stream), stream) == EOF && !ferror(stream))
		return TERMINATE_RECORD_TYPE;
	check(player, DGifGetRecordType(player->gif, &record));

	return record;
}

void gif_play(struct picture_file *file)
{
	struct player player = { file, .control = no_control };
	GifRecordType record;
	int error;

	player.gif = DGifOpen(file, on_read, &error);
	if (!player.gif)
		picture_fail(file, "%s", GifErrorString(error));

	while ((record = next_record(&player)) != TERMINATE_RECORD_TYPE) {
		if (record == IMAGE_DESC_RECORD_TYPE)
			play_frame(&player);
		else
			read_extension(&player);
	}
	if (!player.screen)
		picture_fail(file, "it has no frame");

	free(player.screen);
	DGifCloseFile(player.gif, &error);
}
