/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The thread that does the pixel work
 */

#pragma once

#include <condition_variable>
#include <cstdint>
#include <deque>
#include <functional>
#include <mutex>
#include <thread>

#include "hardware/unique_fd.h"

namespace acamera::sim {

/* Jobs run in the order given, so one may use what an earlier one made. */
class Renderer
{
public:
	using Ticket = uint64_t;

	Renderer();
	~Renderer();

	void submit(std::function<void()> job);

	/* Stands for every job submitted so far. */
	Ticket ticket() const { return submitted_; }
	bool finished(Ticket ticket) const;
	void wait(Ticket ticket);
	void drain() { wait(ticket()); }

	/* An eventfd that counts finished jobs. */
	int progressFd() const { return progress_.get(); }

private:
	void run();

	mutable std::mutex mutex_;
	std::condition_variable changed_;
	std::deque<std::function<void()>> jobs_;
	Ticket submitted_ = 0;
	Ticket finished_ = 0;
	bool quitting_ = false;
	UniqueFd progress_;
	std::thread thread_;
};

} /* namespace acamera::sim */
