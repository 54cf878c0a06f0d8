/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Messages over a stream
 */

#include "ipc/channel.h"

#include <cerrno>
#include <sys/socket.h>
#include <unistd.h>

namespace libcamera::ipa::acamera {

Channel::Channel(UniqueFD stream, std::size_t mostBytesIn) : fd_(std::move(stream)), mostBytesIn_(mostBytesIn)
{
}

void Channel::send(const Message &message)
{
	outgoing_ += message.framed();
	flush();
}

void Channel::flush()
{
	while (!outgoing_.empty()) {
		const ssize_t sent = ::send(fd_.get(), outgoing_.data(), outgoing_.size(), MSG_NOSIGNAL);
		if (sent < 0 && errno == EAGAIN)
			return;

		/* That the other end has gone shows when it is read from. */
		if (sent >= 0 || errno != EINTR)
			outgoing_.erase(0, sent < 0 ? outgoing_.size() : sent);
	}
}

std::optional<Message> Channel::receive()
{
	while (!closed_) {
		uint32_t length = 0;
		if (incoming_.size() >= Message::kHeaderBytes)
			std::memcpy(&length, incoming_.data(), sizeof(length));

		if (length > mostBytesIn_) {
			closed_ = overrun_ = true;
			break;
		}

		if (incoming_.size() >= Message::kHeaderBytes + length) {
			Message message{ static_cast<MessageKind>(incoming_[sizeof(length)]),
					 incoming_.substr(Message::kHeaderBytes, length) };
			incoming_.erase(0, Message::kHeaderBytes + length);
			return message;
		}

		char chunk[32768];
		const ssize_t count = read(fd_.get(), chunk, sizeof(chunk));
		if (count < 0 && errno == EAGAIN)
			break;

		if (count > 0)
			incoming_.append(chunk, count);
		else
			closed_ = !count || errno != EINTR;
	}

	return std::nullopt;
}

} /* namespace libcamera::ipa::acamera */
