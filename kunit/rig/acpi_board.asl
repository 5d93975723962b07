// SPDX-License-Identifier: GPL-2.0-only
/* The rig as an ACPI table, with a panel on SPI that was described for fbtft and a panel on I2C. */

#define DEVICE_PROPERTIES	ToUUID ("daffd814-6eba-4d8c-8a91-bc9bbf4aa301")

#define CONTROLLER(uid, compatible, number)		\
	Name (_HID, "PRP0001")					\
	Name (_UID, uid)					\
	Name (_DSD, Package () { DEVICE_PROPERTIES, Package () {	\
		Package () { "compatible", compatible },		\
		Package () { "ssdoled,number", number },		\
	} })

DefinitionBlock ("", "SSDT", 2, "SSDOLD", "RIG", 1)
{
	Device (\_SB.RGPI) { CONTROLLER(0, "ssdoled,rig-gpio", 0) }
	Device (\_SB.RSPI) { CONTROLLER(1, "ssdoled,rig-spi", 0) }
	Device (\_SB.RI2C) { CONTROLLER(2, "ssdoled,rig-i2c", 1) }

	Device (\_SB.RSPI.OLED)
	{
		Name (_HID, "PRP0001")
		Name (_UID, 3)
		Name (_CRS, ResourceTemplate () {
			SpiSerialBus (2, PolarityLow, FourWireMode, 8, ControllerInitiated, 4000000,
				      ClockPolarityLow, ClockPhaseFirst, "\\_SB.RSPI")
			GpioIo (Exclusive, PullNone, 0, 0, IoRestrictionNone, "\\_SB.RGPI") { 24 }
			GpioIo (Exclusive, PullNone, 0, 0, IoRestrictionNone, "\\_SB.RGPI") { 25 }
		})
		Name (_DSD, Package () { DEVICE_PROPERTIES, Package () {
			Package () { "compatible", "solomon,ssd1306" },
			Package () { "buswidth", 8 },
			Package () { "width", 64 },
			Package () { "height", 48 },
			Package () { "dc-gpios", Package () { ^OLED, 0, 0, 0 } },
			Package () { "reset-gpios", Package () { ^OLED, 1, 0, 1 } },
		} })
	}

	Device (\_SB.RI2C.OLED)
	{
		Name (_HID, "PRP0001")
		Name (_UID, 4)
		Name (_CRS, ResourceTemplate () {
			I2cSerialBus (0x3c, ControllerInitiated, 400000, AddressingMode7Bit,
				      "\\_SB.RI2C")
		})
		Name (_DSD, Package () { DEVICE_PROPERTIES, Package () {
			Package () { "compatible", "solomon,ssd1306-oled" },
			Package () { "solomon,height", 32 },
			Package () { "width", 64 },
		} })
	}
}
