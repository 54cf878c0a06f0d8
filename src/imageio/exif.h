/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * What is known of how a picture was taken
 */

#pragma once

#include <chrono>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "base/geometry.h"

namespace acamera::imageio {

/** \brief The Exif tags of a picture. Those that are empty are not written. */
struct Exif {
	enum class ExposureMode : uint8_t {
		Automatic,
		Manual,
		Bracket,
	};

	/** `block` starts with "Exif\0\0". One that is damaged tells nothing. */
	static Exif decode(std::string_view block);
	/** For an upright picture in sRGB. It starts with "Exif\0\0", and fits a JPEG marker. */
	std::string encode(base::Size size) const;

	std::string make;
	std::string model;
	std::string software;
	std::optional<std::chrono::system_clock::time_point> time;
	std::optional<float> exposureSeconds;
	std::optional<float> iso;
	std::optional<float> biasStops;
	std::optional<float> distanceMetres;
	std::optional<ExposureMode> exposureMode;
	bool composite = false;

	/** The block that was decoded, whose other tags are passed on. */
	std::string original;
};

/** 1, which is upright, if `block` does not say. */
unsigned int exifOrientation(std::string_view block);

/** In local time, by a format of strftime(). */
std::string formatTime(std::chrono::system_clock::time_point time, const char *format = "%Y:%m:%d %H:%M:%S");

} /* namespace acamera::imageio */
