/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Messages over a stream
 */

#pragma once

#include <deque>

#include <libcamera/base/unique_fd.h>

#include "ipc/wire.h"

namespace libcamera::ipa::acamera {

/** Sends and receives whole messages over a stream socket. It blocks only if its descriptor does. */
class Channel
{
public:
	static constexpr std::size_t kMaxMessageBytes = 17 << 20;

	explicit Channel(UniqueFD stream, std::size_t maxBytesIn = kMaxMessageBytes);

	int fd() const { return fd_.get(); }

	/** What the socket will not take yet waits for flush(). */
	void send(const Message &message);
	void flush();
	std::size_t unsentBytes() const { return unsentBytes_; }

	/** Nothing if no whole message has come, or none can. */
	std::optional<Message> receive();
	bool closed() const { return closed_; }
	/** The other end announced a message beyond the limit, and nothing more is read. */
	bool overrun() const { return overrun_; }

private:
	UniqueFD fd_;
	std::size_t maxBytesIn_;
	std::string incoming_;
	std::deque<std::string> outgoing_;
	std::size_t sentOfFirst_ = 0;
	std::size_t unsentBytes_ = 0;
	bool closed_ = false;
	bool overrun_ = false;
};

} /* namespace libcamera::ipa::acamera */
