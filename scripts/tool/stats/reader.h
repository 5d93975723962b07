/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef READER_H
#define READER_H

#include <stdbool.h>
#include <sys/types.h>

#include "stats/reading.h"

/* Keeps the reading of one item up to date, without ever waiting for a disk or a sensor. */
struct reader {
	const struct stats_item *item;
	/* The newest reading. Its text is empty until the first answer has come. */
	struct reading reading;
	/* The child process and the socket to it. @fd is -1 if there is no such process. */
	pid_t child;
	int fd;
	/* When the child process was asked for a reading that has not come yet, or NEVER. */
	int64_t asked_at;
	bool has_hung;
};

void reader_init(struct reader *reader, const struct stats_item *item);
void reader_update(struct reader *reader);
void reader_take_answer(struct reader *reader);
int64_t reader_deadline(const struct reader *reader);
void reader_show_hang(struct reader *reader);
void reader_stop(struct reader *reader);

#endif
