/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef LINE_H
#define LINE_H

#include "drawing/canvas.h"
#include "drawing/font.h"

/* The Unicode characters of one line, one for each cell. No panel is wide enough to show more. */
struct line {
	uint32_t codes[CANVAS_MAX + 1];
	int length;
};

struct text_style {
	const struct font *font;
	/* Each pixel of the font becomes a square of this size. */
	int scale;
	uint32_t ink;
};

static inline int cell_width(const struct text_style *style)
{
	return style->font->width * style->scale;
}

static inline int cell_height(const struct text_style *style)
{
	return style->font->height * style->scale;
}

void line_append(struct line *line, uint32_t code);
struct line line_from_text(const char *text);
struct line line_split(struct line *line, int columns);
bool line_is_in_font(const struct line *line, const struct font *font);
uint32_t line_draw(const struct line *line, const struct text_style *style, struct canvas *canvas,
		   int x, int y);

#endif
