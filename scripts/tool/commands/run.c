// SPDX-License-Identifier: GPL-2.0-only
/*
 * ssdoled run: starts the server, then executes the program with libssdoled-run.so preloaded.
 * i2c/server.h shows the whole path of a message.
 */

#include <elf.h>
#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <limits.h>
#include <link.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/random.h>
#include <unistd.h>

#include "commands/commands.h"
#include "device/console.h"
#include "device/darkness.h"
#include "i2c/run_server.h"
#include "util/files.h"

#define LIBRARY		"libssdoled-run.so"
#ifndef LIBDIR
#define LIBDIR		"/usr/local/lib/ssdoled"
#endif

/* The exit statuses that a shell gives for the same failures. */
#define CANNOT_RUN	126
#define NOT_FOUND	127

_Static_assert(MAX_PANELS <= RUN_MAX_PANELS, "the library must know of every panel");

/* Returns whether @fd is an ELF file of our own word size that names no dynamic loader. */
static bool is_static(int fd)
{
	ElfW(Ehdr) header;
	ElfW(Phdr) segment;

	if (pread(fd, &header, sizeof(header), 0) != sizeof(header) ||
	    memcmp(header.e_ident, ELFMAG, SELFMAG) || header.e_phentsize != sizeof(segment))
		return false;

	for (size_t i = 0; i < header.e_phnum; i++)
		if (pread(fd, &segment, sizeof(segment), header.e_phoff + i * sizeof(segment)) !=
		    sizeof(segment) || segment.p_type == PT_INTERP)
			return false;

	return true;
}

/*
 * Looks @program up in PATH and warns if it is linked statically, since LD_PRELOAD then has no
 * effect. This is only a warning, because a static shell can still start dynamic programs.
 */
static void warn_if_static(const char *program)
{
	char *folders = strdupa(strchr(program, '/') ? "" : getenv("PATH") ?: "/usr/bin:/bin");
	char path[PATH_MAX];
	int fd;

	do {
		const char *folder = strsep(&folders, ":");

		snprintf(path, sizeof(path), "%s%s%s", folder, *folder ? "/" : "", program);
	} while (access(path, X_OK) && folders);

	fd = open(path, O_RDONLY | O_NONBLOCK);
	if (fd < 0)
		return;
	if (is_static(fd))
		warnx("%s is linked statically, so its own I2C calls cannot be served. Use the service instead: \"sudo systemctl enable --now ssdoled-serve\"",
		      path);
	close(fd);
}

/* Opens the panel that is really at the given --bus and --address. Returns false if none is. */
static bool open_panel_at(const struct options *options, struct framebuffer *fb)
{
	bool matches = false;
	char path[32];
	glob_t found;

	if (glob(PANEL_FRAMEBUFFERS, 0, NULL, &found))
		return false;

	for (size_t i = 0; i < found.gl_pathc && !matches; i++) {
		int bus, address;

		snprintf(path, sizeof(path), "/dev/%s", basename(found.gl_pathv[i]));
		if (framebuffer_try_open(path, fb))
			continue;
		matches = framebuffer_i2c_address(fb, &bus, &address) &&
			  (options->bus < 0 || bus == options->bus) &&
			  (!options->address || address == options->address);
		if (!matches)
			close(fb->fd);
	}
	globfree(&found);

	return matches;
}

/*
 * Opens the panel that --bus and --address apply to: the panel named with --device, or else the
 * panel that really is there, or else the default panel. Returns NULL or an error message.
 */
static const char *open_chosen_panel(const struct options *options, struct framebuffer *fb)
{
	const char *problem = framebuffer_wait_and_open(options->device, fb);
	struct framebuffer there;

	if (!problem && !options->device && (options->bus >= 0 || options->address) &&
	    open_panel_at(options, &there)) {
		close(fb->fd);
		*fb = there;
	}

	return problem;
}

/* Opens the panel or the preview. Returns false, after a warning, on failure. */
static bool open_target(const struct options *options, struct framebuffer *fb)
{
	const char *problem;

	/* Show the dark panel now, so that a file that cannot be written is reported at once. */
	if (option_given(options, OPTION_PREVIEW)) {
		*fb = open_preview(options, true);
		framebuffer_write(fb, &(struct canvas){ fb->width, fb->height });
		return true;
	}

	problem = open_chosen_panel(options, fb);
	if (problem) {
		warnx("%s", problem);
	} else {
		console_warn_before_drawing(fb);
		darkness_explain_before_drawing(fb);
	}

	return !problem;
}

static bool random_token(char token[RUN_TOKEN_LENGTH + 1])
{
	unsigned long long number;

	if (getrandom(&number, sizeof(number), GRND_INSECURE) != sizeof(number))
		return false;
	snprintf(token, RUN_TOKEN_LENGTH + 1, "%016llx", number);

	return true;
}

/* Makes the programs that we execute load @library, and tells the library about the panels. */
static bool set_environment(const struct server *server, const struct run_config *config,
			    const char *library)
{
	char variable[2 * RUN_TOKEN_LENGTH + 2 + MAX_PANELS * 24], *preload;
	int length = sprintf(variable, RUN_TOKENS_FORMAT, config->name, config->key);
	const char *others = getenv("LD_PRELOAD");
	bool done;

	for (unsigned int i = 0; i < server->count; i++)
		length += sprintf(variable + length, RUN_PANEL_FORMAT, server->panels[i].bus,
				  server->panels[i].address);

	if (asprintf(&preload, "%s%s%s", others ?: "", others ? ":" : "", library) < 0)
		return false;
	done = !setenv(RUN_VARIABLE, variable, true) && !setenv("LD_PRELOAD", preload, true);
	free(preload);

	return done;
}

/* Starts the server and sets the environment. Returns false, after a warning, on failure. */
static bool prepare(const struct options *options, const char *program)
{
	static struct server server;
	struct run_config config;
	struct framebuffer fb;
	const char *library;

	if (!open_target(options, &fb))
		return false;

	library = find_own_file(LIBRARY, LIBDIR);
	if (access(library, R_OK)) {
		warn("%s", library);
		return false;
	}
	if (strpbrk(library, " :")) {
		warnx("%s cannot be preloaded from a path with a space or a colon", library);
		return false;
	}
	if (!random_token(config.name) || !random_token(config.key)) {
		warn("cannot get a random number");
		return false;
	}
	warn_if_static(program);

	server.options = options->program;
	server_start(&server);
	server_add_chosen(&server, &fb, options->bus, options->address);
	if (!fb.preview)
		server_add_all(&server);
	if (!run_server_start(&server, &config))
		return false;
	if (set_environment(&server, &config, library))
		return true;
	warn("cannot set the environment");

	return false;
}

int command_run(const struct options *options, char **words)
{
	/* Start the program in any case, since it may have other work, such as running a fan. */
	if (!prepare(options, words[0]))
		warnx("starting %s without serving its I2C messages", words[0]);

	execvp(words[0], words);
	err(errno == ENOENT ? NOT_FOUND : CANNOT_RUN, "%s", words[0]);
}
