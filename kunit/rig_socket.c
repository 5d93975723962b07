// SPDX-License-Identifier: GPL-2.0-only
/* A panel's pins: what reaches the controller, and whether power and timing were in order. */

#include <linux/cleanup.h>
#include <linux/debugfs.h>
#include <linux/module.h>
#include <linux/platform_device.h>

#include "rig.h"

#define RESET_NS		3000
#define SSD1309_RESET_NS	(100 * NSEC_PER_MSEC)
#define DISCHARGE_NS		(90 * NSEC_PER_MSEC)
#define CYCLE_NS		300
#define STROBE_NS		60
#define CYCLES_TIMED		64

struct rig rig = { .lock = __MUTEX_INITIALIZER(rig.lock) };
EXPORT_SYMBOL_GPL(rig);

void rig_clear_counts(struct rig_socket *socket)
{
	guard(mutex)(&rig.lock);

	socket->bytes = 0;
	socket->transfers = 0;
	socket->attempts = 0;
	socket->longest = 0;
	socket->logged = 0;
	socket->recorded = 0;
}
EXPORT_SYMBOL_GPL(rig_clear_counts);

void rig_plug(struct rig_socket *socket, const struct rig_wiring *wiring)
{
	struct rig_wiring copy = *wiring;

	guard(mutex)(&rig.lock);

	memset(socket, 0, sizeof(*socket));
	socket->wiring = copy;
	emu_init(&socket->emu, &copy.module);
	if (copy.fr_pin)
		rig_fr_start();
}
EXPORT_SYMBOL_GPL(rig_plug);

/* UML moves its clock on at each reading, unless interrupts are off. */
static ktime_t now(void)
{
	guard(irqsave)();

	return ktime_get();
}

static bool level_of(unsigned int pin, bool if_tied)
{
	return pin ? test_bit(pin, &rig.levels) : if_tied;
}

static s64 ns_since_change(const struct rig_socket *socket, unsigned int pin)
{
	return socket->changed_at[pin] ? now() - socket->changed_at[pin] : S64_MAX;
}

static s64 reset_ns(const struct rig_socket *socket)
{
	return socket->wiring.module.chip == EMU_SSD1309 ? SSD1309_RESET_NS : RESET_NS;
}

static void forbid(struct rig_socket *socket, bool happened, const char *what)
{
	if (happened)
		emu_fault(&socket->emu, what);
}

/* The caller holds the rig's lock. */
struct rig_socket *rig_find(bool spi, u32 controller, u32 address)
{
	struct rig_socket *socket;

	for (socket = rig.sockets; socket < rig.sockets + RIG_SOCKETS; socket++) {
		const struct rig_wiring *wiring = &socket->wiring;
		bool on_spi = wiring->bus == RIG_SPI_4_WIRE || wiring->bus == RIG_SPI_3_WIRE;

		if ((spi ? on_spi : wiring->bus == RIG_I2C) && wiring->controller == controller &&
		    wiring->address == address &&
		    level_of(wiring->mux_pin, wiring->mux_level) == wiring->mux_level)
			return socket;
	}

	return NULL;
}

static void record_glass(struct rig_socket *socket)
{
	unsigned int x, y;
	u32 hash = 0;

	for (y = 0; y < socket->wiring.module.height; y++)
		for (x = 0; x < socket->wiring.module.width; x++)
			hash = emu_hash_pixel(hash, emu_lit(&socket->emu, x, y));
	socket->history[socket->recorded++] = hash;
}

static void feed(struct rig_socket *socket, const void *bytes, unsigned int length, u8 word_bits)
{
	bool data = level_of(socket->wiring.dc_pin, 0);
	const u16 *words = bytes;
	unsigned int i;

	if (word_bits == 9) {
		for (i = 0; i < length / 2; i++)
			emu_write(&socket->emu, words[i] & 0x100, words[i]);
	} else if (socket->wiring.bus == RIG_I2C) {
		emu_i2c_message(&socket->emu, bytes, length);
	} else if (socket->wiring.bus == RIG_SPI_3_WIRE) {
		emu_3_wire_message(&socket->emu, bytes, length);
	} else {
		for (i = 0; i < length; i++)
			emu_write(&socket->emu, data, ((u8 *)bytes)[i]);
	}
}

/* One transfer. The caller holds the rig's lock. */
int rig_deliver(struct rig_socket *socket, const void *bytes, unsigned int length, u8 word_bits)
{
	const struct rig_wiring *wiring = &socket->wiring;
	bool breaks = socket->break_at && socket->break_at <= length;
	unsigned int to_log;

	socket->attempts++;
	if (socket->absent)
		return wiring->bus == RIG_I2C ? -ENXIO : 0;

	if (breaks)
		length = socket->break_at - 1;
	if (socket->break_at)
		socket->break_at -= length + breaks;

	forbid(socket, !level_of(wiring->vdd_pin, 1), "bus used without the logic supply");
	forbid(socket, ns_since_change(socket, wiring->reset_pin) < reset_ns(socket),
	       "bus used too soon after reset");
	if (level_of(wiring->reset_pin, 1))
		feed(socket, bytes, length, word_bits);
	else
		forbid(socket, true, "bus used during reset");
	forbid(socket, socket->emu.regs.on && !level_of(wiring->vcc_pin, 1) && !breaks,
	       "display on without the panel supply");

	to_log = min(length, RIG_LOG_SIZE - socket->logged);
	memcpy(socket->log + socket->logged, bytes, to_log);
	socket->logged += to_log;
	socket->bytes += word_bits == 9 ? DIV_ROUND_UP(length / 2 * 9, 8) : length;
	socket->bytes += wiring->bus == RIG_I2C;
	socket->transfers++;
	socket->longest = max(socket->longest, length);
	if (socket->record && socket->recorded < RIG_HISTORY)
		record_glass(socket);

	return breaks ? -EIO : 0;
}

/* UML's clock ticks every 256 ns, which is too coarse for one cycle. So many are timed together. */
static void time_cycle(struct rig_socket *socket)
{
	socket->strobe_ns += min(ns_since_change(socket, socket->wiring.strobe_pin), CYCLE_NS);
	if (++socket->cycles % CYCLES_TIMED)
		return;

	forbid(socket, socket->strobe_ns < CYCLES_TIMED * STROBE_NS, "strobe too short");
	forbid(socket, now() - socket->timed_since < (CYCLES_TIMED - 1) * CYCLE_NS,
	       "bus cycle too short");
	socket->strobe_ns = 0;
	socket->timed_since = now();
}

static void strobe_changed(struct rig_socket *socket, bool level)
{
	const struct rig_wiring *wiring = &socket->wiring;
	bool is_8080 = wiring->bus == RIG_8080;
	unsigned int bit;
	u8 byte = 0;

	/* Until the first reset the lines are still being claimed, and may move. */
	if (level_of(wiring->select_pin, 0) || (wiring->reset_pin && !socket->resets))
		return;

	if (level != is_8080)
		return;

	forbid(socket, level_of(wiring->read_pin, is_8080) != is_8080, "write during a read");
	time_cycle(socket);
	for (bit = 0; bit < 8; bit++)
		byte |= level_of(wiring->data_pins[bit], 0) << bit;
	rig_deliver(socket, &byte, 1, 8);
}

static void pin_changed(struct rig_socket *socket, unsigned int pin, bool level)
{
	const struct rig_wiring *wiring = &socket->wiring;

	if (pin == wiring->strobe_pin) {
		strobe_changed(socket, level);
	} else if (pin == wiring->reset_pin) {
		forbid(socket, level && ns_since_change(socket, pin) < reset_ns(socket),
		       "reset pulse too short");
		forbid(socket, !level_of(wiring->vdd_pin, 1), "reset without the logic supply");
		socket->resets += level;
		emu_reset(&socket->emu);
	} else if (pin == wiring->vcc_pin) {
		forbid(socket, level && !level_of(wiring->vdd_pin, 1), "panel supply before logic");
		forbid(socket, level && wiring->reset_pin && !socket->resets,
		       "panel supply before reset");
		forbid(socket, !level && socket->emu.regs.on, "panel supply cut while lit");
	} else if (pin == wiring->vdd_pin) {
		forbid(socket, !level && (level_of(wiring->vcc_pin, 0) ||
					  ns_since_change(socket, wiring->vcc_pin) < DISCHARGE_NS),
		       "logic supply cut before the panel had drained");
		emu_power_cycle(&socket->emu);
	}

	socket->changed_at[pin] = now();
}

void rig_set_pin(unsigned int pin, bool level)
{
	struct rig_socket *socket;

	guard(mutex)(&rig.lock);

	if (!pin || test_bit(pin, &rig.levels) == level)
		return;

	__assign_bit(pin, &rig.levels, level);
	for (socket = rig.sockets; socket < rig.sockets + RIG_SOCKETS; socket++)
		if (socket->wiring.bus != RIG_UNPLUGGED)
			pin_changed(socket, pin, level);
}

static struct dentry *debugfs;

static int __init rig_init(void)
{
	int ret;

	ret = rig_fr_init();
	if (ret)
		return ret;

	ret = platform_driver_register(&rig_driver);
	if (ret) {
		rig_fr_exit();
		return ret;
	}

	debugfs = rig_debugfs_init();

	return 0;
}
module_init(rig_init);

static void __exit rig_exit(void)
{
	debugfs_remove(debugfs);
	platform_driver_unregister(&rig_driver);
	rig_fr_exit();
}
module_exit(rig_exit);

MODULE_DESCRIPTION("Emulated OLED panels behind fake bus controllers");
MODULE_LICENSE("GPL");
