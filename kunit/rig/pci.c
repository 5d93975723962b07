// SPDX-License-Identifier: GPL-2.0-only
/*
 * Puts the rig's I2C bus on QEMU's "pci-testdev", for a PC that has no device tree. udev then loads
 * this module and the driver during boot, as it does for a real adapter and a real panel.
 */

#include <linux/delay.h>
#include <linux/io.h>
#include <linux/module.h>
#include <linux/pci.h>

#include "rig/rig.h"

#define BUS_NUMBER		1
#define DEBUG_CONSOLE_PORT	0xe9

static unsigned short addresses[RIG_SOCKETS] = { 0x3c };
module_param_array(addresses, ushort, NULL, 0444);
MODULE_PARM_DESC(addresses, "The addresses of the panels to add, in order; 0 ends the list");

static unsigned int delay_ms;
module_param(delay_ms, uint, 0444);
MODULE_PARM_DESC(delay_ms, "How long to wait before adding each panel");

static struct i2c_adapter adapter = {
	.name = "rig",
	.owner = THIS_MODULE,
	.algo = &rig_i2c_algorithm,
	.nr = BUS_NUMBER,
};

static int rig_pci_probe(struct pci_dev *pdev, const struct pci_device_id *id)
{
	struct i2c_client *client;
	unsigned int i;
	int ret;

	adapter.dev.parent = &pdev->dev;
	ret = i2c_add_numbered_adapter(&adapter);
	if (ret)
		return ret;

	for (i = 0; i < RIG_SOCKETS && addresses[i]; i++) {
		struct i2c_board_info info = { I2C_BOARD_INFO("ssd1306-oled", addresses[i]) };

		rig_plug(&rig.sockets[i], &(struct rig_wiring){
			.module = { EMU_SSD1306, 128, 64, .com_pins = 0x12 },
			.bus = RIG_I2C,
			.address = addresses[i],
		});
		msleep(delay_ms);
		client = i2c_new_client_device(&adapter, &info);
		if (IS_ERR(client)) {
			i2c_del_adapter(&adapter);
			return PTR_ERR(client);
		}
	}

	return 0;
}

static void rig_pci_remove(struct pci_dev *pdev)
{
	i2c_del_adapter(&adapter);
}

/*
 * The panels have been shut down before their adapter. Write the first panel's glass to QEMU's
 * debug console, as a line of 0s and 1s, so that a test can see what a halted machine shows.
 */
static void rig_pci_shutdown(struct pci_dev *pdev)
{
	const struct emu *emu = &rig.sockets[0].emu;
	unsigned int x, y;

	for (y = 0; y < emu->module.height; y++)
		for (x = 0; x < emu->module.width; x++)
			outb('0' + emu_lit(emu, x, y), DEBUG_CONSOLE_PORT);
	outb('\n', DEBUG_CONSOLE_PORT);
}

static const struct pci_device_id rig_pci_ids[] = {
	{ PCI_DEVICE(PCI_VENDOR_ID_REDHAT, 0x0005) },
	{ }
};
MODULE_DEVICE_TABLE(pci, rig_pci_ids);

/* The name must not start with "ssdoled-", or the package's udev rules would match it. */
static struct pci_driver rig_pci_driver = {
	.name = "oled-rig",
	.id_table = rig_pci_ids,
	.probe = rig_pci_probe,
	.remove = rig_pci_remove,
	.shutdown = rig_pci_shutdown,
};
module_pci_driver(rig_pci_driver);

MODULE_DESCRIPTION("The ssdoled test rig's I2C bus on a PCI device");
MODULE_LICENSE("GPL");
