# SPDX-License-Identifier: GPL-2.0-only
"""The rig's debugfs interface, as shell commands, so that any guest can use it."""

from . import build

FOLDER = "/sys/kernel/debug/ssdoled-rig"
CHIPS = ["ssd1306", "ssd1309", "ssd1315", "sh1106", "ssd1305"]
BUSES = ["none", "i2c", "spi", "spi-3-wire", "8080", "6800"]

COMMON = dict(width=128, height=64, first_column=0, first_line=0, com_pins=0x12, external_vcc=0,
              reset_pin=0, dc_pin=24, strobe_pin=0, select_pin=0, read_pin=0, fr_pin=0,
              column_scroll=0, no_start_line=0, ram_columns=0)


def plug(socket: int = 0, chip: str = "ssd1306", bus: str = "i2c", **wiring: int) -> str:
    """The common module, at 0x3c on I2C bus 1 or on the first chip select of SPI bus 0."""
    place = dict(controller=1, address=0x3c) if bus == "i2c" else dict(controller=0, address=0)
    values = COMMON | place | dict(chip=CHIPS.index(chip), bus=BUSES.index(bus)) | wiring
    settings = "; ".join(f"echo {value} >{name}" for name, value in values.items())
    return f"(set -e; cd {FOLDER}/{socket}; {settings}; echo plug >action)"


def overlay(nodes: str) -> bytes:
    return build.compile_tree(f"/dts-v1/; /plugin/; {nodes}")


def i2c_node(compatible: str = "solomon,ssd1306-oled", properties: str = "") -> str:
    return f'''&i2c1 {{ #address-cells = <1>; #size-cells = <0>;
        oled@3c {{ compatible = "{compatible}"; reg = <0x3c>; {properties} }}; }};\n'''


def spi_node(compatible: str = "solomon,ssd1306-oled", properties: str = "") -> str:
    """On chip select 2, which the board leaves free."""
    return f'''&spi0 {{ #address-cells = <1>; #size-cells = <0>;
        oled@2 {{ compatible = "{compatible}"; reg = <2>; spi-max-frequency = <10000000>;
                  dc-gpios = <&gpio 24 0>; {properties} }}; }};\n'''
