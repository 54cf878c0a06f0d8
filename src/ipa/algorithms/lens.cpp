/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Lens positions in dioptres
 */

#include "ipa/algorithms/lens.h"

#include <algorithm>
#include <cmath>

namespace libcamera::ipa::acamera {

namespace {

/* Voice coil modules commonly reach infinity and 10 cm this far along their travel. */
constexpr double kUsualInfinityShare = 0.12;
constexpr double kUsualTenDioptreShare = 0.88;

} /* namespace */

void LensTuning::describe(config::Schema &schema)
{
	schema.curve({ "map", "The lens's code against dioptres." }, map, { -5, 100 }, { -1e6, 1e6 });
	schema.number({ "default_dioptres", "Where the lens starts." }, defaultDioptres, { 0, 100 });
}

Lens::Lens(const LensTuning &tuning, FocusCodes codes)
	: map_(tuning.map), codes_(codes)
{
	if (map_.points.size() < 2)
		map_ = { { 0.0, std::lerp(codes.min, codes.max, kUsualInfinityShare) },
			 { 10.0, std::lerp(codes.min, codes.max, kUsualTenDioptreShare) } };
}

int32_t Lens::code(double dioptres) const
{
	return std::clamp<int32_t>(std::lround(map_(dioptres)), codes_.min, codes_.max);
}

} /* namespace libcamera::ipa::acamera */
