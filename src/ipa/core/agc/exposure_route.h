/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Split an exposure into time, gains and a frame rate
 */

#pragma once

#include <optional>
#include <vector>

#include "ipa/core/common/archive.h"
#include "ipa/core/common/configuration.h"
#include "ipa/core/common/settings.h"

namespace acamera::core {

struct Route {
	/* Time rises to its limit, then gain to its own, and then the next stage begins. */
	struct Stage {
		void defineSchema(config::Schema &schema);

		Seconds time{};
		double gain = 1.0;
	};

	void defineSchema(config::Schema &schema);

	std::vector<Stage> stages{};
	Seconds maxTime{ 1.0 };
	double slowAboveGain = 1000.0;
};

struct RouteTuning {
	void defineSchema(config::Schema &schema);
	const Route &route(ExposureMode mode) const;

	Route balanced{ .stages = { { Seconds(0.02), 2.0 } } };
	Route shortTime{ .stages = { { Seconds(0.002), 4.0 }, { Seconds(0.005), 8.0 } }, .maxTime = Seconds(0.01) };
	Route timeFirst{ .slowAboveGain = 2.0 };
	std::optional<Route> custom;

	double defaultFps = 30.0;
	std::vector<double> frameRateSteps{ 60, 30, 25, 20, 15, 10, 5 };
	Seconds minTime{};
	double maxAnalogueGain = 1000.0;
	double maxSensorDigitalGain = 1.0;
	double maxIspGain = 4.0;
};

/* Everything that bounds one frame's exposure. */
struct ExposureLimits {
	ExposureMode mode = ExposureMode::Normal;
	FrameLimits frame;
	std::optional<Seconds> time;
	std::optional<double> analogueGain;
	std::optional<double> digitalGain; /* Only with an analogue gain. */
	Seconds flickerPeriod{};
};

/** \brief Splits an exposure into a time, three gains and a frame duration */
class ExposureRouter
{
public:
	ExposureRouter(const RouteTuning &tuning, const Configuration &configuration);

	/* For an application that has set none. */
	FrameLimits defaultFrameLimits() const;

	Seconds minTotal(const ExposureLimits &limits) const;
	Seconds maxTotal(const ExposureLimits &limits) const;

	/* With `shorten`, some of the time is traded for gain. */
	Exposure split(Seconds total, const ExposureLimits &limits, bool shorten = false);
	void serialize(Archive &archive);

private:
	std::vector<Seconds> frameDurations(const ExposureLimits &limits) const;
	Seconds chooseFrameDuration(Seconds total, const ExposureLimits &limits);
	Seconds minTime() const;
	Seconds maxTime(Seconds frameDuration, const ExposureLimits &limits) const;
	Seconds manualTime(const ExposureLimits &limits) const;
	Seconds routeTime(Seconds total, Seconds longest, const ExposureLimits &limits) const;
	double maxAnalogueGain() const;
	double maxSensorDigitalGain() const;
	std::optional<double> manualGain(const ExposureLimits &limits) const;

	const RouteTuning &tuning_;
	const Sensor &sensor_;
	FixedFormat ispGain_;
	Seconds frameStep_{};
	bool highConversion_ = false;
};

} /* namespace acamera::core */
