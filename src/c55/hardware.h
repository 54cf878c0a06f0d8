/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Dimensions of the ISP, and what each kernel lets us reach
 */

#pragma once

#include <cstddef>
#include <cstdint>

namespace acamera::c55 {

enum class DriverLevel : uint8_t {
	Linux6_19, /* No colour matrix or gamma. */
	Linux7_3,
	Extended,
};

enum Pipe : uint8_t {
	FullResolution,
	Downscale,
};

inline constexpr unsigned int kPipes = 2;
inline constexpr unsigned int kRawBits = 20;
inline constexpr unsigned int kRgbBits = 12;
inline constexpr unsigned int kZonesPerSide = 15;
inline constexpr unsigned int kZones = kZonesPerSide * kZonesPerSide;
inline constexpr unsigned int kMaxZoneWeight = 15;
inline constexpr unsigned int kHistogramBins = 1024;
inline constexpr unsigned int kAwbMaxLevel = 1023;
inline constexpr unsigned int kMeshSide = 32;
inline constexpr unsigned int kMeshNodes = kMeshSide * kMeshSide;
inline constexpr unsigned int kMeshLights = 3;
inline constexpr unsigned int kGammaNodes = 129;

/** The stock driver leaves the focus window at its reset value, whatever the frame's size. */
inline constexpr unsigned int kFocusWindowWidth = 1920;
inline constexpr unsigned int kFocusWindowHeight = 1080;

inline constexpr std::size_t kStatisticsBufferSize = 8768;

constexpr std::size_t paramsBufferSize(DriverLevel level)
{
	if (level == DriverLevel::Extended)
		return 15312;

	return level == DriverLevel::Linux6_19 ? 12944 : 14056;
}

} /* namespace acamera::c55 */
