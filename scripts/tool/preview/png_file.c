// SPDX-License-Identifier: GPL-2.0-only
/* Saves a picture as a PNG file, at the panel's resolution. */

#include <err.h>
#include <errno.h>
#include <limits.h>
#include <png.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "preview/preview.h"

/* Returns false with errno set on failure. Closes @file in any case. */
static bool write_and_close(FILE *file, const struct canvas *canvas)
{
	static uint8_t greys[CANVAS_MAX][CANVAS_MAX];
	png_image image = {
		.version = PNG_IMAGE_VERSION, .width = canvas->width, .height = canvas->height,
		.format = PNG_FORMAT_GRAY,
	};
	bool written;

	for (int y = 0; y < canvas->height; y++)
		for (int x = 0; x < canvas->width; x++)
			greys[y][x] = canvas_luma(canvas->rgb[y][x]);

	written = file && png_image_write_to_stdio(&image, file, false, greys, CANVAS_MAX, NULL);

	return file && !fclose(file) && written;
}

static mode_t mode_for_new_file(void)
{
	mode_t mask = umask(0);

	umask(mask);

	return 0666 & ~mask;
}

/* Writes a new file beside @path and renames it, so that a reader never finds half a picture. */
static bool replace_file(const char *path, mode_t mode, const struct canvas *canvas)
{
	char temporary[PATH_MAX + sizeof(".XXXXXX")];
	int fd, error;

	snprintf(temporary, sizeof(temporary), "%s.XXXXXX", path);
	fd = mkstemp(temporary);
	if (fd < 0)
		return false;

	/* A file system without permissions refuses this, which does no harm. */
	fchmod(fd, mode);
	if (write_and_close(fdopen(fd, "wb"), canvas) && !rename(temporary, path))
		return true;

	error = errno;
	unlink(temporary);
	errno = error;

	return false;
}

/* A @path of "-" means standard output. Every call must give the same @path. */
void png_file_save(const char *path, const struct canvas *canvas)
{
	struct stat old = { .st_mode = S_IFREG | mode_for_new_file() };
	bool is_output = !strcmp(path, "-");
	static char *real_path;
	sigset_t all, before;

	/* Follow a link only once. /dev/stdout leads nowhere after its file has been replaced. */
	if (!real_path && !is_output)
		real_path = realpath(path, NULL);

	/* Replace only a regular file. Write through a device, a pipe or a dangling link. */
	if (is_output || (!lstat(real_path ?: path, &old) && !S_ISREG(old.st_mode))) {
		FILE *file = is_output ? fdopen(dup(STDOUT_FILENO), "wb") : fopen(path, "wbe");

		if (!write_and_close(file, canvas))
			err(1, "cannot write to %s", is_output ? "standard output" : path);
		return;
	}

	/* Hold signals back, so that Ctrl+C leaves no temporary file. */
	sigfillset(&all);
	sigprocmask(SIG_BLOCK, &all, &before);
	if (!replace_file(real_path ?: path, old.st_mode & 0777, canvas))
		err(1, "cannot save %s", path);
	sigprocmask(SIG_SETMASK, &before, NULL);
}
