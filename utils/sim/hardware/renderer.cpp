/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The thread that does the pixel work
 */

#include "hardware/renderer.h"

#include <sys/eventfd.h>

namespace acamera::sim {

Renderer::Renderer() : progress_(eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK)), thread_([this] { run(); })
{
}

Renderer::~Renderer()
{
	{
		std::lock_guard lock(mutex_);
		quitting_ = true;
	}
	changed_.notify_all();
	thread_.join();
}

void Renderer::submit(std::function<void()> job)
{
	{
		std::lock_guard lock(mutex_);
		jobs_.push_back(std::move(job));
	}
	submitted_++;
	changed_.notify_all();
}

bool Renderer::finished(Ticket ticket) const
{
	std::lock_guard lock(mutex_);
	return finished_ >= ticket;
}

void Renderer::wait(Ticket ticket)
{
	std::unique_lock lock(mutex_);
	changed_.wait(lock, [&] { return finished_ >= ticket; });
}

void Renderer::run()
{
	std::unique_lock lock(mutex_);

	while (true) {
		changed_.wait(lock, [&] { return quitting_ || !jobs_.empty(); });
		if (jobs_.empty())
			return;

		std::function<void()> job = std::move(jobs_.front());
		jobs_.pop_front();

		lock.unlock();
		job();
		job = nullptr;
		lock.lock();

		finished_++;
		changed_.notify_all();
		eventfd_write(progress_.get(), 1);
	}
}

} /* namespace acamera::sim */
