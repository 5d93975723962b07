/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The test rig: fake I2C, SPI and GPIO controllers with sockets for emulated panels. It needs no
 * KUnit, so the system tests and the benchmark use it too, through debugfs.
 */

#ifndef RIG_H
#define RIG_H

#include <linux/i2c.h>
#include <linux/ktime.h>
#include <linux/mutex.h>

#include "emulator/emulator.h"

#define RIG_SOCKETS	2
#define RIG_PINS	32
#define RIG_LOG_SIZE	2048
#define RIG_HISTORY	8192

enum rig_bus { RIG_UNPLUGGED, RIG_I2C, RIG_SPI_4_WIRE, RIG_SPI_3_WIRE, RIG_8080, RIG_6800 };

/* What a read gets. */
enum rig_reading { RIG_READS_WELL, RIG_READS_00, RIG_READS_FF, RIG_READS_FAIL };

/* Pins are the fake GPIO controller's. Pin 0 stands for one that is tied to its working level. */
struct rig_wiring {
	struct emu_module module;
	u32 bus;
	u32 controller;
	u32 address;
	/* Behind a mux: reachable while @mux_pin is at @mux_level. */
	u32 mux_pin, mux_level;
	u32 reset_pin, dc_pin, vdd_pin, vcc_pin, vbat_pin, fr_pin;
	u32 strobe_pin, select_pin, read_pin, data_pins[8];
	/* A cheap module hears nothing for this long after a reset, or after its power has come. */
	u32 deaf_ms;
};

/**
 * struct rig_socket - one panel
 * @wiring: how it is connected
 * @emu: its controller
 * @absent: it has been pulled off the bus
 * @never_acks: it listens without acknowledging
 * @read_as: an &enum rig_reading
 * @reads: transfers of that kind
 * @break_at: if not 0, the byte that is this many away is lost, with the rest of its transfer
 * @bytes: on the wire, I2C addresses included
 * @transfers: that were delivered
 * @longest: of them
 * @attempts: transfers, including those that failed
 * @resets: pulses on the reset line
 * @log: the first of @bytes, without I2C addresses
 * @logged: how many those are
 * @record: fill @history
 * @history: a hash of the glass after each transfer
 * @recorded: how many those are
 * @pump_stopped_at: when the charge pump last ceased to run
 * @changed_at: when each pin last changed
 * @cycles: of the parallel bus
 * @timed_since: the start of the cycles being timed
 * @strobe_ns: how long the strobe has been active in them
 * @fr_cut: the FR wire has come off
 * @fr_pulses: that have reached its pin
 * @began_in_pulse: FR was high as the first of @attempts began
 * @began_after_edge_us: and had been at that level for this long
 */
struct rig_socket {
	struct rig_wiring wiring;
	struct emu emu;
	u32 absent, never_acks, read_as, reads, break_at;
	u32 bytes, transfers, longest, attempts, resets;
	u8 log[RIG_LOG_SIZE];
	u32 logged;
	u32 record, history[RIG_HISTORY], recorded;
	ktime_t pump_stopped_at, changed_at[RIG_PINS];
	u32 cycles;
	ktime_t timed_since;
	s64 strobe_ns;
	u32 fr_cut, fr_pulses;
	bool began_in_pulse;
	s64 began_after_edge_us;
};

/**
 * struct rig_controllers - how the fake controllers behave; all 0 is the best behaviour
 * @i2c_hz: if not 0, I2C messages take their real time
 * @i2c_lacks: I2C_FUNC_ flags to withhold
 * @i2c_quirks: the declared limits
 * @i2c_secret_limit: a longest message that is not declared
 * @i2c_refusal: the error for a longer one, if not -EOPNOTSUPP
 * @i2c_8_bit_length: the length is cut to eight bits before that check, as in hid-cp2112
 * @i2c_stalled: messages wait until this is cleared, or for five seconds
 * @i2c_error: what every message fails with
 * @spi_longest: the largest transfer
 * @spi_us: how long each transfer takes
 * @gpio_on_i2c: setting a pin takes the I2C bus, as an expander would
 * @broken_pin: cannot be made an output
 */
struct rig_controllers {
	u32 i2c_hz;
	u32 i2c_lacks;
	struct i2c_adapter_quirks i2c_quirks;
	u32 i2c_secret_limit;
	int i2c_refusal;
	bool i2c_8_bit_length;
	bool i2c_stalled;
	int i2c_error;
	u32 spi_longest;
	u32 spi_us;
	bool gpio_on_i2c;
	u32 broken_pin;
};

struct rig {
	/* Protects the sockets and the pins. */
	struct mutex lock;
	struct rig_socket sockets[RIG_SOCKETS];
	struct rig_controllers controllers;
	unsigned long levels;
	unsigned long requested;
	unsigned long inputs;
	struct i2c_adapter *first_i2c;
	struct spi_controller *first_spi;
};

extern struct rig rig;

void rig_plug(struct rig_socket *socket, const struct rig_wiring *wiring);
void rig_clear_counts(struct rig_socket *socket);

/* Between the rig's own files. */
extern struct platform_driver rig_driver;

struct rig_socket *rig_find(bool spi, u32 controller, u32 address);
int rig_deliver(struct rig_socket *socket, const void *bytes, unsigned int length, u8 word_bits,
		unsigned int took_us);
int rig_read(struct rig_socket *socket, u8 *bytes, unsigned int length);
void rig_set_pin(unsigned int pin, bool level);
struct dentry *rig_debugfs_init(void);
int rig_fr_init(void);
void rig_fr_exit(void);
void rig_fr_start(void);
void rig_fr_note_transfer(struct rig_socket *socket);
int rig_fr_irq(unsigned int pin);

#endif
