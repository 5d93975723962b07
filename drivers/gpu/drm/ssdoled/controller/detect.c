// SPDX-License-Identifier: GPL-2.0-only
/*
 * Recognises an SH1106, which is often sold as an SSD1306. On I2C, an SH1106 returns what was
 * written to its RAM, and Solomon's chips do not. The status register cannot tell them apart.
 *
 * Some SH1106 modules do not return their RAM either, so a missing echo proves nothing.
 */

#include <linux/array_size.h>

#include "controller/controller.h"

/*
 * The test writes to two places in page 0. Only an SH1106 has the second place. A chip that echoes
 * but has 128 columns, such as the SH1107, loses those bytes or stores them in the first place.
 */
static const struct sample {
	u8 column;
	u8 bytes[2];
} samples[] = {
	{ 2, { 0xa5, 0x3c } },
	{ 130, { 0x5a, 0xc3 } },
};

static int seek(struct ssdoled_transport *transport, unsigned int column)
{
	struct ssdoled_commands commands = {};

	ssdoled_encode_column(&commands, column);

	return ssdoled_transport_send_commands(transport, &commands);
}

static int write_sample(struct ssdoled_transport *transport, const struct sample *sample)
{
	return seek(transport, sample->column) ?:
	       ssdoled_transport_send(transport, true, sample->bytes, sizeof(sample->bytes), 1, 0);
}

/*
 * Return 1 if @column reads as @byte, 0 if it does not or cannot be read, or the error of a write.
 * Each read is a dummy byte and one byte of RAM, because only that is known to work on modules.
 */
static int column_holds(struct ssdoled_transport *transport, unsigned int column, u8 byte)
{
	unsigned int tries;
	u8 answer[2];
	int ret;

	for (tries = 0; tries < SSDOLED_READ_TRIES; tries++) {
		ret = seek(transport, column);
		if (ret)
			return ret;
		if (!ssdoled_transport_read(transport, true, answer, sizeof(answer)))
			return answer[1] == byte;
	}

	return 0;
}

/* Return 1 if the first @count samples all read back, and otherwise the same as column_holds(). */
static int samples_echo(struct ssdoled_transport *transport, unsigned int count)
{
	const struct sample *sample;
	unsigned int i;
	int ret;

	for (sample = samples; sample < samples + count; sample++) {
		for (i = 0; i < sizeof(sample->bytes); i++) {
			ret = column_holds(transport, sample->column + i, sample->bytes[i]);
			if (ret <= 0)
				return ret;
		}
	}

	return 1;
}

/*
 * Return 1 if the controller proves to be an SH1106, 0 if it does not, or the error of a write. The
 * display must be off. This overwrites a few bytes of RAM, and leaves the chip in page mode.
 *
 * Every command is valid for the @named chip until the first sample has echoed. An SH1106 lacks the
 * commands 2Eh and 20h 02h, but those bytes change none of its settings.
 */
int ssdoled_detect_sh1106(struct ssdoled_transport *transport, const struct ssdoled_chip *named)
{
	struct ssdoled_commands commands = {};
	unsigned int i;
	int ret;

	ssdoled_encode_scroll_stop(&commands, named);
	ssdoled_encode_page_mode(&commands, named);
	ret = ssdoled_transport_send_commands(transport, &commands);
	if (ret)
		return ret;

	for (i = 0; i < ARRAY_SIZE(samples); i++) {
		ret = write_sample(transport, &samples[i]) ?: samples_echo(transport, i + 1);
		if (ret <= 0)
			return ret;
	}

	return 1;
}
