// SPDX-License-Identifier: GPL-2.0
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Register windows, interrupts and time, forwarded to the board on the host
 */

#include <linux/hrtimer.h>
#include <linux/irq.h>
#include <linux/irqdomain.h>
#include <linux/logic_iomem.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/reset-controller.h>

#include <mem.h>
#include <os.h>

#include "board.h"

static struct resource board_window =
	DEFINE_RES_MEM_NAMED(BOARD_CRU_BASE, BOARD_SENSOR_BASE - BOARD_CRU_BASE, "board");
static struct irq_domain *board_irqs;
static struct hrtimer board_timer;
static u64 board_next_tick;

static void board_move(void *data, u32 size, bool sending)
{
	while (size) {
		int ret = sending ? os_write_file(BOARD_SOCKET_FD, data, size)
				  : os_read_file(BOARD_SOCKET_FD, data, size);

		if (ret == -EINTR)
			continue;
		if (ret <= 0)
			panic("the board has gone: %d", ret);

		data += ret;
		size -= ret;
	}
}

static struct board_reply board_call(enum board_operation operation, u32 address,
				     void *data, u32 size)
{
	struct board_request request = {
		.operation = operation,
		.address = address,
		.size = size,
	};
	struct board_reply reply;

	/* There is one CPU. */
	guard(irqsave)();

	request.time_ns = ktime_get_boottime_ns();
	board_move(&request, sizeof(request), true);
	if (operation == BOARD_WRITE)
		board_move(data, size, true);

	board_move(&reply, sizeof(reply), false);
	board_move(data, reply.size, false);

	if (reply.next_tick_ns && reply.next_tick_ns != board_next_tick) {
		board_next_tick = reply.next_tick_ns;
		hrtimer_start(&board_timer, board_next_tick, HRTIMER_MODE_ABS_HARD);
	}

	return reply;
}

u32 board_read(u32 address, void *data, u32 size)
{
	return board_call(BOARD_READ, address, data, size).size;
}

void board_write(u32 address, const void *data, u32 size)
{
	board_call(BOARD_WRITE, address, (void *)data, size);
}

static enum hrtimer_restart board_tick(struct hrtimer *timer)
{
	unsigned long raised;
	unsigned int line;

	board_next_tick = 0;
	raised = board_call(BOARD_TICK, 0, NULL, 0).irqs;

	for_each_set_bit(line, &raised, BOARD_IRQS)
		generic_handle_domain_irq(board_irqs, line);

	return HRTIMER_NORESTART;
}

/* A mapping's private pointer is its address on the bus. */
static void board_copy_from(void *base, void *data, unsigned int offset, int size)
{
	board_read((uintptr_t)base + offset, data, size);
}

static void board_copy_to(void *base, unsigned int offset, const void *data, int size)
{
	board_write((uintptr_t)base + offset, data, size);
}

static unsigned long board_load(void *base, unsigned int offset, int size)
{
	unsigned long value = 0;

	board_copy_from(base, &value, offset, size);
	return value;
}

static void board_store(void *base, unsigned int offset, int size, unsigned long value)
{
	board_copy_to(base, offset, &value, size);
}

static long board_map(unsigned long offset, size_t size,
		      const struct logic_iomem_ops **ops, void **base)
{
	static const struct logic_iomem_ops accessors = {
		.read = board_load,
		.write = board_store,
		.copy_from = board_copy_from,
		.copy_to = board_copy_to,
	};

	*ops = &accessors;
	*base = (void *)(uintptr_t)(board_window.start + offset);
	return 0;
}

static int board_map_irq(struct irq_domain *domain, unsigned int irq, irq_hw_number_t line)
{
	irq_set_chip_and_handler(irq, &dummy_irq_chip, handle_simple_irq);
	return 0;
}

/* The capture unit's drivers insist on reset lines, which lead nowhere. */
static int board_ignore_reset(struct reset_controller_dev *resets, unsigned long line)
{
	return 0;
}

/* The board reaches buffers through the file that backs the guest's memory. */
static int board_share_memory(void)
{
	unsigned long long offset;
	const int fd = phys_mapping(0, &offset);
	const char byte = 0;

	return os_sendmsg_fds(BOARD_SOCKET_FD, &byte, 1, &fd, 1) == 1 ? 0 : -EIO;
}

static int board_probe(struct platform_device *pdev)
{
	static const struct logic_iomem_region_ops window_ops = { .map = board_map };
	static const struct irq_domain_ops irq_ops = {
		.map = board_map_irq,
		.xlate = irq_domain_xlate_onecell,
	};
	static const struct reset_control_ops reset_ops = {
		.assert = board_ignore_reset,
		.deassert = board_ignore_reset,
	};
	static struct reset_controller_dev resets = {
		.ops = &reset_ops,
		.owner = THIS_MODULE,
		.nr_resets = 4,
	};

	board_irqs = irq_domain_create_linear(dev_fwnode(&pdev->dev), BOARD_IRQS, &irq_ops, NULL);
	if (!board_irqs)
		return -ENOMEM;

	resets.of_node = pdev->dev.of_node;

	return devm_reset_controller_register(&pdev->dev, &resets) ?:
	       logic_iomem_add_region(&board_window, &window_ops);
}

static struct platform_driver board_driver = {
	.probe = board_probe,
	.driver = {
		.name = "acamera-board",
		.of_match_table = (const struct of_device_id[]){ { .compatible = "acamera,board" }, {} },
		.suppress_bind_attrs = true,
	},
};

/* There is no way out: a register window cannot be taken back. */
static int __init board_init(void)
{
	static struct platform_driver *const drivers[] = {
		&board_driver, &board_lens_driver, &board_sensor_driver, &board_receiver_driver,
	};

	hrtimer_setup(&board_timer, board_tick, CLOCK_BOOTTIME, HRTIMER_MODE_ABS_HARD);

	return board_share_memory() ?: board_console_register() ?:
	       platform_register_drivers(drivers, ARRAY_SIZE(drivers));
}
module_init(board_init);

MODULE_DESCRIPTION("The guest's side of acamera's simulated board");
MODULE_LICENSE("GPL");
