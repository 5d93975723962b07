// SPDX-License-Identifier: GPL-2.0-only
/* Recognises a file's format by its first bytes, and calls the decoder for that format. */

#include <ctype.h>
#include <err.h>
#include <fcntl.h>
#include <string.h>
#include <sys/param.h>
#include <unistd.h>

#include "pictures/decode.h"
#include "util/array.h"

#define AT(position, bytes)	.offset = (position), .magic = (bytes), .length = sizeof(bytes) - 1

/* The first match counts. A format without a decoder is only named in the error message. */
static const struct format {
	const char *name;
	size_t offset;
	const char *magic;
	size_t length;
	void (*play)(struct picture_file *file);
} formats[] = {
	{ "PNG", AT(0, "\x89PNG"), .play = png_play },
	{ "JPEG", AT(0, "\xff\xd8"), .play = jpeg_play },
	{ "GIF", AT(0, "GIF8"), .play = gif_play },
	{ "BMP", AT(0, "BM"), .play = bmp_play },
	{ "AVIF", AT(4, "ftypavi") },
	{ "HEIC", AT(4, "ftyphe") },
	{ "HEIC or AVIF", AT(4, "ftypmif1") },
	{ "HEIC or AVIF", AT(4, "ftypmsf1") },
	{ "a video", AT(4, "ftyp") },
	{ "ICO", AT(0, "\0\0\1\0") },
	{ "JPEG XL", AT(0, "\xff\x0a") },
	{ "JPEG XL", AT(4, "JXL ") },
	{ "PAM", AT(0, "P7") },
	{ "PDF", AT(0, "%PDF") },
	{ "SVG", AT(0, "<?xml") },
	{ "SVG", AT(0, "<svg") },
	{ "TIFF", AT(0, "II*") },
	{ "TIFF", AT(0, "MM\0") },
	{ "WebP", AT(8, "WEBP") },
	{ "XPM", AT(0, "/* XPM") },
	{ }
};

/* The start of a file, which has been read to find the format and must be read again. */
struct peeked {
	int fd;
	char bytes[256];
	size_t length, used;
};

/* A Netpbm stream may come from a live source, so read no more of that than is needed. */
static void peek(struct peeked *start, const char *name)
{
	ssize_t got;

	do {
		got = read(start->fd, start->bytes + start->length,
			   sizeof(start->bytes) - start->length);
		if (got < 0)
			err(1, "%s", name);
		start->length += got;
	} while (got && start->length < (start->bytes[0] == 'P' ? 2 : sizeof(start->bytes)));
}

static ssize_t read_from_the_start(void *cookie, char *to, size_t size)
{
	struct peeked *start = cookie;
	size_t count = MIN(size, start->length - start->used);

	if (!count)
		return read(start->fd, to, size);

	memcpy(to, start->bytes + start->used, count);
	start->used += count;

	return count;
}

/*
 * An XBM file is C source. So are the arrays that Arduino programs keep their pictures in, and the
 * XBM decoder says what those lack.
 */
static bool is_c_source(const struct peeked *start)
{
	static const char * const signs[] = { "#define", "#include", "#if", "#pragma", "/*", "//",
					      "[]", "] =", "0x" };

	if (start->bytes[0] == 'P' && isdigit((unsigned char)start->bytes[1]))
		return false;
	for (size_t i = 0; i < start->length; i++)
		if (iscntrl((unsigned char)start->bytes[i]) &&
		    !isspace((unsigned char)start->bytes[i]))
			return false;

	for (size_t i = 0; i < ARRAY_SIZE(signs); i++)
		if (memmem(start->bytes, start->length, signs[i], strlen(signs[i])))
			return true;

	return false;
}

static const struct format *format_of(const struct peeked *start)
{
	static const struct format xbm = { "XBM", .play = xbm_play };

	for (const struct format *format = formats; format->name; format++)
		if (start->length >= format->offset + format->length &&
		    !memcmp(start->bytes + format->offset, format->magic, format->length))
			return format;

	return is_c_source(start) ? &xbm : NULL;
}

static void pnm_play(struct picture_file *file)
{
	struct pnm_stream stream = { file->stream, file->name };

	while (pnm_read(&stream, file->scaler))
		file->show(file->context, 0);
}

/* Calls file->show for each picture in the file at @path, or in standard input if @path is "-". */
void picture_play(struct picture_file *file, const char *path)
{
	bool is_stdin = !strcmp(path, "-");
	struct peeked start = { is_stdin ? STDIN_FILENO : open(path, O_RDONLY | O_CLOEXEC) };
	const struct format *format;

	file->name = is_stdin ? "standard input" : path;
	if (start.fd < 0)
		err(1, "%s", path);

	peek(&start, file->name);
	if (!memcmp(start.bytes, "\xff\xfe", 2) || !memcmp(start.bytes, "\xfe\xff", 2))
		errx(1, "%s: this is UTF-16 text, not a picture", file->name);

	format = format_of(&start);
	if (format && !format->play)
		errx(1, "%s: this is %s, which is not supported. To convert it with ImageMagick, run: convert '%s[0]' picture.png",
		     file->name, format->name, picture_name_for_command(file));

	file->stream = fopencookie(&start, "rb", (cookie_io_functions_t){ read_from_the_start });
	if (!file->stream)
		err(1, "%s", file->name);

	file->format = format ? format->name : "Netpbm";
	(format ? format->play : pnm_play)(file);
	fclose(file->stream);
}
