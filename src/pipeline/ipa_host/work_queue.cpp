/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Work that may block, kept off the handler's thread
 */

#include "pipeline/ipa_host/work_queue.h"

#include <atomic>
#include <mutex>
#include <utility>

namespace libcamera::acamera {

WorkQueue::WorkQueue(const std::string &threadName) : thread_(threadName)
{
	runner_.moveToThread(&thread_);
	thread_.start();
}

WorkQueue::~WorkQueue()
{
	post([this] { thread_.exit(); });
	thread_.wait();
}

void WorkQueue::post(const Work &work)
{
	runner_.invokeMethod(&Runner::run, ConnectionTypeQueued, work);
}

/* A process has one camera manager at a time, and only its thread calls this. */
std::shared_ptr<SharedQueues> SharedQueues::get()
{
	static std::weak_ptr<SharedQueues> existing;

	std::shared_ptr<SharedQueues> queues = existing.lock();
	if (!queues)
		existing = queues = std::make_shared<SharedQueues>();

	return queues;
}

struct BackgroundTask::State {
	std::atomic<bool> done = false;
	std::mutex mutex;
	BackgroundTask *owner = nullptr; /* Guarded by the mutex once the work has been posted. */
};

void BackgroundTask::run(WorkQueue &queue, const Work &work, Work callback)
{
	cancel();

	state_ = std::make_shared<State>();
	state_->owner = this;
	callback_ = std::move(callback);

	queue.post([state = state_, work] {
		work();
		state->done = true;
		state->done.notify_all();

		const std::lock_guard lock(state->mutex);
		if (state->owner)
			state->owner->invokeMethod(&BackgroundTask::callBackIfDone, ConnectionTypeQueued);
	});
}

void BackgroundTask::wait()
{
	state_->done.wait(false);
	callBackIfDone();
}

void BackgroundTask::cancel()
{
	if (const std::shared_ptr<State> state = std::exchange(state_, nullptr)) {
		const std::lock_guard lock(state->mutex);
		state->owner = nullptr;
	}
}

/* The message that brings this call may be for work that has since been cancelled or waited for. */
void BackgroundTask::callBackIfDone()
{
	if (!state_ || !state_->done)
		return;

	cancel();
	std::exchange(callback_, nullptr)();
}

} /* namespace libcamera::acamera */
