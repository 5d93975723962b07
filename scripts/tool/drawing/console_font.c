// SPDX-License-Identifier: GPL-2.0-only
/* Finds and loads console fonts, in the formats PSF1 and PSF2, gzipped or not. Errors exit. */

#include <endian.h>
#include <err.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <unistr.h>
#include <zlib.h>

#include "drawing/font.h"
#include "util/array.h"
#include "util/files.h"

#define DEFAULT_FONT	"ssdoled-5x7"
#define LARGEST_MIB	16
#define LARGEST_GLYPH	256

#define PSF1_512_GLYPHS	1
#define PSF1_HAS_TABLE	6
#define PSF2_HAS_TABLE	1

#define PSF1_MAGIC	"\x36\x04"
#define PSF2_MAGIC	"\x72\xb5\x4a\x86"

struct console_font {
	struct font font;
	/* The unpacked font file, which the other pointers point into. */
	uint8_t *file;
	uint32_t width, height, count;
	/* Each row of a glyph is padded to whole bytes. */
	const uint8_t *glyphs;
	size_t glyph_size;
	/* The Unicode table, which lists the characters that each glyph stands for, or NULL. */
	const uint8_t *table, *table_end;
	/* The table has 16-bit entries, as in PSF1, and not UTF-8, as in PSF2. */
	bool table_is_16_bit;
};

/* The folder of the system's console fonts: Arch's, Fedora's, or else Debian's. */
static const char *system_folder(void)
{
	static const char * const folders[] = {
		"/usr/share/kbd/consolefonts", "/usr/lib/kbd/consolefonts", NULL
	};

	for (const char * const *folder = folders; *folder; folder++)
		if (!access(*folder, F_OK))
			return *folder;

	return "/usr/share/consolefonts";
}

/*
 * Returns the path of the console font @name, which may lack its extension, or else @name itself.
 * NULL means our own 5x7 font.
 */
const char *console_font_path(const char *name)
{
	static const char * const endings[] = { "", ".psf.gz", ".psfu.gz", ".psf", ".psfu" };
	static char path[PATH_MAX];

	if (!name || !strcmp(name, DEFAULT_FONT) || !strcmp(name, "ssdoled-6x8")) {
		snprintf(path, sizeof(path), "%s.psf.gz", name ?: DEFAULT_FONT);
		return find_own_file(path, PREFIX "/share/consolefonts");
	}

	for (size_t i = 0; access(name, F_OK) && i < ARRAY_SIZE(endings); i++) {
		snprintf(path, sizeof(path), "%s/%s%s", system_folder(), name, endings[i]);
		if (!access(path, F_OK))
			return path;
	}

	return name;
}

/* Reads a whole console font, or returns NULL for any other file. zlib unpacks it if necessary. */
static uint8_t *unpack(const char *path, size_t *length)
{
	uint8_t *content = calloc((LARGEST_MIB << 20) + 2, 1);
	gzFile file = gzopen(path, "rbe");
	const char *problem;
	bool is_psf;
	int error;

	if (!content || !file)
		err(1, "%s", path);

	*length = gzfread(content, 1, strlen(PSF2_MAGIC), file);
	is_psf = !memcmp(content, PSF1_MAGIC, 2) || !memcmp(content, PSF2_MAGIC, 4);
	if (is_psf)
		*length += gzfread(content + *length, 1, (LARGEST_MIB << 20) + 1 - *length, file);
	problem = gzerror(file, &error);
	if (error)
		errx(1, "%s", problem);
	if (*length > LARGEST_MIB << 20)
		errx(1, "%s: too large: over %d MiB", path, LARGEST_MIB);
	gzclose(file);

	if (is_psf)
		return content;
	free(content);

	return NULL;
}

static void read_header(struct console_font *font, size_t length, const char *path)
{
	const uint8_t *bytes = font->file;
	uint32_t header[8];
	bool has_table;
	size_t start;

	font->table_is_16_bit = !memcmp(bytes, PSF1_MAGIC, 2);
	if (length < (font->table_is_16_bit ? 4 : sizeof(header)))
		errx(1, "%s: truncated: the header is incomplete", path);

	if (font->table_is_16_bit) {
		start = 4;
		has_table = bytes[2] & PSF1_HAS_TABLE;
		font->count = bytes[2] & PSF1_512_GLYPHS ? 512 : 256;
		font->width = 8;
		font->height = bytes[3];
	} else {
		memcpy(header, bytes, sizeof(header));
		start = le32toh(header[2]);
		has_table = le32toh(header[3]) & PSF2_HAS_TABLE;
		font->count = le32toh(header[4]);
		font->height = le32toh(header[6]);
		font->width = le32toh(header[7]);
	}

	if (font->width - 1 >= LARGEST_GLYPH || font->height - 1 >= LARGEST_GLYPH)
		errx(1, "%s: its glyphs are %ux%u", path, font->width, font->height);
	font->glyph_size = (font->width + 7) / 8 * font->height;
	if (start > length || font->count > (length - start) / font->glyph_size)
		errx(1, "%s: truncated: glyphs are missing", path);

	font->glyphs = bytes + start;
	font->table = has_table ? font->glyphs + font->count * font->glyph_size : NULL;
	font->table_end = bytes + length;
}

/*
 * Markers in the Unicode table. SEQUENCES starts a list of multi-character sequences, which are
 * ignored here, and NEXT_GLYPH ends a glyph's entries.
 */
enum { SEQUENCES = 0xfffe, NEXT_GLYPH = 0xffff };

/*
 * Returns the Unicode table's entry at *@at, and advances *@at. A truncated entry can read one byte
 * past the table, which is safe because unpack() leaves zeroes there.
 */
static uint32_t next_entry(const struct console_font *font, const uint8_t **at)
{
	ucs4_t code;

	if (font->table_is_16_bit) {
		*at += 2;
		return (*at)[-2] | (*at)[-1] << 8;
	}
	if (**at >= 0xfe)
		return 0xff00 | *(*at)++;

	*at += u8_mbtouc(&code, *at, font->table_end - *at);

	return code;
}

/* Returns the bitmap for the Unicode character @code, or NULL if the font lacks the character. */
static const uint8_t *bitmap_of(const struct console_font *font, uint32_t code)
{
	const uint8_t *at = font->table;
	bool in_sequences = false;
	uint32_t glyph = 0;

	if (!at)
		return code < 0x7f && code < font->count ?
		       font->glyphs + code * font->glyph_size : NULL;

	while (at < font->table_end && glyph < font->count) {
		uint32_t entry = next_entry(font, &at);

		if (entry == SEQUENCES || entry == NEXT_GLYPH) {
			in_sequences = entry == SEQUENCES;
			glyph += entry == NEXT_GLYPH;
		} else if (entry == code && !in_sequences) {
			return font->glyphs + glyph * font->glyph_size;
		}
	}

	return NULL;
}

static bool find_glyph(const struct font *font, uint32_t code, struct glyph *glyph)
{
	const struct console_font *console = (const struct console_font *)font;

	*glyph = (struct glyph){
		.bits = bitmap_of(console, code), .pitch = (console->width + 7) / 8,
		.width = console->width, .height = console->height, .top = font->ascent,
		.advance = console->width, .ascent = font->ascent, .descent = font->descent,
	};

	/* Some fonts do not list the space. */
	if (!glyph->bits && code == ' ')
		glyph->height = 0;

	return glyph->bits || code == ' ';
}

/* A console font does not say where its baseline is, so look at what the letter H stands on. */
static int find_ascent(const struct console_font *font)
{
	const uint8_t *letter = bitmap_of(font, 'H');
	size_t end = letter ? font->glyph_size : 0;

	while (end && !letter[end - 1])
		end--;

	return end ? (end - 1) / (font->glyph_size / font->height) + 1 : font->height;
}

/* Returns NULL if the file is not a console font. Only one console font can be loaded. */
const struct font *console_font_load(const char *path)
{
	static struct console_font console = { .font = { find_glyph, .size = UNIFONT_SIZE } };
	size_t length;

	console.file = unpack(path, &length);
	if (!console.file)
		return NULL;

	read_header(&console, length, path);
	console.font.ascent = find_ascent(&console);
	console.font.descent = console.height - console.font.ascent;

	return &console.font;
}
