/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * V4L2 events
 */

#include "v4l2/events.h"

namespace acamera::sim {

bool EventQueue::subscribe(const v4l2_event_subscription &subscription)
{
	return subscriptionFlags_.emplace(Key{ subscription.type, subscription.id }, subscription.flags).second;
}

void EventQueue::unsubscribe(const v4l2_event_subscription &subscription)
{
	if (subscription.type == V4L2_EVENT_ALL)
		subscriptionFlags_.clear();
	else
		subscriptionFlags_.erase({ subscription.type, subscription.id });

	events_.remove_if([&](const v4l2_event &event) {
		return !subscriptionFlags_.contains({ event.type, event.id });
	});
}

void EventQueue::post(v4l2_event event, Time timestamp, bool feedback)
{
	const auto subscription = subscriptionFlags_.find({ event.type, event.id });
	if (subscription == subscriptionFlags_.end())
		return;
	if (feedback && !(subscription->second & V4L2_EVENT_SUB_FL_ALLOW_FEEDBACK))
		return;

	const auto older = std::find_if(events_.begin(), events_.end(), [&](const v4l2_event &other) {
		return other.type == event.type && other.id == event.id;
	});
	if (older != events_.end()) {
		if (event.type == V4L2_EVENT_CTRL)
			event.u.ctrl.changes |= older->u.ctrl.changes;
		events_.erase(older);
	}

	event.sequence = sequence_++;
	event.timestamp.tv_sec = timestamp.count() / std::nano::den;
	event.timestamp.tv_nsec = timestamp.count() % std::nano::den;
	events_.push_back(event);
}

int EventQueue::dequeue(Ioctl &call)
{
	if (events_.empty())
		return call.nonBlocking ? -ENOENT : kWouldBlock;

	auto &event = call.as<v4l2_event>();
	event = events_.front();
	events_.pop_front();
	event.pending = events_.size();
	return 0;
}

void EventHub::broadcast(const v4l2_event &event, const EventQueue *origin) const
{
	for (EventQueue *queue : queues_)
		queue->post(event, timeline_.timestamp(), queue == origin);
}

void EventHub::send(const v4l2_event &event, EventQueue &queue) const
{
	queue.post(event, timeline_.timestamp());
}

} /* namespace acamera::sim */
