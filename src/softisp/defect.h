/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Defective pixels
 */

#pragma once

#include "softisp/stage.h"

namespace acamera::softisp {

/* A sample that stands well outside its eight neighbours of the same colour is brought back among them. */
class DefectCorrection : public BayerStage
{
public:
	static constexpr int kReach = 2;

	DefectCorrection(LinePool &pool, BayerStage &input, const c55::IspSettings &settings, unsigned int depth);

private:
	void compute(int y, const Row &out) override;

	BayerStage &input_;
	const c55::IspSettings &settings_;
};

} /* namespace acamera::softisp */
