/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The ISP's parameter or statistics node, with its buffers
 */

#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include <libcamera/base/signal.h>

#include <libcamera/framebuffer.h>

#include "libcamera/internal/mapped_framebuffer.h"

#include "pipeline/common.h"

namespace libcamera {

class MediaDevice;
class MediaLink;
class V4L2VideoDevice;

namespace acamera {

/** \brief The ISP's parameter or statistics node, with its buffers */
class MetaQueue
{
public:
	MetaQueue();
	~MetaQueue();

	int open(MediaDevice &media, const std::string &entity);
	unsigned int bufferSize() const { return bufferSize_; }

	int prepare();
	/* A statistics node keeps itself supplied with buffers. */
	int start();
	void stop();
	void close();

	bool canSend() const { return !idle_.empty(); }
	int send(std::string_view bytes);

	/* Empty for a buffer that the driver failed to fill. The time is on the boot clock. */
	Signal<std::string_view, std::chrono::nanoseconds> filled;
	Signal<> canSendAgain;

private:
	int supply();
	void bufferReady(FrameBuffer *buffer);

	std::unique_ptr<V4L2VideoDevice> node_;
	MediaLink *link_ = nullptr;
	unsigned int bufferSize_ = 0;

	std::vector<std::unique_ptr<FrameBuffer>> buffers_;
	std::vector<MappedFrameBuffer> mappings_; /* By cookie. */
	std::vector<FrameBuffer *> idle_;
};

} /* namespace acamera */

} /* namespace libcamera */
