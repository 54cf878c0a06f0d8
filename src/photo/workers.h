/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Loops shared among threads
 */

#pragma once

#include <functional>

#include "base/thread_pool.h"
#include "photo/plane.h"

namespace acamera::photo {

class Workers
{
public:
	/* 0 means one for each processor. */
	explicit Workers(unsigned int threads);

	/* An exception from a job comes out here. */
	void forEach(int count, const std::function<void(int index)> &job);
	void forStripes(int rows, const std::function<void(int from, int to)> &job);

	/* A plane whose rows are written by fill(y, row). */
	template<typename T = float, typename Fill> Plane<T> makePlane(int width, int height, const Fill &fill)
	{
		Plane<T> plane(width, height);

		forStripes(height, [&](int from, int to) {
			for (int y = from; y < to; y++) {
				fill(y, plane.row(y));
				plane.extend(y);
			}
		});

		return plane;
	}

private:
	base::ThreadPool pool_;
};

} /* namespace acamera::photo */
