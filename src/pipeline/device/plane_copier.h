/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Copy image planes on a thread of their own
 */

#pragma once

#include <atomic>
#include <cstdint>
#include <vector>

#include <libcamera/base/object.h>
#include <libcamera/base/signal.h>
#include <libcamera/base/thread.h>

#include <libcamera/framebuffer.h>

namespace libcamera::acamera {

/**
 * \brief Copies planes into an application's buffers, away from the handler's thread
 *
 * A large frame takes milliseconds, in which some other camera's sensor write would fall due.
 */
class PlaneCopier : public Object
{
public:
	struct Copy {
		const uint8_t *from;
		unsigned int fromStride;
		FrameBuffer::Plane to;
		unsigned int toStride;
		unsigned int rowBytes;
		unsigned int rows;
	};

	PlaneCopier();
	~PlaneCopier() override;

	void start();
	/** \brief Break off all work and end the thread. No buffer is touched and no signal comes after it. */
	void stop();

	/** \brief Make these copies, and then emit finished for \a buffer */
	void queue(FrameBuffer *buffer, const std::vector<Copy> &copies);

	/** Emitted on the owner's thread, with 0 or a negative errno. */
	Signal<FrameBuffer *, int> finished;

private:
	class Worker : public Object
	{
	public:
		void run(PlaneCopier *owner, FrameBuffer *buffer, const std::vector<Copy> &copies);
		void quit() { thread()->exit(); }

		std::atomic<bool> cancelled = false;

	private:
		int copy(const Copy &plane) const;
	};

	void report(FrameBuffer *buffer, int result) { finished.emit(buffer, result); }

	Thread thread_;
	Worker worker_;
};

} /* namespace libcamera::acamera */
