// SPDX-License-Identifier: GPL-2.0-only
/*
 * The rig's interface to user space, in debugfs under ssdoled-rig/. The top directory has "i2c_hz",
 * "overlay", "acpi_client" and a directory for each socket, named by the socket's number. A
 * socket's directory has:
 *
 *   the names in fields[]  the wiring, injected errors and statistics, one number per file
 *   glass                  what the glass shows, as a binary PBM image
 *   registers              the contrast, precharge, VCOMH, current reference and clock, in hex
 *   history                the recorded hashes of the glass, as native-endian u32 values
 *   first_fault            the description of the first fault, or nothing
 *   action                 accepts one of these words:
 *     plug                 plug in a new panel, with the wiring that the files now hold
 *     clear                clear the transfer statistics and the history
 *     brownout             reset the chip and fill its RAM with noise, as a power loss does
 *     scan                 let 100 frames pass, which moves a continuous scroll on
 *     forgive              clear the recorded faults
 */

#include <linux/cleanup.h>
#include <linux/debugfs.h>
#include <linux/of.h>
#include <linux/seq_file.h>
#include <linux/slab.h>
#include <linux/uaccess.h>

#include "rig.h"

#define FIELD(name, member)	{ name, offsetof(struct rig_socket, member) }
#define WIRING(member)		FIELD(#member, wiring.member)
#define GLASS(member)		FIELD(#member, wiring.module.member)
#define DATA_PIN(n)		FIELD("d" #n "_pin", wiring.data_pins[n])
#define OWN(member)		FIELD(#member, member)

/* The u32 members of struct rig_socket that each get a file. */
static const struct {
	const char *name;
	size_t offset;
} fields[] = {
	GLASS(chip), GLASS(width), GLASS(height), GLASS(first_column), GLASS(first_line),
	GLASS(com_pins), GLASS(external_vcc), GLASS(ram_columns),
	WIRING(bus), WIRING(controller), WIRING(address), WIRING(reset_pin), WIRING(dc_pin),
	WIRING(vdd_pin), WIRING(vcc_pin), WIRING(strobe_pin), WIRING(select_pin), WIRING(read_pin),
	WIRING(fr_pin), GLASS(oscillator_khz), GLASS(column_scroll), GLASS(no_start_line),
	DATA_PIN(0), DATA_PIN(1), DATA_PIN(2), DATA_PIN(3),
	DATA_PIN(4), DATA_PIN(5), DATA_PIN(6), DATA_PIN(7),
	OWN(absent), OWN(never_acks), OWN(break_at), OWN(bytes), OWN(transfers), OWN(longest),
	OWN(resets), OWN(record), OWN(read_as), OWN(break_as), FIELD("faults", emu.faults),
	FIELD("blinks", emu.blinks), FIELD("column_scrolls", emu.column_scrolls),
};

/* In PBM a 1 bit is black, so a lit pixel is written as 0. Each row is padded to whole bytes. */
static int glass_show(struct seq_file *file, void *unused)
{
	struct rig_socket *socket = file->private;
	const struct emu_module *module = &socket->emu.module;
	unsigned int x, y;
	u8 byte = 0;

	guard(mutex)(&rig.lock);

	seq_printf(file, "P4\n%u %u\n", module->width, module->height);
	for (y = 0; y < module->height; y++) {
		for (x = 0; x < round_up(module->width, 8); x++) {
			byte = byte << 1 | (x < module->width && !emu_lit(&socket->emu, x, y));
			if (x % 8 == 7)
				seq_putc(file, byte);
		}
	}

	return 0;
}
DEFINE_SHOW_ATTRIBUTE(glass);

static int history_show(struct seq_file *file, void *unused)
{
	struct rig_socket *socket = file->private;

	guard(mutex)(&rig.lock);

	seq_write(file, socket->history, socket->recorded * sizeof(u32));

	return 0;
}
DEFINE_SHOW_ATTRIBUTE(history);

static int registers_show(struct seq_file *file, void *unused)
{
	struct rig_socket *socket = file->private;
	const struct emu_registers *regs = &socket->emu.regs;

	seq_printf(file, "%02x %02x %02x %02x %02x\n", regs->contrast, regs->precharge, regs->vcomh,
		   regs->iref, regs->clock);

	return 0;
}
DEFINE_SHOW_ATTRIBUTE(registers);

static int first_fault_show(struct seq_file *file, void *unused)
{
	struct rig_socket *socket = file->private;

	seq_puts(file, socket->emu.first_fault ?: "");

	return 0;
}
DEFINE_SHOW_ATTRIBUTE(first_fault);

static ssize_t action_write(struct file *file, const char __user *from, size_t length, loff_t *pos)
{
	struct rig_socket *socket = file->private_data;
	char action[16] = {};

	if (copy_from_user(action, from, min(length, sizeof(action) - 1)))
		return -EFAULT;

	if (sysfs_streq(action, "plug")) {
		rig_plug(socket, &socket->wiring);
	} else if (sysfs_streq(action, "clear")) {
		rig_clear_counts(socket);
	} else if (sysfs_streq(action, "brownout")) {
		guard(mutex)(&rig.lock);
		emu_power_cycle(&socket->emu);
	} else if (sysfs_streq(action, "scan")) {
		guard(mutex)(&rig.lock);
		emu_run_frames(&socket->emu, 100);
	} else if (sysfs_streq(action, "forgive")) {
		guard(mutex)(&rig.lock);
		socket->emu.faults = 0;
		socket->emu.first_fault = NULL;
	} else {
		return -EINVAL;
	}

	return length;
}

static const struct file_operations action_fops = {
	.owner = THIS_MODULE,
	.open = simple_open,
	.write = action_write,
};

/*
 * Remove the previously applied device tree overlay, and apply the compiled overlay that is
 * written. The whole overlay must arrive in one write(). Writing a single byte only removes the
 * previous overlay.
 */
static ssize_t overlay_write(struct file *file, const char __user *from, size_t length, loff_t *pos)
{
	void *blob __free(kfree) = memdup_user(from, length);
	static int applied;
	int ret;

	if (!IS_ENABLED(CONFIG_OF_OVERLAY))
		return -EOPNOTSUPP;
	if (IS_ERR(blob))
		return PTR_ERR(blob);

	if (applied) {
		ret = of_overlay_remove(&applied);
		if (ret)
			return ret;
	}

	if (length > 1) {
		ret = of_overlay_fdt_apply(blob, length, &applied, NULL);
		if (ret)
			return ret;
	}

	return length;
}

static const struct file_operations overlay_fops = {
	.owner = THIS_MODULE,
	.write = overlay_write,
};

/*
 * Writing N adds an SSD1306 at 0x3c on I2C bus N. Like a device that ACPI describes, it has a name
 * that does not reveal its bus or address. Writing -1 removes it.
 */
static int acpi_client_set(void *unused, u64 bus)
{
	const struct i2c_board_info info = {
		I2C_BOARD_INFO("ssd1306-oled", 0x3c), .dev_name = "PRP0001:00",
	};
	static struct i2c_client *client;
	struct i2c_adapter *adapter;

	i2c_unregister_device(client);
	client = NULL;
	if ((s64)bus < 0)
		return 0;

	adapter = i2c_get_adapter(bus);
	if (!adapter)
		return -ENODEV;
	client = i2c_new_client_device(adapter, &info);
	i2c_put_adapter(adapter);

	return PTR_ERR_OR_ZERO(client);
}
DEFINE_DEBUGFS_ATTRIBUTE_SIGNED(acpi_client_fops, NULL, acpi_client_set, "%lld\n");

struct dentry *rig_debugfs_init(void)
{
	struct dentry *root = debugfs_create_dir("ssdoled-rig", NULL);
	unsigned int number, i;

	debugfs_create_u32("i2c_hz", 0600, root, &rig.controllers.i2c_hz);
	debugfs_create_file("overlay", 0200, root, NULL, &overlay_fops);
	debugfs_create_file_unsafe("acpi_client", 0200, root, NULL, &acpi_client_fops);

	for (number = 0; number < RIG_SOCKETS; number++) {
		struct dentry *folder = debugfs_create_dir((char[]){ '0' + number, 0 }, root);
		void *socket = &rig.sockets[number];

		for (i = 0; i < ARRAY_SIZE(fields); i++)
			debugfs_create_u32(fields[i].name, 0600, folder, socket + fields[i].offset);
		debugfs_create_file("glass", 0400, folder, socket, &glass_fops);
		debugfs_create_file("history", 0400, folder, socket, &history_fops);
		debugfs_create_file("registers", 0400, folder, socket, &registers_fops);
		debugfs_create_file("first_fault", 0400, folder, socket, &first_fault_fops);
		debugfs_create_file("action", 0200, folder, socket, &action_fops);
	}

	return root;
}
