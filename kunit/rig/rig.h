/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The "rig" is the test hardware, made in software: fake I2C, SPI and GPIO controllers that put
 * emulated panels behind the kernel's real bus cores. The rig checks power sequencing and timing,
 * and can inject bus errors.
 *
 * The rig does not depend on KUnit, so the system tests and the benchmark also use the rig, through
 * debugfs.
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

/*
 * What a read from the panel returns: the real answer, all 00h, all FFh, -ENXIO, or the status even
 * if the RAM was asked for.
 */
enum rig_reading { RIG_READS_WELL, RIG_READS_00, RIG_READS_FF, RIG_READS_FAIL, RIG_READS_STATUS };

/* Why an I2C write breaks off. The errors are -EIO, -EAGAIN and -ETIMEDOUT. */
enum rig_break { RIG_LOOSE_WIRE, RIG_LOST_ARBITRATION, RIG_TIMEOUT };

/* As on the Raspberry Pi 5, the I2C core sends a message this many more times after -EAGAIN. */
#define RIG_I2C_RETRIES	3

/**
 * struct rig_wiring - which panel is in a socket, and how the panel is connected
 * @module: the chip and the glass to emulate
 * @bus: the kind of bus, an &enum rig_bus
 * @controller: the "ssdoled,number" property of the I2C or SPI controller that the panel is on
 * @address: the I2C address or the SPI chip select
 * @mux_pin: the GPIO that switches the I2C mux in front of the panel, or 0 if there is no mux
 * @mux_level: the level of @mux_pin at which the panel can be reached
 * @reset_pin: the GPIO wired to RES#, which is active low
 * @dc_pin: the GPIO wired to D/C, which is high for data and low for commands
 * @vdd_pin: the GPIO that switches the logic supply, on when high
 * @vcc_pin: the GPIO that switches the external panel supply, on when high
 * @vbat_pin: the GPIO that switches the charge pump's supply, on when high
 * @fr_pin: the GPIO that the chip's FR output drives; supported in socket 0 only
 * @strobe_pin: the GPIO wired to WR# (8080 bus) or E (6800 bus)
 * @select_pin: the GPIO wired to CS# on a parallel bus
 * @read_pin: the GPIO wired to RD# (8080 bus) or R/W# (6800 bus)
 * @data_pins: the GPIOs wired to D0-D7 on a parallel bus
 * @deaf_ms: how long the module ignores writes after @reset_pin or @vdd_pin changes, as some cheap
 *     modules do
 *
 * A GPIO is given as its offset on the fake GPIO controller. Offset 0 means that no GPIO is wired,
 * and that the panel's pin is tied to the level at which the panel works.
 */
struct rig_wiring {
	struct emu_module module;
	u32 bus;
	u32 controller;
	u32 address;
	u32 mux_pin, mux_level;
	u32 reset_pin, dc_pin, vdd_pin, vcc_pin, vbat_pin, fr_pin;
	u32 strobe_pin, select_pin, read_pin, data_pins[8];
	u32 deaf_ms;
};

/**
 * struct rig_socket - a place on the rig for one emulated panel
 * @wiring: which panel is plugged in, and how the panel is connected
 * @emu: the panel's emulated controller
 * @absent: set to take the panel off the bus. Reads and I2C writes then fail with -ENXIO, and other
 *     writes are lost without an error.
 * @never_acks: set to make I2C messages fail with -ENXIO unless they have I2C_M_IGNORE_NAK
 * @read_as: what reads return, an &enum rig_reading
 * @reads: number of read transfers, including those that failed
 * @break_at: set to n to lose the nth byte written from now on, and the rest of that byte's
 *     transfer. The value counts down, and 0 means no error.
 * @break_as: why that transfer fails, an &enum rig_break
 * @failed_reads: bit n makes the nth read from now fail
 * @weak_starts: this many times, the chip loses power when its display is switched on
 * @dropped_data: this many more bytes of I2C data are acknowledged but ignored, as on some clones
 * @bytes: number of bytes written and read on the wire, including I2C address bytes
 * @transfers: number of write and read transfers that reached the panel
 * @longest: length in bytes of the longest write that reached the panel
 * @attempts: number of writes passed to rig_deliver(), including those that failed there
 * @resets: number of completed pulses on the reset pin
 * @log: the first RIG_LOG_SIZE bytes written, without I2C address bytes
 * @logged: number of bytes in @log
 * @record: set to add an entry to @history after each write
 * @history: hashes of what the glass showed after each write; see emu_hash_pixel()
 * @recorded: number of entries in @history
 * @pump_stopped_at: time at which a command last stopped the charge pump, or 0 for never
 * @changed_at: time at which each GPIO last changed level, or 0 for not since rig_plug()
 * @cycles: number of write cycles on the parallel bus
 * @timed_since: time at which the current batch of parallel write cycles began; see time_cycle()
 * @strobe_ns: total time for which the strobe has been active in the current batch of write cycles
 * @fr_cut: set to disconnect the FR wire, so that the FR GPIO stays low
 * @fr_pulses: number of pulses that have reached the FR GPIO
 * @began_in_pulse: FR was high when the first I2C write after rig_clear_counts() began
 * @began_after_edge_us: time from the previous FR edge to the start of the first I2C write after
 *     rig_clear_counts()
 *
 * A "socket" has nothing to do with networking: a test plugs a panel into a socket with rig_plug().
 * The socket also holds the errors to inject and the statistics for that panel.
 */
struct rig_socket {
	struct rig_wiring wiring;
	struct emu emu;
	u32 absent, never_acks, read_as, reads, break_at, break_as;
	u32 failed_reads, weak_starts, dropped_data;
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
 * struct rig_controllers - limits, delays and errors of the fake bus controllers
 * @i2c_hz: I2C clock rate. At 1000 or more, each message takes as long as on a real bus.
 * @i2c_timeout_ms: if not 0, a message that takes longer is cut off and fails with -ETIMEDOUT
 * @i2c_lacks: the I2C_FUNC_* flags that the adapters do not support
 * @i2c_claims: further I2C_FUNC_* flags that the adapters report, but do not implement
 * @i2c_quirks: the limits that the adapters declare to the I2C core
 * @i2c_secret_limit: maximum message length in bytes, enforced but not declared; 0 for no limit
 * @i2c_refusal: the error for a message longer than @i2c_secret_limit; 0 for -EOPNOTSUPP
 * @i2c_8_bit_length: truncate each message's length to eight bits before comparing the length with
 *     @i2c_secret_limit, as hid-cp2112 does
 * @i2c_stalled: make each I2C message wait until this flag is cleared, for at most about 5 seconds
 * @i2c_error: if not 0, the error with which every I2C message fails
 * @i2c_failures: bit n makes the nth I2C message from now fail, as a loose wire would
 * @spi_longest: maximum SPI transfer length in bytes; 0 for no limit
 * @spi_us: time that each SPI transfer takes, in microseconds
 * @gpio_on_i2c: setting a GPIO takes the bus lock of &rig.first_i2c, as a GPIO expander would
 * @broken_pin: a GPIO for which setting a level or the output direction fails with -EIO
 * @broken_once: @broken_pin works again after its first failure
 * @slow_pin: a GPIO that takes 50 ms to go high, like the output of a slow regulator
 *
 * With every member 0, the controllers have no limits, take no time and never fail.
 */
struct rig_controllers {
	u32 i2c_hz;
	u32 i2c_timeout_ms;
	u32 i2c_lacks;
	u32 i2c_claims;
	struct i2c_adapter_quirks i2c_quirks;
	u32 i2c_secret_limit;
	int i2c_refusal;
	bool i2c_8_bit_length;
	bool i2c_stalled;
	int i2c_error;
	u32 i2c_failures;
	u32 spi_longest;
	u32 spi_us;
	bool gpio_on_i2c;
	u32 broken_pin;
	bool broken_once;
	u32 slow_pin;
};

/**
 * struct rig - the state of the whole rig
 * @lock: protects @sockets and @levels
 * @sockets: the places for emulated panels
 * @controllers: limits, delays and errors of the fake bus controllers
 * @levels: bitmap of the GPIOs that are high
 * @requested: bitmap of the GPIOs that a consumer has requested
 * @inputs: bitmap of the GPIOs that are configured as inputs
 * @rises: how often each GPIO has gone high
 * @i2c_messages: how many I2C messages the adapters have been given
 * @first_i2c: the I2C adapter whose "ssdoled,number" is 1
 * @first_spi: the SPI controller whose "ssdoled,number" is 0
 */
struct rig {
	/* Protects @sockets and @levels. */
	struct mutex lock;
	struct rig_socket sockets[RIG_SOCKETS];
	struct rig_controllers controllers;
	unsigned long levels;
	unsigned long requested;
	unsigned long inputs;
	u32 rises[RIG_PINS];
	u32 i2c_messages;
	struct i2c_adapter *first_i2c;
	struct spi_controller *first_spi;
};

extern struct rig rig;

void rig_plug(struct rig_socket *socket, const struct rig_wiring *wiring);
void rig_clear_counts(struct rig_socket *socket);

/* The declarations below are only for the rig's own files. */
extern struct platform_driver rig_driver;
extern const struct i2c_algorithm rig_i2c_algorithm;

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
