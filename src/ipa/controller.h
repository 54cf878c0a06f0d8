/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Run the algorithms in order, and remember what each frame was given
 */

#pragma once

#include <array>
#include <deque>
#include <optional>

#include "c55/yuv.h"
#include "ipa/algorithms/flicker.h"
#include "ipa/algorithms/observation.h"
#include "ipa/algorithms/zone_age.h"
#include "ipa/tuning.h"
#include "ipc/messages.h"
#include "sensor_helper.h"

namespace libcamera::ipa::acamera {

using ::acamera::sensors::SensorHelper;

/* What stays the same for as long as the camera exists. */
struct Platform {
	bool hasColourBlocks() const { return driver.level != c55::DriverLevel::Linux6_19; }
	bool hasIridix() const { return driver.has(MALI_C55_EXT_IRIDIX); }

	c55::Driver driver;
	SensorHelper sensor;
	std::optional<FocusCodes> lens;
};

/* What was decided for one frame. */
struct Plan {
	ChannelGains gains() const { return levels.gains() * sensorBalance; }

	uint32_t id = 0;
	Settings settings;
	ExposurePlan exposure;
	WhiteBalance whiteBalance;
	TonePlan tone;
	Chroma sensorBalance;
	RawLevels levels;
	c55::ColourMatrix matrix;
	FocusPlan focus;
	int32_t testPatternCode = 0;
	bool startup = false;
};

/* All that metadata is read from. */
struct FrameReport {
	Frame frame;
	Plan plan;
	ExposureStatus exposure;
	Seconds flickerDetected{};
	int32_t testPattern = 0;
	double lensDioptres = 0.0;
	std::optional<double> celsius;
	double contrast = 0.0; /* Of the latest frame to have been measured. */
};

/* What outside algorithms have decided. */
struct Steering {
	std::optional<Seconds> exposure;
	std::optional<Chroma> white;
	std::optional<FocusRest> focus;
};

class Controller
{
public:
	Controller(Tuning tuning, Platform platform, const SensorMode &mode);
	Controller(const Controller &) = delete;
	Controller &operator=(const Controller &) = delete;

	/* Settings go back to their defaults. What has been learnt of the scene stays. */
	void configure(const SensorMode &mode, std::array<c55::YuvStandard, c55::kPipes> yuv);
	void start();

	/* After the last plan. `handover` comes from another IPA, and may be nonsense. */
	Handover handOver() const;
	void takeOver(const Handover &handover);
	void steer(const Steering &steering) { steering_ = steering; }
	Overrides &overrides() { return overrides_; }

	const Tuning &tuning() const { return tuning_; }
	const Platform &platform() const { return platform_; }
	const Sensor &sensor() const { return sensor_; }
	const Awb &awb() const { return awb_; }
	const Lens *lens() const { return af_ ? &af_->lens() : nullptr; }
	Settings defaultSettings() const;
	Settings &settings() { return settings_; }

	const Plan &plan(uint32_t id, c55::IspSettings &isp);
	/* Returns whether there is a new sighting. */
	bool process(const c55::Statistics &statistics, const FrameRecord &last, const FrameRecord &beforeLast);
	FrameReport describe(const FrameRecord &record) const;
	const std::optional<Sighting> &sighting() const { return sighting_; }

private:
	const Plan &findPlan(uint32_t id) const;
	Frame frameOf(const FrameRecord &record) const;
	LensPlace lensDuring(const FrameRecord &record, double row) const;
	void processZones(const c55::Statistics &statistics, const ZoneOrigin &origin, const FrameRecord &likely,
			  const FrameRecord &possible);
	ToneSettings toneSettings() const;
	ExposurePlan planExposure(const ExposureSettings &settings, const WhiteBalance &whiteBalance);
	FocusPlan planFocus(const Plan &plan);
	bool stillStarting();
	void fillExtension(const Plan &plan, c55::ExtensionSettings &isp);
	void fillParams(const Plan &plan, c55::IspSettings &isp);

	Tuning tuning_;
	Platform platform_;
	Sensor sensor_;
	std::array<c55::YuvStandard, c55::kPipes> yuv_{};
	c55::FocusConfig focusConfig_;

	Agc agc_;
	Awb awb_;
	FlickerDetector flicker_;
	Shading shading_;
	Tone tone_;
	Iridix iridix_;
	Gamma gamma_;
	ZoneAge zoneAge_;
	FocusMeter meritMeter_;
	std::optional<Af> af_;

	Settings settings_;
	Overrides overrides_;
	Steering steering_;
	std::optional<Sighting> sighting_;
	std::deque<Plan> plans_;
	double contrast_ = 0.0;
	double gain_ = 1.0;
	bool coldStart_ = true;
};

} /* namespace libcamera::ipa::acamera */
