/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Descriptors that travel with a message
 */

#pragma once

#include <cstring>
#include <sys/socket.h>

#include <linux/videodev2.h>

/* The preloaded library uses this too, so it must need nothing but libc. */

namespace acamera::sim {

class Descriptors
{
public:
	static constexpr unsigned int kMax = VIDEO_MAX_PLANES;

	void add(int fd) { fds_[count_++] = fd; }
	unsigned int count() const { return count_; }
	int operator[](unsigned int index) const { return fds_[index]; }

	ssize_t sendWith(int socket, iovec *parts, std::size_t partCount, int flags)
	{
		msghdr message = makeHeader(parts, partCount, count_ ? CMSG_SPACE(count_ * sizeof(int)) : 0);

		if (cmsghdr *header = CMSG_FIRSTHDR(&message)) {
			header->cmsg_level = SOL_SOCKET;
			header->cmsg_type = SCM_RIGHTS;
			header->cmsg_len = CMSG_LEN(count_ * sizeof(int));
			std::memcpy(CMSG_DATA(header), fds_, count_ * sizeof(int));
		}

		return sendmsg(socket, &message, flags | MSG_NOSIGNAL);
	}

	/* The caller must close what arrives. */
	ssize_t receiveWith(int socket, iovec *parts, std::size_t partCount, int flags)
	{
		msghdr message = makeHeader(parts, partCount, sizeof(control_));
		ssize_t size = recvmsg(socket, &message, flags | MSG_CMSG_CLOEXEC);

		/* Linux looks at the queue and then for a hang-up, with no lock, and so can miss a last message. */
		if (size == 0) {
			message = makeHeader(parts, partCount, sizeof(control_));
			size = recvmsg(socket, &message, flags | MSG_CMSG_CLOEXEC);
		}

		const cmsghdr *header = size > 0 ? CMSG_FIRSTHDR(&message) : nullptr;
		count_ = header ? (header->cmsg_len - CMSG_LEN(0)) / sizeof(int) : 0;
		if (header)
			std::memcpy(fds_, CMSG_DATA(header), count_ * sizeof(int));

		return size;
	}

private:
	msghdr makeHeader(iovec *parts, std::size_t partCount, std::size_t controlBytes)
	{
		msghdr message{};
		message.msg_iov = parts;
		message.msg_iovlen = partCount;
		message.msg_control = control_;
		message.msg_controllen = controlBytes;
		return message;
	}

	int fds_[kMax]{};
	unsigned int count_ = 0;
	alignas(cmsghdr) char control_[CMSG_SPACE(sizeof(fds_))]{};
};

} /* namespace acamera::sim */
