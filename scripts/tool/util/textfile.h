/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef TEXTFILE_H
#define TEXTFILE_H

#include <stdint.h>
#include <stdio.h>

#define NOT_UTF_8	UINT32_MAX

char *textfile_read(FILE *file, const char *name);
uint32_t textfile_next(const char **text);

#endif
