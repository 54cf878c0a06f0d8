/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * A thread for slow work, so that the frames keep coming
 */

#include "still/camera/worker.h"

namespace acamera::still {

Worker::Worker(std::function<void()> wake) : wake_(std::move(wake)), thread_(&Worker::serve, this)
{
}

Worker::~Worker()
{
	{
		const std::lock_guard lock(mutex_);
		stopping_ = true;
	}

	added_.notify_one();
	thread_.join();
}

void Worker::add(std::function<void()> job)
{
	const std::lock_guard lock(mutex_);

	jobs_.push_back(std::move(job));
	added_.notify_one();
}

std::size_t Worker::backlog()
{
	const std::lock_guard lock(mutex_);
	if (failure_)
		std::rethrow_exception(failure_);

	return jobs_.size();
}

void Worker::serve()
{
	std::unique_lock lock(mutex_);

	while (!failure_) {
		added_.wait(lock, [this] { return stopping_ || !jobs_.empty(); });
		if (jobs_.empty())
			return;

		const std::function<void()> job = std::move(jobs_.front());
		std::exception_ptr failure;
		lock.unlock();

		try {
			job();
		} catch (...) {
			failure = std::current_exception();
		}

		lock.lock();
		failure_ = failure;
		jobs_.pop_front();
		wake_();
	}
}

} /* namespace acamera::still */
