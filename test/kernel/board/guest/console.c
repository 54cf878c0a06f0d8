// SPDX-License-Identifier: GPL-2.0
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The command's standard streams and exit status, and a view of the ISP's
 * registers. A terminal would mix the two outputs, rewrite bytes, and lose what
 * it holds at power-off.
 */

#include <linux/fs.h>
#include <linux/miscdevice.h>
#include <linux/reboot.h>
#include <linux/sizes.h>
#include <linux/slab.h>
#include <linux/uaccess.h>

#include "board.h"

static struct miscdevice console_devices[BOARD_CONSOLE_REGISTERS] = {
	[BOARD_CONSOLE_STDIN] = { .name = "host-stdin" },
	[BOARD_CONSOLE_STDOUT] = { .name = "host-stdout" },
	[BOARD_CONSOLE_STDERR] = { .name = "host-stderr" },
	[BOARD_CONSOLE_EXIT] = { .name = "host-exit" },
};

static unsigned int console_register_of(struct file *file)
{
	return (struct miscdevice *)file->private_data - console_devices;
}

static ssize_t console_read(struct file *file, char __user *to, size_t size, loff_t *position)
{
	void *data __free(kfree) = kmalloc(SZ_64K, GFP_KERNEL);

	if (!data)
		return -ENOMEM;

	size = board_read(BOARD_CONSOLE_BASE + console_register_of(file), data, min(size, SZ_64K));

	return copy_to_user(to, data, size) ? -EFAULT : size;
}

static ssize_t console_write(struct file *file, const char __user *from, size_t size,
			     loff_t *position)
{
	const size_t taken = min(size, SZ_64K);
	void *data __free(kfree) = memdup_user(from, taken);

	if (IS_ERR(data))
		return PTR_ERR(data);

	board_write(BOARD_CONSOLE_BASE + console_register_of(file), data, taken);
	if (console_register_of(file) == BOARD_CONSOLE_EXIT)
		kernel_power_off();

	return taken;
}

static ssize_t console_read_isp(struct file *file, char __user *to, size_t size, loff_t *position)
{
	void *data __free(kfree) = kmalloc(BOARD_ISP_SIZE, GFP_KERNEL);

	if (!data)
		return -ENOMEM;

	board_read(BOARD_ISP_BASE, data, BOARD_ISP_SIZE);

	return simple_read_from_buffer(to, size, position, data, BOARD_ISP_SIZE);
}

int board_console_register(void)
{
	static const struct file_operations window = { .read = console_read_isp, .llseek = default_llseek };
	static struct miscdevice isp = { .minor = MISC_DYNAMIC_MINOR, .name = "isp-registers", .fops = &window };
	static const struct file_operations input = { .read = console_read };
	static const struct file_operations output = { .write = console_write };
	int ret = misc_register(&isp);

	for (unsigned int i = 0; !ret && i < ARRAY_SIZE(console_devices); i++) {
		console_devices[i].minor = MISC_DYNAMIC_MINOR;
		console_devices[i].fops = i == BOARD_CONSOLE_STDIN ? &input : &output;
		ret = misc_register(&console_devices[i]);
	}

	return ret;
}
