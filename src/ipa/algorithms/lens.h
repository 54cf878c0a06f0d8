/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Lens positions in dioptres
 */

#pragma once

#include <cstdint>

#include "ipa/algorithms/frame.h"

namespace libcamera::ipa::acamera {

struct FocusCodes {
	int32_t min = 0;
	int32_t max = 0;
};

struct LensTuning {
	void describe(config::Schema &schema);

	config::Curve map = 0.0; /* Codes against dioptres; with one point, not calibrated. */
	double defaultDioptres = 1.0;
};

class Lens
{
public:
	Lens(const LensTuning &tuning, FocusCodes codes);

	int32_t code(double dioptres) const;

private:
	config::Curve map_;
	FocusCodes codes_;
};

} /* namespace libcamera::ipa::acamera */
