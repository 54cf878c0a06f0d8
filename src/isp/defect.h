/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Defective pixels
 */

#pragma once

#include "isp/stage.h"

namespace acamera::isp {

/* A sample that stands well outside its eight neighbours of the same colour is brought back among them. */
class DefectCorrection : public BayerStage
{
public:
	static constexpr int kReach = 2;

	DefectCorrection(LinePool &pool, BayerStage &input, const abi::IspSettings &settings, unsigned int depth);

private:
	void compute(int y, const Row &out) override;

	BayerStage &input_;
	const abi::IspSettings &settings_;
};

} /* namespace acamera::isp */
