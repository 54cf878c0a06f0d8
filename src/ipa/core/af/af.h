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

#include "ipa/core/af/focus_meter.h"
#include "ipa/core/af/focus_scan.h"
#include "ipa/core/af/scene_change.h"
#include "ipa/core/common/archive.h"
#include "ipa/core/common/settings.h"

namespace acamera::core {

struct AfTuning {
	void defineSchema(config::Schema &schema);

	LensTuning lens;
	DioptreRange normal{ 0.0, 10.0 };
	DioptreRange macro{ 3.0, 15.0 };
	std::vector<double> weights;
	int framesAtStart = 0;
	ScanTuning scan;
	SceneChangeTuning sceneChange;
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

/** \brief The lens position of one frame, and the state that goes with it */
struct AfResult {
	int32_t code = 0;
	AfState state = AfState::Idle;
	AfPauseState pause = AfPauseState::Running;

	/* Frames are samples only of the scan that prepared them; 0 is none. */
	unsigned int scan = 0;
	bool fine = false;
};

/** \brief What AF needs to know of the other algorithms to prepare a frame */
struct AfInputs {
	bool exposureSettled = true;
	bool blind = false; /**< The frame will show a test pattern, so a scan must wait */
};

/** \brief What AF needs to know beside the statistics */
struct AfFrame {
	AfResult result; /**< What prepare() gave for the frame that the zones are most likely of */
	LensPosition position{}; /**< During the row that the meter centres on */
	bool originKnown = true;
	double gain = 1.0;
	bool exposureSettled = true;
	bool positionAmbiguous = false; /**< The origin is not known, and it matters */
	Clipping clipping{};
};

/** \brief The outcome of a scan that was made elsewhere */
struct FocusOutcome {
	double dioptres = 0.0;
	AfState state = AfState::Idle;
	double peak = 0.0;
	double floorRate = 0.0;
};

/** \brief Automatic focus */
class Af
{
public:
	Af(const AfTuning &tuning, FocusCodes codes);

	void configure(const Configuration &configuration);
	void retune();
	void start();
	/** \brief Act on one request's settings, and take out the trigger and the pause, which act once */
	void queueRequest(FocusSettings &settings);
	/** \brief Call queueRequest(), and choose the next frame's position */
	AfResult prepare(FocusSettings &settings, const AfInputs &inputs = {});
	void process(const Statistics &statistics, const AfFrame &inputs);
	void serialize(Archive &archive);

	/** \brief Let the next frame begin the mode anew from \a outcome, with no scan if that is finished */
	void resume(const FocusOutcome &outcome);

	const Lens &lens() const { return lens_; }
	/** \brief The row that the measure centres on, as a share of the frame's height */
	double meteredRow() const { return meter_.row(); }
	bool paused() const { return pause_ != AfPauseState::Running; }

private:
	bool scanning() const { return state_ == AfState::Scanning && pause_ != AfPauseState::Paused; }
	void aim();
	void keepCode(int32_t code);
	void watchFromHere();
	void wantScan(const char *reason);
	void beginScan();
	void sample(const Sharpness &sharpness, const AfFrame &inputs);
	void finishScan();
	DioptreRange scanRange() const;

	const AfTuning &tuning_;
	const Configuration *configuration_ = nullptr;
	Lens lens_;
	FocusMeter meter_;
	SceneChangeDetector sceneChange_;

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
	std::optional<FocusOutcome> resumed_;
};

} /* namespace acamera::core */
