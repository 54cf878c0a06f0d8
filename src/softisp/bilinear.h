/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The plainest demosaic
 */

#pragma once

#include "softisp/stage.h"

namespace acamera::softisp {

class BilinearDemosaic : public RgbStage
{
public:
	static constexpr int kReach = 1;

	BilinearDemosaic(LinePool &pool, BayerStage &mosaic, BayerOrder order, unsigned int depth);

private:
	void compute(int y, const Row &out) override;

	BayerStage &mosaic_;
	BayerOrder order_;
};

} /* namespace acamera::softisp */
