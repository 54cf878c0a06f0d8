/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * When the lens is moved, and when it was
 */

#include "pipeline/input/lens_timeline.h"

#include <algorithm>
#include <utility>

namespace libcamera::acamera {

namespace {

using namespace std::chrono_literals;

constexpr std::size_t kHistoryLength = 32;

/* An older move has died away before the exposure begins. */
constexpr Timestamp kSettlingTime = 100ms;

/* Even a brisk voice coil is this long on its way. */
constexpr Timestamp kTravelTime = 5ms;

} /* namespace */

void LensTimeline::want(FrameNumber from, int32_t code)
{
	wanted_[from] = code;
	if (wanted_.size() > kHistoryLength)
		wanted_.erase(wanted_.begin());
}

std::optional<int32_t> LensTimeline::due(FrameNumber ended, const SensorTimeline &sensor)
{
	if (ended <= lastEnded_)
		return std::nullopt;
	lastEnded_ = ended;

	/* If the next frame's middle row is about to be exposed, the move is for the frame after. */
	const Timestamp spare = sensor.duration(ended) - sensor.readoutTime() / 2 - sensor.exposureTime(ended + 1);
	const auto later = wanted_.upper_bound(ended + (spare < kTravelTime ? 2 : 1));
	if (later == wanted_.begin())
		return std::nullopt;

	const int32_t code = std::prev(later)->second;
	return moves_.empty() || moves_.back().code != code ? std::optional(code) : std::nullopt;
}

void LensTimeline::moved(Timestamp time, int32_t code)
{
	moves_.push_back({ time.count(), code });
	if (moves_.size() > kHistoryLength)
		moves_.pop_front();
}

std::vector<ipc::LensMove> LensTimeline::movesBefore(Timestamp readout, Timestamp exposure) const
{
	const auto firstFrom = [&](Timestamp time) {
		return std::find_if(moves_.begin(), moves_.end(),
				    [&](const ipc::LensMove &move) { return Timestamp(move.timeNs) >= time; });
	};

	/* The one before those tells where the lens was resting. */
	const auto unsettled = firstFrom(readout - exposure - kSettlingTime);
	return { unsettled - (unsettled != moves_.begin()), firstFrom(readout) };
}

} /* namespace libcamera::acamera */
