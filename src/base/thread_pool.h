/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Threads that share the work of a frame
 */

#pragma once

#include <condition_variable>
#include <cstdint>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

namespace acamera::base {

/** \brief A fixed set of threads that run the same job side by side */
class ThreadPool
{
public:
	using Job = std::function<void(unsigned int thread)>;

	/** \param[in] threads How many there are, counting the caller of run() */
	explicit ThreadPool(unsigned int threads);
	~ThreadPool();

	unsigned int size() const { return threads_.size() + 1; }

	/** \brief Run the job once on each thread, and wait for them all */
	void run(const Job &job);

private:
	void serve(unsigned int thread);

	std::mutex mutex_;
	std::condition_variable started_;
	std::condition_variable finished_;
	const Job *job_ = nullptr;
	uint64_t round_ = 0;
	unsigned int busy_ = 0;
	bool stopping_ = false;
	std::vector<std::thread> threads_;
};

} /* namespace acamera::base */
