/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The two stages of "ssdoled check". Each stage draws test pictures, asks the user what the glass
 * shows, and records in struct check what should be changed. Call both between session_begin() and
 * session_end().
 */

#ifndef CHECK_H
#define CHECK_H

#include "check/common.h"

/*
 * Tests the chip type, the COM pin layout, the offsets and the orientation. Returns whether the
 * picture appears on the glass as it should.
 */
bool check_wiring(struct check *check);

/*
 * Tests partial updates, scrolling and the periodic refresh, and needs check_wiring() to have
 * passed. Returns whether they work; check_offer_sideways() judges sideways scrolling.
 */
bool check_features(struct check *check);

/*
 * Call this after session_end(). If the panel's setting for sideways scrolling is not what the test
 * has found, offers to save the right setting, or else recommends overlay parameters. Returns
 * false if sideways scrolling is on by default, and that default still spoils the picture.
 */
bool check_offer_sideways(struct check *check);

#endif
