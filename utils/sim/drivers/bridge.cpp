/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Subdevices that pass their sink's format on to their source
 */

#include "drivers/bridge.h"

#include "c55/hardware.h"
#include "drivers/formats.h"

namespace acamera::sim {

Bridge::Bridge(Kernel &kernel, Device device, const Description &description)
	: Subdev(kernel, description.name, std::move(device), description.function,
		 { MEDIA_PAD_FL_SINK | description.padFlags, MEDIA_PAD_FL_SOURCE | description.padFlags }),
	  description_(description)
{
	initialise({ { { description.initial }, { sourceFormat(description.initial) } } },
		   { .events = description.events });
}

v4l2_mbus_framefmt Bridge::sourceFormat(v4l2_mbus_framefmt sink) const
{
	if (description_.feedsIsp)
		sink.code = withBitDepth(sink.code, c55::kRawBits);
	return sink;
}

bool Bridge::takes(const std::vector<uint32_t> &listed, uint32_t code) const
{
	return contains(listed, code) || (!code && description_.takesCodeZero);
}

std::vector<uint32_t> Bridge::codes(const SubdevState &state, unsigned int pad) const
{
	if (pad == kSource && description_.feedsIsp)
		return { state.pads[kSource].format.code };

	return description_.codes;
}

std::vector<SizeRange> Bridge::sizes(const SubdevState &state, unsigned int pad, uint32_t code) const
{
	if (!takes(codes(state, pad), code))
		return {};

	const base::Size size = sizeOf(state.pads[kSink].format);
	return { pad == kSource && description_.feedsIsp ? SizeRange{ size, size } : description_.sizes };
}

void Bridge::setFormat(SubdevState &state, unsigned int pad, v4l2_mbus_framefmt &format)
{
	if (pad == kSink) {
		v4l2_mbus_framefmt &sink = state.pads[kSink].format;
		if (!description_.feedsIsp) {
			sink.colorspace = format.colorspace;
			sink.ycbcr_enc = format.ycbcr_enc;
			sink.quantization = format.quantization;
			sink.xfer_func = format.xfer_func;
		}

		sink.code = takes(description_.codes, format.code) ? format.code : description_.codes[0];
		sink.field = V4L2_FIELD_NONE;
		resize(sink, description_.sizes.clamp(sizeOf(format)));
		state.pads[kSource].format = sourceFormat(sink);
	}

	format = state.pads[pad].format;
}

} /* namespace acamera::sim */
