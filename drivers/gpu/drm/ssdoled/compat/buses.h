/* SPDX-License-Identifier: GPL-2.0-only */
/* The I2C and SPI cores. */

#ifndef SSDOLED_COMPAT_BUSES_H
#define SSDOLED_COMPAT_BUSES_H

#include <linux/i2c.h>
#include <linux/property.h>
#include <linux/spi/spi.h>

#ifndef HAVE_I2C_GET_MATCH_DATA
static inline const void *i2c_get_match_data(const struct i2c_client *client)
{
	const struct i2c_device_id *id =
		i2c_match_id(to_i2c_driver(client->dev.driver)->id_table, client);

	return device_get_match_data((struct device *)&client->dev) ?:
	       id ? (const void *)id->driver_data : NULL;
}
#endif

#ifndef HAVE_I2C_XFER
/* The old name of &i2c_algorithm.xfer. */
#define xfer	master_xfer
#endif

#ifndef HAVE_SPI_GET_MATCH_DATA
static inline const void *spi_get_device_match_data(const struct spi_device *spi)
{
	const struct spi_device_id *id = spi_get_device_id(spi);

	return device_get_match_data((struct device *)&spi->dev) ?:
	       id ? (const void *)id->driver_data : NULL;
}
#endif

#endif
