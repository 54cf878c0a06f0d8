/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * V4L2 events
 */

#pragma once

#include <list>
#include <map>
#include <utility>

#include "hardware/timeline.h"
#include "v4l2/node.h"

namespace acamera::sim {

/* One open file's events. None of these drivers asks for more than one of a kind to be kept. */
class EventQueue
{
public:
	/* Returns false if the subscription was there already. */
	bool subscribe(const v4l2_event_subscription &subscription);
	void unsubscribe(const v4l2_event_subscription &subscription);

	/* `feedback` marks the result of this file's own call. */
	void post(v4l2_event event, Time timestamp, bool feedback = false);
	int dequeue(Ioctl &call);
	bool pending() const { return !events_.empty(); }

private:
	using Key = std::pair<uint32_t, uint32_t>;

	std::map<Key, uint32_t> subscriptionFlags_;
	std::list<v4l2_event> events_;
	uint32_t sequence_ = 0;
};

/* The queues of all the files that are open on a node. */
class EventHub
{
public:
	explicit EventHub(const Timeline &timeline) : timeline_(timeline) {}

	void attach(EventQueue &queue) { queues_.push_back(&queue); }
	void detach(EventQueue &queue) { queues_.remove(&queue); }

	void broadcast(const v4l2_event &event, const EventQueue *origin = nullptr) const;
	void send(const v4l2_event &event, EventQueue &queue) const;

private:
	const Timeline &timeline_;
	std::list<EventQueue *> queues_;
};

} /* namespace acamera::sim */
