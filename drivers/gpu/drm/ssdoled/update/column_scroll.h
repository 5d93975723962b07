/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef SSDOLED_COLUMN_SCROLL_H
#define SSDOLED_COLUMN_SCROLL_H

#include "chip/ram_layout.h"

unsigned int ssdoled_step_find(struct ssdoled_column_scroll *step, int direction,
			       unsigned int least, const union ssdoled_page *dirty,
			       const union ssdoled_page *moved);
void ssdoled_step_mark(const struct ssdoled_column_scroll *step, union ssdoled_page *dirty,
		       const union ssdoled_page *moved);
void ssdoled_step_apply(const struct ssdoled_column_scroll *step, union ssdoled_page *pages);

#endif
