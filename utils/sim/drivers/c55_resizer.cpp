/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The mali-c55 driver's resizer subdevices
 */

#include "c55/uapi.h"
#include "drivers/c55_subdevs.h"
#include "drivers/formats.h"

namespace acamera::sim {

namespace {

constexpr uint32_t kProcessedCodes[] = { MEDIA_BUS_FMT_RGB121212_1X36, MEDIA_BUS_FMT_YUV10_1X30 };
constexpr unsigned int kBypassBitDepth = 16;
constexpr unsigned int kMaxDownscale = 8;

unsigned int routedSink(const SubdevState &state)
{
	return std::find_if(state.routes.begin(), state.routes.end(), isActiveRoute)->sink_pad;
}

std::vector<uint32_t> padFlagsOf(c55::Pipe pipe)
{
	if (pipe == c55::Downscale)
		return { MEDIA_PAD_FL_SINK, MEDIA_PAD_FL_SOURCE };

	return { MEDIA_PAD_FL_SINK, MEDIA_PAD_FL_SOURCE, MEDIA_PAD_FL_SINK };
}

/* Resets the rectangles and the source to follow a sink's new format. */
void propagate(SubdevState &state, unsigned int pad)
{
	PadState &sink = state.pads[pad];
	v4l2_mbus_framefmt &source = state.pads[Resizer::Source].format;

	source = sink.format;
	if (pad == Resizer::BypassSink)
		source.code = withBitDepth(source.code, kBypassBitDepth);
	else
		sink.crop = sink.compose = wholeRect(sizeOf(sink.format));
}

SubdevState routedState(std::size_t pads, std::span<const v4l2_subdev_route> routes)
{
	SubdevState state{ std::vector<PadState>(pads), { routes.begin(), routes.end() } };

	const unsigned int sink = routedSink(state);
	state.pads[sink].format = busFormat(sink == Resizer::Sink ? kProcessedCodes[0] : kIspInputCodes[0],
					    kIspInitialSize, V4L2_COLORSPACE_SRGB);
	propagate(state, sink);
	return state;
}

} /* namespace */

Resizer::Resizer(Kernel &kernel, Device device, c55::Pipe pipe, const c55::Driver &driver, IspConfig &shadow)
	: Subdev(kernel, pipe == c55::Downscale ? "mali-c55 resizer ds" : "mali-c55 resizer fr", std::move(device),
		 MEDIA_ENT_F_PROC_VIDEO_SCALER, padFlagsOf(pipe)),
	  pipe_(pipe), driver_(driver), shadow_(shadow)
{
	const v4l2_subdev_route routes[] = {
		{ Sink, 0, Source, 0, V4L2_SUBDEV_ROUTE_FL_ACTIVE, {} },
		{ BypassSink, 0, Source, 0, 0, {} },
	};

	initialise(routedState(padCount(), std::span(routes, padCount() - 1)),
		   { .getSelection = true, .setSelection = true });
}

void Resizer::enable()
{
	streaming_ = true;

	/* In mainline both resizers write this one bit, so starting DS after a raw FR switches the bypass off. */
	if (pipe_ == c55::FullResolution || driver_.level != c55::DriverLevel::Extended)
		shadow_.pipes[c55::FullResolution].rawBypass = routedSink(active_) == BypassSink;

	shadow_.pipes[pipe_].crop = toRectangle(pad(Sink).crop);
}

std::vector<uint32_t> Resizer::codes(const SubdevState &state, unsigned int pad) const
{
	if (pad == Sink)
		return { kProcessedCodes[0] };
	if (pad == BypassSink)
		return { std::begin(kIspInputCodes), std::end(kIspInputCodes) };
	if (routedSink(state) == Sink)
		return { std::begin(kProcessedCodes), std::end(kProcessedCodes) };

	const uint32_t code = state.pads[Source].format.code;
	return std::vector<uint32_t>(code ? 1 : 0, code);
}

std::vector<SizeRange> Resizer::sizes(const SubdevState &state, unsigned int pad, uint32_t code) const
{
	const base::Size output = sizeOf(state.pads[Source].format);

	if (pad == Source && routedSink(state) == BypassSink)
		return std::vector<SizeRange>(code == withBitDepth(code, kBypassBitDepth) ? 1 : 0, { output, output });
	if (!contains(codes(state, pad), code))
		return {};

	/* The driver lists the source's one size twice. */
	return pad == Source ? std::vector<SizeRange>(2, { output, output }) : std::vector{ kIspSizes };
}

/* On the bypass sink, the caller is handed back the source's 16-bit code. */
void Resizer::setFormat(SubdevState &state, unsigned int pad, v4l2_mbus_framefmt &format)
{
	v4l2_mbus_framefmt &own = state.pads[pad].format;

	if (pad == BypassSink)
		own.code = contains(kIspInputCodes, format.code) ? format.code : kIspInputCodes[0];
	else if (pad == Source && routedSink(state) == Sink)
		own.code = contains(kProcessedCodes, format.code) ? format.code : kProcessedCodes[0];

	if (pad != Source) {
		resize(own, kIspSizes.clamp(sizeOf(format)));
		propagate(state, pad);
	}

	format = state.pads[Source].format;
}

int Resizer::getSelection(const SubdevState &state, v4l2_subdev_selection &selection) const
{
	const bool crop = selection.target == V4L2_SEL_TGT_CROP;
	if (selection.pad != Sink || (!crop && selection.target != V4L2_SEL_TGT_COMPOSE))
		return -EINVAL;

	selection.r = crop ? state.pads[Sink].crop : state.pads[Sink].compose;
	return 0;
}

int Resizer::setSelection(SubdevState &state, v4l2_subdev_selection &selection)
{
	if (selection.pad != Sink)
		return -EINVAL;
	if (selection.target == V4L2_SEL_TGT_COMPOSE)
		return setCompose(state, selection.r);
	if (selection.target != V4L2_SEL_TGT_CROP)
		return -EINVAL;

	setCrop(state, selection.r);
	return 0;
}

void Resizer::setCrop(SubdevState &state, v4l2_rect &rect)
{
	PadState &sink = state.pads[Sink];
	const base::Size frame = sizeOf(sink.format);
	const base::Size output = sizeOf(sink.compose);

	if (isActive(state) && streaming_) {
		rect = clampCrop(rect, frame, { frame.width - output.width, frame.height - output.height }, output);
		shadow_.pipes[pipe_].crop = toRectangle(rect);
	} else {
		rect = clampCrop(rect, frame, frame, kIspSizes.min);
		sink.compose = rect;
		resize(state.pads[Source].format, sizeOf(rect));
	}

	sink.crop = rect;
}

int Resizer::setCompose(SubdevState &state, v4l2_rect &rect) const
{
	if (isActive(state) && streaming_)
		return -EBUSY;
	if (pipe_ == c55::FullResolution && !(driver_.fitted & MALI_C55_GPS_FRSCALER))
		return -EINVAL;

	const base::Size crop = sizeOf(state.pads[Sink].crop);
	const SizeRange reach{ { crop.width / kMaxDownscale, crop.height / kMaxDownscale }, crop };

	rect = wholeRect(reach.clamp(sizeOf(rect)));
	state.pads[Sink].compose = rect;
	resize(state.pads[Source].format, sizeOf(rect));
	return 0;
}

int Resizer::setRouting(SubdevState &state, std::span<const v4l2_subdev_route> routes)
{
	if (isActive(state) && inPipeline())
		return -EBUSY;
	if (std::count_if(routes.begin(), routes.end(), isActiveRoute) != 1)
		return -EINVAL;

	/* The driver would crash on a stream other than 0. */
	const auto route = std::find_if(routes.begin(), routes.end(), isActiveRoute);
	if (route->sink_stream || route->source_stream)
		return -EINVAL;

	state = routedState(padCount(), routes);
	return 0;
}

} /* namespace acamera::sim */
