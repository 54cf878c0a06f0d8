/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Work that may block, kept off the handler's thread
 */

#pragma once

#include <functional>
#include <memory>

#include <libcamera/base/object.h>
#include <libcamera/base/thread.h>

namespace libcamera::acamera {

using Work = std::function<void()>;

/** A thread that does work in the order in which it was posted. The destructor waits for all of it. */
class WorkQueue
{
public:
	explicit WorkQueue(const std::string &threadName);
	~WorkQueue();

	void post(const Work &work);

private:
	struct Runner : Object {
		void run(const Work &work) { work(); }
	};

	Thread thread_;
	Runner runner_;
};

/** The queues that all cameras share, so that only the last camera to be destroyed waits for them. */
struct SharedQueues {
	static std::shared_ptr<SharedQueues> get();

	/* Starting and ending IPAs. Each IPA lives no longer than the thread that started it. */
	WorkQueue processes{ "acamera-process" };
	WorkQueue files{ "acamera-files" };
};

/**
 * \brief Does some work on a queue, and then calls back on the thread that owns this object
 *
 * The work outlives the object, and so must own all that it uses. The callback does not.
 */
class BackgroundTask : public Object
{
public:
	~BackgroundTask() override { cancel(); }

	/** Cancels the callback of any earlier work. */
	void run(WorkQueue &queue, const Work &work, Work callback);
	/** The callback has yet to be made. */
	bool pending() const { return state_ != nullptr; }
	/** Blocks until the pending work is done, and makes the callback. */
	void wait();
	/** Lets the pending work go on, with no callback. */
	void cancel();

private:
	struct State;

	void callBackIfDone();

	std::shared_ptr<State> state_;
	Work callback_;
};

} /* namespace libcamera::acamera */
