/* SPDX-License-Identifier: GPL-2.0-only */
/* The share of each colour in a pixel's luma (its brightness), in 256ths. */

#ifndef SSDOLED_COLOUR_WEIGHTS_H
#define SSDOLED_COLOUR_WEIGHTS_H

#define SSDOLED_RED	77
#define SSDOLED_GREEN	150
#define SSDOLED_BLUE	29

#endif
