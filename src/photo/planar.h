/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Frames taken apart into planes, and put together again
 */

#pragma once

#include <array>
#include <span>

#include "photo/frame.h"
#include "photo/workers.h"

namespace acamera::photo {

enum Channel : uint8_t {
	Luma,
	Cb,
	Cr,
};

inline constexpr std::array kChannels{ Luma, Cb, Cr };
inline constexpr float kNeutralChroma = 128.0f;

/* JPEG's matrix. With another the colours are a little off, but in all frames alike. */
inline constexpr std::array kLumaWeights{ 0.299f, 0.587f, 0.114f };
inline constexpr float kRedPerCr = 2 * (1 - kLumaWeights[0]);
inline constexpr float kBluePerCb = 2 * (1 - kLumaWeights[2]);

using Planar = std::array<BytePlane, 3>;
using FloatPlanar = std::array<FloatPlane, 3>;

/* Throws std::invalid_argument unless there are 2 to kMaxFrames, all valid and alike. */
void checkAlike(std::span<const FrameView> frames);

Planar split(Workers &workers, const FrameView &frame);
Frame join(Workers &workers, const Planar &planes, Format format);

FloatPlane toFloats(Workers &workers, const BytePlane &plane);
BytePlane toBytes(Workers &workers, const FloatPlane &plane);
FloatPlane subtract(Workers &workers, const BytePlane &from, const BytePlane &amount);

} /* namespace acamera::photo */
