/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef JSON_H
#define JSON_H

#include <stdio.h>

void json_string(FILE *out, const char *text);
void json_value(FILE *out, const char *text);

#endif
