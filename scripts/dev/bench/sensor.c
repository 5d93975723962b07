// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reads a register of the device at 0x3d, and prints times in microseconds.
 *
 * bench-sensor DIRECT FORWARDED   the median time of a read through each of two device nodes
 * bench-sensor NODE               the longest time that a read had to wait for the bus
 */

#include <err.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/param.h>
#include <unistd.h>

#include <linux/i2c-dev.h>
#include <linux/i2c.h>

#include "util/clock.h"

#define ROUNDS	101
#define READS	100
#define WATCHED_READS	3000

/* Returns the mean time of @count reads. */
static double time_reads(const char *path, int count)
{
	union i2c_smbus_data data;
	struct i2c_smbus_ioctl_data call = { I2C_SMBUS_READ, 0, I2C_SMBUS_BYTE_DATA, &data };
	int fd = open(path, O_RDWR);
	int64_t start, end;

	if (fd < 0 || ioctl(fd, I2C_SLAVE, 0x3d))
		err(1, "%s", path);

	start = now_us();
	for (int i = 0; i < count; i++)
		if (ioctl(fd, I2C_SMBUS, &call))
			err(1, "%s", path);
	end = now_us();
	close(fd);

	return (double)(end - start) / count;
}

static double longest_wait(const char *path)
{
	double fastest = time_reads(path, 1), slowest = fastest;

	for (int i = 0; i < WATCHED_READS; i++) {
		double time = time_reads(path, 1);

		fastest = MIN(fastest, time);
		slowest = MAX(slowest, time);
		usleep(i % 1000);
	}

	return slowest - fastest;
}

static int compare(const void *a, const void *b)
{
	double first = *(const double *)a, second = *(const double *)b;

	return (first > second) - (first < second);
}

int main(int argc, char **argv)
{
	double times[2][ROUNDS];

	if (argc == 2)
		return printf("%.1f\n", longest_wait(argv[1])) < 0;
	if (argc != 3)
		errx(2, "usage: bench-sensor DIRECT FORWARDED, or bench-sensor NODE");

	for (int round = 0; round < ROUNDS; round++)
		for (int way = 0; way < 2; way++)
			times[way][round] = time_reads(argv[1 + way], READS);

	for (int way = 0; way < 2; way++)
		qsort(times[way], ROUNDS, sizeof(double), compare);
	printf("%.1f %.1f\n", times[0][ROUNDS / 2], times[1][ROUNDS / 2]);

	return 0;
}
