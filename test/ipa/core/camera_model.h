/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * A camera that is only arithmetic, for testing the core alone
 */

#pragma once

#include <deque>
#include <memory>
#include <ostream>
#include <random>
#include <vector>

#include "ipa/core/controller.h"

namespace acamera::test {

/** \brief The shape of an ISP's statistics */
struct Grid {
	unsigned int side = 15;
	unsigned int bins = 1024;
	unsigned int zoneBins = 5; /**< 0 for an ISP with no histograms in its zones */
};

/** \brief The C55's, and two that differ from it in every count */
inline constexpr std::array kGrids{ Grid{}, Grid{ 33, 256, 3 }, Grid{ 33, 4096, 0 } };

std::ostream &operator<<(std::ostream &out, const Grid &grid);

/** \brief 1280x720, with 20 us lines, at most 50 fps */
core::SensorMode testMode();
/** \brief Steps of 0.3 dB */
double testGain(int32_t code);
/** \brief With a lens, whose codes 0 to 1200 are 0 to 12 dioptres, and one test pattern */
core::Platform testPlatform(Grid grid = {});
core::Configuration testConfiguration(Grid grid = {});
/** \brief It knows the lens, and the locus of usualWhite() */
core::Tuning testTuning();
core::Chroma usualWhite(double kelvin, double shift = 0);

/** \brief Of equal patches with these radiances */
core::Histogram histogramOf(const std::vector<double> &radiances, core::Seconds exposure);
/** \brief Radiances spread evenly over so many stops */
std::vector<double> spreadScene(double mean, double stops);

struct Scene {
	/** \brief Something in front of the rest, in shares of the picture */
	struct Card {
		core::ChannelGains reflectance;
		double left = 0.0;
		double top = 0.0;
		double width = 1.0;
		double height = 1.0;
		std::optional<double> dioptres{};
	};

	double radiance = 100; /**< Of white, so that grey needs 10 ms */
	core::Chroma light = usualWhite(5000);
	bool colourful = true; /**< Patches of many colours, or else a grey wall */
	std::optional<Card> card{};
	double dioptres = 1.0;
	double contrast = 2e-3; /**< When in focus */
	double flickerHertz = 0.0;
};

/** \brief What really acted on a frame */
struct Capture {
	core::Seconds start{};
	core::Exposure exposure{ .time = core::Seconds(0.01) };
	core::ChannelGains gains{};
	double dioptres = 1.0;
	double blackError = 0.0; /**< A level that is left in every pixel, ahead of digital gain */
};

core::Statistics measure(Grid grid, const Scene &scene, const Capture &capture, const core::ZoneWeights &weights,
			 std::mt19937 &random);

/** \brief How the camera differs from what the algorithms were told */
struct Faults {
	unsigned int lateTime = 0; /**< Frames by which the exposure time acts later than is recorded */
	unsigned int lateGain = 0;
	double gainPower = 1.0; /**< The analogue gain is the recorded one to this power */
	double blackError = 0.0;
	double lensScale = 1.0;
	double lensOffset = 0.0;
};

/** \brief Turns the exposures that were asked for, in order, into those that acted */
class FaultySensor
{
public:
	explicit FaultySensor(Faults faults) : faults_(faults) {}

	core::Exposure expose(const core::Exposure &asked);

private:
	Faults faults_;
	std::vector<core::Exposure> asked_;
};

/** \brief A controller in a closed loop with the model */
class Stream
{
public:
	struct Setup {
		Grid grid{};
		core::Tuning tuning = testTuning();
		unsigned int lead = 3; /**< Frames between being prepared and being exposed */
		bool lateZones = true; /**< The zones are a frame older than the histogram */
	};

	struct Shot {
		core::FrameContext context;
		Capture truth;
		core::ExposureStatus status;
	};

	explicit Stream(const Setup &setup);

	core::Controller &controller() { return *controller_; }
	core::Settings &settings() { return controller_->settings(); }

	/** \brief Expose so many frames. A change of settings shows `lead` frames on. */
	std::vector<Shot> run(unsigned int frames);
	/** \brief Drop the frames in flight, as stop() and start() do */
	void restartStream();
	/** \brief Let a new controller go on from a snapshot, as after a crash */
	int replaceController(std::string_view snapshot);

	Scene scene;

private:
	Shot expose();

	Setup setup_;
	std::unique_ptr<core::Controller> controller_;
	std::mt19937 random_{ 1 };
	std::deque<core::FrameContext> prepared_;
	uint32_t nextId_ = 0;
	uint32_t sequence_ = 0;
	core::Seconds now_{ 1000 };
	core::FrameRecord previousRecord_;
	core::Statistics previousStatistics_;
};

/** \brief Whether the sensor, the lens and an ISP could take this frame, and its metadata is finite */
bool isSound(const core::Controller &controller, const core::FrameContext &frame);

} /* namespace acamera::test */
