// SPDX-License-Identifier: GPL-2.0-only
/* Chooses a vector unit at run time and claims it for a conversion. */

#include <kunit/visibility.h>
#include <linux/export.h>

#include "convert/simd.h"
#include "ssdoled_simd_arch.h" /* from the folder that the makefile picks */

/**
 * ssdoled_simd_name() - name the fastest path that this CPU has
 *
 * Return: a word for the log.
 */
const char *ssdoled_simd_name(void)
{
	return ssdoled_simd_present() ? SSDOLED_SIMD_NAME : "portable";
}
EXPORT_SYMBOL_IF_KUNIT(ssdoled_simd_name);

/**
 * ssdoled_simd_convert() - ssdoled_convert() on the fastest path there is
 * @target: where the result goes
 * @source: the picture
 * @rect: the part to convert
 *
 * Context: Process context.
 */
void ssdoled_simd_convert(const struct ssdoled_target *target, const struct ssdoled_source *source,
			  const struct ssdoled_rect *rect)
{
	if (!ssdoled_simd_present() || source->format == SSDOLED_R1 ||
	    rect->x2 - rect->x1 < SSDOLED_VECTOR_WIDTH) {
		ssdoled_convert(target, source, rect, NULL);
		return;
	}

	ssdoled_simd_begin();
	ssdoled_convert(target, source, rect, ssdoled_simd_pack);
	ssdoled_simd_end();
}
EXPORT_SYMBOL_IF_KUNIT(ssdoled_simd_convert);
