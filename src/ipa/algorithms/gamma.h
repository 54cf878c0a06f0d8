/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The output curve
 */

#pragma once

#include <cstdint>
#include <vector>

#include "abi/settings.h"
#include "ipa/algorithms/settings.h"

namespace libcamera::ipa::acamera {

struct GammaTuning {
	enum class Standard : uint8_t {
		Srgb,
		Bt709,
	};

	void describe(config::Schema &schema);

	Standard standard = Standard::Srgb;
	std::vector<double> curve;
	bool yuvPedestal = true;
};

/* `limitedRange` is for a pipe whose YUV is announced so, but made by the ISP's fixed matrix. */
abi::Gamma gammaTable(const GammaTuning &tuning, const ToneSettings &settings, bool limitedRange);

} /* namespace libcamera::ipa::acamera */
