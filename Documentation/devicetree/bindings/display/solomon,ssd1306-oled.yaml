# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/solomon,ssd1306-oled.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Monochrome OLED modules with an SSD1305, SSD1306, SSD1309, SSD1315 or SH1106

maintainers:
  - The ssdoled project <ssdoled@ssdoled.invalid>

description: |
  A controller with its glass, on I2C, on SPI, or on an 8080 or 6800 bus made
  of GPIO lines. The defaults describe the common 128x64 module, upright, and
  these other sizes imply their usual wiring:

    128x32, 96x16   sequential COM pins
    72x40           first column 28, and a current reference of 0x30
    64x48, 64x32    first column 32

  On the SH1106 and SSD1305, whose RAM has 132 columns, each first column is 2
  more. The exceptions are 64x32 on the SH1106, at column 32, and 128x32 and
  128x64 on the SSD1305, at column 4 with alternating COM pins.

properties:
  compatible:
    enum:
      - sinowealth,sh1106-oled
      - solomon,ssd1305-oled
      - solomon,ssd1306-oled
      - solomon,ssd1309-oled
      - solomon,ssd1315-oled

  reg:
    maxItems: 1

  rotation: true
  width-mm: true
  height-mm: true

  flip-horizontal:
    type: boolean
    description: Mirror the picture left to right, as it is seen after rotation.

  flip-vertical:
    type: boolean
    description: Mirror the picture top to bottom, as it is seen after rotation.

  vdd-supply:
    description: The logic supply.

  vbat-supply:
    description: The charge pump's input.

  vcc-supply:
    description: The panel voltage.

  reset-gpios:
    maxItems: 1
    description: RES#, which is active low. Panels may share it.

  te-gpios:
    maxItems: 1
    description:
      FR, which is high once a frame. The line must be able to interrupt. The
      SSD1309 and SH1106 have no such pin.

  dc-gpios:
    maxItems: 1
    description:
      D/C#, active high for data. A panel on SPI is 4-wire with it and 3-wire
      without. Panels may share it.

  data-gpios:
    minItems: 8
    maxItems: 8
    description: D0 to D7 of a parallel bus.

  cs-gpios:
    maxItems: 1
    description: CS# of a parallel bus, active low, unless it is tied low.

  wr-gpios:
    maxItems: 1
    description: WR# of an 8080 bus, active low.

  rd-gpios:
    maxItems: 1
    description:
      RD# of an 8080 bus, active low, unless it is tied high. With it, the
      controller is read, and so drives the data lines at times.

  enable-gpios:
    maxItems: 1
    description: E of a 6800 bus, active high.

  rw-gpios:
    maxItems: 1
    description:
      R/W# of a 6800 bus, active high, unless it is tied low. With it, the
      controller is read, and so drives the data lines at times.

  default-brightness:
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 255
    description: The first contrast; by default 127, or 223 on the SSD1309.

  bits-per-pixel:
    $ref: /schemas/types.yaml#/definitions/uint32
    enum: [1, 8, 16, 32]
    default: 32
    description: The depth at which the panel is offered as a framebuffer.

  solomon,width:
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1
    maximum: 132
    default: 128
    description: Columns of the glass, before rotation.

  solomon,height:
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1
    maximum: 64
    default: 64
    description: Rows of the glass, before rotation.

  solomon,col-offset:
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 131
    description:
      The RAM column at the glass's first one, before rotation and flipping.

  solomon,page-offset:
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 7
    default: 0
    description:
      Move the picture down by this many times 8 rows, cutting off its end.

  solomon,com-offset:
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 63
    default: 0
    description: The display offset register, before rotation and flipping.

  solomon,com-seq:
    type: boolean
    description: The COM pins are wired in order, whatever the size.

  solomon,com-alt:
    type: boolean
    description: The COM pins alternate, whatever the size.

  solomon,com-lrremap:
    type: boolean
    description:
      The two halves of the COM pins have changed places. The SH1106 cannot make
      up for that.

  solomon,com-invdir:
    type: boolean
    description: Rows are scanned in reverse, which is already the default.

  solomon,segment-no-remap:
    type: boolean
    description: Column 0 drives segment 0, which mirrors the common module.

  solomon,dclk-div:
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1
    maximum: 16
    default: 1
    description: The divider of the display clock.

  solomon,dclk-frq:
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 15
    description:
      The oscillator's setting; by default 8 on the SSD1306, 10 on the SSD1309,
      9 on the SSD1315, 7 on the SSD1305 and 5 on the SH1106.

  solomon,prechargep1:
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1
    maximum: 15
    default: 2
    description:
      Clocks in the first phase of driving a row, as the low half of D9h. The
      SSD1315 counts both phases double, and the SH1106 has them exchanged.

  solomon,prechargep2:
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1
    maximum: 15
    description: Clocks in the second phase; by default 2, or 8 on the SSD1309.

  solomon,vcomh:
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 0xff
    description:
      The VCOMH register; by default 0x20 on the SSD1306, 0x34 on the SSD1305
      and SSD1309, and 0x30 on the others. No Solomon datasheet has 0x40, but
      most libraries send it.

  solomon,iref:
    $ref: /schemas/types.yaml#/definitions/uint32
    enum: [0x00, 0x10, 0x30]
    description:
      The current reference, 0x00 for external and the others for internal. By
      default 0x10 on the SSD1315, and left alone on the SSD1306, whose early
      versions lack the register.

  solomon,external-vcc:
    type: boolean
    description: The board makes the panel voltage, so the charge pump is off.

  solomon,no-start-line-scroll:
    type: boolean
    description: The controller is a clone whose start line does not work.

  solomon,sideways-scroll:
    type: boolean
    description:
      The controller has the one-column scroll, which cannot be detected. The
      SSD1305 and SH1106 do not.

  solomon,sideways-reversed:
    type: boolean
    description: It has, and 2Dh moves towards higher column addresses.

  solomon,lookup-table:
    $ref: /schemas/types.yaml#/definitions/uint8-array
    minItems: 4
    maxItems: 4
    description:
      The SSD1305's pulse widths, each from 31 to 63, for the monochrome bank
      and three colours; by default 49, 63, 63 and 63.

  solomon,area-color-enable:
    type: boolean
    description: The SSD1305's glass has coloured areas.

  solomon,low-power:
    type: boolean
    description: Use the SSD1305's low power display mode.

  solomon,max-message-length:
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 2
    maximum: 65535
    description: The most bytes after the address in one I2C message.

  solomon,ignore-nak:
    type: boolean
    description: The module does not acknowledge on I2C.

required:
  - compatible

oneOf:
  - required: [reg]
  - required: [data-gpios, dc-gpios, wr-gpios]
  - required: [data-gpios, dc-gpios, enable-gpios]

allOf:
  - $ref: panel/panel-common.yaml#
  - $ref: /schemas/spi/spi-peripheral-props.yaml#

  - not:
      required: ["solomon,com-seq", "solomon,com-alt"]

  - if:
      properties:
        compatible:
          enum: ["solomon,ssd1305-oled", "solomon,ssd1309-oled"]
    then:
      properties:
        solomon,iref: false
        solomon,vcomh:
          maximum: 0x40
          multipleOf: 4

  - if:
      properties:
        compatible:
          const: solomon,ssd1306-oled
    then:
      properties:
        solomon,vcomh:
          enum: [0x00, 0x20, 0x30, 0x40]

  - if:
      properties:
        compatible:
          const: solomon,ssd1315-oled
    then:
      properties:
        solomon,vcomh:
          enum: [0x00, 0x10, 0x20, 0x30, 0x40]

  - if:
      properties:
        compatible:
          const: sinowealth,sh1106-oled
    then:
      properties:
        solomon,external-vcc: false
        solomon,iref: false

  - if:
      properties:
        compatible:
          enum: ["sinowealth,sh1106-oled", "solomon,ssd1305-oled"]
    then:
      properties:
        solomon,sideways-scroll: false
        solomon,sideways-reversed: false
    else:
      properties:
        solomon,width:
          maximum: 128

unevaluatedProperties: false

examples:
  - |
    i2c {
        #address-cells = <1>;
        #size-cells = <0>;

        oled@3c {
            compatible = "solomon,ssd1306-oled";
            reg = <0x3c>;
            solomon,height = <32>;
            rotation = <180>;
        };
    };

  - |
    #include <dt-bindings/gpio/gpio.h>

    spi {
        #address-cells = <1>;
        #size-cells = <0>;

        oled@0 {
            compatible = "solomon,ssd1309-oled";
            reg = <0>;
            spi-max-frequency = <10000000>;
            dc-gpios = <&gpio 24 GPIO_ACTIVE_HIGH>;
            reset-gpios = <&gpio 25 GPIO_ACTIVE_LOW>;
            vcc-supply = <&boost>;
        };
    };

  - |
    #include <dt-bindings/gpio/gpio.h>

    oled {
        compatible = "solomon,ssd1306-oled";
        data-gpios = <&gpio 0 0>, <&gpio 1 0>, <&gpio 2 0>, <&gpio 3 0>,
                     <&gpio 4 0>, <&gpio 5 0>, <&gpio 6 0>, <&gpio 7 0>;
        dc-gpios = <&gpio 8 GPIO_ACTIVE_HIGH>;
        wr-gpios = <&gpio 9 GPIO_ACTIVE_LOW>;
        reset-gpios = <&gpio 10 GPIO_ACTIVE_LOW>;
    };
