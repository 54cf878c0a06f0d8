/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * A value that a scene's events change
 */

#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

namespace acamera::sim {

template<typename T> class Timeline
{
public:
	/* The value on a ramp; `progress` lies between 0 and 1. Steps need none. */
	using Blend = T (*)(const T &from, const T &to, double progress);

	explicit Timeline(const T &initial, Blend blend = nullptr)
		: changes_{ { 0, 0, initial, initial } }, blend_(blend)
	{
	}

	/* In order of frame. A ramp sets out from wherever an earlier one had got to. */
	void change(uint64_t frame, T value, uint64_t rampFrames = 0)
	{
		changes_.push_back({ frame, blend_ ? rampFrames : 0, at(frame), std::move(value) });
	}

	T at(uint64_t frame) const
	{
		const Change &last = *(std::partition_point(changes_.begin(), changes_.end(),
							    [frame](const Change &c) { return c.frame <= frame; }) -
				       1);
		const uint64_t elapsed = frame - last.frame;

		if (elapsed >= last.rampFrames)
			return last.to;
		if (!elapsed)
			return last.from;

		return blend_(last.from, last.to, static_cast<double>(elapsed) / last.rampFrames);
	}

private:
	struct Change {
		uint64_t frame;
		uint64_t rampFrames;
		T from;
		T to;
	};

	std::vector<Change> changes_;
	Blend blend_;
};

} /* namespace acamera::sim */
