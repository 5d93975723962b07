// SPDX-License-Identifier: GPL-2.0-only
/* ssdoled text: draws lines from the top left corner. Text that does not fit is cut off. */

#include <err.h>
#include <stdlib.h>

#include "commands/commands.h"
#include "device/console.h"
#include "drawing/font.h"
#include "util/textfile.h"

#define TAB_STOP	4
#define ESCAPE		0x1b
#define REPLACEMENT	0xfffd

struct page {
	struct canvas canvas;
	struct font font;
	uint32_t ink;
	unsigned int column, row;
};

/*
 * Returns whether @code takes no cell of its own: control characters, combining accents, zero-width
 * spaces and joiners, direction marks, variation selectors and the byte-order mark.
 */
static bool is_zero_width(uint32_t code)
{
	return code < 0x20 || (code >= 0x7f && code < 0xa0) || (code >= 0x300 && code < 0x370) ||
	       (code >= 0x200b && code < 0x2010) || (code >= 0xfe00 && code < 0xfe10) ||
	       code == 0xfeff;
}

/*
 * Skips the rest of an "ESC [" sequence, such as a colour change. @text points just after the ESC.
 * Some programs write these sequences even to a pipe.
 */
static const char *skip_escape(const char *text)
{
	if (*text != '[')
		return text;

	for (text++; *text >= 0x20 && *text < 0x40; text++)
		continue;

	return text + (*text >= 0x40 && *text < 0x7f);
}

static void draw_glyph(struct page *page, uint32_t code)
{
	const struct font *font = &page->font;
	unsigned int left = page->column++ * font->width, top = page->row * font->height;
	const uint8_t *glyph;

	if (left >= CANVAS_MAX || top >= CANVAS_MAX || code == ' ' || code == 0xa0)
		return;

	glyph = font_glyph(font, code) ?: font_glyph(font, REPLACEMENT) ?: font_glyph(font, '?');
	for (unsigned int y = 0; glyph && y < font->height; y++, glyph += (font->width + 7) / 8)
		for (unsigned int x = 0; x < font->width; x++)
			if (glyph[x / 8] & 0x80 >> x % 8)
				canvas_fill(&page->canvas, left + x, top + y, 1, 1, page->ink);
}

static void draw_lines(struct page *page, const char *text)
{
	while (*text) {
		uint32_t code = textfile_next(&text);

		if (code == NOT_UTF_8)
			errx(1, "line %u is not UTF-8, at the byte 0x%02x; convert it, as with iconv",
			     page->row + 1, (uint8_t)text[-1]);

		if (code == '\n') {
			page->column = 0;
			page->row++;
		} else if (code == '\t') {
			page->column += TAB_STOP - page->column % TAB_STOP;
		} else if (code == ESCAPE) {
			text = skip_escape(text);
		} else if (!is_zero_width(code)) {
			draw_glyph(page, code);
		}
	}
}

int command_text(const struct options *options, char **words)
{
	struct framebuffer fb = console_open_for_drawing(options->device);
	struct page page = {
		.canvas = { fb.width, fb.height },
		.font = font_load(options->font),
		.ink = options->invert ? BLACK : WHITE,
	};

	canvas_fill(&page.canvas, 0, 0, fb.width, fb.height, page.ink ^ WHITE);
	if (!*words) {
		char *text = textfile_read(stdin, "standard input");

		if (!text)
			return 1;
		draw_lines(&page, text);
		free(text);
	}
	for (; *words; words++) {
		draw_lines(&page, *words);
		draw_lines(&page, "\n");
	}

	framebuffer_write(&fb, &page.canvas);
	free(page.font.file);

	return 0;
}
