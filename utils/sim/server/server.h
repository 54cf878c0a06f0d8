/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Answers the system calls that the preloaded library passes on
 */

#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "hardware/faults.h"
#include "server/epoll_watches.h"

namespace acamera::sim {

class Server
{
public:
	Server(const NodeTable &nodes, Faults &faults) : nodes_(nodes), faults_(faults) {}

	/* Returns 0 or a negative error code. */
	int listen(const std::string &socketPath);

	/* Readable when there is something to serve. */
	int fd() const { return calls_.get(); }
	bool hasWork() const;
	void serve();
	/* Answers the calls that a change of state has unblocked. */
	void wake();

private:
	struct OpenFile {
		UniqueFd socket;
		const Node *node;
		std::unique_ptr<File> file;
	};

	struct Call {
		UniqueFd socket;
		bool blocked = false;
		Request request{};
		std::vector<uint8_t> payload{};
		std::vector<UniqueFd> descriptors{};
	};

	struct Answer {
		Reply reply;
		std::vector<Ioctl::UserWrite> writes;
		std::shared_ptr<Memory> memory;
		int access = O_RDWR;
	};

	struct Lock {
		pid_t process;
		const OpenFile *file;
	};

	void acceptCalls();
	void releaseClosedFiles();
	/* These return true when the call is over. */
	bool receive(Call &call);
	bool attempt(Call &call);
	bool open(Call &call);
	bool poll(Call &call);

	int fileOperation(Call &call, OpenFile &file, Answer &answer);
	int lock(const Call &call, const OpenFile &file);

	static int ioctl(Call &call, File &file, Answer &answer);
	static void send(int socket, Answer answer);

	const NodeTable &nodes_;
	Faults &faults_;
	UniqueFd listener_;
	/* Two epoll sets. The first holds the second. */
	UniqueFd calls_;
	UniqueFd closures_;

	std::map<int, Call> pending_;
	std::map<uint64_t, OpenFile> files_;
	std::map<const Node *, Lock> locks_;
	EpollWatches watches_;
	std::vector<uint8_t> inbox_ = std::vector<uint8_t>(kMaxPayloadBytes);
};

} /* namespace acamera::sim */
