# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/solomon,ssd1306-oled.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Monochrome OLED modules with an SSD1305, SSD1306, SSD1309, SSD1315 or SH1106

maintainers:
  - The ssdoled project <ssdoled@ssdoled.invalid>

description: |
  An OLED module consists of a controller chip and the glass, which is the
  visible screen. The module is connected by I2C, by SPI, or by an 8080 or 6800
  parallel bus made of GPIO lines. The controller drives the columns of the
  glass through its segment pins, and the rows through its COM pins.

  The defaults describe the common 128x64 module, mounted upright: its COM pins
  alternate, and its glass starts at RAM column 0. For the following sizes, the
  defaults change to match the usual wiring of that size:

    128x32, 96x16   sequential COM pins
    72x40           column offset 28, and solomon,iref 0x30 if the chip has it
    64x48, 64x32    column offset 32

  The SH1106 and SSD1305 have 132 columns of RAM instead of 128, so their
  default column offsets are 2 higher. There are three exceptions. A 64x32 glass
  on the SH1106 has column offset 32. On the SSD1305, a 128x64 glass has column
  offset 0, and a 128x32 glass has column offset 4 and alternating COM pins.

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
    description: The supply for the controller's logic (VDD).

  vbat-supply:
    description: The supply for the controller's charge pump (VBAT).

  vcc-supply:
    description: The high-voltage supply that drives the glass (VCC).

  reset-gpios:
    maxItems: 1
    description:
      The reset pin, RES#, which is active low. Several panels may share one
      GPIO.

  te-gpios:
    maxItems: 1
    description:
      The FR pin, which goes high once in every frame. The GPIO must be able to
      raise an interrupt. The SSD1309 and SH1106 have no FR pin.

  dc-gpios:
    maxItems: 1
    description:
      The data/command pin, D/C#, which is high for data and is specified as
      active high. An SPI panel uses 4-wire SPI if this property is present, and
      3-wire SPI if it is absent. Several panels may share one GPIO.

  data-gpios:
    minItems: 8
    maxItems: 8
    description: The data pins D0 to D7 of a parallel bus, in that order.

  cs-gpios:
    maxItems: 1
    description:
      The chip select pin, CS#, of a parallel bus, which is active low. Omit
      this property if the pin is tied low.

  wr-gpios:
    maxItems: 1
    description: The write pin, WR#, of an 8080 bus, which is active low.

  rd-gpios:
    maxItems: 1
    description:
      The read pin, RD#, of an 8080 bus, which is active low. Omit this property
      if the pin is tied high. If it is present, the host reads from the
      controller, so the controller sometimes drives the data lines.

  enable-gpios:
    maxItems: 1
    description: The enable pin, E, of a 6800 bus, which is active high.

  rw-gpios:
    maxItems: 1
    description:
      The read/write pin, R/W#, of a 6800 bus, which is specified as active
      high. Omit this property if the pin is tied low. If it is present, the
      host reads from the controller, so the controller sometimes drives the
      data lines.

  default-brightness:
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 255
    description:
      The initial value of the contrast register. The default is 223 on the
      SSD1309, and 127 on the other chips.

  bits-per-pixel:
    $ref: /schemas/types.yaml#/definitions/uint32
    enum: [1, 8, 16, 32]
    default: 32
    description: The initial colour depth of the framebuffer device.

  solomon,width:
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1
    maximum: 132
    default: 128
    description: The width of the glass in pixels, before rotation.

  solomon,height:
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1
    maximum: 64
    default: 64
    description: The height of the glass in pixels, before rotation.

  solomon,col-offset:
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 131
    description:
      The RAM column that appears in the first column of the glass, before
      rotation and flipping.

  solomon,page-offset:
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 7
    default: 0
    description:
      Move the picture down by this number of pages, where a page is 8 rows. The
      bottom of the picture is cut off. The height plus the rows moved must not
      exceed 64.

  solomon,com-offset:
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 63
    default: 0
    description:
      The value of the display offset register, which shifts the picture
      vertically. It is given as it would be before rotation and flipping.

  solomon,com-seq:
    type: boolean
    description:
      The rows are wired to the COM pins in order. This overrides the default
      for the size of the glass.

  solomon,com-alt:
    type: boolean
    description:
      The rows are wired alternately to the first and the second half of the COM
      pins. This overrides the default for the size of the glass.

  solomon,com-lrremap:
    type: boolean
    description:
      The two halves of the COM pins are swapped. The SH1106 cannot compensate
      for this wiring, so the property is ignored on that chip.

  solomon,com-invdir:
    type: boolean
    description:
      Scan the rows in reverse order. This is already the default with these
      compatibles, so the property changes nothing.

  solomon,segment-no-remap:
    type: boolean
    description:
      Map RAM column 0 to segment pin 0, instead of to the last segment pin. On
      the common module, this mirrors the picture left to right.

  solomon,dclk-div:
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1
    maximum: 16
    default: 1
    description:
      The ratio by which the oscillator is divided to give the display clock.

  solomon,dclk-frq:
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 15
    description:
      The register value that sets the oscillator frequency. The default is 7 on
      the SSD1305, 8 on the SSD1306, 10 on the SSD1309, 9 on the SSD1315 and 5
      on the SH1106.

  solomon,prechargep1:
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1
    maximum: 15
    default: 2
    description:
      The length of the first phase of driving a row, in display clocks. This is
      the low four bits of the argument of command D9h. On the SSD1315, both
      phases last twice the given number of clocks. On the SH1106, the two
      phases are swapped.

  solomon,prechargep2:
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1
    maximum: 15
    description:
      The length of the second phase of driving a row, in display clocks. The
      default is 8 on the SSD1309, and 2 on the other chips.

  solomon,vcomh:
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 0xff
    description:
      The value of the VCOMH register, which sets the voltage on rows that are
      not selected. The default is 0x20 on the SSD1306, 0x34 on the SSD1305 and
      SSD1309, and 0x30 on the SSD1315 and SH1106. 0x40 is allowed because most
      libraries send it, although no Solomon datasheet lists that value.

  solomon,iref:
    $ref: /schemas/types.yaml#/definitions/uint32
    enum: [0x00, 0x10, 0x30]
    description:
      Selects the current reference on the SSD1306 and SSD1315. 0x00 selects the
      external reference, and 0x10 and 0x30 select the internal reference. With
      a 72x40 glass, the default is 0x30. Otherwise the default is 0x10 on the
      SSD1315, and the register is not written on the SSD1306, because early
      versions of that chip lack it.

  solomon,external-vcc:
    type: boolean
    description:
      The board generates the high voltage for the glass, so the controller's
      charge pump must stay off.

  solomon,no-start-line-scroll:
    type: boolean
    description:
      The controller is a clone whose start line register does not work, so that
      register must not be used for vertical scrolling.

  solomon,sideways-scroll:
    type: boolean
    description:
      The controller supports the column scroll (commands 2Ch and 2Dh), which
      moves an area of RAM sideways by one column. Software cannot detect this
      support. It is assumed for the SSD1309 and SSD1315, whose datasheets
      document the commands. The SSD1305 and SH1106 have no column scroll.

  solomon,no-sideways-scroll:
    type: boolean
    description:
      The controller is sold as an SSD1309 or SSD1315, but its column scroll
      does not work. solomon,sideways-scroll and solomon,sideways-reversed
      override this property.

  solomon,sideways-reversed:
    type: boolean
    description:
      The controller supports the column scroll, but in the opposite direction,
      so that command 2Dh moves towards higher column addresses. This property
      implies solomon,sideways-scroll.

  solomon,lookup-table:
    $ref: /schemas/types.yaml#/definitions/uint8-array
    minItems: 4
    maxItems: 4
    description:
      SSD1305 only. The widths of the current drive pulses, each from 31 to 63.
      The first is for the monochrome bank, and the other three are for the
      three area colours. The default is 49, 63, 63 and 63.

  solomon,area-color-enable:
    type: boolean
    description:
      SSD1305 only. The glass has coloured areas, so use the area colour mode.

  solomon,low-power:
    type: boolean
    description: SSD1305 only. Use the low power display mode.

  solomon,max-message-length:
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 2
    maximum: 65535
    description:
      The maximum number of bytes in one I2C message, not counting the address.

  solomon,ignore-nak:
    type: boolean
    description:
      The module never acknowledges bytes on I2C, so a missing acknowledgement
      must not be treated as an error.

  solomon,no-chip-detection:
    type: boolean
    description:
      Trust the compatible, and do not read the controller's RAM over I2C to
      find out whether the controller is really an SH1106.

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
