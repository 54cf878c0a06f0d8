/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The 1024-bin histograms
 */

#pragma once

#include "abi/statistics.h"
#include "isp/stage.h"
#include "isp/zones.h"

namespace acamera::isp {

class HistogramMeter
{
public:
	HistogramMeter(const abi::HistogramConfig &config, const abi::ZoneWeights &weights, Size size);

	/* Pulls the row from the tap only if it counts. */
	void addRow(BayerStage &tap, int y);
	void merge(const HistogramMeter &other);
	abi::Histogram result() const;

private:
	abi::HistogramConfig config_;
	abi::ZoneWeights weights_;
	ZoneGrid grid_;
	/* By position in the 2x2 pattern. Plane modes and scales are applied at the end. */
	std::array<abi::Histogram, 4> counts_{};
};

} /* namespace acamera::isp */
