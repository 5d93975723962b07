/* SPDX-License-Identifier: GPL-2.0-only */
/* This header used to be one folder up. For kernels that have neither, see fbdev_client.h. */

#ifdef HAVE_OLD_CLIENT_SETUP_H
#include <drm/drm_client_setup.h>
#endif
