/* SPDX-License-Identifier: GPL-2.0-only */
/* Takes the place of compat.h for the code in kunit/. */

#ifndef SSDOLED_COMPAT_TESTS_TESTS_H
#define SSDOLED_COMPAT_TESTS_TESTS_H

#include "compat/compat.h"
#include "compat/tests/kernel.h"
#include "compat/tests/kunit.h"
#include "compat/tests/of.h"
#include "compat/tests/spi.h"

#endif
