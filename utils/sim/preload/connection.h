/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * One system call's connection to the server
 */

#pragma once

#include <cstdint>
#include <optional>

#include "server/descriptors.h"
#include "server/protocol.h"

namespace acamera::sim {

/* Null outside acamera-sim. */
const char *simulatorRoot();

/*
 * False in a process that has never had a node open. That spares it all system
 * calls of ours, which a sandbox might not allow.
 */
bool mayHoldNodes();

/* The server's name for the file, if the descriptor is of a simulated node. Keeps errno. */
std::optional<uint64_t> simulatedFile(int fd);

inline std::optional<uint64_t> heldFile(int fd)
{
	return fd >= 0 && mayHoldNodes() ? simulatedFile(fd) : std::nullopt;
}

/* Functions return negative error codes, and -ENODEV once the server has gone. */
class Connection
{
public:
	Connection();
	~Connection();

	Connection(const Connection &) = delete;
	Connection &operator=(const Connection &) = delete;

	int fd() const { return fd_; }
	/* Opens a node, and returns the descriptor that this connection has become. */
	int open(NodeNumber node, int flags);

	int call(Request request, UserArray first = {}, UserArray second = {}, Descriptors descriptors = {});
	/* Also writes the results into the caller's memory. */
	int receive();

	const Reply &reply() const { return reply_; }
	/* The descriptor that came with the reply, for the caller to close. */
	int takeDescriptor();

private:
	int fd_;
	int error_ = 0;
	int received_ = -1;
	Reply reply_{};
};

} /* namespace acamera::sim */
