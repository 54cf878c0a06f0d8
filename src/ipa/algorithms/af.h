/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Automatic focus
 */

#pragma once

#include <optional>
#include <span>
#include <vector>

#include "ipa/algorithms/focus_meter.h"
#include "ipa/algorithms/focus_scan.h"
#include "ipa/algorithms/focus_watch.h"
#include "ipa/algorithms/settings.h"

namespace libcamera::ipa::acamera {

struct AfTuning {
	void defineSchema(config::Schema &schema);

	LensTuning lens;
	DioptreRange normal{ 0.0, 10.0 };
	DioptreRange macro{ 3.0, 15.0 };
	std::vector<double> weights;
	int framesAtStart = 0;
	ScanTuning scan;
	WatchTuning watch;
};

/* These two are numbered as libcamera's controls are. */
enum class AfState : uint8_t {
	Idle,
	Scanning,
	Focused,
	Failed,
};

enum class AfPauseState : uint8_t {
	Running,
	Pausing,
	Paused,
};

struct FocusPlan {
	int32_t code = 0;
	AfState state = AfState::Idle;
	AfPauseState pause = AfPauseState::Running;

	/* Frames are samples only of the scan that planned them; 0 is none. */
	unsigned int scan = 0;
	bool fine = false;
};

/* What AF needs to know beside the statistics. */
struct AfInputs {
	FocusPlan plan; /* Of the frame that the zones are most likely of. */
	LensPlace place; /* During the row that the meter centres on. */
	bool originKnown = true;
	double gain = 1.0;
	bool exposureSettled = true;
	bool placeAmbiguous = false; /* The origin is not known, and it matters. */
	Clipping clipping{};
};

/* Where a scan has left things. */
struct FocusRest {
	double dioptres = 0.0;
	AfState state = AfState::Idle;
	double peak = 0.0;
	double floorRate = 0.0;
};

class Af
{
public:
	Af(const AfTuning &tuning, FocusCodes codes);

	void configure(const Geometry &geometry, const FocusWindow &window);
	void start();

	void process(std::span<const c55::FocusZone> zones, const AfInputs &inputs);
	/* It takes the trigger and the pause out of the settings, since they act once. */
	FocusPlan plan(FocusSettings &settings, bool exposureSettled);

	FocusRest rest() const { return { dioptres_, state_, lastPeak_.value_or(0.0), floorRate_ }; }
	/* The next plan goes on from there, and does not begin with a scan. */
	void resume(const FocusRest &rest);

	const Lens &lens() const { return lens_; }
	double meteredRow() const { return meter_.row(); }
	bool scanning() const { return state_ == AfState::Scanning && pause_ != AfPauseState::Paused; }

private:
	void obey(FocusSettings &settings);
	void wantScan();
	void beginScan();
	void sample(const Sharpness &sharpness, const AfInputs &inputs);
	void finishScan();
	DioptreRange scanRange() const;

	const AfTuning &tuning_;
	Lens lens_;
	FocusMeter meter_;
	FocusWatch watch_;

	std::optional<FocusSettings> settings_;
	AfState state_ = AfState::Idle;
	AfPauseState pause_ = AfPauseState::Running;
	double dioptres_;

	std::optional<FocusScan> scan_;
	unsigned int scanNumber_ = 0;
	unsigned int restarts_ = 0;
	unsigned int framesWaited_ = 0;
	unsigned int framesSeen_ = 0;
	bool originKnown_ = false;
	bool rescanOwed_ = false;
	std::optional<double> lastPeak_;
	double floorRate_ = 0.0;
	std::optional<FocusRest> resumed_;
};

} /* namespace libcamera::ipa::acamera */
