/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The ISP's parameter or statistics node, with its buffers
 */

#include "pipeline/device/meta_queue.h"

#include <cstring>

#include "libcamera/internal/framebuffer.h"
#include "libcamera/internal/media_device.h"
#include "libcamera/internal/v4l2_videodevice.h"

namespace libcamera::acamera {

namespace {

constexpr unsigned int kBuffers = 4;

} /* namespace */

MetaQueue::MetaQueue() = default;
MetaQueue::~MetaQueue() = default;

int MetaQueue::open(MediaDevice &media, const std::string &entity)
{
	const MediaEntity *node = media.getEntityByName(entity);
	if (!node || node->pads().empty() || node->pads()[0]->links().empty()) {
		LOG(Acamera, Error) << "'" << entity << "' is missing, or has no link";
		return -ENODEV;
	}

	link_ = node->pads()[0]->links()[0];
	node_ = std::make_unique<V4L2VideoDevice>(node);
	node_->bufferReady.connect(this, &MetaQueue::bufferReady);

	V4L2DeviceFormat format;
	int ret = node_->open();
	if (!ret)
		ret = node_->getFormat(&format);

	bufferSize_ = format.planes[0].size;
	return ret;
}

int MetaQueue::prepare()
{
	int ret = link_->setEnabled(true);
	if (!ret)
		ret = node_->allocateBuffers(kBuffers, &buffers_);
	if (ret < 0)
		return ret;

	for (const std::unique_ptr<FrameBuffer> &buffer : buffers_) {
		buffer->setCookie(mappings_.size());
		mappings_.emplace_back(buffer.get(), MappedFrameBuffer::MapFlag::ReadWrite);
		if (!mappings_.back().isValid())
			return mappings_.back().error();

		idle_.push_back(buffer.get());
	}

	return 0;
}

/* A buffer that the driver refuses is offered again next time. */
int MetaQueue::supply()
{
	for (; node_->caps().isCapture() && !idle_.empty(); idle_.pop_back()) {
		if (const int ret = node_->queueBuffer(idle_.back()))
			return ret;
	}

	return 0;
}

int MetaQueue::start()
{
	const int ret = supply();
	return ret ? ret : node_->streamOn();
}

void MetaQueue::close()
{
	node_->close();
}

void MetaQueue::stop()
{
	node_->streamOff();

	idle_.clear();
	mappings_.clear();
	buffers_.clear();
	node_->releaseBuffers();
}

int MetaQueue::send(std::string_view bytes)
{
	if (idle_.empty())
		return -ENOBUFS;

	FrameBuffer *buffer = idle_.back();
	const Span<uint8_t> memory = mappings_[buffer->cookie()].planes()[0];
	if (bytes.empty() || bytes.size() > memory.size())
		return -EMSGSIZE;

	std::memcpy(memory.data(), bytes.data(), bytes.size());
	buffer->_d()->metadata().planes()[0].bytesused = bytes.size();

	const int ret = node_->queueBuffer(buffer);
	if (!ret)
		idle_.pop_back();

	return ret;
}

void MetaQueue::bufferReady(FrameBuffer *buffer)
{
	const FrameMetadata &metadata = buffer->metadata();
	if (metadata.status == FrameMetadata::FrameCancelled)
		return;

	if (node_->caps().isOutput()) {
		idle_.push_back(buffer);
		if (idle_.size() == 1)
			canSendAgain.emit();
		return;
	}

	const Span<uint8_t> memory = mappings_[buffer->cookie()].planes()[0];
	const std::chrono::nanoseconds time(metadata.timestamp);

	std::string bytes;
	if (metadata.status == FrameMetadata::FrameSuccess)
		bytes.assign(memory.begin(), memory.end());

	idle_.push_back(buffer);
	supply();
	filled.emit(bytes, time);
}

} /* namespace libcamera::acamera */
