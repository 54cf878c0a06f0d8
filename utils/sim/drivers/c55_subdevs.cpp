/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The mali-c55 driver's pattern generator and ISP subdevices
 */

#include "drivers/c55_subdevs.h"

#include "drivers/formats.h"

namespace acamera::sim {

namespace {

constexpr uint32_t kTpgCodes[] = { MEDIA_BUS_FMT_SRGGB20_1X20, MEDIA_BUS_FMT_RGB202020_1X60 };
constexpr int64_t kTpgMaxVblank = 0xffff;

constexpr uint32_t kCapabilitiesControl = 0x00981b30;

/* The initial value gives a multiple of 15 frames a second, or else 5, where it can. Rounding may take it below the
 * least. */
ControlRange tpgVblankRange(base::Size size)
{
	const uint32_t linePixels = size.width + PatternGenerator::kHblankPixels;
	const uint32_t linesPerSecond = PatternGenerator::kPixelRateHz / linePixels;
	const uint32_t least = 15 + 120501 / linePixels;
	const uint32_t fastest = linesPerSecond / (size.height + least);
	const uint32_t lines = fastest < 5 ? least : linesPerSecond / std::max(fastest / 15 * 15, 5U) - size.height;

	return { least, kTpgMaxVblank, lines & ~1U };
}

} /* namespace */

v4l2_rect clampCrop(const v4l2_rect &rect, base::Size frame, base::Size maxOrigin, base::Size minSize)
{
	const uint32_t left = kernelClamp(rect.left, 0, maxOrigin.width);
	const uint32_t top = kernelClamp(rect.top, 0, maxOrigin.height);

	return { static_cast<int32_t>(left), static_cast<int32_t>(top),
		 kernelClamp(rect.width, minSize.width, frame.width - left),
		 kernelClamp(rect.height, minSize.height, frame.height - top) };
}

TpgSubdev::TpgSubdev(Kernel &kernel, Device device)
	: Subdev(kernel, "mali-c55 tpg", std::move(device), MEDIA_ENT_F_CAM_SENSOR, { MEDIA_PAD_FL_SOURCE }),
	  generator_(kernel.timeline)
{
	constexpr int64_t kHblank = PatternGenerator::kHblankPixels;
	constexpr int64_t kRate = PatternGenerator::kPixelRateHz;

	controls_.add(
		{ V4L2_CID_TEST_PATTERN,
		  "Test Pattern",
		  V4L2_CTRL_TYPE_MENU,
		  { 0, 5, 3 },
		  0,
		  [this](int32_t pattern) { generator_.setPattern(static_cast<PatternGenerator::Pattern>(pattern)); },
		  { "Flat field", "Horizontal gradient", "Vertical gradient", "Vertical bars", "Arbitrary rectangle",
		    "White frame on black field" } });
	controls_.add({ V4L2_CID_HBLANK,
			"Horizontal Blanking",
			V4L2_CTRL_TYPE_INTEGER,
			{ kHblank, kHblank, kHblank },
			V4L2_CTRL_FLAG_READ_ONLY });
	controls_.add({ V4L2_CID_VBLANK,
			"Vertical Blanking",
			V4L2_CTRL_TYPE_INTEGER,
			{ 66, kTpgMaxVblank, 626 },
			0,
			[this](int32_t lines) { generator_.setVblank(lines); } });
	controls_.add({ V4L2_CID_PIXEL_RATE,
			"Pixel Rate",
			V4L2_CTRL_TYPE_INTEGER64,
			{ kRate, kRate, kRate },
			V4L2_CTRL_FLAG_READ_ONLY });

	initialise({ { { busFormat(kTpgCodes[0], kIspInitialSize, V4L2_COLORSPACE_RAW) } } }, {});
}

std::vector<uint32_t> TpgSubdev::codes(const SubdevState &, unsigned int) const
{
	return { std::begin(kTpgCodes), std::end(kTpgCodes) };
}

std::vector<SizeRange> TpgSubdev::sizes(const SubdevState &, unsigned int, uint32_t code) const
{
	return std::vector<SizeRange>(contains(kTpgCodes, code) ? 1 : 0, kIspSizes);
}

void TpgSubdev::setFormat(SubdevState &state, unsigned int, v4l2_mbus_framefmt &format)
{
	v4l2_mbus_framefmt &own = state.pads[0].format;
	own.code = contains(kTpgCodes, format.code) ? format.code : kTpgCodes[0];
	resize(own, kIspSizes.clamp(sizeOf(format)));
	format = own;

	if (isActive(state)) {
		const ControlRange vblank = tpgVblankRange(sizeOf(own));
		controls_.setRange(V4L2_CID_VBLANK, vblank);
		controls_.set(V4L2_CID_VBLANK, vblank.initial);
	}
}

int TpgSubdev::startStream(FrameSink &sink)
{
	generator_.setFormat(sizeOf(pad(0).format), pad(0).format.code == MEDIA_BUS_FMT_RGB202020_1X60);
	generator_.start(sink);
	return 0;
}

IspSubdev::IspSubdev(Kernel &kernel, Device device, const c55::Driver &driver)
	: Subdev(kernel, "mali-c55 isp", std::move(device), MEDIA_ENT_F_PROC_VIDEO_ISP,
		 { MEDIA_PAD_FL_SINK | MEDIA_PAD_FL_MUST_CONNECT, MEDIA_PAD_FL_SOURCE, MEDIA_PAD_FL_SOURCE,
		   MEDIA_PAD_FL_SOURCE, MEDIA_PAD_FL_SINK })
{
	controls_.add({ kCapabilitiesControl,
			"Mali-C55 ISP Capabilities",
			V4L2_CTRL_TYPE_BITMASK,
			{ 0, c55::Driver::kAllCapabilities, driver.fitted },
			V4L2_CTRL_FLAG_READ_ONLY });

	if (driver.level == c55::DriverLevel::Extended) {
		controls_.add({ V4L2_CID_MALI_C55_EXT_BLOCKS,
				"Mali-C55 ISP Extension Blocks",
				V4L2_CTRL_TYPE_BITMASK,
				{ 0, (1 << MALI_C55_EXT_NUM_BLOCKS) - 1, driver.blocks },
				V4L2_CTRL_FLAG_READ_ONLY });
		controls_.add({ V4L2_CID_MALI_C55_EXT_FIRST_TYPE,
				"Mali-C55 First Extension Type",
				V4L2_CTRL_TYPE_INTEGER,
				{ driver.firstType, driver.firstType, driver.firstType },
				V4L2_CTRL_FLAG_READ_ONLY });
	}

	const v4l2_mbus_framefmt raw = busFormat(kIspInputCodes[0], kIspInitialSize, V4L2_COLORSPACE_RAW);

	v4l2_mbus_framefmt processed = raw;
	processed.code = MEDIA_BUS_FMT_RGB121212_1X36;
	processed.colorspace = V4L2_COLORSPACE_SRGB;

	v4l2_mbus_framefmt metadata{};
	metadata.code = MEDIA_BUS_FMT_METADATA_FIXED;
	metadata.field = V4L2_FIELD_NONE;

	initialise({ { { raw, wholeRect(kIspInitialSize) }, { processed }, { raw }, { metadata }, { metadata } } },
		   { .frameSync = true, .getSelection = true, .setSelection = true });
}

void IspSubdev::fillInputConfig(IspConfig &config) const
{
	const PadState &input = pad(Input);

	config.activeSize = sizeOf(input.format);
	config.inputWindow = toRectangle(input.crop);
	config.order = parseBayerCode(input.format.code).value_or(BayerCode{}).order;
}

void IspSubdev::sendFrameSync(uint32_t sequence)
{
	v4l2_event event{};
	event.type = V4L2_EVENT_FRAME_SYNC;
	event.u.frame_sync.frame_sequence = sequence;
	events_.broadcast(event);
}

/* The driver gives the input's answer for the metadata pads too. */
std::vector<uint32_t> IspSubdev::codes(const SubdevState &, unsigned int pad) const
{
	if (pad == Processed)
		return { MEDIA_BUS_FMT_RGB121212_1X36 };

	return { std::begin(kIspInputCodes), std::end(kIspInputCodes) };
}

std::vector<SizeRange> IspSubdev::sizes(const SubdevState &state, unsigned int pad, uint32_t code) const
{
	return std::vector<SizeRange>(contains(codes(state, pad), code) ? 1 : 0, kIspSizes);
}

void IspSubdev::setFormat(SubdevState &state, unsigned int pad, v4l2_mbus_framefmt &format)
{
	if (pad == Input) {
		const base::Size size = kIspSizes.clamp(sizeOf(format));
		const uint32_t code = contains(kIspInputCodes, format.code) ? format.code : kIspInputCodes[0];

		for (const Pad each : { Input, Processed, Bypass })
			resize(state.pads[each].format, size);
		state.pads[Input].format.code = state.pads[Bypass].format.code = code;
		state.pads[Input].crop = wholeRect(size);
	}

	format = state.pads[pad].format;
}

int IspSubdev::getSelection(const SubdevState &state, v4l2_subdev_selection &selection) const
{
	if (selection.pad != Input || selection.target != V4L2_SEL_TGT_CROP)
		return -EINVAL;

	selection.r = state.pads[Input].crop;
	return 0;
}

int IspSubdev::setSelection(SubdevState &state, v4l2_subdev_selection &selection)
{
	if (selection.pad != Input || selection.target != V4L2_SEL_TGT_CROP)
		return -EINVAL;

	const base::Size frame = sizeOf(state.pads[Input].format);
	selection.r = clampCrop(selection.r, frame, frame, kIspSizes.min);
	state.pads[Input].crop = selection.r;
	resize(state.pads[Processed].format, sizeOf(selection.r));
	return 0;
}

int IspSubdev::validateLink(const Link &link) const
{
	return link.sinkPad == Parameters ? 0 : Subdev::validateLink(link);
}

} /* namespace acamera::sim */
