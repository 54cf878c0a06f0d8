/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Copy image planes on a thread of their own
 */

#include "pipeline/device/plane_copier.h"

#include <cstring>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

#include <linux/dma-buf.h>

#include "pipeline/common.h"

namespace libcamera::acamera {

namespace {

/* Memory that is not a dmabuf refuses this, and does not need it. */
void syncForWriting(int fd, uint64_t step)
{
	dma_buf_sync sync{ step | DMA_BUF_SYNC_WRITE };

	while (ioctl(fd, DMA_BUF_IOCTL_SYNC, &sync) && errno == EINTR) {
	}
}

} /* namespace */

PlaneCopier::PlaneCopier() : thread_("acamera-copy")
{
	worker_.moveToThread(&thread_);
}

PlaneCopier::~PlaneCopier()
{
	stop();
}

void PlaneCopier::start()
{
	worker_.cancelled = false;
	thread_.start();
}

void PlaneCopier::stop()
{
	if (!thread_.isRunning())
		return;

	/* It ends itself, behind the cancelled work, so that none is left for the next start. */
	worker_.cancelled = true;
	worker_.invokeMethod(&Worker::quit, ConnectionTypeQueued);
	thread_.wait();

	thread()->removeMessages(this);
}

void PlaneCopier::queue(FrameBuffer *buffer, const std::vector<Copy> &copies)
{
	worker_.invokeMethod(&Worker::run, ConnectionTypeQueued, this, buffer, copies);
}

void PlaneCopier::Worker::run(PlaneCopier *owner, FrameBuffer *buffer, const std::vector<Copy> &copies)
{
	int ret = 0;
	for (auto plane = copies.begin(); plane != copies.end() && !ret && !cancelled; ++plane)
		ret = copy(*plane);

	owner->invokeMethod(&PlaneCopier::report, ConnectionTypeQueued, buffer, ret);
}

/* The mapping is not kept, as nothing tells when the application frees a buffer. */
int PlaneCopier::Worker::copy(const Copy &plane) const
{
	const int fd = plane.to.fd.get();
	const std::size_t slack = plane.to.offset % sysconf(_SC_PAGESIZE);
	const std::size_t length = slack + std::size_t{ plane.toStride } * plane.rows;

	void *map = mmap(nullptr, length, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_POPULATE, fd,
			 static_cast<off_t>(plane.to.offset - slack));
	if (map == MAP_FAILED) {
		const int error = errno;
		LOG(Acamera, Error) << "Cannot map a buffer for writing: " << strerror(error);
		return -error;
	}

	uint8_t *to = static_cast<uint8_t *>(map) + slack;

	syncForWriting(fd, DMA_BUF_SYNC_START);
	for (std::size_t row = 0; row < plane.rows && !cancelled; row++)
		std::memcpy(to + row * plane.toStride, plane.from + row * plane.fromStride, plane.rowBytes);
	syncForWriting(fd, DMA_BUF_SYNC_END);

	munmap(map, length);
	return 0;
}

} /* namespace libcamera::acamera */
