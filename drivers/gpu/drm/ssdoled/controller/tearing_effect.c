// SPDX-License-Identifier: GPL-2.0-only
/*
 * The tearing effect (TE) signal. The controller's FR pin pulses high once a frame, and the scan of
 * the glass runs from the falling edge to the next rising edge. The driver uses the pulses as
 * vblank, and to start its writes when they will not tear.
 */

#include <linux/cleanup.h>
#include <linux/gpio/consumer.h>
#include <linux/interrupt.h>
#include <linux/iopoll.h>
#include <linux/property.h>

#include <drm/drm_crtc.h>
#include <drm/drm_device.h>
#include <drm/drm_vblank.h>

#include "config/config.h"
#include "controller/tearing_effect.h"

/*
 * The pin counts as silent after this many frame periods without a pulse. The margin is wide
 * because the datasheets give the frame period only for the default oscillator setting.
 */
#define SILENT_FRAMES	3
#define POLL_US		20

static irqreturn_t ssdoled_te_interrupt(int irq, void *data)
{
	struct ssdoled_te *te = data;

	scoped_guard(spinlock_irqsave, &te->lock)
		te->rose_at = ktime_get();

	wake_up_all(&te->rose);
	drm_crtc_handle_vblank(te->crtc);

	return IRQ_HANDLED;
}

/* The time of the last pulse, or 0 if there is no TE GPIO or it is silent. Safe in any context. */
ktime_t ssdoled_te_last(struct ssdoled_te *te)
{
	unsigned long flags;
	ktime_t last = 0;

	if (!te->gpio)
		return 0;

	spin_lock_irqsave(&te->lock, flags);
	if (ktime_get() <= ktime_add_us(te->rose_at, SILENT_FRAMES * te->frame_us))
		last = te->rose_at;
	spin_unlock_irqrestore(&te->lock, flags);

	return last;
}

/*
 * Wait for the moment at which a write that takes @write_us will not tear.
 *
 * A write that is shorter than one frame period starts on the rising edge, and stays ahead of the
 * scan. A write of up to two periods starts on the falling edge, and stays behind the scan. A
 * longer write tears whenever it starts, so it does not wait. Nor does any write wait for a silent
 * pin.
 */
void ssdoled_te_wait(struct ssdoled_te *te, u64 write_us)
{
	ktime_t last = ssdoled_te_last(te);
	int level;

	if (!last || write_us > 2 * te->frame_us)
		return;

	wait_event_idle_timeout(te->rose, ssdoled_te_last(te) != last,
				usecs_to_jiffies(SILENT_FRAMES * te->frame_us) + 1);

	/* Poll for the falling edge. The pulse is too short to have an interrupt for each edge. */
	if (write_us >= te->frame_us)
		read_poll_timeout(gpiod_get_value_cansleep, level, level <= 0, POLL_US,
				  te->frame_us / 4, false, te->gpio);
}

/* Warn once if the pin is silent. The caller knows that the display has been on for a while. */
void ssdoled_te_check(struct ssdoled_te *te)
{
	if (te->warned || ssdoled_te_last(te))
		return;

	dev_warn(te->crtc->dev->dev, "te-gpios is silent, so a timer stands in; check the wire to FR\n");
	te->warned = true;
}

/*
 * Handle the pulses of the optional TE GPIO until the device is unbound. @crtc must have its vblank
 * support set up. The panel works without the GPIO, so the only error is -EPROBE_DEFER; any other
 * failure is a warning.
 */
int ssdoled_te_init(struct ssdoled_te *te, struct drm_crtc *crtc,
		    const struct ssdoled_config *config)
{
	struct device *dev = crtc->dev->dev;
	struct gpio_desc *gpio;
	int ret;

	te->crtc = crtc;
	te->frame_us = config->frame_us;
	spin_lock_init(&te->lock);
	init_waitqueue_head(&te->rose);

	gpio = devm_gpiod_get_optional(dev, "te", GPIOD_IN);
	if (!gpio)
		return 0;

	if (!config->chip->has_fr) {
		dev_warn(dev, "te-gpios is ignored: the %s has no FR pin\n", config->chip->name);
		return 0;
	}

	ret = IS_ERR(gpio) ? PTR_ERR(gpio) : gpiod_to_irq(gpio);
	if (ret >= 0)
		ret = devm_request_any_context_irq(dev, ret, ssdoled_te_interrupt,
						   gpiod_is_active_low(gpio) ?
						   IRQF_TRIGGER_FALLING : IRQF_TRIGGER_RISING,
						   dev_name(dev), te);
	if (ret == -EPROBE_DEFER)
		return dev_err_probe(dev, ret, "waiting for te-gpios\n");

	if (ret < 0)
		dev_warn(dev, "te-gpios is ignored: cannot get its interrupt: %d\n", ret);
	else
		te->gpio = gpio;

	return 0;
}
