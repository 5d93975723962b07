// SPDX-License-Identifier: GPL-2.0-only
/*
 * The panel's side of the rig: passes transfers and GPIO changes to the emulator, and records a
 * fault when the power sequence or the timing is wrong.
 */

#include <linux/cleanup.h>
#include <linux/debugfs.h>
#include <linux/module.h>
#include <linux/platform_device.h>

#include "rig.h"

/* The minimum times that the rig enforces. */
#define RESET_NS		10000			/* reset pulse, and the wait afterwards */
#define SSD1315_POWER_NS	(20 * NSEC_PER_MSEC)	/* from VDD on to the end of reset */
#define SSD1309_RESET_NS	(100 * NSEC_PER_MSEC)	/* replaces RESET_NS on the SSD1309 */
#define DISCHARGE_NS		(90 * NSEC_PER_MSEC)	/* from pump or VCC off to supply off */
#define VBAT_TO_VDD_NS		(5 * NSEC_PER_MSEC)	/* from VBAT off to VDD off */
#define CYCLE_NS		300			/* write cycle on a parallel bus */
#define STROBE_NS		60			/* write strobe on a parallel bus */

/* The number of parallel write cycles that time_cycle() checks as one batch. */
#define CYCLES_TIMED		64

struct rig rig = { .lock = __MUTEX_INITIALIZER(rig.lock) };
EXPORT_SYMBOL_GPL(rig);

/* Clear the socket's transfer statistics, log and history. The emulator's counters are kept. */
void rig_clear_counts(struct rig_socket *socket)
{
	guard(mutex)(&rig.lock);

	socket->bytes = 0;
	socket->transfers = 0;
	socket->attempts = 0;
	socket->reads = 0;
	socket->longest = 0;
	socket->logged = 0;
	socket->recorded = 0;
}
EXPORT_SYMBOL_GPL(rig_clear_counts);

/*
 * Replace the panel in @socket with a freshly powered panel, and clear the socket's statistics and
 * injected errors. @wiring may point into @socket.
 */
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

/*
 * Read the clock with interrupts off. With interrupts on, User Mode Linux in time-travel mode
 * advances its clock at every reading, which would distort the times being measured.
 */
static ktime_t now(void)
{
	guard(irqsave)();

	return ktime_get();
}

/* Return the level of GPIO @pin, or @if_tied if @pin is 0, which means that no GPIO is wired. */
static bool level_of(unsigned int pin, bool if_tied)
{
	return pin ? test_bit(pin, &rig.levels) : if_tied;
}

/* Return the time since GPIO @pin last changed, or S64_MAX if it has not since rig_plug(). */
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
	emu_forbid(&socket->emu, happened, what);
}

/* Return true if the module still ignores writes after a reset or a power-up. */
static bool is_deaf(const struct rig_socket *socket)
{
	const struct rig_wiring *wiring = &socket->wiring;

	return min(ns_since_change(socket, wiring->reset_pin),
		   ns_since_change(socket, wiring->vdd_pin)) < (s64)wiring->deaf_ms * NSEC_PER_MSEC;
}

/* An enabled charge pump always runs, except that the SH1106's runs only with the display on. */
static bool pump_runs(const struct emu *emu)
{
	return emu->regs.pump && (emu->regs.on || emu->module.chip != EMU_SH1106);
}

static bool pump_has_drained(const struct rig_socket *socket)
{
	return !pump_runs(&socket->emu) &&
	       (!socket->pump_stopped_at || now() - socket->pump_stopped_at >= DISCHARGE_NS);
}

/*
 * Return the socket that is reachable at @address on the given SPI or I2C controller, or NULL if
 * there is none. The caller holds rig.lock.
 */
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

/* Append a hash of what the glass shows to the socket's history. */
static void record_glass(struct rig_socket *socket)
{
	unsigned int x, y;
	u32 hash = 0;

	for (y = 0; y < socket->wiring.module.height; y++)
		for (x = 0; x < socket->wiring.module.width; x++)
			hash = emu_hash_pixel(hash, emu_lit(&socket->emu, x, y));
	socket->history[socket->recorded++] = hash;
}

/*
 * Pass the bytes of one write to the emulator, in the framing of the socket's bus. If @word_bits is
 * 9, @bytes holds one u16 for each word, with the D/C bit in bit 8.
 */
static void feed_emulator(struct rig_socket *socket, const void *bytes, unsigned int length,
			  u8 word_bits)
{
	bool data = level_of(socket->wiring.dc_pin, 0);
	const u16 *words = bytes;
	unsigned int i;

	if (word_bits == 9) {
		for (i = 0; i < length / 2; i++)
			emu_write(&socket->emu, words[i] & 0x100, words[i]);
	} else if (socket->dropped_data && length && *(u8 *)bytes == 0x40) {
		socket->dropped_data -= min(socket->dropped_data, length - 1);
	} else if (socket->wiring.bus == RIG_I2C) {
		emu_i2c_message(&socket->emu, bytes, length);
	} else if (socket->wiring.bus == RIG_SPI_3_WIRE) {
		emu_3_wire_message(&socket->emu, bytes, length);
	} else {
		for (i = 0; i < length; i++)
			emu_write(&socket->emu, data, ((u8 *)bytes)[i]);
	}
}

/*
 * Deliver a write transfer that has just ended and took @took_us microseconds. Apply the injected
 * errors, check power and reset timing, and update the statistics. The caller holds rig.lock.
 *
 * Return an error if @socket->break_at cut the transfer short, -ENXIO if an I2C panel did not
 * answer, and otherwise 0. The other buses have no acknowledgment to reveal a missing panel.
 */
int rig_deliver(struct rig_socket *socket, const void *bytes, unsigned int length, u8 word_bits,
		unsigned int took_us)
{
	static const int errors[] = {
		[RIG_LOOSE_WIRE] = -EIO,
		[RIG_LOST_ARBITRATION] = -EAGAIN,
		[RIG_TIMEOUT] = -ETIMEDOUT,
	};
	const struct rig_wiring *wiring = &socket->wiring;
	/* Read this only once, because debugfs writes it without rig.lock. */
	u32 break_at = READ_ONCE(socket->break_at);
	bool breaks = break_at && break_at <= length;
	bool pump_ran = pump_runs(&socket->emu);
	unsigned int to_log;

	socket->attempts++;
	forbid(socket, !level_of(wiring->vdd_pin, 1), "bus used without the logic supply");
	if (socket->absent || !level_of(wiring->vdd_pin, 1) || is_deaf(socket))
		return wiring->bus == RIG_I2C ? -ENXIO : 0;

	if (breaks)
		length = break_at - 1;
	if (break_at)
		WRITE_ONCE(socket->break_at, break_at - length - breaks);

	socket->emu.ends_at_us = ktime_to_us(now());
	socket->emu.begins_at_us = socket->emu.ends_at_us - took_us;
	forbid(socket, ns_since_change(socket, wiring->reset_pin) < reset_ns(socket),
	       "bus used too soon after reset");
	if (level_of(wiring->reset_pin, 1))
		feed_emulator(socket, bytes, length, word_bits);
	else
		forbid(socket, true, "bus used during reset");
	forbid(socket, socket->emu.regs.on && !breaks &&
	       !(level_of(wiring->vcc_pin, 1) && level_of(wiring->vbat_pin, 1)),
	       "display on without the panel supply");
	if (pump_ran && !pump_runs(&socket->emu))
		socket->pump_stopped_at = now();
	if (socket->weak_starts && socket->emu.regs.on) {
		socket->weak_starts--;
		emu_power_cycle(&socket->emu);
	}

	to_log = min(length, RIG_LOG_SIZE - socket->logged);
	memcpy(socket->log + socket->logged, bytes, to_log);
	socket->logged += to_log;
	socket->bytes += word_bits == 9 ? DIV_ROUND_UP(length / 2 * 9, 8) : length;
	socket->bytes += wiring->bus == RIG_I2C;
	socket->transfers++;
	socket->longest = max(socket->longest, length);
	if (socket->record && socket->recorded < RIG_HISTORY)
		record_glass(socket);

	return breaks ? errors[socket->break_as % ARRAY_SIZE(errors)] : 0;
}

/*
 * Read @length bytes of status or RAM from the panel. The last control byte selects between the two
 * on I2C, and the D/C pin on a parallel bus. Return 0 or -ENXIO. The caller holds rig.lock.
 */
int rig_read(struct rig_socket *socket, u8 *bytes, unsigned int length)
{
	bool on_i2c = socket->wiring.bus == RIG_I2C;
	bool data = on_i2c ? socket->emu.i2c_control & 0x40 : level_of(socket->wiring.dc_pin, 0);
	bool fails = socket->failed_reads & 1;
	unsigned int i;

	socket->reads++;
	socket->failed_reads >>= 1;
	if (fails || socket->absent || socket->read_as == RIG_READS_FAIL)
		return -ENXIO;

	forbid(socket, on_i2c && data && (socket->emu.i2c_control != 0xc0 || length != 2),
	       "a kind of RAM read that nobody has tried on a real module");
	for (i = 0; i < length; i++) {
		if (socket->read_as == RIG_READS_00 || socket->read_as == RIG_READS_FF)
			bytes[i] = socket->read_as == RIG_READS_FF ? 0xff : 0;
		else
			bytes[i] = emu_read(&socket->emu, data && !socket->read_as);
	}
	socket->bytes += length + on_i2c;
	socket->transfers++;

	return 0;
}

/*
 * Read one byte from the panel and put the byte on the data GPIOs. The panel now drives D0-D7, so a
 * data GPIO that is still an output is a fault.
 */
static void read_parallel(struct rig_socket *socket)
{
	unsigned int bit;
	u8 byte;

	if (rig_read(socket, &byte, 1))
		return;

	for (bit = 0; bit < 8; bit++) {
		unsigned int pin = socket->wiring.data_pins[bit];

		forbid(socket, !test_bit(pin, &rig.inputs), "both sides drive the data lines");
		__assign_bit(pin, &rig.levels, byte & BIT(bit));
	}
}

/*
 * Account for one write cycle on the parallel bus, and check the total strobe time and cycle time
 * after every CYCLES_TIMED cycles. The clock of User Mode Linux ticks every 256 ns, which is too
 * coarse to time a single cycle. Each strobe counts as at most CYCLE_NS, so that one long strobe
 * cannot hide many short strobes.
 */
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

/*
 * Handle an edge on the strobe pin or the read pin of a parallel bus. A written byte is latched
 * when WR# rises (8080) or when E falls (6800).
 */
static void parallel_changed(struct rig_socket *socket, unsigned int pin, bool level)
{
	const struct rig_wiring *wiring = &socket->wiring;
	bool is_8080 = wiring->bus == RIG_8080;
	bool reading = level_of(wiring->read_pin, is_8080) != is_8080;
	unsigned int bit;
	u8 byte = 0;

	/*
	 * Ignore edges while CS# is high. Also ignore edges before the first reset pulse, because
	 * the GPIOs may change level while the driver is still requesting them.
	 */
	if (level_of(wiring->select_pin, 0) || (wiring->reset_pin && !socket->resets))
		return;

	/* A read starts when RD# falls (8080), or when E rises while R/W# is high (6800). */
	if (reading && (is_8080 ? pin == wiring->read_pin : pin == wiring->strobe_pin && level))
		read_parallel(socket);
	if (pin != wiring->strobe_pin || level != is_8080 || (reading && !is_8080))
		return;

	forbid(socket, reading, "write during a read");
	time_cycle(socket);
	for (bit = 0; bit < 8; bit++)
		byte |= level_of(wiring->data_pins[bit], 0) << bit;
	rig_deliver(socket, &byte, 1, 8, 0);
}

/* Reset the chip on either edge of RES#. On the rising edge, check the timing and the supplies. */
static void reset_changed(struct rig_socket *socket, bool level)
{
	const struct rig_wiring *wiring = &socket->wiring;

	forbid(socket, level && ns_since_change(socket, wiring->reset_pin) < reset_ns(socket),
	       "reset pulse too short");
	forbid(socket, level && !level_of(wiring->vdd_pin, 1), "reset without the logic supply");
	forbid(socket, level && !level_of(wiring->vbat_pin, 1), "reset before the pump's supply");
	forbid(socket, level && wiring->module.chip == EMU_SSD1315 &&
	       ns_since_change(socket, wiring->vdd_pin) < SSD1315_POWER_NS,
	       "reset too soon after the logic supply");
	socket->resets += level;
	emu_reset(&socket->emu);
}

/*
 * Check that VDD, VCC and VBAT are switched in the order and with the delays that the datasheets
 * require. Switching VDD on or off also resets the chip and fills its RAM with noise.
 */
static void supply_changed(struct rig_socket *socket, unsigned int pin, bool level)
{
	const struct rig_wiring *wiring = &socket->wiring;

	forbid(socket, !level && socket->emu.regs.on, "supply cut while lit");
	forbid(socket, level && !level_of(wiring->vdd_pin, 1), "panel supply before logic");
	forbid(socket, !level && pin != wiring->vcc_pin && !pump_has_drained(socket),
	       "supply cut before the pump had drained");

	if (pin == wiring->vcc_pin) {
		forbid(socket, level && !socket->resets && level_of(wiring->reset_pin, 0),
		       "panel supply before reset");
	} else if (pin == wiring->vdd_pin) {
		forbid(socket, !level &&
		       (level_of(wiring->vcc_pin, 0) || level_of(wiring->vbat_pin, 0) ||
			ns_since_change(socket, wiring->vcc_pin) < DISCHARGE_NS ||
			ns_since_change(socket, wiring->vbat_pin) < VBAT_TO_VDD_NS),
		       "logic supply cut before the panel had drained");
		emu_power_cycle(&socket->emu);
	}
}

/*
 * React to a GPIO's new level. @socket->changed_at is updated last, so that the handlers can
 * measure how long the previous level lasted.
 */
static void pin_changed(struct rig_socket *socket, unsigned int pin, bool level)
{
	const struct rig_wiring *wiring = &socket->wiring;

	if (wiring->strobe_pin && (pin == wiring->strobe_pin || pin == wiring->read_pin))
		parallel_changed(socket, pin, level);
	else if (pin == wiring->reset_pin)
		reset_changed(socket, level);
	else if (pin == wiring->vdd_pin || pin == wiring->vcc_pin || pin == wiring->vbat_pin)
		supply_changed(socket, pin, level);

	socket->changed_at[pin] = now();
}

/* Set the level of GPIO @pin and, if the level has changed, tell every plugged-in panel. */
void rig_set_pin(unsigned int pin, bool level)
{
	struct rig_socket *socket;

	guard(mutex)(&rig.lock);

	if (!pin || test_bit(pin, &rig.levels) == level)
		return;

	__assign_bit(pin, &rig.levels, level);
	rig.rises[pin] += level;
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
