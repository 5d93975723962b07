// SPDX-License-Identifier: GPL-2.0-only
/*
 * The FR output of the panel in socket 0, which pulses once per frame, and the interrupt that the
 * rising edge of FR raises.
 */

#include <linux/cleanup.h>
#include <linux/delay.h>
#include <linux/irq.h>
#include <linux/workqueue.h>

#include "rig.h"

/* While FR is not pulsing, the work item checks this often whether pulses should start. */
#define IDLE_US		1000

static int irq;
static bool stopping;

/*
 * Drive the FR GPIO high and raise the interrupt if @rising is true, or else drive the GPIO low.
 * The GPIO stays low if the chip makes no pulses or the wire is cut. Return the number of
 * microseconds until the next call is due.
 */
static unsigned int drive_fr_pin(struct rig_socket *socket, bool rising)
{
	unsigned int pulse_us = emu_fr_pulse_us(&socket->emu);

	lockdep_assert_held(&rig.lock);

	if (!pulse_us || socket->fr_cut) {
		__clear_bit(socket->wiring.fr_pin, &rig.levels);
		return IDLE_US;
	}

	__assign_bit(socket->wiring.fr_pin, &rig.levels, rising);
	socket->changed_at[socket->wiring.fr_pin] = ktime_get();
	if (!rising)
		return emu_frame_us(&socket->emu) - pulse_us;

	socket->fr_pulses++;
	generic_handle_irq_safe(irq);

	return pulse_us;
}

/* Toggle the FR GPIO of socket 0, which is the only socket that supports FR. */
static void rig_fr_work(struct work_struct *work)
{
	struct rig_socket *socket = &rig.sockets[0];
	unsigned int us;
	bool level;

	for (level = true; !READ_ONCE(stopping); level = !level) {
		scoped_guard(mutex, &rig.lock) {
			if (!socket->wiring.fr_pin)
				return;
			us = drive_fr_pin(socket, level);
		}
		usleep_range(us, us);
	}
}

static DECLARE_WORK(work, rig_fr_work);

/* Start the FR pulses. They go on until socket 0 has no FR pin or the module is unloaded. */
void rig_fr_start(void)
{
	queue_work(system_long_wq, &work);
}

/*
 * Record where in the frame a transfer begins: the level of FR, and the time since its last edge.
 * Do nothing if a write has already been attempted since the statistics were cleared.
 */
void rig_fr_note_transfer(struct rig_socket *socket)
{
	unsigned int pin = socket->wiring.fr_pin;

	if (!pin || socket->attempts)
		return;

	socket->began_in_pulse = test_bit(pin, &rig.levels);
	socket->began_after_edge_us = ktime_us_delta(ktime_get(), socket->changed_at[pin]);
}

/* Return the interrupt for GPIO @pin, or -ENXIO. Only socket 0's FR GPIO has an interrupt. */
int rig_fr_irq(unsigned int pin)
{
	return pin == rig.sockets[0].wiring.fr_pin ? irq : -ENXIO;
}

int rig_fr_init(void)
{
	irq = irq_alloc_desc_from(1, NUMA_NO_NODE);
	if (irq < 0)
		return irq;

	irq_set_chip_and_handler(irq, &dummy_irq_chip, handle_simple_irq);
	irq_clear_status_flags(irq, IRQ_NOREQUEST);

	return 0;
}

void rig_fr_exit(void)
{
	WRITE_ONCE(stopping, true);
	cancel_work_sync(&work);
	irq_free_desc(irq);
}
