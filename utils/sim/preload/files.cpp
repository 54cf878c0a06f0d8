/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The C library's functions that act on an open node
 */

#include <cstdarg>
#include <fcntl.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <linux/dma-buf.h>

#include "preload/connection.h"
#include "preload/interpose.h"
#include "preload/paths.h"

using namespace acamera::sim;

namespace {

std::optional<uint64_t> ioctlTarget(int fd, uint32_t command)
{
	const bool media = _IOC_TYPE(command) == _IOC_TYPE(VIDIOC_QUERYCAP) ||
			   _IOC_TYPE(command) == _IOC_TYPE(MEDIA_IOC_DEVICE_INFO);
	return media ? simulatedFile(fd) : std::nullopt;
}

int nodeIoctl(int fd, uint64_t file, uint32_t command, void *argument)
{
	const uint32_t inputBytes = _IOC_DIR(command) & _IOC_WRITE ? _IOC_SIZE(command) : 0;
	if (!argument && inputBytes)
		return -EFAULT;

	Request request{ .operation = Operation::Ioctl,
			 .file = file,
			 .command = command,
			 .address = reinterpret_cast<uintptr_t>(argument),
			 .nonBlocking = (fcntl(fd, F_GETFL) & O_NONBLOCK) != 0 };

	/* The server refuses a plane that comes without a descriptor. */
	Descriptors dmabufs;
	for (unsigned int plane = 0; plane < VIDEO_MAX_PLANES; plane++) {
		const int dmabuf = dmabufOfPlane(command, argument, plane);
		if (dmabuf >= 0 && fcntl(dmabuf, F_GETFD) >= 0) {
			dmabufs.add(dmabuf);
			request.dmabufPlanes |= 1 << plane;
		}
	}

	Connection connection;
	const int result =
		connection.call(request, { request.address, inputBytes }, nestedArray(command, argument), dmabufs);
	if (result || command != VIDIOC_EXPBUF)
		return result;

	auto *exported = static_cast<v4l2_exportbuffer *>(argument);
	exported->fd = connection.takeDescriptor();
	return fcntl(exported->fd, F_SETFD, exported->flags & O_CLOEXEC ? FD_CLOEXEC : 0) ? -EMFILE : 0;
}

} /* namespace */

INTERPOSE(int, ioctl, (int fd, unsigned long command, ...))
{
	va_list arguments;
	va_start(arguments, command);
	void *argument = va_arg(arguments, void *);
	va_end(arguments);

	if (const std::optional<uint64_t> file = ioctlTarget(fd, command))
		return toErrno(nodeIoctl(fd, *file, command, argument));

	/* Exported buffers are memfds, which need no syncing. */
	const int result = NEXT(ioctl)(fd, command, argument);
	const bool syncedMemfd = result && errno == ENOTTY && static_cast<uint32_t>(command) == DMA_BUF_IOCTL_SYNC;
	return syncedMemfd ? 0 : result;
}

INTERPOSE(void *, mmap, (void *address, size_t length, int protection, int flags, int fd, off_t offset))
{
	const std::optional<uint64_t> file = flags & MAP_ANONYMOUS ? std::nullopt : heldFile(fd);
	if (!file)
		return NEXT(mmap)(address, length, protection, flags, fd, offset);

	Connection connection;
	if (toErrno(connection.call({ .operation = Operation::Mmap,
				      .file = *file,
				      .offset = static_cast<uint64_t>(offset),
				      .length = length,
				      .protection = protection,
				      .flags = flags })))
		return MAP_FAILED;

	const int memory = connection.takeDescriptor();
	void *mapping = NEXT(mmap)(address, length, protection, flags, memory, 0);
	close(memory);
	return mapping;
}

INTERPOSE(int, lockf, (int fd, int command, off_t length))
{
	const std::optional<uint64_t> file = heldFile(fd);
	if (!file)
		return NEXT(lockf)(fd, command, length);

	return toErrno(Connection().call(
		{ .operation = Operation::Lock, .file = *file, .command = static_cast<uint32_t>(command) }));
}

/* libcamera and libv4l2 go this way round the V4L2 emulations that may be preloaded with them. */
INTERPOSE(long, syscall, (long number, ...))
{
	long values[6];
	va_list arguments;
	va_start(arguments, number);
	for (long &value : values)
		value = va_arg(arguments, long);
	va_end(arguments);

	const auto [a, b, c, d, e, f] = values;

	auto nodeAt = [](long path) { return MappedPath(reinterpret_cast<const char *>(path)).node(); };

	if (const auto node = number == SYS_openat ? nodeAt(b) : std::nullopt)
		return toErrno(Connection().open(*node, c));
#ifdef SYS_open
	if (const auto node = number == SYS_open ? nodeAt(a) : std::nullopt)
		return toErrno(Connection().open(*node, b));
#endif
	if (const auto file = number == SYS_ioctl ? ioctlTarget(a, b) : std::nullopt)
		return toErrno(nodeIoctl(a, *file, b, reinterpret_cast<void *>(c)));
	if (number == SYS_mmap && heldFile(e))
		return reinterpret_cast<long>(interposed_mmap(reinterpret_cast<void *>(a), b, c, d, e, f));

	return NEXT(syscall)(number, a, b, c, d, e, f);
}

INTERPOSE_ALIAS(mmap64, mmap);
INTERPOSE_ALIAS(lockf64, lockf);
