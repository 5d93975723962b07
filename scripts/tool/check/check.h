/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef CHECK_H
#define CHECK_H

#include "check/common.h"

/* Returns whether the picture lies on the glass as it should. */
bool check_wiring(struct check *check);
bool check_features(struct check *check);

#endif
