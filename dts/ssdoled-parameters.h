/* SPDX-License-Identifier: GPL-2.0-only */
/* The parameters that all of the Raspberry Pi overlays have. Each calls its node "panel". */

#define ACTIVE_HIGH	0
#define ACTIVE_LOW	1

/* A parameter that creates a GPIO property, or changes its pin. */
#define PIN(property, flag) \
	<&panel>, QUOTE(property:0=), <&gpio>, \
	<&panel>, QUOTE(property:4), \
	<&panel>, QUOTE(property:8=), <flag>
#define QUOTE(text)	#text

/*
 * A fragment that takes a line away by giving it the null phandle. A parameter that deleted the
 * property would leave an empty one when given as "off".
 */
#define WITHOUT(number, property) \
	fragment@number { \
		target = <&panel>; \
		__dormant__ { \
			property = <0>; \
		}; \
	}

/*
 * A parameter that names the chip. It writes to fragment 11 instead of the panel, so that it can
 * switch that fragment off again when it is given as "off".
 */
#define CHIP(assignment)	<&{/fragment@11/__dormant__}>, assignment, <0>, "=11"

#define COMMON_FRAGMENTS \
	WITHOUT(10, reset-gpios); \
	fragment@11 { \
		target = <&panel>; \
		__dormant__ { \
		}; \
	}

#define COMMON_PARAMETERS \
	ssd1305 = CHIP("compatible=solomon,ssd1305-oled"); \
	ssd1306 = CHIP("compatible=solomon,ssd1306-oled"); \
	ssd1309 = CHIP("compatible=solomon,ssd1309-oled"); \
	ssd1315 = CHIP("compatible=solomon,ssd1315-oled"); \
	sh1106 = CHIP("compatible=sinowealth,sh1106-oled"); \
	width = <&panel>, "solomon,width:0"; \
	height = <&panel>, "solomon,height:0"; \
	rotate = <&panel>, "rotation:0"; \
	rotation = <&panel>, "rotation:0"; \
	flip_x = <&panel>, "flip-horizontal?"; \
	flip_y = <&panel>, "flip-vertical?"; \
	col_offset = <&panel>, "solomon,col-offset:0"; \
	com_offset = <&panel>, "solomon,com-offset:0"; \
	offset = <&panel>, "solomon,page-offset:0"; \
	normal = <&panel>, "solomon,segment-no-remap?"; \
	sequential = <&panel>, "solomon,com-seq?"; \
	alternating = <&panel>, "solomon,com-alt?"; \
	remapped = <&panel>, "solomon,com-lrremap?"; \
	external_vcc = <&panel>, "solomon,external-vcc?"; \
	contrast = <&panel>, "default-brightness:0"; \
	vcomh = <&panel>, "solomon,vcomh:0"; \
	precharge1 = <&panel>, "solomon,prechargep1:0"; \
	precharge2 = <&panel>, "solomon,prechargep2:0"; \
	iref = <&panel>, "solomon,iref:0"; \
	clock_freq = <&panel>, "solomon,dclk-frq:0"; \
	clock_div = <&panel>, "solomon,dclk-div:0"; \
	bpp = <&panel>, "bits-per-pixel:0"; \
	no_scroll = <&panel>, "solomon,no-start-line-scroll?"; \
	sideways = <&panel>, "solomon,sideways-scroll?", \
		   <&panel>, "solomon,no-sideways-scroll!"; \
	sideways_reversed = <&panel>, "solomon,sideways-reversed?"; \
	reset_pin = PIN(reset-gpios, ACTIVE_LOW), <0>, "-10"; \
	te_pin = PIN(te-gpios, ACTIVE_HIGH); \
	no_reset = <0>, "=10"
