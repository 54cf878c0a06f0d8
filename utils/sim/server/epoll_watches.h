/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Simulated files in a client's epoll set
 */

#pragma once

#include <list>

#include "server/protocol.h"
#include "v4l2/node.h"

namespace acamera::sim {

/*
 * An eventfd stands in for the file, and is readable while the file is ready.
 * Only the server holds it, so closing it also takes it out of the client's set.
 */
class EpollWatches
{
public:
	int control(int epoll, const File &file, const Request &request);
	/* Turns an event of a stand-in into the file's. */
	int resolve(const Request &request, Reply &reply) const;

	void update();
	void forget(const File &file);

private:
	struct Watch {
		int enrol(int epoll, int operation) const;
		uint32_t readyEvents() const;

		uint32_t id;
		const File *file;
		int descriptor;
		uint32_t events;
		uint64_t data;
		UniqueFd standIn;
		bool signalled = false;
	};

	std::list<Watch> watches_;
	uint32_t lastId_ = 0;
};

} /* namespace acamera::sim */
