/* SPDX-License-Identifier: GPL-2.0-only */
/* Symbols that are exported only for the KUnit tests. */

#ifndef SSDOLED_COMPAT_KUNIT_VISIBILITY_H
#define SSDOLED_COMPAT_KUNIT_VISIBILITY_H

#if IS_ENABLED(CONFIG_KUNIT)
#define EXPORT_SYMBOL_IF_KUNIT(symbol)	EXPORT_SYMBOL_NS(symbol, EXPORTED_FOR_KUNIT_TESTING)
#else
#define EXPORT_SYMBOL_IF_KUNIT(symbol)
#endif

#endif
