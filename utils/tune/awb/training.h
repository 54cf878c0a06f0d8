/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Learning a model of lights from shots
 */

#pragma once

#include <functional>
#include <vector>

#include "tune/awb/lit_shots.h"

namespace acamera::tune {

inline constexpr std::size_t kMinTrainingShots = 10;

/** A curve through the shots' lights. Its temperatures rest on most shots being of daylight or warmer. */
std::vector<core::LocusPoint> fitLocus(const std::vector<LitShot> &shots);

/** It starts from what `untrained` knows, and the same shots always give the same model. */
core::LightModelTuning trainLightModel(const std::vector<LitShot> &shots, const core::IlluminantTuning &untrained,
				       const std::function<void(double share, double loss)> &progress = {});

} /* namespace acamera::tune */
