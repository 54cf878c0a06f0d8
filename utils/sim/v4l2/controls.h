/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * V4L2 controls
 */

#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

#include "v4l2/events.h"

namespace acamera::sim {

struct ControlRange {
	int64_t min = 0;
	int64_t max = 0;
	int64_t initial = 0;

	bool operator==(const ControlRange &) const = default;
};

struct Control {
	uint32_t id = 0;
	std::string name;
	v4l2_ctrl_type type = V4L2_CTRL_TYPE_INTEGER;
	ControlRange range;
	uint32_t flags = 0;
	/* Called with the initial value, and then with each change. */
	std::function<void(int32_t)> apply{};
	std::vector<std::string> menu{};
	int64_t value = 0;
};

class ControlSet
{
public:
	explicit ControlSet(const EventHub &events) : events_(events) {}

	/* For the driver, whose ids must exist. */
	void add(Control control);
	int64_t value(uint32_t id) const { return controls_.at(id).value; }
	void set(uint32_t id, int64_t value);
	/* Does nothing if the initial value lies outside the range. */
	void setRange(uint32_t id, const ControlRange &range);
	void grab(uint32_t id, bool grabbed);

	/* For the client. */
	bool empty() const { return controls_.empty(); }
	int ioctl(Ioctl &call, const EventQueue &caller);
	int subscribe(const v4l2_event_subscription &subscription, EventQueue &queue);

private:
	Control *find(uint32_t id);
	Control *findWithAlias(uint32_t id);
	void change(Control &control, int64_t value, uint32_t changes, const EventQueue *origin);

	int query(v4l2_query_ext_ctrl &query);
	int query(v4l2_queryctrl &query);
	int queryMenu(v4l2_querymenu &item);
	int getOne(v4l2_control &argument);
	int setOne(v4l2_control &argument, const EventQueue &caller);
	int listIoctl(Ioctl &call, const EventQueue &caller);
	int checkList(v4l2_ext_controls &list, std::span<v4l2_ext_control> items);
	int getList(v4l2_ext_controls &list, std::span<v4l2_ext_control> items);
	int tryList(v4l2_ext_controls &list, std::span<v4l2_ext_control> items, bool setting);
	int setList(v4l2_ext_controls &list, std::span<v4l2_ext_control> items, const EventQueue &caller);

	const EventHub &events_;
	std::map<uint32_t, Control> controls_;
};

} /* namespace acamera::sim */
