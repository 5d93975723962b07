// SPDX-License-Identifier: GPL-2.0-only
/*
 * Wraps open(), ioctl(), read() and write() for a program under "ssdoled run". I2C messages for the
 * panel's address go to the server, and everything else goes to the C library.
 *
 * The address that I2C_SLAVE selects belongs to the open file, and must survive dup(), fork() and
 * exec(). So the wrappers keep a mark on the open file in the kernel, by storing it as the file's
 * O_ASYNC signal number with F_SETSIG. An I2C device never sends that signal.
 */

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdio.h>
#include <sys/param.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "i2c/preload/client.h"

#define I2C_MAJOR	89

/*
 * The marks that are stored with F_SETSIG. AT_PANEL means that the panel's address is selected.
 * AT_OTHER_ADDRESS is used only on a fake bus, to tell it from an ordinary /dev/null.
 */
enum mark { UNMARKED, AT_OTHER_ADDRESS = 62, AT_PANEL };

/* What a file descriptor refers to. A fake bus is /dev/null, opened in place of /dev/i2c-N. */
enum kind { NOT_THE_BUS, REAL_BUS, FAKE_BUS };

/*
 * Defines the wrapper for the C library's function @name. The symbol is set with __asm__, because
 * the C library's headers rename these functions depending on the sizes of time_t and off_t.
 */
#define WRAP(type, name, ...)								\
	__attribute__((visibility("default"))) type wrapped_##name(__VA_ARGS__) __asm__(#name); \
	type wrapped_##name(__VA_ARGS__)

/* The function that the wrapper for @name hides, looked up on first use. */
#define NEXT(name) ({									\
	static typeof(&wrapped_##name) next_;						\
	typeof(next_) found_ = __atomic_load_n(&next_, __ATOMIC_RELAXED);		\
	if (!found_) {									\
		found_ = dlsym(RTLD_NEXT, #name);					\
		__atomic_store_n(&next_, found_, __ATOMIC_RELAXED);			\
	}										\
	found_;										\
})

typedef int (*ioctl_function)(int fd, unsigned long request, ...);

static int fail(int error)
{
	errno = error;

	return -1;
}

static enum mark mark_of(int fd)
{
	int error = errno, mark = config.bus < 0 ? UNMARKED : fcntl(fd, F_GETSIG);

	errno = error;

	return mark == AT_PANEL || mark == AT_OTHER_ADDRESS ? mark : UNMARKED;
}

static enum kind kind_of(int fd)
{
	struct stat file;

	if (config.bus < 0 || fstat(fd, &file) || !S_ISCHR(file.st_mode))
		return NOT_THE_BUS;
	if (file.st_rdev == makedev(I2C_MAJOR, config.bus))
		return REAL_BUS;

	return file.st_rdev == makedev(1, 3) && mark_of(fd) ? FAKE_BUS : NOT_THE_BUS;
}

static bool names_the_bus(const char *path)
{
	int bus, length = 0;

	return sscanf(path, "/dev/i2c-%9d%n", &bus, &length) == 1 && !path[length] &&
	       bus == config.bus && bus >= 0;
}

/*
 * Takes the result of an open() and returns it, unless the panel's bus was missing or forbidden. In
 * that case, opens a fake bus instead. The panel may be on SPI with I2C disabled, and the user need
 * not be in the group i2c.
 */
static int or_fake_bus(int fd, const char *path, int flags)
{
	int error = errno;

	if (fd >= 0 || (error != ENOENT && error != EACCES))
		return fd;
	if (!names_the_bus(path))
		return fail(error);

	fd = open("/dev/null", flags & (O_ACCMODE | O_CLOEXEC));
	if (fd >= 0 && fcntl(fd, F_SETSIG, AT_OTHER_ADDRESS)) {
		close(fd);
		return fail(error);
	}

	return fd;
}

/* Fetches the optional mode argument of open(), which is there only if @flags can create a file. */
#define MODE_AFTER(flags) ({								\
	mode_t mode_ = 0;								\
	va_list rest_;									\
	va_start(rest_, flags);								\
	if (flags & O_CREAT || (flags & O_TMPFILE) == O_TMPFILE)			\
		mode_ = va_arg(rest_, mode_t);						\
	va_end(rest_);									\
	mode_;										\
})

#define WRAP_OPEN(size)									\
	WRAP(int, open##size, const char *path, int flags, ...)				\
	{										\
		return or_fake_bus(NEXT(open##size)(path, flags, MODE_AFTER(flags)), path, flags); \
	}										\
	WRAP(int, openat##size, int folder, const char *path, int flags, ...)		\
	{										\
		return or_fake_bus(NEXT(openat##size)(folder, path, flags, MODE_AFTER(flags)), \
				   path, flags);					\
	}										\
	WRAP(int, __open##size##_2, const char *path, int flags)			\
	{										\
		return or_fake_bus(NEXT(__open##size##_2)(path, flags), path, flags);	\
	}

WRAP_OPEN()
WRAP_OPEN(64)

static int choose_address(ioctl_function next, int fd, enum kind kind, unsigned long request,
			  unsigned long address)
{
	bool panel = address == (unsigned long)config.address;

	/*
	 * Select the address on the real bus too, even the panel's, which needs I2C_SLAVE_FORCE
	 * because the driver owns it. Otherwise a write that bypasses these wrappers would go to
	 * the device that was selected before.
	 */
	if (kind == REAL_BUS && next(fd, panel ? I2C_SLAVE_FORCE : request, address))
		return -1;

	return fcntl(fd, F_SETSIG,
		     panel ? AT_PANEL : kind == FAKE_BUS ? AT_OTHER_ADDRESS : UNMARKED);
}

static bool is_for_panel(const struct i2c_msg *message)
{
	return message->addr == config.address && !(message->flags & I2C_M_TEN);
}

/*
 * Copies an ioctl's argument, or sets EFAULT for a NULL pointer. Like the kernel, this accepts any
 * alignment, because Python passes its arguments in byte arrays.
 */
static bool copy(void *to, const void *from, size_t size)
{
	if (!to || !from) {
		errno = EFAULT;
		return false;
	}
	memcpy(to, from, size);

	return true;
}

/*
 * Handles I2C_RDWR. Messages for the panel go to the server one by one. Consecutive messages for
 * other addresses go to the real bus as one transfer, so that they keep their repeated starts.
 */
static int transfer(ioctl_function next, int fd, enum kind kind, const void *argument)
{
	struct i2c_msg messages[I2C_RDWR_IOCTL_MAX_MSGS];
	struct i2c_rdwr_ioctl_data all;

	if (!copy(&all, argument, sizeof(all)))
		return -1;
	if (!all.msgs || !all.nmsgs || all.nmsgs > I2C_RDWR_IOCTL_MAX_MSGS)
		return fail(EINVAL);
	memcpy(messages, (void *)all.msgs, all.nmsgs * sizeof(*messages));

	for (struct i2c_msg *message = messages, *end = message + all.nmsgs; message < end;) {
		struct i2c_rdwr_ioctl_data others = { message };

		for (; message < end && !is_for_panel(message); message++)
			others.nmsgs++;
		if (others.nmsgs && kind == FAKE_BUS)
			return fail(ENXIO);
		if (others.nmsgs && next(fd, I2C_RDWR, &others) < 0)
			return -1;

		for (; message < end && is_for_panel(message); message++) {
			if (message->len > LONGEST_MESSAGE)
				return fail(EINVAL);
			if (client_message(message->flags & I2C_M_RD, message->buf, message->len))
				return -1;
		}
	}

	return all.nmsgs;
}

static int handle_ioctl(ioctl_function next, int fd, unsigned long request, void *argument)
{
	enum kind kind = (unsigned int)request >> 8 == I2C_SLAVE >> 8 ? kind_of(fd) : NOT_THE_BUS;
	const unsigned long functions = I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL;
	struct i2c_smbus_ioctl_data call;

	if (kind == NOT_THE_BUS)
		return next(fd, request, argument);

	switch ((unsigned int)request) {
	case I2C_SLAVE:
	case I2C_SLAVE_FORCE:
		return choose_address(next, fd, kind, request, (unsigned long)argument);
	case I2C_RDWR:
		return transfer(next, fd, kind, argument);
	case I2C_SMBUS:
		if (mark_of(fd) == AT_PANEL)
			return copy(&call, argument, sizeof(call)) ? client_smbus(&call) : -1;
		return kind == FAKE_BUS ? fail(ENXIO) : next(fd, request, argument);
	case I2C_FUNCS:
		if (kind == REAL_BUS)
			return next(fd, request, argument);
		return copy(argument, &functions, sizeof(functions)) ? 0 : -1;
	default:
		return kind == FAKE_BUS ? 0 : next(fd, request, argument);
	}
}

#define WRAP_IOCTL(name)								\
	WRAP(int, name, int fd, unsigned long request, ...)				\
	{										\
		void *argument;								\
		va_list rest;								\
											\
		va_start(rest, request);						\
		argument = va_arg(rest, void *);					\
		va_end(rest);								\
											\
		return handle_ioctl(NEXT(name), fd, request, argument);			\
	}

WRAP_IOCTL(ioctl)
#if __TIMESIZE == 32
WRAP_IOCTL(__ioctl_time64)
#endif

static bool is_handled(int fd)
{
	return mark_of(fd) && kind_of(fd) != NOT_THE_BUS;
}

static ssize_t handle_read_write(int fd, bool reading, void *bytes, size_t length)
{
	length = MIN(length, LONGEST_MESSAGE);
	if (mark_of(fd) != AT_PANEL)
		return fail(ENXIO);

	return client_message(reading, bytes, length) ? -1 : (ssize_t)length;
}

WRAP(ssize_t, write, int fd, const void *bytes, size_t length)
{
	if (is_handled(fd))
		return handle_read_write(fd, false, (void *)bytes, length);

	return NEXT(write)(fd, bytes, length);
}

WRAP(ssize_t, read, int fd, void *bytes, size_t length)
{
	if (is_handled(fd))
		return handle_read_write(fd, true, bytes, length);

	return NEXT(read)(fd, bytes, length);
}

WRAP(ssize_t, __read_chk, int fd, void *bytes, size_t length, size_t buffer_size)
{
	if (length <= buffer_size && is_handled(fd))
		return handle_read_write(fd, true, bytes, length);

	return NEXT(__read_chk)(fd, bytes, length, buffer_size);
}
