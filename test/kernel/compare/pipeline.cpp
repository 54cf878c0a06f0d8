/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Sets the graph up for streaming
 */

#include "pipeline.h"

#include <stdexcept>

#include "queue.h"

namespace acamera::compare {

namespace {

constexpr uint32_t kActive = V4L2_SUBDEV_FORMAT_ACTIVE;
constexpr uint32_t kBypassPad = 2;
constexpr int32_t kHorizontalGradient = 1;

Size sizeOf(const v4l2_mbus_framefmt &format)
{
	return { format.width, format.height };
}

void setLink(const Graph &graph, const std::string &source, const std::string &sink, bool enabled)
{
	if (const int error = graph.link(source, sink, enabled))
		throw std::runtime_error("the link from " + source + " to " + sink + ": " + outcome(error));
}

v4l2_mbus_framefmt configurePattern(const Graph &graph, const Pipeline &pipeline)
{
	const Device tpg = graph.open(kTpg);
	v4l2_control pattern{ V4L2_CID_TEST_PATTERN, kHorizontalGradient };
	tpg.require(IOCTL(VIDIOC_S_CTRL), &pattern);

	const bool rgb = pipeline.source == Pipeline::Source::RgbPattern;
	return setPad(tpg, 0, rgb ? MEDIA_BUS_FMT_RGB202020_1X60 : MEDIA_BUS_FMT_SRGGB20_1X20, pipeline.size);
}

v4l2_mbus_framefmt configureInput(const Graph &graph, Size size)
{
	const Device input = graph.open(graph.input().name);

	if (graph.has(kIvc)) {
		Queue(graph, kIvc).setFormat(V4L2_PIX_FMT_SRGGB16, size.width, size.height);
		setPad(input, 0, MEDIA_BUS_FMT_SRGGB16_1X16, size);
	} else {
		const v4l2_mbus_framefmt sensor = getPad(graph.open(graph.sensor().name), 0);
		setPad(input, 0, sensor.code, sizeOf(sensor));
	}

	return getPad(input, 1);
}

bool isRgb(uint32_t fourcc)
{
	return fourcc == V4L2_PIX_FMT_XBGR32 || fourcc == V4L2_PIX_FMT_ARGB2101010 || fourcc == V4L2_PIX_FMT_RGB565 ||
	       fourcc == V4L2_PIX_FMT_BGR24;
}

void configureResizer(const Device &resizer, bool routing, const v4l2_mbus_framefmt &input, const Output &output)
{
	const bool raw = output.fourcc == V4L2_PIX_FMT_SRGGB16;

	v4l2_subdev_route route{ raw ? kBypassPad : 0, 0, 1, 0, V4L2_SUBDEV_ROUTE_FL_ACTIVE, {} };
	v4l2_subdev_routing routes{ kActive, 1, reinterpret_cast<uintptr_t>(&route), 1, {} };
	if (routing)
		resizer.require(IOCTL(VIDIOC_SUBDEV_S_ROUTING), &routes);

	setPad(resizer, route.sink_pad, input.code, sizeOf(input));
	if (raw)
		return;

	v4l2_subdev_selection compose{
		kActive, 0, V4L2_SEL_TGT_COMPOSE, 0, { 0, 0, output.size.width, output.size.height }, 0, {}
	};
	resizer.require(IOCTL(VIDIOC_SUBDEV_S_SELECTION), &compose);
	setPad(resizer, 1, isRgb(output.fourcc) ? MEDIA_BUS_FMT_RGB121212_1X36 : MEDIA_BUS_FMT_YUV10_1X30, output.size);
}

} /* namespace */

v4l2_mbus_framefmt getPad(const Device &subdev, uint32_t pad)
{
	v4l2_subdev_format format{ kActive, pad, {}, 0, {} };
	subdev.require(IOCTL(VIDIOC_SUBDEV_G_FMT), &format);
	return format.format;
}

v4l2_mbus_framefmt setPad(const Device &subdev, uint32_t pad, uint32_t code, Size size)
{
	v4l2_subdev_format format{ kActive, pad, {}, 0, {} };
	format.format.code = code;
	format.format.width = size.width;
	format.format.height = size.height;
	subdev.require(IOCTL(VIDIOC_SUBDEV_S_FMT), &format);
	return format.format;
}

void configure(const Graph &graph, const Pipeline &pipeline)
{
	const bool fromInput = pipeline.source == Pipeline::Source::Input;

	setLink(graph, kTpg, kIsp, !fromInput);
	setLink(graph, graph.input().name, kIsp, fromInput);
	setLink(graph, kParams, kIsp, pipeline.params);
	setLink(graph, kIsp, kStats, pipeline.stats);

	const v4l2_mbus_framefmt input =
		fromInput ? configureInput(graph, pipeline.size) : configurePattern(graph, pipeline);
	setPad(graph.open(kIsp), 0, input.code, sizeOf(input));

	auto configurePipe = [&](const char *resizer, const char *node, const std::optional<Output> &output) {
		setLink(graph, resizer, node, output.has_value());
		if (!output)
			return;

		configureResizer(graph.open(resizer), graph.hasRouting(), input, *output);
		Queue(graph, node).setFormat(output->fourcc, output->size.width, output->size.height);
	};

	configurePipe(kFrResizer, kFr, pipeline.fr);
	if (pipeline.ds || graph.has(kDsResizer))
		configurePipe(kDsResizer, kDs, pipeline.ds);
}

} /* namespace acamera::compare */
