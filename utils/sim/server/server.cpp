/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Answers the system calls that the preloaded library passes on
 */

#include "server/server.h"

#include <poll.h>
#include <sys/epoll.h>
#include <sys/un.h>

#include "server/descriptors.h"
#include "v4l2/loan.h"

namespace acamera::sim {

namespace {

int watch(const UniqueFd &set, const UniqueFd &fd, uint32_t events, uint64_t key)
{
	epoll_event event{};
	event.events = events;
	event.data.u64 = key;
	return epoll_ctl(set.get(), EPOLL_CTL_ADD, fd.get(), &event);
}

std::vector<uint64_t> readyKeys(const UniqueFd &set)
{
	std::array<epoll_event, 64> events;
	const int count = epoll_wait(set.get(), events.data(), events.size(), 0);

	std::vector<uint64_t> keys(std::max(count, 0));
	for (std::size_t i = 0; i < keys.size(); i++)
		keys[i] = events[i].data.u64;
	return keys;
}

} /* namespace */

int Server::listen(const std::string &socketPath)
{
	sockaddr_un address{ AF_UNIX, {} };
	copyName(address.sun_path, socketPath);

	listener_ = UniqueFd(socket(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC | SOCK_NONBLOCK, 0));
	calls_ = UniqueFd(epoll_create1(EPOLL_CLOEXEC));
	closures_ = UniqueFd(epoll_create1(EPOLL_CLOEXEC));

	if (bind(listener_.get(), reinterpret_cast<sockaddr *>(&address), sizeof(address)) ||
	    ::listen(listener_.get(), SOMAXCONN) || watch(calls_, listener_, EPOLLIN, listener_.get()) ||
	    watch(calls_, closures_, EPOLLIN, closures_.get()))
		return -errno;

	return 0;
}

bool Server::hasWork() const
{
	return !readyKeys(calls_).empty();
}

void Server::serve()
{
	acceptCalls();
	releaseClosedFiles();

	for (const uint64_t key : readyKeys(calls_)) {
		const auto call = pending_.find(key);
		if (call != pending_.end() && receive(call->second))
			pending_.erase(call);
	}

	wake();
}

void Server::wake()
{
	for (auto call = pending_.begin(); call != pending_.end();)
		call = call->second.blocked && attempt(call->second) ? pending_.erase(call) : std::next(call);

	watches_.update();
}

void Server::acceptCalls()
{
	while (true) {
		UniqueFd socket(accept4(listener_.get(), nullptr, nullptr, SOCK_CLOEXEC | SOCK_NONBLOCK));
		if (!socket.valid())
			return;

		const int key = socket.get();
		watch(calls_, socket, EPOLLIN, key);
		pending_.emplace(key, Call{ std::move(socket) });
	}
}

void Server::releaseClosedFiles()
{
	for (const uint64_t key : readyKeys(closures_)) {
		const OpenFile &file = files_.at(key);

		watches_.forget(*file.file);
		std::erase_if(locks_, [&](const auto &lock) { return lock.second.file == &file; });
		files_.erase(key);
	}
}

bool Server::receive(Call &call)
{
	/* A caller that is blocked speaks again only to give up. */
	if (call.blocked) {
		send(call.socket.get(), { { -EINTR, 0, {} }, {}, {} });
		return true;
	}

	iovec parts[] = { { &call.request, sizeof(call.request) }, { inbox_.data(), inbox_.size() } };
	Descriptors descriptors;
	const ssize_t size = descriptors.receiveWith(call.socket.get(), parts, std::size(parts), 0);

	for (unsigned int i = 0; i < descriptors.count(); i++)
		call.descriptors.emplace_back(descriptors[i]);
	if (size < static_cast<ssize_t>(sizeof(call.request)))
		return true;

	call.payload.assign(inbox_.begin(), inbox_.begin() + (size - sizeof(call.request)));

	/* A close() that came before this call must act before it. */
	releaseClosedFiles();

	const bool over = attempt(call);
	call.blocked = !over;
	return over;
}

bool Server::attempt(Call &call)
{
	if (call.request.operation == Operation::Open)
		return open(call);
	if (call.request.operation == Operation::Poll)
		return poll(call);

	Answer answer{};
	const auto file = files_.find(call.request.file);

	if (call.request.operation == Operation::EpollResolve)
		answer.reply.result = watches_.resolve(call.request, answer.reply);
	else
		answer.reply.result = file == files_.end() ? -EBADF : fileOperation(call, file->second, answer);

	if (answer.reply.result == kWouldBlock)
		return false;

	/* The caller may wait on its epoll set as soon as it has the answer. */
	watches_.update();
	send(call.socket.get(), std::move(answer));
	return true;
}

bool Server::open(Call &call)
{
	const NodeNumber number = call.request.node;
	const auto node = std::find_if(nodes_.all().begin(), nodes_.all().end(), [&](const Node *candidate) {
		return candidate->number().kind == number.kind && candidate->number().index == number.index;
	});

	const bool found = node != nodes_.all().end() && !files_.contains(call.request.file) && !faults_.unplugged();
	send(call.socket.get(), { { found ? 0 : -ENODEV, 0, {} }, {}, {} });
	if (!found)
		return true;

	/* A read() of the node then ends at once, and all that is left to hear is the last close(). */
	shutdown(call.socket.get(), SHUT_WR);
	epoll_ctl(calls_.get(), EPOLL_CTL_DEL, call.socket.get(), nullptr);
	watch(closures_, call.socket, 0, call.request.file);

	files_.emplace(call.request.file, OpenFile{ std::move(call.socket), *node, (*node)->open() });
	return true;
}

bool Server::poll(Call &call)
{
	Answer answer{};

	const std::span items(reinterpret_cast<PollItem *>(call.payload.data()),
			      call.payload.size() / sizeof(PollItem));
	for (PollItem &item : items) {
		const auto file = files_.find(item.file);
		item.revents = file == files_.end() ? POLLNVAL : file->second.file->poll(item.events);
		if (file != files_.end() && faults_.unplugged())
			item.revents = POLLERR | POLLHUP | (item.events & POLLPRI);
		answer.reply.result += item.revents != 0;
	}

	const bool ready = answer.reply.result;
	if (ready)
		answer.writes.push_back({ call.request.address, call.payload });
	if (ready || !call.blocked)
		send(call.socket.get(), std::move(answer));

	return ready;
}

int Server::fileOperation(Call &call, OpenFile &file, Answer &answer)
{
	const Request &request = call.request;

	switch (request.operation) {
	case Operation::Identify:
		answer.reply.node = file.node->number();
		return 0;
	case Operation::Ioctl:
		if (faults_.unplugged())
			return -ENODEV;
		return !call.blocked && faults_.strikes(Fault::Kind::Ioctl, request.command)
			       ? -EIO
			       : ioctl(call, *file.file, answer);
	case Operation::Mmap:
		return file.file->mmap({ request.offset, request.length, request.protection, request.flags },
				       answer.memory);
	case Operation::Lock:
		return lock(call, file);
	case Operation::EpollControl:
		return call.descriptors.empty() ? -EBADF
						: watches_.control(call.descriptors[0].get(), *file.file, request);
	default:
		return -ENOSYS;
	}
}

int Server::ioctl(Call &call, File &file, Answer &answer)
{
	const Request &request = call.request;
	const auto split =
		call.payload.begin() + std::min<std::size_t>(_IOC_SIZE(request.command), call.payload.size());

	Ioctl ioctl;
	ioctl.request = request.command;
	ioctl.nonBlocking = request.nonBlocking;
	ioctl.argumentAddress = request.address;
	ioctl.argument.assign(call.payload.begin(), split);
	ioctl.argument.resize(_IOC_SIZE(request.command));
	ioctl.array.assign(split, call.payload.end());

	/* No call that takes dmabufs ever blocks, so they are not needed again. */
	auto descriptor = call.descriptors.begin();
	for (unsigned int plane = 0; plane < ioctl.dmabufs.size(); plane++) {
		if ((request.dmabufPlanes & (1 << plane)) && descriptor != call.descriptors.end())
			ioctl.dmabufs[plane] = std::move(*descriptor++);
	}

	const int result = file.ioctl(ioctl);
	answer.writes = std::move(ioctl.writes);
	answer.memory = std::move(ioctl.exported);
	answer.access = ioctl.exportedAccess;
	return result;
}

/* libcamera keeps other processes off a camera with lockf() on its media device. */
int Server::lock(const Call &call, const OpenFile &file)
{
	ucred caller{};
	socklen_t size = sizeof(caller);
	getsockopt(call.socket.get(), SOL_SOCKET, SO_PEERCRED, &caller, &size);

	const auto held = locks_.find(file.node);
	const bool taken = held != locks_.end() && held->second.process != caller.pid;

	switch (call.request.command) {
	case F_ULOCK:
		if (!taken)
			locks_.erase(file.node);
		return 0;
	case F_TEST:
		return taken ? -EACCES : 0;
	case F_LOCK:
	case F_TLOCK:
		if (taken)
			return call.request.command == F_LOCK ? kWouldBlock : -EAGAIN;

		locks_[file.node] = { caller.pid, &file };
		return 0;
	default:
		return -EINVAL;
	}
}

/* A caller that has gone away needs no answer, so errors are of no interest. */
void Server::send(int socket, Answer answer)
{
	std::vector<iovec> contents;
	for (Ioctl::UserWrite &write : answer.writes) {
		answer.reply.writes[answer.reply.writeCount++] = { write.address,
								   static_cast<uint32_t>(write.bytes.size()) };
		contents.push_back({ write.bytes.data(), write.bytes.size() });
	}

	Descriptors descriptors;
	const UniqueFd loan = answer.memory ? lend(answer.memory->fd(), answer.access) : UniqueFd();
	if (answer.memory)
		descriptors.add(loan.valid() ? loan.get() : answer.memory->fd());

	iovec header{ &answer.reply, sizeof(answer.reply) };
	descriptors.sendWith(socket, &header, 1, 0);
	if (!contents.empty())
		Descriptors().sendWith(socket, contents.data(), contents.size(), 0);
}

} /* namespace acamera::sim */
