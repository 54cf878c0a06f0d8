/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Loops shared among threads
 */

#include "photo/workers.h"

#include <atomic>
#include <exception>

namespace acamera::photo {

namespace {

constexpr int kStripeRows = 32;
constexpr unsigned int kMaxThreads = 64;

} /* namespace */

Workers::Workers(unsigned int threads)
	: pool_(std::min(threads ? threads : std::thread::hardware_concurrency(), kMaxThreads))
{
}

void Workers::forEach(int count, const std::function<void(int)> &job)
{
	if (count == 1)
		return job(0);

	std::atomic<int> next = 0;
	std::vector<std::exception_ptr> failures(pool_.size());

	pool_.run([&](unsigned int thread) {
		try {
			for (int index = next++; index < count; index = next++)
				job(index);
		} catch (...) {
			failures[thread] = std::current_exception();
		}
	});

	for (const std::exception_ptr &failure : failures) {
		if (failure)
			std::rethrow_exception(failure);
	}
}

void Workers::forStripes(int rows, const std::function<void(int, int)> &job)
{
	forEach((rows + kStripeRows - 1) / kStripeRows,
		[&](int stripe) { job(stripe * kStripeRows, std::min((stripe + 1) * kStripeRows, rows)); });
}

} /* namespace acamera::photo */
