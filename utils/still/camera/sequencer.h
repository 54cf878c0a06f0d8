/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Which of one camera's frames make a shot
 */

#pragma once

#include <deque>
#include <functional>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "still/camera/frame_source.h"

namespace acamera::still {

/** The frames of one output file, in memory of their own. */
struct Capture {
	std::vector<Frame> frames; /* Each has its step. */
	Time trigger{};
	double meteredUs = 0.0; /* For a bracket: time times gain before it. */
};

/** \brief Decides which frames of one camera make up each shot. It goes by their timestamps, and has no clock. */
class Sequencer
{
public:
	struct Outlet {
		std::function<void(Capture)> deliver;
		/* While it is false a burst lets frames pass. */
		std::function<bool()> hasRoom;
	};

	/** Throws if the camera cannot do what is configured. `name` is for messages. */
	Sequencer(const CaptureConfig &config, FrameSource &source, std::string name, Outlet outlet);

	void handle(const Frame &frame);

	/** Exposure, white balance and focus have settled since the last shot, or have had their time. */
	bool ready() const { return state_ == State::Ready; }
	bool capturing() const { return state_ == State::Waiting || state_ == State::Capturing; }
	/** Only when ready. `moment` is not before latestStart(), and may be still to come. */
	void trigger(Time moment);

	Time latestStart() const { return latest_.start; }
	Time frameDuration() const { return latest_.duration(); }
	/** Of the frames that may be on their way. */
	Time longestFrame() const;
	/** Of the first frame of the latest shot. */
	Time shotStart() const { return shotStart_; }

private:
	enum class State : uint8_t {
		Settling,
		Ready,
		Waiting,
		Capturing,
	};

	struct Wanted {
		std::chrono::microseconds time;
		double analogueGain;
		double digitalGain;
		unsigned int tries = 0;
	};

	void checkBracket() const;
	bool lacksMetadata(const Frame &frame);
	void settle(const Frame &frame);
	void begin(const Frame &frame);
	bool needsSpareSteps(const Frame &metered) const;
	void rollBack();
	void sendBracket();
	void sendStep(unsigned int step);
	void collectBracket(const Frame &frame);
	void collectRun(const Frame &frame);
	void keep(const Frame &frame, unsigned int step);
	void finish();

	const CaptureConfig &config_;
	FrameSource &source_;
	std::string name_;
	Outlet outlet_;

	State state_ = State::Settling;
	std::optional<Time> settlingSince_;
	unsigned int settledFrames_ = 0;
	Frame latest_; /* With no pixels. */
	std::deque<Frame> ring_;
	std::set<unsigned int> reported_; /* The needed controls that this camera reports. */
	unsigned int incompleteFrames_ = 0;

	Capture capture_;
	std::vector<Wanted> wanted_;
	std::size_t steps_ = 0;
	unsigned int kept_ = 0;
	Time shotStart_{};
};

} /* namespace acamera::still */
