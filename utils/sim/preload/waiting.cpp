/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * poll(), select() and epoll, with nodes among the descriptors
 */

#include <alloca.h>
#include <csignal>
#include <ctime>
#include <poll.h>
#include <sys/epoll.h>
#include <sys/select.h>
#include <sys/time.h>

#include "preload/connection.h"
#include "preload/interpose.h"

using namespace acamera::sim;

DECLARE_INTERPOSED(int, ppoll, (pollfd *, nfds_t, const timespec *, const sigset_t *));

namespace {

constexpr long kBillion = 1'000'000'000;
constexpr long kMillion = 1'000'000;
constexpr timespec kNoWait{};

long monotonicNanoseconds()
{
	timespec now;
	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * kBillion + now.tv_nsec;
}

/* The simulated nodes among the descriptors of a poll(). */
class NodePoll
{
public:
	NodePoll(pollfd *fds, nfds_t count);

	bool empty() const { return !itemCount_; }
	int wait(const timespec *timeout, const sigset_t *mask);

private:
	pollfd *fds_;
	nfds_t count_;
	PollItem items_[kMaxPollItems];
	unsigned int itemCount_ = 0;
};

NodePoll::NodePoll(pollfd *fds, nfds_t count) : fds_(fds), count_(count)
{
	for (uint32_t i = 0; i < count && itemCount_ < kMaxPollItems && mayHoldNodes(); i++) {
		if (const std::optional<uint64_t> file = heldFile(fds[i].fd))
			items_[itemCount_++] = { *file, i, fds[i].events, 0 };
	}
}

/* The kernel waits for the other descriptors, and for the server in place of the nodes. */
int NodePoll::wait(const timespec *timeout, const sigset_t *mask)
{
	const UserArray items{ reinterpret_cast<uintptr_t>(items_),
			       static_cast<uint32_t>(itemCount_ * sizeof(PollItem)) };

	Connection connection;
	int answer = connection.call({ .operation = Operation::Poll, .address = items.address }, items);

	auto *others = static_cast<pollfd *>(alloca((count_ + 1) * sizeof(pollfd)));
	for (nfds_t i = 0; i < count_; i++)
		others[i] = fds_[i];
	for (unsigned int i = 0; i < itemCount_; i++)
		others[items_[i].position].fd = -1;
	others[count_] = { answer ? -1 : connection.fd(), POLLIN, 0 };

	if (NEXT(ppoll)(others, count_ + 1, answer ? &kNoWait : timeout, mask) < 0)
		return -1;
	if (others[count_].revents)
		answer = connection.receive();
	if (answer < 0 && answer != -ENODEV)
		return toErrno(answer);

	for (unsigned int i = 0; i < itemCount_; i++)
		others[items_[i].position].revents = answer < 0 ? POLLERR | POLLHUP : items_[i].revents;

	int ready = 0;
	for (nfds_t i = 0; i < count_; i++) {
		fds_[i].revents = others[i].revents;
		ready += others[i].revents != 0;
	}
	return ready;
}

/* Nothing if no node is among the descriptors. */
std::optional<int> selectNodes(int limit, fd_set *const (&sets)[3], const timespec *timeout, const sigset_t *mask)
{
	constexpr short kAsked[] = { POLLIN, POLLOUT, POLLPRI };
	constexpr short kAnswers[] = { POLLIN | POLLHUP | POLLERR, POLLOUT | POLLERR, POLLPRI };

	if (!mayHoldNodes() || limit > FD_SETSIZE)
		return std::nullopt;

	pollfd fds[FD_SETSIZE];
	nfds_t count = 0;
	for (int fd = 0; fd < limit; fd++) {
		short events = 0;
		for (unsigned int set = 0; set < 3; set++)
			events |= sets[set] && FD_ISSET(fd, sets[set]) ? kAsked[set] : 0;
		if (events)
			fds[count++] = { fd, events, 0 };
	}

	NodePoll nodes(fds, count);
	if (nodes.empty())
		return std::nullopt;
	if (nodes.wait(timeout, mask) < 0)
		return -1;

	int ready = 0;
	for (nfds_t i = 0; i < count; i++) {
		if (fds[i].revents & POLLNVAL)
			return toErrno(-EBADF);

		for (unsigned int set = 0; set < 3; set++) {
			if ((fds[i].events & kAsked[set]) && (fds[i].revents & kAnswers[set]))
				ready++;
			else if (sets[set])
				FD_CLR(fds[i].fd, sets[set]);
		}
	}
	return ready;
}

/* An event whose node is no longer ready is dropped. */
int resolveEvents(epoll_event *events, int count)
{
	int kept = 0;

	for (int i = 0; i < count; i++) {
		epoll_event event = events[i];

		if (event.data.u64 >> 32 == kEpollMark) {
			Connection connection;
			if (connection.call({ .operation = Operation::EpollResolve, .eventData = event.data.u64 }))
				continue;

			event.events = connection.reply().events;
			event.data.u64 = connection.reply().eventData;
		}

		if (event.events)
			events[kept++] = event;
	}

	return kept;
}

template<typename Wait> int waitForEvents(epoll_event *events, bool forEver, Wait wait)
{
	while (true) {
		const int count = wait();
		const int kept = count > 0 ? resolveEvents(events, count) : count;
		if (kept || !forEver)
			return kept;
	}
}

} /* namespace */

INTERPOSE(int, ppoll, (pollfd * fds, nfds_t count, const timespec *timeout, const sigset_t *mask))
{
	NodePoll nodes(fds, count);
	return nodes.empty() ? NEXT(ppoll)(fds, count, timeout, mask) : nodes.wait(timeout, mask);
}

INTERPOSE(int, poll, (pollfd * fds, nfds_t count, int milliseconds))
{
	const timespec timeout{ milliseconds / 1000, milliseconds % 1000 * kMillion };

	NodePoll nodes(fds, count);
	return nodes.empty() ? NEXT(poll)(fds, count, milliseconds)
			     : nodes.wait(milliseconds < 0 ? nullptr : &timeout, nullptr);
}

INTERPOSE(int, __poll_chk, (pollfd * fds, nfds_t count, int milliseconds, size_t room))
{
	return room / sizeof(pollfd) < count ? NEXT(__poll_chk)(fds, count, milliseconds, room)
					     : interposed_poll(fds, count, milliseconds);
}

INTERPOSE(int, __ppoll_chk, (pollfd * fds, nfds_t count, const timespec *timeout, const sigset_t *mask, size_t room))
{
	return room / sizeof(pollfd) < count ? NEXT(__ppoll_chk)(fds, count, timeout, mask, room)
					     : interposed_ppoll(fds, count, timeout, mask);
}

INTERPOSE(int, pselect,
	  (int limit, fd_set *read, fd_set *write, fd_set *except, const timespec *timeout, const sigset_t *mask))
{
	const std::optional<int> result = selectNodes(limit, { read, write, except }, timeout, mask);
	return result ? *result : NEXT(pselect)(limit, read, write, except, timeout, mask);
}

INTERPOSE(int, select, (int limit, fd_set *read, fd_set *write, fd_set *except, timeval *timeout))
{
	const long start = monotonicNanoseconds();
	const timespec wait =
		timeout ? timespec{ timeout->tv_sec + timeout->tv_usec / kMillion, timeout->tv_usec % kMillion * 1000 }
			: kNoWait;

	const std::optional<int> result =
		selectNodes(limit, { read, write, except }, timeout ? &wait : nullptr, nullptr);
	if (!result)
		return NEXT(select)(limit, read, write, except, timeout);

	/* Linux leaves the time that remains. */
	if (timeout) {
		const long spent = monotonicNanoseconds() - start;
		const timeval elapsed{ spent / kBillion, spent % kBillion / 1000 };
		timersub(timeout, &elapsed, timeout);
		if (timeout->tv_sec < 0)
			*timeout = {};
	}
	return *result;
}

INTERPOSE(int, epoll_ctl, (int epoll, int operation, int fd, epoll_event *event))
{
	const std::optional<uint64_t> file = heldFile(fd);
	if (!file || (!event && operation != EPOLL_CTL_DEL))
		return NEXT(epoll_ctl)(epoll, operation, fd, event);

	Request request{ .operation = Operation::EpollControl,
			 .file = *file,
			 .command = static_cast<uint32_t>(operation),
			 .descriptor = fd };
	if (operation != EPOLL_CTL_DEL) {
		request.events = event->events;
		request.eventData = event->data.u64;
	}

	Descriptors set;
	set.add(epoll);
	return toErrno(Connection().call(request, {}, {}, set));
}

INTERPOSE(int, epoll_wait, (int epoll, epoll_event *events, int room, int milliseconds))
{
	return waitForEvents(events, milliseconds < 0,
			     [&] { return NEXT(epoll_wait)(epoll, events, room, milliseconds); });
}

INTERPOSE(int, epoll_pwait, (int epoll, epoll_event *events, int room, int milliseconds, const sigset_t *mask))
{
	return waitForEvents(events, milliseconds < 0,
			     [&] { return NEXT(epoll_pwait)(epoll, events, room, milliseconds, mask); });
}

INTERPOSE(int, epoll_pwait2, (int epoll, epoll_event *events, int room, const timespec *timeout, const sigset_t *mask))
{
	return waitForEvents(events, !timeout, [&] { return NEXT(epoll_pwait2)(epoll, events, room, timeout, mask); });
}
