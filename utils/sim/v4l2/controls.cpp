/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * V4L2 controls
 */

#include "v4l2/controls.h"

#include <cstring>
#include <utility>

namespace acamera::sim {

namespace {

const char *className(uint32_t controlClass)
{
	switch (controlClass) {
	case V4L2_CTRL_CLASS_CAMERA:
		return "Camera Controls";
	case V4L2_CTRL_CLASS_IMAGE_SOURCE:
		return "Image Source Controls";
	case V4L2_CTRL_CLASS_IMAGE_PROC:
		return "Image Processing Controls";
	default:
		return "User Controls";
	}
}

uint32_t stepOf(const Control &control)
{
	return control.type != V4L2_CTRL_TYPE_BITMASK && control.type != V4L2_CTRL_TYPE_CTRL_CLASS;
}

/* Numbers are clamped. Only a menu refuses a value. */
int fitToRange(const Control &control, int64_t &value)
{
	const int64_t clamped = std::clamp(value, control.range.min, control.range.max);
	if (control.type == V4L2_CTRL_TYPE_MENU && clamped != value)
		return -ERANGE;

	value = control.type == V4L2_CTRL_TYPE_BOOLEAN ? value != 0 : clamped;
	return 0;
}

int64_t load(const Control &control, const v4l2_ext_control &item)
{
	return control.type == V4L2_CTRL_TYPE_INTEGER64 ? item.value64 : item.value;
}

void store(const Control &control, int64_t value, v4l2_ext_control &item)
{
	if (control.type == V4L2_CTRL_TYPE_INTEGER64)
		item.value64 = value;
	else
		item.value = value;
}

bool namesLimit(uint32_t which)
{
	return which == V4L2_CTRL_WHICH_MIN_VAL || which == V4L2_CTRL_WHICH_MAX_VAL;
}

bool namesRangeValue(uint32_t which)
{
	return which == V4L2_CTRL_WHICH_DEF_VAL || namesLimit(which);
}

v4l2_event eventFor(const Control &control, uint32_t changes)
{
	v4l2_event event{};
	event.type = V4L2_EVENT_CTRL;
	event.id = control.id;
	event.u.ctrl.changes = changes;
	event.u.ctrl.type = control.type;
	event.u.ctrl.value64 = control.value;
	event.u.ctrl.flags = control.flags;
	event.u.ctrl.minimum = control.range.min;
	event.u.ctrl.maximum = control.range.max;
	event.u.ctrl.step = stepOf(control);
	event.u.ctrl.default_value = control.range.initial;
	return event;
}

} /* namespace */

void ControlSet::add(Control control)
{
	const uint32_t controlClass = V4L2_CTRL_ID2WHICH(control.id);
	controls_.emplace(controlClass | 1, Control{ controlClass | 1,
						     className(controlClass),
						     V4L2_CTRL_TYPE_CTRL_CLASS,
						     {},
						     V4L2_CTRL_FLAG_READ_ONLY | V4L2_CTRL_FLAG_WRITE_ONLY });

	control.flags |= V4L2_CTRL_FLAG_HAS_WHICH_MIN_MAX;
	control.value = control.range.initial;

	const Control &added = controls_[control.id] = control;
	if (added.apply)
		added.apply(added.value);
}

void ControlSet::set(uint32_t id, int64_t value)
{
	Control &control = controls_.at(id);
	if (!fitToRange(control, value))
		change(control, value, 0, nullptr);
}

void ControlSet::setRange(uint32_t id, const ControlRange &range)
{
	if (range.initial < range.min || range.initial > range.max)
		return;

	Control &control = controls_.at(id);
	const bool moved = std::exchange(control.range, range) != range;

	change(control, std::clamp(control.value, range.min, range.max), moved ? V4L2_EVENT_CTRL_CH_RANGE : 0, nullptr);
}

void ControlSet::grab(uint32_t id, bool grabbed)
{
	Control &control = controls_.at(id);
	if (grabbed == !!(control.flags & V4L2_CTRL_FLAG_GRABBED))
		return;

	control.flags ^= V4L2_CTRL_FLAG_GRABBED;
	change(control, control.value, V4L2_EVENT_CTRL_CH_FLAGS, nullptr);
}

Control *ControlSet::find(uint32_t id)
{
	const auto found = controls_.find(id & V4L2_CTRL_ID_MASK);
	return found == controls_.end() ? nullptr : &found->second;
}

/* The older calls also know a driver's own controls by their place after V4L2_CID_PRIVATE_BASE. */
Control *ControlSet::findWithAlias(uint32_t id)
{
	uint32_t alias = V4L2_CID_PRIVATE_BASE;
	for (auto &[ownId, control] : controls_) {
		if (V4L2_CTRL_ID2WHICH(ownId) == V4L2_CTRL_CLASS_USER && V4L2_CTRL_DRIVER_PRIV(ownId) &&
		    alias++ == (id & V4L2_CTRL_ID_MASK))
			return &control;
	}

	return find(id);
}

void ControlSet::change(Control &control, int64_t value, uint32_t changes, const EventQueue *origin)
{
	if (std::exchange(control.value, value) != value) {
		changes |= V4L2_EVENT_CTRL_CH_VALUE;
		if (control.apply)
			control.apply(value);
	}

	if (changes)
		events_.broadcast(eventFor(control, changes), origin);
}

int ControlSet::ioctl(Ioctl &call, const EventQueue &caller)
{
	if (empty())
		return -ENOTTY;

	switch (call.request) {
	case VIDIOC_QUERYCTRL:
		return query(call.as<v4l2_queryctrl>());
	case VIDIOC_QUERY_EXT_CTRL:
		return query(call.as<v4l2_query_ext_ctrl>());
	case VIDIOC_QUERYMENU:
		return queryMenu(call.as<v4l2_querymenu>());
	case VIDIOC_G_CTRL:
		return getOne(call.as<v4l2_control>());
	case VIDIOC_S_CTRL:
		return setOne(call.as<v4l2_control>(), caller);
	case VIDIOC_G_EXT_CTRLS:
	case VIDIOC_TRY_EXT_CTRLS:
	case VIDIOC_S_EXT_CTRLS:
		return listIoctl(call, caller);
	default:
		return -ENOTTY;
	}
}

int ControlSet::subscribe(const v4l2_event_subscription &subscription, EventQueue &queue)
{
	const Control *control = findWithAlias(subscription.id);
	if (subscription.type != V4L2_EVENT_CTRL || !control)
		return -EINVAL;

	if (queue.subscribe(subscription) && control->type != V4L2_CTRL_TYPE_CTRL_CLASS &&
	    (subscription.flags & V4L2_EVENT_SUB_FL_SEND_INITIAL))
		events_.send(eventFor(*control, V4L2_EVENT_CTRL_CH_FLAGS | V4L2_EVENT_CTRL_CH_VALUE), queue);

	return 0;
}

int ControlSet::query(v4l2_query_ext_ctrl &query)
{
	const Control *control = findWithAlias(query.id);

	/* None of the controls is compound. */
	if (query.id & (V4L2_CTRL_FLAG_NEXT_CTRL | V4L2_CTRL_FLAG_NEXT_COMPOUND)) {
		const auto next = controls_.upper_bound(query.id & V4L2_CTRL_ID_MASK);
		const bool found = next != controls_.end() && (query.id & V4L2_CTRL_FLAG_NEXT_CTRL);
		control = found ? &next->second : nullptr;
	}
	if (!control)
		return -EINVAL;

	const bool byAlias = control != find(query.id) && control == findWithAlias(query.id);
	const uint32_t id = byAlias ? query.id : control->id;

	query = {};
	query.id = id;
	query.type = control->type;
	copyName(query.name, control->name);
	query.minimum = control->range.min;
	query.maximum = control->range.max;
	query.step = stepOf(*control);
	query.default_value = control->range.initial;
	query.flags = control->flags;
	query.elem_size = control->type == V4L2_CTRL_TYPE_INTEGER64 ? 8 : 4;
	query.elems = 1;
	return 0;
}

int ControlSet::query(v4l2_queryctrl &query)
{
	v4l2_query_ext_ctrl wide{};
	wide.id = query.id;
	if (const int error = this->query(wide))
		return error;

	query = {};
	query.id = wide.id;
	query.type = wide.type;
	query.flags = wide.flags;
	copyName(query.name, wide.name);

	if (wide.type != V4L2_CTRL_TYPE_INTEGER64) {
		query.minimum = wide.minimum;
		query.maximum = wide.maximum;
		query.step = wide.step;
		query.default_value = wide.default_value;
	}

	return 0;
}

int ControlSet::queryMenu(v4l2_querymenu &item)
{
	const Control *control = find(item.id);
	if (!control || item.index >= control->menu.size())
		return -EINVAL;

	char name[sizeof(item.name)];
	copyName(name, control->menu[item.index]);
	std::memcpy(item.name, name, sizeof(name));
	item.reserved = 0;
	return 0;
}

int ControlSet::getOne(v4l2_control &argument)
{
	const Control *control = findWithAlias(argument.id);
	if (!control || control->type == V4L2_CTRL_TYPE_INTEGER64)
		return -EINVAL;
	if (control->flags & V4L2_CTRL_FLAG_WRITE_ONLY)
		return -EACCES;

	argument.value = control->value;
	return 0;
}

int ControlSet::setOne(v4l2_control &argument, const EventQueue &caller)
{
	Control *control = findWithAlias(argument.id);
	if (!control || control->type == V4L2_CTRL_TYPE_INTEGER64)
		return -EINVAL;
	if (control->flags & V4L2_CTRL_FLAG_READ_ONLY)
		return -EACCES;

	int64_t value = argument.value;
	if (const int error = fitToRange(*control, value))
		return error;
	if (control->flags & V4L2_CTRL_FLAG_GRABBED)
		return -EBUSY;

	change(*control, value, 0, &caller);
	argument.value = value;
	return 0;
}

int ControlSet::listIoctl(Ioctl &call, const EventQueue &caller)
{
	auto &list = call.as<v4l2_ext_controls>();
	const std::span items = call.items<v4l2_ext_control>();

	/* None of these drivers takes requests. */
	if (list.which == V4L2_CTRL_WHICH_REQUEST_VAL)
		return list.request_fd < 0 ? -EINVAL : -EBADR;

	int error;
	if (call.request == VIDIOC_G_EXT_CTRLS)
		error = getList(list, items);
	else if (call.request == VIDIOC_TRY_EXT_CTRLS)
		error = tryList(list, items, false);
	else
		error = setList(list, items, caller);

	if (!error && list.count)
		list.error_idx = list.count - 1;
	return error;
}

/* Leaves error_idx at the item that is at fault. */
int ControlSet::checkList(v4l2_ext_controls &list, std::span<v4l2_ext_control> items)
{
	list.error_idx = list.count;
	list.which = V4L2_CTRL_ID2WHICH(list.which);
	const bool oneClass = list.which && !namesRangeValue(list.which);
	if (items.empty())
		return oneClass && !find(list.which | 1) ? -EINVAL : 0;

	for (list.error_idx = 0; list.error_idx < list.count; list.error_idx++) {
		const Control *control = find(items[list.error_idx].id);
		if (!control || (oneClass && V4L2_CTRL_ID2WHICH(control->id) != list.which) ||
		    (namesLimit(list.which) && !(control->flags & V4L2_CTRL_FLAG_HAS_WHICH_MIN_MAX)))
			return -EINVAL;
	}

	return 0;
}

int ControlSet::getList(v4l2_ext_controls &list, std::span<v4l2_ext_control> items)
{
	const int error = checkList(list, items);
	list.error_idx = list.count;
	if (error)
		return error;

	for (const v4l2_ext_control &item : items) {
		if (find(item.id)->flags & V4L2_CTRL_FLAG_WRITE_ONLY)
			return -EACCES;
	}

	for (v4l2_ext_control &item : items) {
		const Control &control = *find(item.id);

		if (list.which == V4L2_CTRL_WHICH_DEF_VAL)
			store(control, control.range.initial, item);
		else if (list.which == V4L2_CTRL_WHICH_MIN_VAL)
			store(control, control.range.min, item);
		else if (list.which == V4L2_CTRL_WHICH_MAX_VAL)
			store(control, control.range.max, item);
		else
			store(control, control.value, item);
	}

	return 0;
}

int ControlSet::tryList(v4l2_ext_controls &list, std::span<v4l2_ext_control> items, bool setting)
{
	if (namesRangeValue(list.which)) {
		list.error_idx = list.count;
		return -EINVAL;
	}

	if (const int error = checkList(list, items))
		return error;

	for (list.error_idx = 0; list.error_idx < list.count; list.error_idx++) {
		v4l2_ext_control &item = items[list.error_idx];
		const Control &control = *find(item.id);

		if (control.flags & V4L2_CTRL_FLAG_READ_ONLY)
			return -EACCES;
		if (setting && (control.flags & V4L2_CTRL_FLAG_GRABBED))
			return -EBUSY;

		int64_t value = load(control, item);
		if (const int error = fitToRange(control, value))
			return error;
		store(control, value, item);
	}

	return 0;
}

/*
 * Every value is clamped before any is set. So an exposure that comes in the
 * same call as the blanking that makes room for it is cut to the old limit.
 */
int ControlSet::setList(v4l2_ext_controls &list, std::span<v4l2_ext_control> items, const EventQueue &caller)
{
	const int error = tryList(list, items, true);
	list.error_idx = list.count;
	if (error)
		return error;

	for (const v4l2_ext_control &item : items) {
		Control &control = *find(item.id);
		change(control, load(control, item), 0, &caller);
	}

	return 0;
}

} /* namespace acamera::sim */
