// SPDX-License-Identifier: GPL-2.0-only
/*
 * glass < TRACE > PICTURE.pbm
 *
 * Plays QEMU's trace of an I2C bus into the emulator and prints what the glass of the common
 * module shows at the end. A comment in the header says how many bytes that took.
 */

#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "emulator.h"

static unsigned long play(struct emu *emu, FILE *trace)
{
	static u8 message[65536];
	unsigned long bytes = 0;
	unsigned int length = 0;
	char line[200];

	while (fgets(line, sizeof(line), trace)) {
		const char *data = strstr(line, "data:0x");

		if (!strstr(line, "(addr:0x3c)"))
			continue;

		if (strstr(line, "i2c_recv")) {
			bytes++;
		} else if (data && length < sizeof(message)) {
			message[length++] = strtoul(data + strlen("data:"), NULL, 16);
		} else if (strstr(line, "finish")) {
			emu_i2c_message(emu, message, length);
			bytes += 1 + length;
			length = 0;
		}
	}
	if (ferror(trace))
		err(1, "cannot read the trace");

	return bytes;
}

int main(void)
{
	static const struct emu_module module = { EMU_SSD1306, 128, 64, .com_pins = 0x12 };
	static struct emu emu;
	unsigned long bytes;
	unsigned int x, y;

	emu_init(&emu, &module);
	bytes = play(&emu, stdin);

	printf("P1\n# %lu bytes, %u faults: %s\n%u %u\n", bytes, emu.faults, emu.first_fault ?: "",
	       module.width, module.height);
	for (y = 0; y < module.height; y++) {
		for (x = 0; x < module.width; x++)
			putchar(emu_lit(&emu, x, y) ? '0' : '1');
		putchar('\n');
	}

	if (fflush(stdout))
		err(1, "cannot write the picture");

	return 0;
}
