/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * What was decided for each frame, and what really acted on it
 */

#include "ipa/core/frame_context.h"

#include <algorithm>
#include <cmath>

namespace acamera::core {

const FrameContext &FrameHistory::add(FrameContext context)
{
	/* More frames than can lie between being prepared and being reported. */
	constexpr std::size_t kContextsKept = 32;

	if (contexts_.size() == kContextsKept)
		contexts_.pop_front();

	return contexts_.emplace_back(std::move(context));
}

const FrameContext &FrameHistory::find(uint32_t id) const
{
	static const FrameContext kNone;

	const auto found = std::ranges::find(contexts_, id, &FrameContext::id);
	if (found != contexts_.end())
		return *found;

	return contexts_.empty() ? kNone : contexts_.front();
}

bool FrameHistory::drcGainIsSteady() const
{
	constexpr std::ptrdiff_t kFrames = 6;
	constexpr double kTolerance = 0.03;

	const auto steady = [&](const FrameContext &context) {
		return !context.startup &&
		       std::abs(context.agc.drcGain / contexts_.back().agc.drcGain - 1) < kTolerance;
	};

	return std::ssize(contexts_) >= kFrames && std::all_of(contexts_.end() - kFrames, contexts_.end(), steady);
}

} /* namespace acamera::core */
