/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * What the parts of the board's module share
 */

#ifndef ACAMERA_BOARD_H
#define ACAMERA_BOARD_H

#include <linux/platform_device.h>

#include "protocol.h"

/* Both work in any context. The first returns the number of bytes read. */
u32 board_read(u32 address, void *data, u32 size);
void board_write(u32 address, const void *data, u32 size);

int board_console_register(void);

extern struct platform_driver board_lens_driver;
extern struct platform_driver board_receiver_driver;
extern struct platform_driver board_sensor_driver;

#endif /* ACAMERA_BOARD_H */
