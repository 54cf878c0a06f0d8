/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The video nodes' capabilities, formats, connectors and priorities
 */

#include <deque>

#include "parts.h"
#include "queue.h"

namespace acamera::compare {

namespace {

constexpr unsigned int kRandomFormats = 200;
constexpr uint32_t kBufferTypes = V4L2_BUF_TYPE_META_OUTPUT + 2;

constexpr uint32_t kCodes[] = {
	0,
	MEDIA_BUS_FMT_METADATA_FIXED,
	MEDIA_BUS_FMT_YUV10_1X30,
	MEDIA_BUS_FMT_RGB121212_1X36,
	MEDIA_BUS_FMT_RGB202020_1X60,
	MEDIA_BUS_FMT_SGBRG16_1X16,
	MEDIA_BUS_FMT_SRGGB20_1X20,
};

/* Returns the node's formats, and some that it may lack. */
std::vector<uint32_t> recordLists(const Queue &node)
{
	std::vector<uint32_t> fourccs{ 0, V4L2_PIX_FMT_NV12, V4L2_PIX_FMT_SRGGB16, V4L2_PIX_FMT_HSV24 };

	for (const uint32_t code : kCodes) {
		for (uint32_t index = 0;; index++) {
			v4l2_fmtdesc description{
				index, node.type(), kLitter, { kLitter }, kLitter, code, { kLitter }
			};
			if (node.call(IOCTL(VIDIOC_ENUM_FMT), description))
				break;
			if (!code)
				fourccs.push_back(description.pixelformat);
		}
	}

	for (uint32_t type = 0; type < kBufferTypes; type++) {
		node.call(IOCTL(VIDIOC_ENUM_FMT), v4l2_fmtdesc{ 0, type, 0, {}, 0, 0, {} });
		node.call(IOCTL(VIDIOC_G_FMT), v4l2_format{ type, {} });
		node.call(IOCTL(VIDIOC_TRY_FMT), v4l2_format{ type, {} });
	}

	for (const uint32_t fourcc : { fourccs.front(), fourccs.back() }) {
		for (const uint32_t index : { 0, 1 })
			node.call(IOCTL(VIDIOC_ENUM_FRAMESIZES),
				  v4l2_frmsizeenum{ index, fourcc, kLitter, {}, { kLitter } });
	}

	node.call(IOCTL(VIDIOC_ENUM_FRAMEINTERVALS), v4l2_frmivalenum{ 0, fourccs.back(), 640, 480, 0, {}, {} });
	return fourccs;
}

void recordOddments(const Queue &node)
{
	node.call(IOCTL(VIDIOC_QUERYCAP), v4l2_capability{});
	node.call(IOCTL(VIDIOC_SUBDEV_QUERYCAP), v4l2_subdev_capability{});
	node.call(IOCTL(VIDIOC_G_PARM), v4l2_streamparm{ node.type(), {} });
	node.call(IOCTL(VIDIOC_G_SELECTION), v4l2_selection{ node.type(), V4L2_SEL_TGT_CROP, 0, {}, {} });
	node.call(IOCTL(VIDIOC_G_STD), v4l2_std_id{});

	for (const uint32_t index : { 0, 1 }) {
		node.call(IOCTL(VIDIOC_ENUMINPUT), v4l2_input{ index, {}, 0, 0, 0, 0, kLitter, 0, {} });
		node.call(IOCTL(VIDIOC_ENUMOUTPUT), v4l2_output{ index, {}, 0, kLitter, 0, 0, 0, {} });
		for (const Request request :
		     { IOCTL(VIDIOC_G_INPUT), IOCTL(VIDIOC_S_INPUT), IOCTL(VIDIOC_G_OUTPUT), IOCTL(VIDIOC_S_OUTPUT) })
			node.call(request, uint32_t{ index });
	}
}

template<typename Pixels> void describeAtRandom(Pixels &pix, const std::vector<uint32_t> &fourccs, Dice &dice)
{
	pix.width = dice.length();
	pix.height = dice.length();
	pix.pixelformat = dice.pick(fourccs);
	pix.field = dice.below(12);
	pix.colorspace = dice.below(16);
	pix.flags = dice.below(4);
	pix.ycbcr_enc = dice.below(12);
	pix.quantization = dice.below(4);
	pix.xfer_func = dice.below(10);
}

void recordRandomFormat(const Queue &node, const std::vector<uint32_t> &fourccs, Dice &dice)
{
	v4l2_format format{ node.type(), {} };
	format.fmt.raw_data[sizeof(format.fmt.raw_data) - 4] = kLitter;

	if (V4L2_TYPE_IS_MULTIPLANAR(format.type)) {
		v4l2_pix_format_mplane &pix = format.fmt.pix_mp;
		describeAtRandom(pix, fourccs, dice);
		pix.num_planes = dice.below(10);
		pix.reserved[0] = kLitter;
		for (unsigned int plane = 0; plane < 3; plane++)
			pix.plane_fmt[plane] = { dice.length(), dice.length(), { kLitter } };
	} else {
		v4l2_pix_format &pix = format.fmt.pix;
		describeAtRandom(pix, fourccs, dice);
		pix.bytesperline = dice.length();
		pix.priv = dice.pick({ 0, V4L2_PIX_FMT_PRIV_MAGIC });
	}

	node.call(dice.oneIn(2) ? IOCTL(VIDIOC_S_FMT) : IOCTL(VIDIOC_TRY_FMT), format);
	say("  now " + dump(node.format()));
}

/* One file changes its priority, and a file of each node tries what that may forbid. */
void recordPriorities(const Graph &graph, const std::deque<Queue> &nodes)
{
	const Queue changer(graph, nodes.front().name());

	for (const uint32_t priority : { 0, 4, 3, 2, 1, 2 }) {
		changer.call(IOCTL(VIDIOC_S_PRIORITY), uint32_t{ priority });
		changer.call(IOCTL(VIDIOC_S_FMT), changer.format());

		for (const Queue &node : nodes) {
			node.call(IOCTL(VIDIOC_G_PRIORITY), uint32_t{});
			node.call(IOCTL(VIDIOC_S_FMT), node.format());
			node.call(IOCTL(VIDIOC_TRY_FMT), node.format());
			node.call(IOCTL(VIDIOC_S_INPUT), uint32_t{});
			node.call(IOCTL(VIDIOC_S_OUTPUT), uint32_t{});
			node.call(IOCTL(VIDIOC_REQBUFS),
				  v4l2_requestbuffers{ 0, node.type(), V4L2_MEMORY_MMAP, 0, 0, {} });
			node.call(IOCTL(VIDIOC_STREAMOFF), node.type());
		}
	}
}

} /* namespace */

void recordFormats(const Graph &graph, Dice &dice)
{
	std::deque<Queue> nodes;
	for (const Entity &entity : graph.entities()) {
		if (entity.isVideo())
			nodes.emplace_back(graph, entity.name);
	}

	for (const Queue &node : nodes) {
		recordOddments(node);

		const std::vector<uint32_t> fourccs = recordLists(node);
		const unsigned int count = node.type() >= V4L2_BUF_TYPE_META_CAPTURE ? 4 : kRandomFormats;
		for (unsigned int i = 0; i < count; i++)
			recordRandomFormat(node, fourccs, dice);
	}

	recordPriorities(graph, nodes);
}

} /* namespace acamera::compare */
