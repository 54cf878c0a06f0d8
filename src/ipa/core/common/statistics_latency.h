/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Learn which frame the zone statistics come from
 */

#pragma once

#include <array>
#include <optional>

#include "ipa/core/common/archive.h"
#include "ipa/core/common/frame.h"
#include "ipa/core/common/statistics.h"

namespace acamera::core {

/** \brief Learns whether the zones are of the same frame as the histogram, or of the one before */
class StatisticsLatency
{
public:
	void start() { previous_.reset(); }

	ZoneOrigin process(const Statistics &statistics, const Frame &last, const Frame &beforeLast);

	void serialize(Archive &archive);

	/* In frames before the start at which the buffer was filled. */
	std::optional<unsigned int> frames() const;

private:
	/* The logarithms of brightness, of red over green and of blue over green. */
	using Signature = std::array<double, 3>;

	struct Sample {
		Signature seen;
		Signature ifLast;
		Signature ifBeforeLast;
	};

	static std::optional<Signature> signatureOf(const Statistics &statistics);
	static Signature signatureOf(const Frame &frame);

	void vote(const Sample &now, const Sample &before);

	std::optional<Sample> previous_;
	int votesForLast_ = 0; /* Negative for the frame before. */
};

} /* namespace acamera::core */
