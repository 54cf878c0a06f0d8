/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * A random walk through the buffer ioctls, with no frames running
 */

#include <deque>
#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

#include "parts.h"
#include "pipeline.h"
#include "queue.h"

namespace acamera::compare {

namespace {

constexpr unsigned int kSteps = 1000;
constexpr uint32_t kPageBytes = 4096;
constexpr uint32_t kEmptyParamsBytes = 8;

/* It outlives the queue that made it. */
Descriptor makeDmabuf(const Graph &graph, const char *node, Size size)
{
	Queue queue(graph, node);
	queue.setFormat(V4L2_PIX_FMT_UYVY, size.width, size.height);
	queue.allocate(1);
	return queue.exportPlane(0);
}

class Walk
{
public:
	Walk(const Graph &graph, const std::string &node, Dice &dice, std::span<const Descriptor> dmabufs)
		: graph_(graph), dice_(dice), dmabufs_(dmabufs)
	{
		files_[0].emplace(graph, node);
		files_[1].emplace(graph, node);
		format_ = files_[0]->format();
	}

	void step();

private:
	/* Each is mostly right. */
	const Queue &file() { return *files_[dice_.oneIn(12)]; }
	uint32_t type() { return dice_.oneIn(20) ? dice_.below(16) : format_.type; }
	uint32_t memory() { return dice_.oneIn(20) ? dice_.below(6) : memory_; }
	uint32_t index() { return dice_.oneIn(20) ? 40 : dice_.below(5); }

	uint32_t planeBytes(unsigned int plane) const;
	v4l2_plane randomPlane(unsigned int index);

	void request();
	void create();
	void submit(Request request);
	void exportPlane();
	void map();

	const Graph &graph_;
	Dice &dice_;
	std::span<const Descriptor> dmabufs_;

	std::array<std::optional<Queue>, 2> files_;
	v4l2_format format_;
	uint32_t memory_ = V4L2_MEMORY_MMAP;
	std::deque<Descriptor> exported_;
	std::deque<Mapping> mappings_;
};

uint32_t Walk::planeBytes(unsigned int plane) const
{
	if (V4L2_TYPE_IS_MULTIPLANAR(format_.type))
		return format_.fmt.pix_mp.plane_fmt[plane].sizeimage;

	return format_.type == V4L2_BUF_TYPE_VIDEO_CAPTURE ? format_.fmt.pix.sizeimage : format_.fmt.meta.buffersize;
}

void Walk::request()
{
	memory_ = dice_.pick({ V4L2_MEMORY_MMAP, V4L2_MEMORY_DMABUF });

	v4l2_requestbuffers request{ dice_.pick({ 0, 1, 3, 4, 4, 4, 4, 40 }), type(),	  memory(), kLitter,
				     static_cast<uint8_t>(dice_.below(2)),    { kLitter } };
	file().call(IOCTL(VIDIOC_REQBUFS), request);
}

void Walk::create()
{
	v4l2_create_buffers request{ kLitter,  dice_.pick({ 0, 1, 1, 2, 40 }),
				     memory(), format_,
				     kLitter,  dice_.below(2),
				     kLitter,  { kLitter } };
	request.format.type = type();

	const uint32_t size =
		dice_.pick({ 0, planeBytes(0) - 1, planeBytes(0), planeBytes(0), planeBytes(0) + kPageBytes });
	if (V4L2_TYPE_IS_MULTIPLANAR(format_.type)) {
		v4l2_pix_format_mplane &pix = request.format.fmt.pix_mp;
		pix.plane_fmt[0].sizeimage = size;
		pix.num_planes = dice_.oneIn(4) ? dice_.below(10) : pix.num_planes;
		pix.colorspace = dice_.pick({ 0, V4L2_COLORSPACE_SRGB, kLitter });
	} else if (format_.type == V4L2_BUF_TYPE_VIDEO_CAPTURE) {
		request.format.fmt.pix.sizeimage = size;
	} else {
		request.format.fmt.meta.buffersize = size;
	}

	file().call(IOCTL(VIDIOC_CREATE_BUFS), request);
}

v4l2_plane Walk::randomPlane(unsigned int index)
{
	const uint32_t size = planeBytes(index);

	v4l2_plane plane{};
	plane.bytesused = dice_.oneIn(3) ? dice_.pick({ 0, 4, size, size + 1 }) : kEmptyParamsBytes;
	plane.length = dice_.oneIn(4) ? dice_.pick({ 0, 0, size - 1, size + 8, 1 << 24 }) : size;
	plane.data_offset = dice_.oneIn(8) ? dice_.pick({ 4, size }) : 0;
	plane.reserved[0] = kLitter;
	if (memory_ == V4L2_MEMORY_DMABUF)
		plane.m.fd = dice_.oneIn(12) ? -1 : dmabufs_[dice_.oneIn(10)].get();

	return plane;
}

void Walk::submit(Request request)
{
	Buffer buffer{ type(), memory(), index() };
	for (unsigned int i = 0; i < buffer.planeCount(); i++)
		buffer.setPlane(i, randomPlane(i));

	/* A descriptor's number must not show as an offset. */
	if (buffer.fields.memory != V4L2_MEMORY_DMABUF && memory_ == V4L2_MEMORY_DMABUF)
		buffer = Buffer(buffer.fields.type, buffer.fields.memory, buffer.fields.index);

	v4l2_buffer &argument = buffer.argument();
	if (buffer.isMultiPlanar() && dice_.oneIn(10))
		argument.length = dice_.pick({ 0, 1, VIDEO_MAX_PLANES, VIDEO_MAX_PLANES + 1 });
	if (dice_.oneIn(4))
		argument.flags = 1 << dice_.below(24);
	argument.field = dice_.oneIn(4) ? dice_.below(10) : 0;
	argument.timestamp.tv_sec = argument.sequence = argument.timecode.type = argument.reserved2 = kLitter;

	file().call(request, argument);
}

void Walk::exportPlane()
{
	v4l2_exportbuffer request{ type(),
				   index(),
				   dice_.pick({ 0, 0, 1, 2 }),
				   dice_.pick({ O_RDONLY, O_RDWR, O_RDWR | O_CLOEXEC, O_NONBLOCK }),
				   0,
				   { kLitter } };
	if (file().call(IOCTL(VIDIOC_EXPBUF), request))
		return;

	const int fd = exported_.emplace_back(request.fd).get();
	void *address = mmap(nullptr, kPageBytes, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
	const int result = address == MAP_FAILED ? -errno : munmap(address, kPageBytes);

	say("  size " + std::to_string(lseek(fd, 0, SEEK_END)) + ", close on exec " +
	    std::to_string(fcntl(fd, F_GETFD)) + ", writing " + outcome(result));
}

void Walk::map()
{
	const uint32_t length = dice_.pick({ kPageBytes, planeBytes(0), planeBytes(0) + 2 * kPageBytes });
	const uint32_t protection =
		dice_.pick({ PROT_READ, PROT_WRITE, PROT_READ | PROT_WRITE, PROT_READ | PROT_WRITE });
	const uint32_t flags = dice_.oneIn(8) ? MAP_PRIVATE : MAP_SHARED;
	const uint32_t first = index() * VIDEO_MAX_PLANES;
	const uint32_t offset = (first + dice_.pick({ 0, 0, 1, 2 })) * kPageBytes;
	const Queue &node = file();

	void *address = mmap(nullptr, length, protection, flags, node.fd(), offset);
	const int result = address == MAP_FAILED ? -errno : munmap(address, length);
	say(node.name() + ": mmap " + dump(std::array{ length, protection, flags, offset }) + " -> " + outcome(result));

	if (!result)
		mappings_.emplace_back(node.fd(), length, offset);
}

void Walk::step()
{
	const uint32_t roll = dice_.below(100);

	if (roll < 6) {
		request();
	} else if (roll < 11) {
		create();
	} else if (roll < 64) {
		const Request requests[] = { IOCTL(VIDIOC_QBUF),     IOCTL(VIDIOC_QBUF),	IOCTL(VIDIOC_QUERYBUF),
					     IOCTL(VIDIOC_QUERYBUF), IOCTL(VIDIOC_PREPARE_BUF), IOCTL(VIDIOC_DQBUF) };
		submit(requests[dice_.below(std::size(requests))]);
	} else if (roll < 69) {
		exportPlane();
	} else if (roll < 74) {
		map();
	} else if (roll < 90) {
		const uint32_t wanted = type();
		file().call(roll < 80 ? IOCTL(VIDIOC_STREAMON) : IOCTL(VIDIOC_STREAMOFF), uint32_t{ wanted });
	} else if (roll < 94) {
		file().recordPoll();
	} else if (roll < 95) {
		file().call(IOCTL(VIDIOC_S_FMT), v4l2_format(format_));
		file().call(IOCTL(VIDIOC_REMOVE_BUFS), v4l2_remove_buffers{ 0, 1, format_.type, {} });
	} else {
		say("unmap and close what was exported");
		mappings_.clear();
		exported_.clear();
	}

	if (roll >= 98) {
		const uint32_t which = dice_.below(2);
		say("reopen file " + std::to_string(which));
		files_[which].emplace(graph_, std::string(files_[which]->name()));
	}
}

void recordWalks(const Graph &graph, Dice &dice, std::span<const Descriptor> dmabufs, unsigned int steps)
{
	for (const Entity &entity : graph.entities()) {
		if (!entity.isVideo())
			continue;

		Walk walk(graph, entity.name, dice, dmabufs);
		for (unsigned int i = 0; i < steps; i++)
			walk.step();
	}
}

} /* namespace */

/* The CRU and the IVC would move frames at once, so their links are left not to validate. */
void recordBuffers(const Graph &graph, Dice &dice)
{
	if (graph.has(kCru)) {
		const Descriptor dmabufs[] = { makeDmabuf(graph, kCru, { 800, 600 }),
					       makeDmabuf(graph, kCru, { 320, 240 }) };
		Queue(graph, kCru).setFormat(V4L2_PIX_FMT_UYVY, kSmallest.width, kSmallest.height);
		recordWalks(graph, dice, dmabufs, kSteps);
		return;
	}

	const Descriptor dmabufs[] = { makeDmabuf(graph, kDs, { 800, 600 }), makeDmabuf(graph, kStats, {}) };
	configure(graph, { .fr = Output{ V4L2_PIX_FMT_NV12M }, .ds = Output{ V4L2_PIX_FMT_RGB565 } });

	if (graph.has(kIvc)) {
		Queue(graph, kIvc).setFormat(V4L2_PIX_FMT_SRGGB8, kSmallest.width, kSmallest.height);
		setPad(graph.open(kIvcBlock), 0, MEDIA_BUS_FMT_SRGGB16_1X16, kSmallest);
	}

	recordWalks(graph, dice, dmabufs, kSteps);
	say("unlink the source, so that every start fails -> " + outcome(graph.link(kTpg, kIsp, false)));
	recordWalks(graph, dice, dmabufs, kSteps / 2);
}

} /* namespace acamera::compare */
