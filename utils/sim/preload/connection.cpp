/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * One system call's connection to the server
 */

#include "preload/connection.h"

#include <atomic>
#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <fcntl.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/un.h>
#include <unistd.h>
#include <utility>

namespace acamera::sim {

namespace {

/* A node that is inherited above this is noticed at its first ioctl. */
constexpr int kInheritedDescriptors = 64;

std::atomic<bool> nodesSeen;

sockaddr_un serverAddress()
{
	sockaddr_un address{ AF_UNIX, {} };
	if (const char *root = simulatorRoot())
		snprintf(address.sun_path, sizeof(address.sun_path), "%s%s", root, kSocketName);
	return address;
}

/* Not through fstat(), which would come back here. */
uint64_t inodeOf(int fd)
{
	struct stat status = {};
	syscall(SYS_fstat, fd, &status);
	return status.st_ino;
}

iovec toIovec(UserArray array)
{
	return { reinterpret_cast<void *>(array.address), array.bytes };
}

[[gnu::constructor]] void noticeInheritedNodes()
{
	for (int fd = 0; fd < kInheritedDescriptors; fd++)
		simulatedFile(fd);
}

} /* namespace */

/* Kept, so that a program may change its environment. The first strings of one are never freed. */
const char *simulatorRoot()
{
	static std::atomic<const char *> root;

	if (!root)
		root = getenv(kRootVariable);
	return root;
}

bool mayHoldNodes()
{
	return nodesSeen;
}

std::optional<uint64_t> simulatedFile(int fd)
{
	const int savedErrno = errno;
	sockaddr_un peer{};
	socklen_t size = sizeof(peer) - 1;

	const bool simulated = simulatorRoot() && !getpeername(fd, reinterpret_cast<sockaddr *>(&peer), &size) &&
			       peer.sun_family == AF_UNIX && !strcmp(peer.sun_path, serverAddress().sun_path);
	errno = savedErrno;
	if (!simulated)
		return std::nullopt;

	nodesSeen = true;
	return inodeOf(fd);
}

Connection::Connection() : fd_(socket(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0))
{
	const sockaddr_un address = serverAddress();

	if (fd_ < 0)
		error_ = -errno;
	else if (TEMP_FAILURE_RETRY(connect(fd_, reinterpret_cast<const sockaddr *>(&address), sizeof(address))))
		error_ = -ENODEV;
}

Connection::~Connection()
{
	const int savedErrno = errno;
	for (const int fd : { fd_, received_ }) {
		if (fd >= 0)
			close(fd);
	}
	errno = savedErrno;
}

int Connection::open(NodeNumber node, int flags)
{
	if (const int error = call({ .operation = Operation::Open, .file = inodeOf(fd_), .node = node }))
		return error;

	fcntl(fd_, F_SETFD, flags & O_CLOEXEC ? FD_CLOEXEC : 0);
	fcntl(fd_, F_SETFL, flags & O_NONBLOCK);
	nodesSeen = true;
	return std::exchange(fd_, -1);
}

/* The kernel does the copying both ways, so a bad pointer is EFAULT and no crash. */
int Connection::call(Request request, UserArray first, UserArray second, Descriptors descriptors)
{
	if (error_)
		return error_;

	iovec parts[] = { { &request, sizeof(request) }, toIovec(first), toIovec(second) };
	if (TEMP_FAILURE_RETRY(descriptors.sendWith(fd_, parts, 3, 0)) < 0)
		return errno == EFAULT || errno == EBADF ? -errno : -ENODEV;

	return receive();
}

int Connection::receive()
{
	iovec header{ &reply_, sizeof(reply_) };
	Descriptors descriptors;
	ssize_t size;

	/* On a signal the server decides between the result and EINTR, so that no buffer is lost. */
	while ((size = descriptors.receiveWith(fd_, &header, 1, 0)) < 0 && errno == EINTR)
		shutdown(fd_, SHUT_WR);

	if (descriptors.count())
		received_ = descriptors[0];
	if (size != sizeof(reply_))
		return -ENODEV;

	iovec targets[kMaxWrites];
	for (unsigned int i = 0; i < reply_.writeCount; i++)
		targets[i] = toIovec(reply_.writes[i]);

	if (reply_.writeCount && TEMP_FAILURE_RETRY(descriptors.receiveWith(fd_, targets, reply_.writeCount, 0)) <= 0)
		return -EFAULT;

	return reply_.result;
}

int Connection::takeDescriptor()
{
	return std::exchange(received_, -1);
}

} /* namespace acamera::sim */
