/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * What really acted on a frame, and the units that algorithms share
 */

#pragma once

#include <array>
#include <chrono>
#include <cmath>
#include <cstdint>
#include <optional>

#include "base/geometry.h"
#include "config/schema.h"

namespace acamera::core {

using base::Rectangle;
using base::Size;

using Seconds = std::chrono::duration<double>;

inline constexpr config::Range kKelvinRange{ 1000, 30000 };
inline constexpr config::Range kGainRange{ 0.01, 1e6 };

/* Colours blend evenly in this, which they do not in kelvin. */
constexpr double mired(double kelvin)
{
	return 1e6 / kelvin;
}

/** \brief Red and blue over green: a colour, or a pair of gains */
struct Chroma {
	double red = 1.0;
	double blue = 1.0;

	Chroma inverse() const { return { 1.0 / red, 1.0 / blue }; }
	bool operator==(const Chroma &) const = default;
};

/* In log colour. */
inline double distance(Chroma a, Chroma b)
{
	return std::hypot(std::log(a.red / b.red), std::log(a.blue / b.blue));
}

using ColourMatrix = std::array<double, 9>; /* Row by row. */

inline constexpr ColourMatrix kIdentityMatrix{ 1, 0, 0, 0, 1, 0, 0, 0, 1 };

/** \brief The mean and the variance of where the lens was, over a stretch of time */
struct LensPosition {
	double dioptres = 0.0;
	double variance = 0.0;
};

/** \brief A factor for each colour */
struct ChannelGains {
	double red = 1.0;
	double green = 1.0;
	double blue = 1.0;

	Chroma overGreen() const { return { red / green, blue / green }; }
	ChannelGains operator*(Chroma more) const { return { red * more.red, green, blue * more.blue }; }
	bool operator==(const ChannelGains &) const = default;
};

/** \brief The time, the gains and the duration of one frame */
struct Exposure {
	Seconds time{};
	double analogueGain = 1.0;
	double sensorDigitalGain = 1.0;
	double ispGain = 1.0;
	Seconds frameDuration{};
	bool highConversion = false; /* Its gain is part of the analogue gain. */

	double digitalGain() const { return sensorDigitalGain * ispGain; }
	double gain() const { return analogueGain * digitalGain(); }
	/* The time that would give the same brightness with no gain. */
	Seconds total() const { return time * gain(); }
};

/** \brief What really acted on one frame, against which its statistics are read */
struct Frame {
	uint32_t sequence = 0;
	Seconds start{}; /* When its first row was read out. */
	Exposure exposure;
	/* White balance, on a scale where the sensor's range from black to white is 1. */
	ChannelGains gains;
	std::optional<ColourMatrix> matrixBeforeAwbTap{};
};

/*
 * The zone statistics in a buffer are of the last frame or the one before, and
 * which is not documented. Once that has been learnt the two are the same frame.
 */
struct ZoneOrigin {
	Frame likely;
	Frame possible;
};

} /* namespace acamera::core */
