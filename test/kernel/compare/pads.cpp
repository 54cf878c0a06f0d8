/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The subdevices' codes, sizes, formats, selections and routes
 */

#include <algorithm>
#include <array>

#include "parts.h"

namespace acamera::compare {

namespace {

constexpr unsigned int kRandomCalls = 600;
constexpr uint32_t kActive = V4L2_SUBDEV_FORMAT_ACTIVE;
constexpr uint32_t kTooManyRoutes = 257;

constexpr uint32_t kCodes[] = {
	0,
	MEDIA_BUS_FMT_METADATA_FIXED,
	MEDIA_BUS_FMT_UYVY8_1X16,
	MEDIA_BUS_FMT_YUV10_1X30,
	MEDIA_BUS_FMT_RGB121212_1X36,
	MEDIA_BUS_FMT_RGB202020_1X60,
	MEDIA_BUS_FMT_SGRBG8_1X8,
	MEDIA_BUS_FMT_SBGGR10_1X10,
	MEDIA_BUS_FMT_SRGGB12_1X12,
	MEDIA_BUS_FMT_SGBRG14_1X14,
	MEDIA_BUS_FMT_SRGGB16_1X16,
	MEDIA_BUS_FMT_SBGGR16_1X16,
	MEDIA_BUS_FMT_SRGGB20_1X20,
	MEDIA_BUS_FMT_SGRBG20_1X20,
	MEDIA_BUS_FMT_SGBRG20_1X20,
	MEDIA_BUS_FMT_SBGGR20_1X20,
};

constexpr uint32_t kTargets[] = {
	V4L2_SEL_TGT_CROP,	  V4L2_SEL_TGT_CROP_DEFAULT, V4L2_SEL_TGT_CROP_BOUNDS,
	V4L2_SEL_TGT_NATIVE_SIZE, V4L2_SEL_TGT_COMPOSE,	     V4L2_SEL_TGT_COMPOSE_BOUNDS,
};

struct Address {
	/* An argument for this pad, with litter where it has room for any. */
	template<typename Argument> Argument make() const
	{
		Argument argument{};
		argument.which = which;
		argument.pad = pad;
		argument.stream = stream;
		argument.reserved[0] = kLitter;
		return argument;
	}

	uint32_t which;
	uint32_t pad;
	uint32_t stream = 0;
};

int enumerateCode(const Device &subdev, Address address, uint32_t index)
{
	auto code = address.make<v4l2_subdev_mbus_code_enum>();
	code.index = index;
	code.flags = kLitter;
	return subdev.call(IOCTL(VIDIOC_SUBDEV_ENUM_MBUS_CODE), code);
}

int enumerateSize(const Device &subdev, Address address, uint32_t code, uint32_t index)
{
	auto size = address.make<v4l2_subdev_frame_size_enum>();
	size.code = code;
	size.index = index;
	return subdev.call(IOCTL(VIDIOC_SUBDEV_ENUM_FRAME_SIZE), size);
}

void getSelection(const Device &subdev, Address address, uint32_t target)
{
	auto selection = address.make<v4l2_subdev_selection>();
	selection.target = target;
	subdev.call(IOCTL(VIDIOC_SUBDEV_G_SELECTION), selection);
}

void getRouting(const Device &subdev, uint32_t which, uint32_t room)
{
	std::vector<v4l2_subdev_route> routes(room);
	subdev.call(IOCTL(VIDIOC_SUBDEV_G_ROUTING),
		    v4l2_subdev_routing{ which, room, reinterpret_cast<uintptr_t>(routes.data()), 0, { kLitter } });
}

void recordPad(const Device &subdev, Address address)
{
	for (uint32_t index = 0; !enumerateCode(subdev, address, index);)
		index++;

	for (const uint32_t code : kCodes) {
		for (uint32_t index = 0; !enumerateSize(subdev, address, code, index);)
			index++;
	}

	subdev.call(IOCTL(VIDIOC_SUBDEV_G_FMT), address.make<v4l2_subdev_format>());
	subdev.call(IOCTL(VIDIOC_SUBDEV_G_CROP), address.make<v4l2_subdev_crop>());
	subdev.call(IOCTL(VIDIOC_SUBDEV_G_FRAME_INTERVAL), address.make<v4l2_subdev_frame_interval>());
	subdev.call(IOCTL(VIDIOC_SUBDEV_ENUM_FRAME_INTERVAL), address.make<v4l2_subdev_frame_interval_enum>());
	for (const uint32_t target : kTargets)
		getSelection(subdev, address, target);
}

void recordFile(const Device &subdev)
{
	subdev.call(IOCTL(VIDIOC_SUBDEV_QUERYCAP), v4l2_subdev_capability{});
	subdev.call(IOCTL(VIDIOC_SUBDEV_G_CLIENT_CAP), v4l2_subdev_client_capability{});
	subdev.call(IOCTL(VIDIOC_SUBDEV_G_FMT), Address{ kActive, 0, 1 }.make<v4l2_subdev_format>());
	getRouting(subdev, kActive, 2);

	subdev.call(IOCTL(VIDIOC_SUBDEV_S_CLIENT_CAP), v4l2_subdev_client_capability{ UINT64_MAX });
	subdev.call(IOCTL(VIDIOC_SUBDEV_G_CLIENT_CAP), v4l2_subdev_client_capability{});
	for (const uint32_t room : { 0U, 1U, 3U, kTooManyRoutes })
		getRouting(subdev, kActive, room);

	subdev.call(IOCTL(VIDIOC_QUERYCAP), v4l2_capability{});
	subdev.call(IOCTL(VIDIOC_SUBDEV_G_STD), v4l2_std_id{});
	subdev.call(IOCTL(VIDIOC_SUBDEV_ENUMSTD), v4l2_standard{});
	subdev.call(IOCTL(VIDIOC_SUBDEV_G_DV_TIMINGS), v4l2_dv_timings{});
}

void setFormat(const Device &subdev, Address address, Dice &dice)
{
	auto argument = address.make<v4l2_subdev_format>();
	v4l2_mbus_framefmt &format = argument.format;

	format.width = dice.length();
	format.height = dice.length();
	format.code = dice.pick(kCodes);
	format.field = dice.below(4);
	format.colorspace = dice.below(14);
	format.ycbcr_enc = dice.below(3);
	format.quantization = dice.below(3);
	format.xfer_func = dice.below(3);
	format.flags = dice.below(2);
	format.reserved[0] = kLitter;
	subdev.call(IOCTL(VIDIOC_SUBDEV_S_FMT), argument);
}

void setSelection(const Device &subdev, Address address, Dice &dice)
{
	auto origin = [&] { return static_cast<int32_t>(dice.oneIn(3) ? dice.length() : dice.below(200)); };
	const v4l2_rect rect{ origin(), origin(), dice.length(), dice.length() };

	if (dice.oneIn(8)) {
		auto crop = address.make<v4l2_subdev_crop>();
		crop.rect = rect;
		subdev.call(IOCTL(VIDIOC_SUBDEV_S_CROP), crop);
		return;
	}

	auto selection = address.make<v4l2_subdev_selection>();
	selection.target = dice.oneIn(8) ? dice.pick(kTargets) : dice.pick({ V4L2_SEL_TGT_CROP, V4L2_SEL_TGT_COMPOSE });
	selection.flags = dice.below(8);
	selection.r = rect;
	subdev.call(IOCTL(VIDIOC_SUBDEV_S_SELECTION), selection);
}

/* An active route keeps to stream 0, for the stock driver crashes on any other. */
void setRouting(const Device &subdev, uint32_t which, Dice &dice)
{
	std::vector<v4l2_subdev_route> routes(dice.pick({ 0, 1, 1, 1, 2, 2, 2, 3, 12 }));

	for (v4l2_subdev_route &route : routes) {
		const bool wild = routes.size() < 3 && dice.oneIn(5);
		route.sink_pad = wild ? dice.below(4) : dice.pick({ 0, 0, 2 });
		route.source_pad = wild ? dice.below(4) : 1;
		route.flags = routes.size() > 3 || !dice.oneIn(3) ? V4L2_SUBDEV_ROUTE_FL_ACTIVE : 0;
		route.sink_stream = route.flags ? 0 : dice.pick({ 0, 0, 1, 63, 64 });
		route.reserved[0] = dice.pick({ 0, kLitter });
	}

	const uint32_t count = routes.size() + dice.oneIn(10);
	routes.resize(routes.size() + dice.below(2));
	subdev.call(IOCTL(VIDIOC_SUBDEV_S_ROUTING), v4l2_subdev_routing{ which,
									 static_cast<uint32_t>(routes.size()),
									 reinterpret_cast<uintptr_t>(routes.data()),
									 count,
									 { kLitter } });
}

/* What has become of every pad, in one line. */
void recordState(const Device &subdev, uint32_t which, uint32_t pads)
{
	std::string line = "  now";

	for (uint32_t pad = 0; pad < pads; pad++) {
		auto format = Address{ which, pad }.make<v4l2_subdev_format>();
		const int result = subdev.ioctl(VIDIOC_SUBDEV_G_FMT, &format);
		line += ' ' + (result ? outcome(result) : dump(format.format));
	}

	for (const uint32_t target : { V4L2_SEL_TGT_CROP, V4L2_SEL_TGT_COMPOSE }) {
		auto selection = Address{ which, 0 }.make<v4l2_subdev_selection>();
		selection.target = target;
		if (!subdev.ioctl(VIDIOC_SUBDEV_G_SELECTION, &selection))
			line += ' ' + dump(selection.r);
	}

	say(line);
}

void recordRandomCall(const Device &subdev, uint32_t pads, Dice &dice)
{
	const Address address{ dice.oneIn(20) ? 2 : dice.below(2), dice.oneIn(2) ? 0 : dice.below(pads + 1),
			       dice.oneIn(20) };

	switch (dice.below(8)) {
	case 0:
		enumerateCode(subdev, address, dice.below(3));
		for (const uint32_t code : std::array{ dice.pick(kCodes), dice.pick(kCodes) })
			enumerateSize(subdev, address, code, dice.oneIn(4));
		return;
	case 1:
		setRouting(subdev, address.which, dice);
		getRouting(subdev, address.which, 3);
		break;
	case 2:
	case 3:
	case 4:
		setFormat(subdev, address, dice);
		break;
	default:
		setSelection(subdev, address, dice);
	}

	recordState(subdev, address.which, pads);
}

} /* namespace */

void recordPads(const Graph &graph, Dice &dice)
{
	for (const Entity &entity : graph.entities()) {
		if (entity.isVideo() || !entity.isMainline())
			continue;

		const Device subdev(entity.name, entity.path);
		const uint32_t pads = entity.pads.size();

		recordFile(subdev);
		for (uint32_t pad = 0; pad <= pads; pad++)
			recordPad(subdev, { kActive, pad });

		for (unsigned int i = 0; i < kRandomCalls; i++)
			recordRandomCall(subdev, pads, dice);

		/* A new file's trial state owes nothing to the active one. */
		recordState(graph.open(entity.name), V4L2_SUBDEV_FORMAT_TRY, pads);
	}
}

} /* namespace acamera::compare */
