/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Learn which frame the zone statistics come from
 */

#pragma once

#include <array>
#include <optional>

#include "c55/statistics.h"
#include "ipa/algorithms/frame.h"

namespace libcamera::ipa::acamera {

class ZoneAge
{
public:
	void start() { previous_.reset(); }

	ZoneOrigin process(const c55::Statistics &statistics, const Frame &last, const Frame &beforeLast);

	/* In frames before the start at which the buffer was filled. */
	std::optional<unsigned int> frames() const;

private:
	/* The logarithms of brightness, of red over green and of blue over green. */
	using Signature = std::array<double, 3>;

	struct Observation {
		Signature seen;
		Signature ifLast;
		Signature ifBeforeLast;
	};

	static std::optional<Signature> signatureOf(const c55::Statistics &statistics);
	static Signature signatureOf(const Frame &frame);

	void vote(const Observation &now, const Observation &before);

	std::optional<Observation> previous_;
	int votesForLast_ = 0; /* Negative for the frame before. */
};

} /* namespace libcamera::ipa::acamera */
