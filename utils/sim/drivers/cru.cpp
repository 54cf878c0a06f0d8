/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The rzg2l_cru driver, which writes a sensor's frames to memory
 */

#include "drivers/cru.h"

#include "drivers/formats.h"
#include "hardware/raw_packing.h"

namespace acamera::sim {

namespace {

constexpr char kDriver[] = "rzg2l_cru";
constexpr SizeRange kSizes{ { 320, 240 }, { 4095, 4095 } };
constexpr SizeRange kReceiverSizes{ kSizes.min, { 4096, 4096 } };
constexpr uint32_t kStrideAlignment = 128;
constexpr unsigned int kBuffersToStart = 4;
constexpr unsigned int kMaxBitDepth = 14;

Device cruDevice(unsigned int index)
{
	const std::string address = "160" + std::to_string(index) + "0000";
	return { address + ".cru" + std::to_string(index), "video@" + address };
}

Device receiverDevice(unsigned int index)
{
	const std::string address = "160" + std::to_string(index) + "0400";
	return { address + ".csi2", "csi2@" + address };
}

Bridge::Description bridge(const std::string &name, uint32_t function, const SizeRange &sizes)
{
	std::vector<uint32_t> codes = bayerCodes({ 8, 10, 12, 14 });
	codes.insert(codes.begin(), MEDIA_BUS_FMT_UYVY8_1X16);

	v4l2_mbus_framefmt initial{};
	resize(initial, sizes.min);
	initial.code = codes[0];
	initial.field = V4L2_FIELD_NONE;
	initial.colorspace = V4L2_COLORSPACE_SRGB;

	const bool isCru = function == MEDIA_ENT_F_PROC_VIDEO_PIXEL_FORMATTER;
	return { .name = name,
		 .function = function,
		 .codes = codes,
		 .sizes = sizes,
		 .initial = initial,
		 .feedsIsp = false,
		 .padFlags = MEDIA_PAD_FL_MUST_CONNECT,
		 .takesCodeZero = isCru };
}

uint32_t nearestMultiple(uint32_t value, uint32_t step, uint32_t max)
{
	return std::min(value + step / 2, max) / step * step;
}

bool keepsField(uint32_t field)
{
	return field == V4L2_FIELD_TOP || field == V4L2_FIELD_BOTTOM || field == V4L2_FIELD_INTERLACED ||
	       field == V4L2_FIELD_INTERLACED_TB || field == V4L2_FIELD_INTERLACED_BT;
}

} /* namespace */

CruNode::CruNode(Kernel &kernel, Device device, TruthLog &truth)
	: VideoNode(kernel, std::move(device),
		    { .name = "CRU output",
		      .driver = kDriver,
		      .card = "RZG2L_CRU",
		      .type = V4L2_BUF_TYPE_VIDEO_CAPTURE,
		      .capabilities = V4L2_CAP_VIDEO_CAPTURE | V4L2_CAP_IO_MC,
		      .padFlags = MEDIA_PAD_FL_SINK | MEDIA_PAD_FL_MUST_CONNECT,
		      .buffersToStart = kBuffersToStart,
		      .events = false }),
	  truth_(truth)
{
	v4l2_pix_format &pix = format_.fmt.pix;
	pix.priv = V4L2_PIX_FMT_PRIV_MAGIC;
	CruNode::adjust(format_);
	pix.xfer_func = pix.ycbcr_enc = pix.quantization = 0;
}

std::vector<uint32_t> CruNode::pixelFormats(uint32_t) const
{
	std::vector<uint32_t> fourccs = rawFourccs(kMaxBitDepth);
	fourccs.insert(fourccs.begin(), V4L2_PIX_FMT_UYVY);
	return fourccs;
}

void CruNode::adjust(v4l2_format &format) const
{
	v4l2_pix_format &pix = format.fmt.pix;
	const RawFormat *raw = findRawFormat(pix.pixelformat);
	if (!raw || raw->bitDepth > kMaxBitDepth) {
		raw = nullptr;
		pix.pixelformat = V4L2_PIX_FMT_UYVY;
	}

	const base::Size size = kSizes.clamp(sizeOf(pix));
	pix.width = nearestMultiple(size.width, 2, kSizes.max.width);
	pix.height = nearestMultiple(size.height, 4, kSizes.max.height);
	pix.bytesperline = alignUp(packedRowBytes(pix.width, raw ? raw->bitDepth : 16), kStrideAlignment);
	pix.sizeimage = pix.bytesperline * pix.height;

	if (!keepsField(pix.field))
		pix.field = V4L2_FIELD_NONE;
	pix.colorspace = V4L2_COLORSPACE_SRGB;
	pix.xfer_func = V4L2_XFER_FUNC_SRGB;
	pix.ycbcr_enc = V4L2_YCBCR_ENC_601;
	pix.quantization = V4L2_QUANTIZATION_FULL_RANGE;
}

int CruNode::enumFrameSizes(v4l2_frmsizeenum &sizes) const
{
	if (sizes.index || !contains(pixelFormats(0), sizes.pixel_format))
		return -EINVAL;

	sizes.type = V4L2_FRMSIZE_TYPE_CONTINUOUS;
	sizes.stepwise = { kSizes.min.width, kSizes.max.width, 1, kSizes.min.height, kSizes.max.height, 1 };
	clear(sizes.reserved);
	return 0;
}

Subdev &CruNode::source() const
{
	return *static_cast<Subdev *>(enabledLinks(0)[0]->source);
}

int CruNode::validateLink(const Link &link) const
{
	const v4l2_mbus_framefmt &bus = source().pad(link.sourcePad).format;
	const v4l2_pix_format &pix = format_.fmt.pix;
	const RawFormat *raw = findRawFormat(pix.pixelformat);
	const bool carried = raw ? raw->carries(bus.code) : bus.code == MEDIA_BUS_FMT_UYVY8_1X16;

	return carried && sizeOf(bus) == sizeOf(pix) && bus.field == pix.field ? 0 : -EPIPE;
}

int CruNode::prepare(Buffer &buffer)
{
	setPayload(buffer);
	return 0;
}

int CruNode::start()
{
	if (const int error = startPipeline())
		return error;

	if (const int error = source().startStream(*this)) {
		stopPipeline();
		return error;
	}

	sequence_ = 0;
	target_ = queue_.take();
	truth_.rawUserStarted();
	return 0;
}

void CruNode::stop()
{
	source().stopStream();
	stopPipeline();
	target_ = nullptr;
	truth_.rawUserStopped();
}

/* Only a raw format can have passed validation, for the sensors make no other. */
void CruNode::frameStart(const Frame &frame)
{
	if (!target_)
		return;

	const v4l2_pix_format &pix = format_.fmt.pix;
	const RawLayout layout{ sizeOf(pix), findRawFormat(pix.pixelformat)->bitDepth, pix.bytesperline };

	kernel_.timeline.renderer().submit([layout, picture = frame.picture, memory = target_->planes[0].memory] {
		packRaw(picture->planes[0], layout, memory->data());
	});
}

void CruNode::frameEnd(const Frame &frame)
{
	if (target_) {
		truth_.store(target_->planes[0].memory->id(), frame.record);
		target_->field = format_.fmt.pix.field;
		queue_.finish(*target_, sequence_, kernel_.timeline.timestamp());
	}

	sequence_++;
	target_ = queue_.take();
}

Cru::Cru(Kernel &kernel, unsigned int index, Subdev &sensor, Subdev *lens, TruthLog &truth)
	: media_(kernel, { kDriver, "renesas,r9a09g047-cru", 0 }, cruDevice(index)),
	  receiver_(kernel, receiverDevice(index),
		    bridge("csi-" + receiverDevice(index).name(), MEDIA_ENT_F_VID_IF_BRIDGE, kReceiverSizes)),
	  converter_(kernel, cruDevice(index),
		     bridge("cru-ip-" + cruDevice(index).name(), MEDIA_ENT_F_PROC_VIDEO_PIXEL_FORMATTER, kSizes)),
	  node_(kernel, cruDevice(index), truth)
{
	media_.add(receiver_);
	media_.addSensor(sensor, lens, receiver_, kFixedLink);
	media_.add(converter_);
	media_.addSubdevNodes();
	media_.add(node_);
	media_.markRegistered();
	media_.link(receiver_, Bridge::kSource, converter_, Bridge::kSink, kFixedLink);
	media_.link(converter_, Bridge::kSource, node_, 0, kFixedLink);
}

} /* namespace acamera::sim */
