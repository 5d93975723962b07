// SPDX-License-Identifier: GPL-2.0-only
/*
 * ssdoled run: starts the server, then executes the program with libssdoled-run.so preloaded.
 * i2c/server.h explains how the three work together.
 */

#include <elf.h>
#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <link.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/random.h>
#include <sys/wait.h>
#include <unistd.h>

#include "commands/commands.h"
#include "device/console.h"
#include "i2c/server.h"
#include "util/files.h"

#define LIBRARY		"libssdoled-run.so"
#ifndef LIBDIR
#define LIBDIR		"/usr/local/lib/ssdoled"
#endif

/* The exit statuses that a shell gives for the same failures. */
#define CANNOT_RUN	126
#define NOT_FOUND	127

static enum emu_chip chip_named(const char *name)
{
	for (enum emu_chip chip = 0; chip < EMU_CHIPS; chip++)
		if (!strcasecmp(name, emu_sheets[chip].name))
			return chip;

	errx(BAD_USAGE,
	     "--chip takes ssd1305, ssd1306, ssd1309, ssd1315 or sh1106, not \"%s\"", name);
}

static void random_token(char token[RUN_TOKEN_LENGTH + 1])
{
	unsigned long long number;

	if (getrandom(&number, sizeof(number), GRND_INSECURE) != sizeof(number))
		err(1, "cannot get a random number");
	snprintf(token, RUN_TOKEN_LENGTH + 1, "%016llx", number);
}

/*
 * By default the program finds the panel at its real bus and address, which are parsed from a
 * device name such as 1-003c. A panel that is not on I2C appears at 0x3c on bus 1.
 */
static struct run_config choose_config(const struct options *options, const struct framebuffer *fb)
{
	struct run_config config;
	unsigned int address;

	if (sscanf(framebuffer_device(fb), "%d-%4x", &config.bus, &address) != 2) {
		config.bus = 1;
		address = 0x3c;
	}
	if (options->bus >= 0)
		config.bus = options->bus;
	config.address = options->address ?: (int)address;
	random_token(config.name);
	random_token(config.key);

	return config;
}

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
		warnx("%s is linked statically, so its own I2C calls cannot be served. Link it dynamically, or move it to /dev/fb as programs.rst in the manual shows",
		      path);
	close(fd);
}

/*
 * Binds the socket and starts the server as a daemon.
 *
 * The server is forked twice so that it is not a child of the program, which may wait for all of
 * its children. The server also ignores the signals that end the program, because many programs
 * clear the panel as they exit.
 */
static void start_server(const struct run_config *config, const struct framebuffer *fb,
			 enum emu_chip chip)
{
	int fd = socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0), result;
	pid_t program = getpid(), child;
	struct sockaddr_un address;
	socklen_t size = run_socket_address(&address, config);

	if (fd < 0 || bind(fd, (struct sockaddr *)&address, size))
		err(1, "cannot make a socket");

	child = fork();
	if (child < 0)
		err(1, "cannot start the server");
	if (child) {
		/*
		 * If we inherited SIG_IGN for SIGCHLD, waitpid() still waits for the child to exit
		 * but then fails. That failure is harmless.
		 */
		if (waitpid(child, &result, 0) == child && result)
			exit(1);
		return;
	}

	setsid();
	signal(SIGTERM, SIG_IGN);
	signal(SIGHUP, SIG_IGN);
	signal(SIGINT, SIG_IGN);
	signal(SIGPIPE, SIG_IGN);
	child = fork();
	if (child < 0)
		err(1, "cannot start the server");
	if (child)
		_exit(0);

	/*
	 * Let go of standard input and output. If they are pipes, the other end must see them close
	 * when the program closes them.
	 */
	if (!freopen("/dev/null", "r", stdin) || !freopen("/dev/null", "w", stdout))
		err(1, "/dev/null");
	server_run(fd, config, fb, chip, program);
	exit(0);
}

static void set_environment(const struct run_config *config, const char *library)
{
	const char *others = getenv("LD_PRELOAD");
	char *preload, *variable;

	if (asprintf(&preload, "%s%s%s", others ?: "", others ? ":" : "", library) < 0 ||
	    asprintf(&variable, RUN_FORMAT, config->bus, config->address,
		     config->name, config->key) < 0 ||
	    setenv("LD_PRELOAD", preload, true) || setenv(RUN_VARIABLE, variable, true))
		err(1, "cannot set the environment");
	free(preload);
	free(variable);
}

int command_run(const struct options *options, char **words)
{
	enum emu_chip chip = chip_named(options->chip ?: "ssd1306");
	struct framebuffer fb = console_open_for_drawing(options->device);
	struct run_config config = choose_config(options, &fb);
	const char *library = find_own_file(LIBRARY, LIBDIR);

	if (access(library, R_OK))
		err(1, "%s", library);
	if (strpbrk(library, " :"))
		errx(1, "%s cannot be preloaded from a path with a space or a colon", library);

	warn_if_static(words[0]);
	start_server(&config, &fb, chip);
	set_environment(&config, library);

	execvp(words[0], words);
	err(errno == ENOENT ? NOT_FOUND : CANNOT_RUN, "%s", words[0]);
}
