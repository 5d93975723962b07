// SPDX-License-Identifier: GPL-2.0-only
/* Runs the conversion on the CPU's vector unit, if it has one. */

#include <kunit/visibility.h>
#include <linux/export.h>

#include "convert/convert.h"

#if defined(CONFIG_X86_64) && !defined(CONFIG_UML)
#include <linux/fpu.h>
#include <asm/cpufeature.h>
#define SIMD_NAME	"AVX2"
#define simd_pack	ssdoled_pack_avx2
#define simd_begin	kernel_fpu_begin
#define simd_end	kernel_fpu_end
#define simd_present()	(boot_cpu_has(X86_FEATURE_AVX2) && \
			 cpu_has_xfeatures(XFEATURE_MASK_SSE | XFEATURE_MASK_YMM, NULL))
#elif defined(CONFIG_ARM64) && defined(CONFIG_KERNEL_MODE_NEON)
#include <linux/fpu.h>
#define SIMD_NAME	"NEON"
#define simd_pack	ssdoled_pack_neon
#define simd_begin	kernel_fpu_begin
#define simd_end	kernel_fpu_end
#define simd_present	kernel_fpu_available
#elif defined(CONFIG_ARM) && defined(CONFIG_KERNEL_MODE_NEON)
#include <asm/neon.h>
#define SIMD_NAME	"NEON"
#define simd_pack	ssdoled_pack_neon
#define simd_begin	kernel_neon_begin
#define simd_end	kernel_neon_end
#define simd_present	cpu_has_neon
#else
#define SIMD_NAME	NULL
#define simd_pack	NULL
#define simd_begin()	do { } while (0)
#define simd_end()	do { } while (0)
#define simd_present()	false
#endif

/* The name of the fastest conversion that this CPU can run, for the log. */
const char *ssdoled_simd_name(void)
{
	return simd_present() ? SIMD_NAME : "portable";
}
EXPORT_SYMBOL_IF_KUNIT(ssdoled_simd_name);

/* Call ssdoled_convert(), with the vector unit if that helps. Needs process context. */
void ssdoled_simd_convert(const struct ssdoled_target *target, const struct ssdoled_source *source,
			  const struct ssdoled_rect *rect)
{
	if (!simd_present() || source->format == SSDOLED_R1 ||
	    rect->x2 - rect->x1 < SSDOLED_VECTOR_WIDTH) {
		ssdoled_convert(target, source, rect, NULL);
		return;
	}

	simd_begin();
	ssdoled_convert(target, source, rect, simd_pack);
	simd_end();
}
EXPORT_SYMBOL_IF_KUNIT(ssdoled_simd_convert);
