/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The 1024-bin histograms
 */

#pragma once

#include "c55/statistics.h"
#include "softisp/stage.h"
#include "softisp/zones.h"

namespace acamera::softisp {

class HistogramMeter
{
public:
	HistogramMeter(const c55::HistogramConfig &config, const c55::ZoneWeights &weights, Size size);

	/* Pulls the row from the tap only if it counts. */
	void addRow(BayerStage &tap, int y);
	void merge(const HistogramMeter &other);
	c55::Histogram result() const;

private:
	c55::HistogramConfig config_;
	c55::ZoneWeights weights_;
	ZoneGrid grid_;
	/* By position in the 2x2 pattern. Plane modes and scales are applied at the end. */
	std::array<c55::Histogram, 4> counts_{};
};

} /* namespace acamera::softisp */
