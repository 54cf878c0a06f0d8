/* SPDX-License-Identifier: GPL-2.0 OR LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The bus between the guest and the board's process on the host
 */

#ifndef ACAMERA_BOARD_PROTOCOL_H
#define ACAMERA_BOARD_PROTOCOL_H

#include <linux/types.h>

/* The guest inherits one end of a stream socket as this descriptor. */
#define BOARD_SOCKET_FD		3

/* The device trees repeat the first four addresses and the interrupt lines. */
#define BOARD_CRU_BASE		0x16000000
#define BOARD_CSI2_BASE		0x16000400
#define BOARD_IVC_BASE		0x16040000
#define BOARD_ISP_BASE		0x40000000
#define BOARD_ISP_SIZE		0x40000
#define BOARD_SENSOR_BASE	0x50000000
#define BOARD_CONSOLE_BASE	0x60000000

enum board_irq {
	BOARD_IRQ_ISP,
	BOARD_IRQ_IVC,
	BOARD_IRQ_CRU,
	BOARD_IRQS
};

enum board_operation {
	BOARD_READ,
	BOARD_WRITE,	/* The bytes follow the request. */
	BOARD_TICK,	/* The time in the last reply has come. */
};

/* The guest stands still until it has the reply, and its clock is the board's. */
struct board_request {
	__u64 time_ns;
	__u32 operation;
	__u32 address;
	__u32 size;
	__u32 padding;
};

struct board_reply {
	__u64 next_tick_ns;	/* 0 if the board is at rest. */
	__u32 irqs;		/* A bit for each line. Only a tick raises any. */
	__u32 size;		/* Of the bytes that follow. */
};

/* Standard input reads short, as a file does. */
enum board_console_register {
	BOARD_CONSOLE_STDIN,
	BOARD_CONSOLE_STDOUT,
	BOARD_CONSOLE_STDERR,
	BOARD_CONSOLE_EXIT,	/* The command's status, in decimal. */
	BOARD_CONSOLE_REGISTERS
};

enum board_sensor_register {
	BOARD_SENSOR_DESCRIPTION,	/* struct board_sensor */
	BOARD_SENSOR_MODE,		/* __u32 */
	BOARD_SENSOR_STREAMING,		/* __u32 */
	BOARD_SENSOR_CONTROL,		/* struct board_control_value */
	BOARD_SENSOR_REGISTERS
};

#define BOARD_NAME_SIZE		32
#define BOARD_MAX_MODES		8
#define BOARD_MAX_CONTROLS	12
#define BOARD_MAX_PATTERNS	16

struct board_range {
	__s32 min;
	__s32 max;
	__s32 initial;
};

struct board_rect {
	__u32 left;
	__u32 top;
	__u32 width;
	__u32 height;
};

struct board_mode {
	__u64 pixel_rate;
	__u32 width;
	__u32 height;
	__u32 codes[4];		/* Bit 0 of the index is the horizontal flip, bit 1 the vertical. */
	struct board_rect crop;
	struct board_range hblank;
	struct board_range vblank;
};

/* One whose range does not depend on the mode. */
struct board_control {
	__u32 id;
	__u32 type;
	__u32 flags;
	struct board_range range;
	char name[BOARD_NAME_SIZE];	/* Empty if V4L2 defines the control. */
};

struct board_control_value {
	__u32 id;
	__s32 value;
};

struct board_sensor {
	char name[BOARD_NAME_SIZE];
	struct board_rect pixel_array;
	struct board_rect active_area;
	__s32 min_exposure;
	__s32 initial_exposure;
	__s32 exposure_margin;
	__u32 has_lens;
	struct board_range focus;

	__u32 num_modes;
	__u32 num_controls;
	__u32 num_patterns;
	struct board_mode modes[BOARD_MAX_MODES];
	struct board_control controls[BOARD_MAX_CONTROLS];
	char patterns[BOARD_MAX_PATTERNS][BOARD_NAME_SIZE];
};

#endif /* ACAMERA_BOARD_PROTOCOL_H */
