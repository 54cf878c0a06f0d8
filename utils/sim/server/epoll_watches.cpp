/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Simulated files in a client's epoll set
 */

#include "server/epoll_watches.h"

#include <sys/epoll.h>
#include <sys/eventfd.h>

namespace acamera::sim {

int EpollWatches::Watch::enrol(int epoll, int operation) const
{
	epoll_event event{};
	event.events = EPOLLIN | (events & (EPOLLET | EPOLLONESHOT));
	event.data.u64 = kEpollMark << 32 | id;
	return epoll_ctl(epoll, operation, standIn.get(), &event) ? -errno : 0;
}

uint32_t EpollWatches::Watch::readyEvents() const
{
	/* The low bits are the same as poll()'s. */
	return file->poll(static_cast<short>(events & 0x7fff));
}

int EpollWatches::control(int epoll, const File &file, const Request &request)
{
	/* Only the set itself can tell which stand-ins it has. */
	const auto found = std::find_if(watches_.begin(), watches_.end(), [&](const Watch &watch) {
		return watch.file == &file && watch.descriptor == request.descriptor &&
		       !watch.enrol(epoll, EPOLL_CTL_MOD);
	});

	if (request.command == EPOLL_CTL_ADD) {
		if (found != watches_.end())
			return -EEXIST;

		Watch watch{ ++lastId_,		 &file,
			     request.descriptor, request.events,
			     request.eventData,	 UniqueFd(eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK)) };
		const int error = watch.enrol(epoll, EPOLL_CTL_ADD);
		if (!error)
			watches_.push_back(std::move(watch));
		return error;
	}

	if (found == watches_.end())
		return -ENOENT;

	if (request.command == EPOLL_CTL_DEL) {
		watches_.erase(found);
		return 0;
	}

	found->events = request.events;
	found->data = request.eventData;
	return found->enrol(epoll, request.command);
}

int EpollWatches::resolve(const Request &request, Reply &reply) const
{
	for (const Watch &watch : watches_) {
		if (watch.id == static_cast<uint32_t>(request.eventData)) {
			reply.events = watch.readyEvents();
			reply.eventData = watch.data;
			return 0;
		}
	}

	return -ENOENT;
}

void EpollWatches::update()
{
	for (Watch &watch : watches_) {
		const bool ready = watch.readyEvents();
		if (std::exchange(watch.signalled, ready) == ready)
			continue;

		eventfd_t count = 1;
		if (ready)
			eventfd_write(watch.standIn.get(), count);
		else
			eventfd_read(watch.standIn.get(), &count);
	}
}

void EpollWatches::forget(const File &file)
{
	watches_.remove_if([&](const Watch &watch) { return watch.file == &file; });
}

} /* namespace acamera::sim */
