/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * A thread for slow work, so that the frames keep coming
 */

#pragma once

#include <condition_variable>
#include <deque>
#include <exception>
#include <functional>
#include <mutex>
#include <thread>

namespace acamera::still {

class Worker
{
public:
	/** `wake` is called on the worker's thread after each job. */
	explicit Worker(std::function<void()> wake);
	/** It finishes all jobs first. */
	~Worker();

	void add(std::function<void()> job);
	/** The jobs that are not yet finished. Throws what one has thrown; none is run after that. */
	std::size_t backlog();

private:
	void serve();

	std::function<void()> wake_;
	std::mutex mutex_;
	std::condition_variable added_;
	std::deque<std::function<void()>> jobs_;
	std::exception_ptr failure_;
	bool stopping_ = false;
	std::thread thread_;
};

} /* namespace acamera::still */
