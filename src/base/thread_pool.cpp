/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Threads that share the work of a frame
 */

#include "base/thread_pool.h"

namespace acamera::base {

ThreadPool::ThreadPool(unsigned int threads)
{
	for (unsigned int thread = 1; thread < threads; thread++)
		threads_.emplace_back(&ThreadPool::serve, this, thread);
}

ThreadPool::~ThreadPool()
{
	{
		std::lock_guard lock(mutex_);
		stopping_ = true;
	}
	started_.notify_all();

	for (std::thread &thread : threads_)
		thread.join();
}

void ThreadPool::run(const Job &job)
{
	std::unique_lock lock(mutex_);
	job_ = &job;
	busy_ = threads_.size();
	round_++;
	lock.unlock();
	started_.notify_all();

	job(0);

	lock.lock();
	finished_.wait(lock, [&] { return busy_ == 0; });
}

void ThreadPool::serve(unsigned int thread)
{
	std::unique_lock lock(mutex_);

	for (uint64_t served = 0;; served++) {
		started_.wait(lock, [&] { return stopping_ || round_ != served; });
		if (stopping_)
			return;

		lock.unlock();
		(*job_)(thread);
		lock.lock();

		if (--busy_ == 0)
			finished_.notify_one();
	}
}

} /* namespace acamera::base */
