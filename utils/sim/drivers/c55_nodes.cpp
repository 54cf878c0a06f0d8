/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The mali-c55 driver's capture, parameter and statistics nodes
 */

#include "drivers/c55_nodes.h"

#include <random>

#include "c55/params_reader.h"
#include "drivers/formats.h"

namespace acamera::sim {

namespace {

using enum softisp::OutputFormat;

constexpr uint32_t kRgb = MEDIA_BUS_FMT_RGB121212_1X36;
constexpr uint32_t kYuv = MEDIA_BUS_FMT_YUV10_1X30;
constexpr uint32_t kStrideAlignment = 16;
constexpr uint32_t kMaxStride = 65535;

struct CaptureFormat {
	bool madeFrom(uint32_t code) const
	{
		return code == busCode || (busCode == kRgb && code == MEDIA_BUS_FMT_RGB202020_1X60);
	}

	uint32_t fourcc;
	uint32_t busCode;
	softisp::OutputFormat layout;
	uint32_t bytesPerPixel;
	uint8_t planes = 1;
};

constexpr CaptureFormat kFormats[] = {
	{ V4L2_PIX_FMT_XBGR32, kRgb, XBGR32, 4 },
	{ V4L2_PIX_FMT_ARGB2101010, kRgb, ARGB2101010, 4 },
	{ V4L2_PIX_FMT_RGB565, kRgb, RGB565, 2 },
	{ V4L2_PIX_FMT_BGR24, kRgb, BGR24, 3 },
	{ V4L2_PIX_FMT_YUYV, kYuv, YUYV, 2 },
	{ V4L2_PIX_FMT_UYVY, kYuv, UYVY, 2 },
	{ V4L2_PIX_FMT_Y210, kYuv, Y210, 4 },
	{ V4L2_PIX_FMT_GREY, kYuv, GREY, 1 },
	{ V4L2_PIX_FMT_NV12M, kYuv, NV12M, 1, 2 },
	{ V4L2_PIX_FMT_NV21M, kYuv, NV21M, 1, 2 },
	{ V4L2_PIX_FMT_SRGGB16, MEDIA_BUS_FMT_SRGGB16_1X16, Bayer16, 2 },
	{ V4L2_PIX_FMT_SBGGR16, MEDIA_BUS_FMT_SBGGR16_1X16, Bayer16, 2 },
	{ V4L2_PIX_FMT_SGBRG16, MEDIA_BUS_FMT_SGBRG16_1X16, Bayer16, 2 },
	{ V4L2_PIX_FMT_SGRBG16, MEDIA_BUS_FMT_SGRBG16_1X16, Bayer16, 2 },
};

const CaptureFormat &captureFormat(uint32_t fourcc)
{
	for (const CaptureFormat &format : kFormats) {
		if (format.fourcc == fourcc)
			return format;
	}

	return kFormats[0];
}

VideoNode::Description nodeDescription(const char *name, uint32_t type, uint32_t capabilities)
{
	const uint32_t padFlags = V4L2_TYPE_IS_OUTPUT(type) ? MEDIA_PAD_FL_SOURCE : MEDIA_PAD_FL_SINK;
	return { .name = name,
		 .driver = kIspDriver,
		 .card = kIspModel,
		 .type = type,
		 .capabilities = capabilities,
		 .padFlags = padFlags,
		 .buffersToStart = 1,
		 .events = true };
}

} /* namespace */

CaptureNode::CaptureNode(Kernel &kernel, c55::Pipe pipe, c55::DriverLevel level, IspControl &isp, Resizer &resizer,
			 PipeConfig &shadow)
	: VideoNode(kernel, resizer.device(),
		    nodeDescription(pipe == c55::Downscale ? "mali-c55 ds" : "mali-c55 fr",
				    V4L2_BUF_TYPE_VIDEO_CAPTURE_MPLANE,
				    V4L2_CAP_VIDEO_CAPTURE_MPLANE | V4L2_CAP_IO_MC)),
	  pipe_(pipe), patched_(level == c55::DriverLevel::Extended), isp_(isp), resizer_(resizer), shadow_(shadow)
{
	format_.fmt.pix_mp.pixelformat = V4L2_PIX_FMT_RGB565;
	resize(format_.fmt.pix_mp, kIspInitialSize);
	CaptureNode::adjust(format_);
}

std::vector<uint32_t> CaptureNode::pixelFormats(uint32_t busCode) const
{
	std::vector<uint32_t> fourccs;
	for (const CaptureFormat &format : kFormats) {
		if ((!busCode || format.madeFrom(busCode)) && (format.layout != Bayer16 || pipe_ != c55::Downscale))
			fourccs.push_back(format.fourcc);
	}
	return fourccs;
}

/* Mainline discards a stride that was asked for. */
void CaptureNode::adjust(v4l2_format &format) const
{
	v4l2_pix_format_mplane &pix = format.fmt.pix_mp;
	const CaptureFormat &chosen = captureFormat(pix.pixelformat);

	pix.pixelformat = chosen.fourcc;
	resize(pix, kIspSizes.clamp(sizeOf(pix)));
	pix.field = V4L2_FIELD_NONE;
	pix.colorspace = V4L2_COLORSPACE_DEFAULT;
	pix.ycbcr_enc = V4L2_YCBCR_ENC_DEFAULT;
	pix.quantization = V4L2_QUANTIZATION_DEFAULT;
	pix.num_planes = chosen.planes;

	const uint32_t asked = patched_ ? pix.plane_fmt[0].bytesperline : 0;
	const uint32_t stride =
		alignUp(std::clamp(asked, pix.width * chosen.bytesPerPixel, kMaxStride), kStrideAlignment);
	for (unsigned int i = 0; i < VIDEO_MAX_PLANES; i++)
		pix.plane_fmt[i] = {};
	for (unsigned int i = 0; i < chosen.planes; i++)
		pix.plane_fmt[i] = { stride * pix.height / (i ? 2 : 1), stride, {} };
}

int CaptureNode::validateLink(const Link &link) const
{
	const v4l2_mbus_framefmt &bus = resizer_.pad(link.sourcePad).format;
	const v4l2_pix_format_mplane &pix = format_.fmt.pix_mp;

	return sizeOf(bus) == sizeOf(pix) && captureFormat(pix.pixelformat).madeFrom(bus.code) ? 0 : -EPIPE;
}

void CaptureNode::receive(Buffer &buffer)
{
	setPayload(buffer);
	buffer.field = V4L2_FIELD_NONE;
}

int CaptureNode::start()
{
	if (const int error = startPipeline())
		return error;

	const v4l2_pix_format_mplane &pix = format_.fmt.pix_mp;
	const CaptureFormat &chosen = captureFormat(pix.pixelformat);

	shadow_.format = chosen.layout;
	shadow_.size = sizeOf(pix);
	shadow_.strideBytes = { pix.plane_fmt[0].bytesperline, pix.plane_fmt[1].bytesperline };
	/* Mainline never switches it off again. */
	shadow_.convertToYuv = chosen.busCode == kYuv || (shadow_.convertToYuv && !patched_);

	takeNextBuffer();
	resizer_.enable();

	const int error = isp_.startIfReady();
	if (error)
		release();
	return error;
}

void CaptureNode::stop()
{
	isp_.stopIfReady();
	release();
}

void CaptureNode::release()
{
	resizer_.disable();
	shadow_.planes = {};
	taken_.clear();
	stopPipeline();
}

void CaptureNode::takeNextBuffer()
{
	shadow_.planes = {};

	Buffer *buffer = queue_.take();
	if (!buffer)
		return;

	for (std::size_t i = 0; i < buffer->planes.size(); i++)
		shadow_.planes[i] = buffer->planes[i].memory;
	taken_.push_back(buffer);
}

bool CaptureNode::finishBuffer(uint32_t sequence)
{
	if (taken_.empty())
		return false;

	queue_.finish(*taken_.front(), sequence, kernel_.timeline.timestamp());
	taken_.front()->failed = kernel_.faults.strikes(Fault::Kind::ErrorBuffer);
	taken_.pop_front();
	return true;
}

MetaNode::MetaNode(Kernel &kernel, Device device, const Description &description, v4l2_meta_format format,
		   IspControl &isp)
	: VideoNode(kernel, std::move(device), description), isp_(isp)
{
	format_.fmt.meta = format;
}

std::vector<uint32_t> MetaNode::pixelFormats(uint32_t busCode) const
{
	if (busCode && busCode != MEDIA_BUS_FMT_METADATA_FIXED)
		return {};

	return { format_.fmt.meta.dataformat };
}

int MetaNode::start()
{
	if (const int error = startPipeline())
		return error;

	const int error = isp_.startIfReady();
	if (error)
		stopPipeline();
	return error;
}

void MetaNode::stop()
{
	isp_.stopIfReady();
	stopPipeline();
}

ParamsNode::ParamsNode(Kernel &kernel, Device device, const c55::Driver &driver, IspControl &isp)
	: MetaNode(kernel, std::move(device),
		   nodeDescription("mali-c55 3a params", V4L2_BUF_TYPE_META_OUTPUT,
				   V4L2_CAP_META_OUTPUT | V4L2_CAP_IO_MC),
		   { V4L2_META_FMT_MALI_C55_PARAMS, static_cast<uint32_t>(c55::paramsBufferSize(driver.level)), 0, 0,
		     0 },
		   isp),
	  driver_(driver)
{
}

int ParamsNode::prepare(Buffer &buffer)
{
	const BufferPlane &plane = buffer.planes[0];
	if (plane.bytesUsed > c55::paramsBufferSize(driver_.level))
		return -EINVAL;

	buffer.privateCopy.assign(plane.memory->data(), plane.memory->data() + plane.bytesUsed);
	return c55::validateParams(buffer.privateCopy, driver_);
}

void ParamsNode::applyNextBuffer(c55::IspSettings &settings, uint32_t sequence)
{
	if (Buffer *buffer = queue_.take()) {
		c55::readParams(buffer->privateCopy, driver_, settings);
		queue_.finish(*buffer, sequence);
	}
}

StatsNode::StatsNode(Kernel &kernel, Device device, IspControl &isp)
	: MetaNode(kernel, std::move(device),
		   nodeDescription("mali-c55 3a stats", V4L2_BUF_TYPE_META_CAPTURE, V4L2_CAP_META_CAPTURE),
		   { V4L2_META_FMT_MALI_C55_STATS, c55::kStatisticsBufferSize, 0, 0, 0 }, isp)
{
}

void StatsNode::fillNextBuffer(const c55::Statistics &statistics, uint32_t sequence)
{
	using Bytes = std::span<uint8_t, c55::kStatisticsBufferSize>;

	if (Buffer *buffer = queue_.take()) {
		const Bytes bytes(buffer->planes[0].memory->data(), Bytes::extent);

		c55::encodeStatistics(statistics, bytes);
		if (kernel_.faults.strikes(Fault::Kind::ZeroStatistics))
			std::ranges::fill(bytes, 0);
		if (kernel_.faults.strikes(Fault::Kind::CorruptStatistics))
			std::ranges::generate(bytes, std::mt19937(sequence));

		queue_.finish(*buffer, sequence, kernel_.timeline.timestamp());
	}
}

} /* namespace acamera::sim */
