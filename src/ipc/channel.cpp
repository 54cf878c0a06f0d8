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

Channel::Channel(UniqueFD stream, std::size_t maxBytesIn) : fd_(std::move(stream)), maxBytesIn_(maxBytesIn)
{
}

void Channel::send(const Message &message)
{
	unsentBytes_ += outgoing_.emplace_back(message.framed()).size();
	flush();
}

void Channel::flush()
{
	while (!outgoing_.empty()) {
		const std::string_view rest = std::string_view(outgoing_.front()).substr(sentOfFirst_);
		const ssize_t sent = ::send(fd_.get(), rest.data(), rest.size(), MSG_NOSIGNAL);
		if (sent < 0 && errno == EAGAIN)
			return;
		if (sent < 0 && errno == EINTR)
			continue;

		/* That the other end has gone shows when it is read from. */
		const std::size_t done = sent < 0 ? rest.size() : sent;
		unsentBytes_ -= done;
		sentOfFirst_ += done;

		if (done == rest.size()) {
			outgoing_.pop_front();
			sentOfFirst_ = 0;
		}
	}
}

std::optional<Message> Channel::receive()
{
	while (!closed_) {
		uint32_t length = 0;
		if (incoming_.size() >= Message::kHeaderBytes)
			std::memcpy(&length, incoming_.data(), sizeof(length));

		if (length > maxBytesIn_) {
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
