/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * libcamera's software ISP, as a peer
 */

#include "soft_isp.h"

#include <optional>
#include <stdexcept>
#include <unistd.h>

#include <libcamera/base/memfd.h>

#include <libcamera/formats.h>
#include <libcamera/logging.h>
#include <libcamera/stream.h>

#include "libcamera/internal/framebuffer.h"
#include "libcamera/internal/mapped_framebuffer.h"

#include "debayer_cpu.h"

namespace acamera::bench {

using namespace libcamera;

namespace {

std::unique_ptr<FrameBuffer> makeBuffer(unsigned int bytes, const void *contents = nullptr)
{
	FrameBuffer::Plane plane{ SharedFD(MemFd::create("frame", bytes)), 0, bytes };
	if (!plane.fd.isValid() || (contents && pwrite(plane.fd.get(), contents, bytes, 0) != bytes))
		throw std::runtime_error("cannot make a buffer for the peer");

	return std::make_unique<FrameBuffer>(std::vector{ plane });
}

} /* namespace */

struct SoftIsp::Private {
	CameraManager manager;
	DebayerCpu debayer{ std::make_unique<SwStatsCpu>(manager), manager };
	DebayerParams params;
	std::unique_ptr<FrameBuffer> input;
	std::unique_ptr<FrameBuffer> output;
	std::optional<MappedFrameBuffer> inputMapping;
	std::optional<MappedFrameBuffer> outputMapping;
	/* Counted apart, so that both ways gather statistics on every fourth frame. */
	std::array<uint32_t, 2> frames{};
};

SoftIsp::SoftIsp(const softisp::RawView &raw) : d_(std::make_unique<Private>())
{
	/* It complains on every frame that plain memory is not a dma-buf. */
	logSetTarget(LoggingTargetNone);

	StreamConfiguration in;
	in.pixelFormat = std::array{ formats::SRGGB10, formats::SGRBG10, formats::SGBRG10,
				     formats::SBGGR10 }[static_cast<int>(raw.order)];
	in.size = { raw.size.width, raw.size.height };
	in.stride = raw.samplesPerRow * sizeof(*raw.samples);

	StreamConfiguration out;
	out.pixelFormat = formats::XRGB8888;
	out.size = d_->debayer.sizes(in.pixelFormat, in.size).max;
	std::tie(out.stride, out.frameSize) = d_->debayer.strideAndFrameSize(out.pixelFormat, out.size);

	if (raw.bitDepth != 10 || d_->debayer.configure(in, { out }, true) || d_->debayer.start())
		throw std::runtime_error("libcamera's software ISP refuses the frame");

	d_->input = makeBuffer(in.stride * in.size.height, raw.samples);
	d_->output = makeBuffer(out.frameSize);
	d_->input->_d()->metadata().status = FrameMetadata::FrameSuccess;
	d_->inputMapping.emplace(d_->input.get(), MappedFrameBuffer::MapFlag::Read);
	d_->outputMapping.emplace(d_->output.get(), MappedFrameBuffer::MapFlag::Write);

	d_->params.combinedMatrix = Matrix<float, 3, 3>({ 3.0F, -0.5F, 0.0F, -0.4F, 1.5F, -0.5F, 0.0F, -0.6F, 2.5F });
	d_->params.blackLevel = RGB<float>(0.05F);
	d_->params.gamma = 1 / 2.2F;
}

SoftIsp::~SoftIsp()
{
	d_->debayer.stop();
}

void SoftIsp::process(Buffers buffers)
{
	/* PeerMapping finds a mapping by the buffer's cookie. */
	const bool mapped = buffers == Buffers::MappedOnce;
	d_->input->setCookie(mapped ? reinterpret_cast<uintptr_t>(&*d_->inputMapping) : 0);
	d_->output->setCookie(mapped ? reinterpret_cast<uintptr_t>(&*d_->outputMapping) : 0);

	d_->debayer.process(d_->frames[mapped]++, d_->input.get(), d_->output.get(), d_->params);
	if (d_->output->metadata().status != FrameMetadata::FrameSuccess)
		throw std::runtime_error("libcamera's software ISP failed a frame");
}

} /* namespace acamera::bench */
