/* SPDX-License-Identifier: GPL-2.0-only */
/* The parts of the SPI core that the emulated SPI controller uses. */

#ifndef SSDOLED_COMPAT_TESTS_SPI_H
#define SSDOLED_COMPAT_TESTS_SPI_H

#include <linux/spi/spi.h>

#ifndef HAVE_SPI_ALLOC_HOST
#define devm_spi_alloc_host	devm_spi_alloc_master
#endif

#ifndef HAVE_SPI_GET_CHIPSELECT
static inline u8 spi_get_chipselect(const struct spi_device *spi, u8 index)
{
	return spi->chip_select;
}
#endif

#endif
