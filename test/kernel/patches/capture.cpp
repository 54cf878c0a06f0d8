/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * A short stream, with parameters that go to the driver just as they are
 */

#include "capture.h"

#include <algorithm>
#include <cstring>
#include <poll.h>
#include <system_error>

namespace acamera::test {

using namespace compare;

namespace {

/* Of the guest's time, which stands still while anything computes. */
constexpr int kPatienceMs = 1500;

void require(int result, const std::string &what)
{
	if (result)
		throw std::system_error(-result, std::generic_category(), what);
}

} /* namespace */

Payload &Payload::append(c55::uapi::BlockHeader header, const uint8_t *block)
{
	const std::size_t start = blocks_.size();
	blocks_.insert(blocks_.end(), block, block + header.size);
	std::memcpy(&blocks_[start], &header, sizeof(header));

	return *this;
}

std::vector<uint8_t> Payload::bytes() const
{
	const c55::uapi::BufferHeader header{ V4L2_ISP_PARAMS_VERSION_V1, static_cast<uint32_t>(blocks_.size()) };

	std::vector<uint8_t> bytes(sizeof(header) + blocks_.size());
	std::memcpy(bytes.data(), &header, sizeof(header));
	std::ranges::copy(blocks_, bytes.begin() + sizeof(header));

	return bytes;
}

int Payload::submit(const Queue &params, uint32_t request, uint32_t index) const
{
	const std::vector<uint8_t> contents = bytes();
	std::ranges::copy(contents, params.bytes(index).begin());

	return params.submit(request, index, contents.size());
}

Capture::Capture(Pipeline pipeline, unsigned int frames, uint32_t stride) : frames_(frames)
{
	pipeline.stats = false;
	configure(graph_, pipeline);

	for (const char *name : { kFr, kDs, kParams }) {
		if (pipeline.ds || std::string_view(name) != kDs)
			nodes_.try_emplace(name, graph_, name);
	}

	v4l2_format format = nodes_.at(kFr).format();
	format.fmt.pix_mp.plane_fmt[0].bytesperline = stride;
	nodes_.at(kFr).require(IOCTL(VIDIOC_S_FMT), &format);

	for (auto &[name, node] : nodes_) {
		node.allocate(frames);
		for (uint32_t index = 0; index < frames && name != kParams; index++)
			require(node.submit(VIDIOC_QBUF, index), name + ": VIDIOC_QBUF");
	}
}

void Capture::send(const Payload &payload)
{
	require(payload.submit(nodes_.at(kParams), VIDIOC_QBUF, sent_++), "queueing parameters");
}

void Capture::start()
{
	if (!sent_)
		send({});

	for (const char *name : { kFr, kDs, kParams }) {
		if (nodes_.contains(name))
			require(nodes_.at(name).streamOn(), std::string(name) + ": VIDIOC_STREAMON");
	}
}

std::optional<Capture::Frame> Capture::take(const std::string &name)
{
	const Queue &node = nodes_.at(name);
	node.poll(POLLIN, kPatienceMs);

	const std::optional<Buffer> buffer = node.dequeue();
	if (!buffer)
		return std::nullopt;

	taken_ += name == kFr;
	const std::span<uint8_t> pixels = node.bytes(buffer->fields.index);
	return Frame{ buffer->fields.sequence, { pixels.begin(), pixels.end() } };
}

void Capture::requeue(uint32_t index)
{
	require(nodes_.at(kFr).submit(VIDIOC_QBUF, index), "queueing a buffer again");
}

std::vector<kernel::ConfigSpace> Capture::finish()
{
	while (taken_ < frames_)
		require(take() ? 0 : -ETIMEDOUT, "waiting for a frame");

	for (const auto &[name, node] : nodes_)
		require(node.streamOff(), name + ": VIDIOC_STREAMOFF");

	return log_.frames(frames_);
}

std::vector<kernel::ConfigSpace> registersFor(const std::vector<Payload> &payloads, const Pipeline &pipeline)
{
	Capture capture(pipeline, payloads.size());
	for (const Payload &payload : payloads)
		capture.send(payload);
	capture.start();

	return capture.finish();
}

} /* namespace acamera::test */
