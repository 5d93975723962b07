// SPDX-License-Identifier: GPL-2.0-only
/*
 * The fonts that are not built in: fontconfig finds them, and FreeType draws their glyphs in black
 * and white. Neither library is started until such a font is needed. Errors exit.
 */

#include <err.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <unistd.h>

#include <fontconfig/fontconfig.h>
#include <ft2build.h>
#include FT_FREETYPE_H

#include "drawing/font.h"

/* A font that has a larger glyph or line than this, in pixels, is taken to be damaged. */
#define LARGEST_GLYPH	1024

#define CACHED_GLYPHS	256

/* FreeType gives lengths in 64ths of a pixel. */
#define TO_PIXELS(length)	(((length) + 32) >> 6)

struct face {
	const char *path;
	/* The number of the font within its file. */
	int index;
	/* The characters that the font has, or NULL if the file has to be opened to find out. */
	FcCharSet *characters;
	/* NULL until the file has been opened. */
	FT_Face opened;
	int ascent, descent;
};

/* A list of fonts, of which the first that has a character draws it. */
struct face_list {
	struct font font;
	struct face *faces;
	int count;
	/* A scrolling or followed text is drawn again and again, and FreeType is slow. */
	struct cached_glyph {
		uint32_t code;
		bool exists;
		struct glyph glyph;
	} *cache;
};

static void *allocate(size_t count, size_t size)
{
	void *memory = calloc(count ?: 1, size ?: 1);

	if (!memory)
		err(1, "cannot load a font");

	return memory;
}

static void check_damage(const struct face *face, bool is_damaged, const char *what)
{
	if (is_damaged)
		errx(1, "%s: the font is damaged: %s", face->path, what);
}

/* A font of bitmaps, such as a BDF or PCF file, has only certain sizes. Choose the nearest. */
static FT_Error select_size(FT_Face font, int size)
{
	int best = 0;

	if (FT_IS_SCALABLE(font))
		return FT_Set_Pixel_Sizes(font, 0, size);

	for (int i = 1; i < font->num_fixed_sizes; i++)
		if (abs(font->available_sizes[i].height - size) <
		    abs(font->available_sizes[best].height - size))
			best = i;

	return FT_Select_Size(font, best);
}

static void open_face(struct face *face, int size)
{
	static FT_Library library;
	FT_Error error;

	if (!library && FT_Init_FreeType(&library))
		errx(1, "cannot start FreeType");
	if (access(face->path, R_OK))
		err(1, "%s", face->path);

	error = FT_New_Face(library, face->path, face->index, &face->opened);
	if (error == FT_Err_Unknown_File_Format)
		errx(1, "%s: this is damaged, or is not a TTF, OTF, BDF, PCF or console font",
		     face->path);
	check_damage(face, error, "it is truncated, or its tables cannot be read");
	check_damage(face, select_size(face->opened, size), "it has no glyphs of any size");

	face->ascent = TO_PIXELS(face->opened->size->metrics.ascender);
	face->descent = TO_PIXELS(-face->opened->size->metrics.descender);
	check_damage(face, MAX(abs(face->ascent), abs(face->descent)) > LARGEST_GLYPH ||
		     face->ascent + face->descent < 1, "the height of its lines makes no sense");
}

/* An old bitmap font may not say what its encoding is. Such encodings all start with ASCII. */
static FT_UInt glyph_index(FT_Face font, uint32_t code)
{
	if (!font->charmap && font->num_charmaps)
		FT_Set_Charmap(font, font->charmaps[0]);
	if (code > '~' && font->charmap && font->charmap->encoding != FT_ENCODING_UNICODE)
		return 0;

	return FT_Get_Char_Index(font, code);
}

/* Returns false if @face lacks @code. Otherwise the caller frees glyph->bits. */
static bool render(struct face *face, int size, uint32_t code, struct glyph *glyph)
{
	const FT_Bitmap *bitmap;
	FT_GlyphSlot slot;
	FT_UInt index;
	uint8_t *bits;

	if (face->characters && !FcCharSetHasChar(face->characters, code))
		return false;
	if (!face->opened)
		open_face(face, size);
	index = glyph_index(face->opened, code);
	if (!index)
		return false;

	check_damage(face, FT_Load_Glyph(face->opened, index, FT_LOAD_RENDER | FT_LOAD_TARGET_MONO),
		     "a glyph cannot be read");
	slot = face->opened->glyph;
	bitmap = &slot->bitmap;
	check_damage(face, MAX(bitmap->width, bitmap->rows) > LARGEST_GLYPH ||
		     labs(TO_PIXELS(slot->advance.x)) > LARGEST_GLYPH ||
		     MAX(abs(slot->bitmap_left), abs(slot->bitmap_top)) > LARGEST_GLYPH,
		     "a glyph is far too large");

	/* Bitmaps in grey or in colour are of no use here. */
	if (bitmap->pixel_mode != FT_PIXEL_MODE_MONO || bitmap->pitch < 0)
		return false;

	bits = allocate(bitmap->rows, bitmap->pitch);
	if (bitmap->buffer)
		memcpy(bits, bitmap->buffer, bitmap->rows * bitmap->pitch);
	*glyph = (struct glyph){
		.bits = bits, .pitch = bitmap->pitch,
		.width = bitmap->width, .height = bitmap->rows,
		.left = slot->bitmap_left, .top = slot->bitmap_top,
		.advance = MAX(TO_PIXELS(slot->advance.x), 0),
		.ascent = face->ascent, .descent = face->descent,
	};

	return true;
}

static bool find_glyph(const struct font *font, uint32_t code, struct glyph *glyph)
{
	const struct face_list *list = (const struct face_list *)font;
	struct cached_glyph *cached = &list->cache[code % CACHED_GLYPHS];

	if (cached->code != code) {
		free((void *)cached->glyph.bits);
		*cached = (struct cached_glyph){ code };
		for (int i = 0; i < list->count && !cached->exists; i++)
			cached->exists = render(&list->faces[i], font->size, code, &cached->glyph);
	}
	*glyph = cached->glyph;

	return cached->exists;
}

static void init_list(struct face_list *list, int count, int size)
{
	*list = (struct face_list){
		.font = { find_glyph, .size = size },
		.faces = allocate(count, sizeof(*list->faces)),
		.count = count,
		.cache = allocate(CACHED_GLYPHS, sizeof(*list->cache)),
	};
}

/*
 * Returns all installed fonts, with those that best suit @family first. @properties, such as
 * ":bold", are in fontconfig's syntax. The result is never freed.
 */
static FcFontSet *sort_fonts(const char *family, const char *properties, int size)
{
	FcPattern *pattern = FcNameParse((const FcChar8 *)properties);
	FcFontSet *fonts;
	FcResult result;

	if (!pattern)
		errx(1, "\"%s\" is not a font's style, such as \":bold\"", properties);
	FcPatternAddString(pattern, FC_FAMILY, (const FcChar8 *)family);
	FcPatternAddDouble(pattern, FC_PIXEL_SIZE, size);
	FcPatternAddBool(pattern, FC_COLOR, FcFalse);
	FcConfigSubstitute(NULL, pattern, FcMatchPattern);
	FcDefaultSubstitute(pattern);
	fonts = FcFontSort(NULL, pattern, FcFalse, NULL, &result) ?: FcFontSetCreate();
	FcPatternDestroy(pattern);
	if (!fonts)
		errx(1, "fontconfig cannot list the fonts");

	return fonts;
}

static struct face face_of(const FcPattern *font)
{
	struct face face = { .path = "" };

	FcPatternGetString(font, FC_FILE, 0, (FcChar8 **)&face.path);
	FcPatternGetInteger(font, FC_INDEX, 0, &face.index);
	FcPatternGetCharSet(font, FC_CHARSET, 0, &face.characters);

	return face;
}

static bool is_of_family(const FcPattern *font, const char *family)
{
	FcChar8 *name;

	for (int i = 0; FcPatternGetString(font, FC_FAMILY, i, &name) == FcResultMatch; i++)
		if (!strcasecmp((char *)name, family))
			return true;

	return false;
}

/* fc-list separates a family's several names with commas, and puts a backslash before a minus. */
static void keep_first_name(char *family)
{
	const char *from = family;

	for (; *from && *from != ','; from++) {
		from += *from == '\\' && from[1];
		*family++ = *from;
	}
	*family = 0;
}

static bool is_generic(const char *family)
{
	return !strcasecmp(family, "sans") || !strcasecmp(family, "sans-serif") ||
	       !strcasecmp(family, "serif") || !strcasecmp(family, "monospace");
}

/* Finds the font for a @name such as "DejaVu Sans:bold". fontconfig always offers some font. */
static bool find_family(const char *name, int size, struct face *face)
{
	char *rest = strdupa(name), *family = strsep(&rest, ":");
	const FcFontSet *fonts;

	keep_first_name(family);
	fonts = sort_fonts(family, strchrnul(name, ':'), size);
	if (!fonts->nfont || !(is_generic(family) || is_of_family(fonts->fonts[0], family)))
		return false;
	*face = face_of(fonts->fonts[0]);

	return true;
}

/*
 * Returns a font that takes each character from the first installed font that has it. Unifont comes
 * first at the sizes at which it is crisp, and the sans-serif font at other sizes.
 */
const struct font *system_fonts(int size)
{
	static struct face_list list;
	static FcFontSet *fonts;

	/* All text of one command has the same size. */
	if (fonts)
		return &list.font;

	fonts = sort_fonts(size % UNIFONT_SIZE ? "sans-serif" : "Unifont", "", size);
	init_list(&list, fonts->nfont, size);
	for (int i = 0; i < fonts->nfont; i++)
		list.faces[i] = face_of(fonts->fonts[i]);

	return &list.font;
}

/* Returns the Debian package that is most likely to have a character that no installed font has. */
const char *font_package_to_suggest(void)
{
	struct face face;

	return find_family("Unifont", UNIFONT_SIZE, &face) ? "fonts-noto" : "fonts-unifont";
}

static void warn_of_fixed_size(const struct font *font, const char *name, int size)
{
	if (size && size != font->ascent + font->descent)
		warnx("%s is drawn %d pixels high, because it has no size %d; --scale enlarges it",
		      name, font->ascent + font->descent, size);
}

/*
 * Loads a font file, a console font or a font family, at @size pixels or, if that is 0, at a
 * default size. Only one font can be loaded.
 */
const struct font *font_load(const char *name, int size)
{
	const char *path = console_font_path(name);
	bool is_file = strchr(path, '/') || !access(path, F_OK);
	const struct font *console = is_file ? console_font_load(path) : NULL;
	static struct face_list list;
	struct face *face;

	if (console) {
		warn_of_fixed_size(console, name, size);
		return console;
	}

	init_list(&list, 1, size ?: UNIFONT_SIZE);
	face = list.faces;
	face->path = path;
	if (!is_file && !find_family(name, list.font.size, face))
		errx(1, "%s: No such file, console font or font family; \"fc-list : family\" lists the families",
		     name);

	open_face(face, list.font.size);
	list.font.ascent = face->ascent;
	list.font.descent = face->descent;
	if (!FT_IS_SCALABLE(face->opened)) {
		warn_of_fixed_size(&list.font, name, size);
		list.font.size = UNIFONT_SIZE;
	}

	return &list.font;
}
