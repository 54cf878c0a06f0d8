/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The rzv2h-ivc driver, which feeds the ISP from memory
 */

#include "drivers/ivc.h"

#include "drivers/formats.h"
#include "hardware/raw_packing.h"

namespace acamera::sim {

namespace {

constexpr SizeRange kSizes{ { 640, 480 }, { 4096, 4096 } };
constexpr base::Size kInitialSize{ 1920, 1080 };
constexpr uint64_t kPixelRateHz = 630'000'000;
constexpr uint32_t kHblankPixels = 32;

uint32_t vblankLines(uint32_t linePixels)
{
	return std::max(27U, 70100 / linePixels);
}

Bridge::Description blockDescription()
{
	using enum softisp::BayerOrder;

	std::vector<uint32_t> codes;
	for (const softisp::BayerOrder order : { BGGR, GBRG, GRBG, RGGB }) {
		for (const unsigned int bitDepth : { 8, 10, 12, 14, 16, 20 })
			codes.push_back(bayerCode(order, bitDepth));
	}

	v4l2_mbus_framefmt initial = busFormat(MEDIA_BUS_FMT_SRGGB16_1X16, kInitialSize, V4L2_COLORSPACE_RAW);
	initial.quantization = V4L2_QUANTIZATION_FULL_RANGE;

	return { .name = "rzv2h ivc block",
		 .function = MEDIA_ENT_F_PROC_VIDEO_PIXEL_FORMATTER,
		 .codes = codes,
		 .sizes = kSizes,
		 .initial = initial,
		 .feedsIsp = true,
		 .events = true };
}

} /* namespace */

IvcBlock::IvcBlock(Kernel &kernel) : Bridge(kernel, { "16040000.isp-input", "isp-input@16040000" }, blockDescription())
{
}

int IvcBlock::startStream(FrameSink &sink)
{
	sink_ = &sink;
	return 0;
}

int IvcBlock::validateLink(const Link &link) const
{
	const v4l2_pix_format_mplane &pix = static_cast<VideoNode *>(link.source)->format().fmt.pix_mp;
	const v4l2_mbus_framefmt &bus = pad(kSink).format;

	return sizeOf(pix) == sizeOf(bus) && findRawFormat(pix.pixelformat)->carries(bus.code) ? 0 : -EPIPE;
}

IvcNode::IvcNode(Kernel &kernel, const IvcBlock &block, TruthLog &truth)
	: VideoNode(kernel, block.device(),
		    { .name = "rzv2h-ivc",
		      .driver = "rzv2h-ivc",
		      .card = "Renesas Input Video Control",
		      .type = V4L2_BUF_TYPE_VIDEO_OUTPUT_MPLANE,
		      .capabilities = V4L2_CAP_VIDEO_OUTPUT_MPLANE,
		      .padFlags = MEDIA_PAD_FL_SOURCE,
		      .buffersToStart = 0,
		      .events = true }),
	  block_(block), truth_(truth)
{
	format_.fmt.pix_mp.pixelformat = V4L2_PIX_FMT_SRGGB16;
	resize(format_.fmt.pix_mp, kInitialSize);
	IvcNode::adjust(format_);
}

std::vector<uint32_t> IvcNode::pixelFormats(uint32_t) const
{
	return rawFourccs(16);
}

/* The stride follows from the width, whatever was asked for. */
void IvcNode::adjust(v4l2_format &format) const
{
	v4l2_pix_format_mplane &pix = format.fmt.pix_mp;
	if (!findRawFormat(pix.pixelformat))
		pix.pixelformat = V4L2_PIX_FMT_SBGGR8;

	resize(pix, kSizes.clamp(sizeOf(pix)));
	pix.field = V4L2_FIELD_NONE;
	pix.colorspace = V4L2_COLORSPACE_RAW;
	pix.ycbcr_enc = V4L2_YCBCR_ENC_601;
	pix.quantization = V4L2_QUANTIZATION_FULL_RANGE;

	const uint32_t stride = packedRowBytes(pix.width, findRawFormat(pix.pixelformat)->bitDepth);
	pix.num_planes = 1;
	pix.plane_fmt[0].sizeimage = stride * pix.height;
	pix.plane_fmt[0].bytesperline = stride;
}

int IvcNode::start()
{
	if (const int error = startPipeline())
		return error;

	sequence_ = 0;
	truth_.rawUserStarted();
	transfer();
	return 0;
}

/* The driver waits for the frame in flight. */
void IvcNode::stop()
{
	kernel_.timeline.cancel(this);
	kernel_.timeline.renderer().drain();
	if (buffer_)
		endFrame();

	busy_ = false;
	stopPipeline();
	truth_.rawUserStopped();
}

void IvcNode::transfer()
{
	if (busy_)
		return;

	buffer_ = queue_.take();
	if (!buffer_)
		return;

	busy_ = true;
	if (block_.sink())
		send(buffer_->planes[0].memory);

	Timeline &timeline = kernel_.timeline;
	const uint64_t linePixels = format_.fmt.pix_mp.width + kHblankPixels;
	const Time end = timeline.now() + pixelTime(linePixels * format_.fmt.pix_mp.height, kPixelRateHz);

	timeline.scheduleAfterRendering(this, end, [this] { endFrame(); });
	timeline.schedule(this, end + pixelTime(linePixels * vblankLines(linePixels), kPixelRateHz), [this] {
		busy_ = false;
		transfer();
	});
}

void IvcNode::send(const std::shared_ptr<Memory> &memory)
{
	const v4l2_pix_format_mplane &pix = format_.fmt.pix_mp;
	const RawLayout layout{ sizeOf(pix), findRawFormat(pix.pixelformat)->bitDepth, pix.plane_fmt[0].bytesperline };

	frame_ = {};
	frame_.record = truth_.stored(memory->id());

	if (block_.sink()->wantsPixels()) {
		kernel_.timeline.renderer().submit([this, layout, memory, picture = frame_.picture] {
			samples_.resize(layout.size.width * layout.size.height);
			unpackRaw(memory->data(), layout, samples_.data());
			picture->planes[0] = { samples_.data(), layout.size.width, layout.size, layout.bitDepth };
		});
	}

	block_.sink()->frameStart(frame_);
}

void IvcNode::endFrame()
{
	if (block_.sink())
		block_.sink()->frameEnd(frame_);

	queue_.finish(*std::exchange(buffer_, nullptr), sequence_++);
}

} /* namespace acamera::sim */
