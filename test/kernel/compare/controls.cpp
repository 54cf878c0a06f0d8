/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The subdevices' controls, and their events
 */

#include "parts.h"

namespace acamera::compare {

namespace {

constexpr unsigned int kRandomCalls = 300;
constexpr unsigned int kRandomSizes = 100;
constexpr uint32_t kNext = V4L2_CTRL_FLAG_NEXT_CTRL | V4L2_CTRL_FLAG_NEXT_COMPOUND;

int query(const Device &subdev, uint32_t &id)
{
	v4l2_queryctrl older{};
	older.id = id;
	subdev.call(IOCTL(VIDIOC_QUERYCTRL), older);

	v4l2_query_ext_ctrl newer{};
	newer.id = id;
	newer.reserved[0] = kLitter;
	const int result = subdev.call(IOCTL(VIDIOC_QUERY_EXT_CTRL), newer);

	id = newer.id;
	return result;
}

/* Returns the controls' ids, and some that it lacks. */
std::vector<uint32_t> recordList(const Device &subdev)
{
	std::vector<uint32_t> ids;
	for (uint32_t id = kNext; !query(subdev, id); id |= kNext)
		ids.push_back(id);

	ids.insert(ids.end(), { V4L2_CID_BRIGHTNESS, V4L2_CID_PRIVATE_BASE, V4L2_CID_PRIVATE_BASE + 1 });

	for (const uint32_t id : ids) {
		for (const uint32_t flags :
		     { 0U, uint32_t{ V4L2_CTRL_FLAG_NEXT_CTRL }, uint32_t{ V4L2_CTRL_FLAG_NEXT_COMPOUND } }) {
			uint32_t flagged = id | flags;
			query(subdev, flagged);
		}

		v4l2_querymenu item{};
		item.id = id;
		item.reserved = kLitter;
		while (!subdev.call(IOCTL(VIDIOC_QUERYMENU), item))
			item.index++;

		subdev.call(IOCTL(VIDIOC_G_CTRL), v4l2_control{ id, 0 });
	}

	return ids;
}

void recordEvents(const Device &subdev)
{
	v4l2_event event{};
	do
		event = {};
	while (!subdev.call(IOCTL(VIDIOC_DQEVENT), event) && event.pending);
}

int32_t randomValue(Dice &dice)
{
	return dice.oneIn(2) ? dice.below(8) : dice.length();
}

void recordRandomList(const Device &subdev, const std::vector<uint32_t> &ids, Dice &dice)
{
	std::vector<v4l2_ext_control> items(dice.pick({ 0, 1, 1, 1, 2, 3 }));
	for (v4l2_ext_control &item : items) {
		item.id = dice.pick(ids);
		item.reserved2[0] = kLitter;
		item.value = randomValue(dice);
	}

	v4l2_ext_controls list{};
	if (dice.oneIn(2))
		list.which = dice.pick({ V4L2_CTRL_WHICH_DEF_VAL, V4L2_CTRL_WHICH_MIN_VAL, V4L2_CTRL_WHICH_MAX_VAL,
					 V4L2_CTRL_WHICH_REQUEST_VAL, V4L2_CTRL_CLASS_USER,
					 V4L2_CTRL_CLASS_IMAGE_SOURCE, V4L2_CTRL_CLASS_IMAGE_PROC, V4L2_CID_VBLANK });
	list.count = dice.oneIn(40) ? V4L2_CID_MAX_CTRLS + 1 : items.size();
	list.error_idx = list.reserved[0] = kLitter;
	list.request_fd = -1;
	list.controls = items.data();

	const Request requests[] = { IOCTL(VIDIOC_G_EXT_CTRLS), IOCTL(VIDIOC_TRY_EXT_CTRLS),
				     IOCTL(VIDIOC_S_EXT_CTRLS) };
	subdev.call(requests[dice.below(std::size(requests))], list);
}

void recordRandomCall(const Device &subdev, const std::vector<uint32_t> &ids, Dice &dice)
{
	auto subscription = [&] {
		const uint32_t type = dice.oneIn(4) ? dice.below(6) : V4L2_EVENT_CTRL;
		return v4l2_event_subscription{ type, dice.oneIn(8) ? 0 : dice.pick(ids), dice.below(4), { kLitter } };
	};

	switch (dice.below(10)) {
	case 0:
	case 1:
		subdev.call(IOCTL(VIDIOC_SUBSCRIBE_EVENT), subscription());
		break;
	case 2:
		subdev.call(IOCTL(VIDIOC_UNSUBSCRIBE_EVENT), subscription());
		break;
	case 3:
		subdev.recordPoll();
		recordEvents(subdev);
		break;
	case 4:
	case 5:
		subdev.call(IOCTL(VIDIOC_S_CTRL), v4l2_control{ dice.pick(ids), randomValue(dice) });
		break;
	default:
		recordRandomList(subdev, ids, dice);
	}
}

/* The pattern generator's blanking follows its size. The first size is put back. */
void recordBlanking(const Device &tpg, Dice &dice)
{
	v4l2_subdev_format initial{};
	initial.which = V4L2_SUBDEV_FORMAT_ACTIVE;
	tpg.require(IOCTL(VIDIOC_SUBDEV_G_FMT), &initial);
	tpg.call(IOCTL(VIDIOC_SUBSCRIBE_EVENT), v4l2_event_subscription{ V4L2_EVENT_CTRL, V4L2_CID_VBLANK, 0, {} });

	for (unsigned int i = 0; i < kRandomSizes; i++) {
		v4l2_subdev_format format = initial;
		format.format.width = dice.length();
		format.format.height = dice.oneIn(2) ? dice.length() : 8192;
		tpg.call(IOCTL(VIDIOC_SUBDEV_S_FMT), format);
		recordEvents(tpg);
	}

	tpg.require(IOCTL(VIDIOC_SUBDEV_S_FMT), &initial);
}

} /* namespace */

void recordControls(const Graph &graph, Dice &dice)
{
	for (const Entity &entity : graph.entities()) {
		if (!entity.isMainline())
			continue;

		const Device files[] = { graph.open(entity.name), graph.open(entity.name) };
		const std::vector<uint32_t> ids = recordList(files[0]);

		const bool hasControls = ids.front() != V4L2_CID_BRIGHTNESS;
		for (unsigned int i = 0; i < (hasControls ? kRandomCalls : kRandomCalls / 10); i++)
			recordRandomCall(files[dice.below(2)], ids, dice);
	}

	if (graph.has(kTpg))
		recordBlanking(graph.open(kTpg), dice);
}

} /* namespace acamera::compare */
