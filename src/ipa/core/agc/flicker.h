/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Detect the flicker of mains lighting
 */

#pragma once

#include <array>
#include <optional>
#include <span>
#include <vector>

#include "ipa/core/common/archive.h"
#include "ipa/core/common/configuration.h"

namespace acamera::core {

/** \brief Finds the period of mains flicker from the rows of the focus zones */
class FlickerDetector
{
public:
	void configure(const Configuration &configuration);
	void start();

	/* `steady` says that the exposure is at rest, so that the picture can be recognised. */
	void process(const Statistics &statistics, const ZoneOrigin &origin, bool steady);
	/* Whether the next frame should trade some time for gain, to make standing bands move. */
	bool prepare();
	void serialize(Archive &archive);

	/* Zero when there is none. */
	Seconds period() const { return period_; }

private:
	using Profile = std::vector<double>; /* A logarithm of brightness for each row of zones. */

	/* A running least-squares fit of a wave's cosine and sine parts. */
	struct Fit {
		void add(const Profile &cosine, const Profile &sine, const Profile &seen);
		bool present() const;
		bool absent() const;

		double cosCos = 0.0;
		double cosSin = 0.0;
		double sinSin = 0.0;
		double cosSeen = 0.0;
		double sinSeen = 0.0;
		double seenSeen = 0.0;
		double rows = 0.0;
		double tellingFrames = 0.0;

		double depth = 0.0;
		double depthError = 0.0;
		double explained = 0.0;
	};

	struct Sample {
		std::vector<double> zones; /* Logarithms of brightness; NaN where it is nil. */
		ZoneOrigin origin;
	};

	std::optional<Profile> changeBetween(const std::vector<double> &before, const std::vector<double> &after) const;
	void fit(Fit &fit, double hertz, const Frame &before, const Frame &after, const Profile &seen) const;
	void conclude();
	void watchForNewScene(const std::vector<double> &zones);

	Seconds zoneTime_{};
	Size grid_;
	/* Those that lie within the frame. */
	unsigned int columns_ = 0;
	unsigned int rows_ = 0;

	std::optional<Sample> previous_;
	std::array<std::array<Fit, 2>, 2> fits_{}; /* By mains frequency, then by candidate frame. */
	Seconds period_{};

	std::vector<double> probedScene_;
	unsigned int probesLeft_ = 0;
	unsigned int framesSinceProbe_ = 0;
};

} /* namespace acamera::core */
