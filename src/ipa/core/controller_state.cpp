/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The controller between frames: configuration, tuning and snapshots
 */

#include "ipa/core/controller.h"

#include <algorithm>
#include <cerrno>

namespace acamera::core {

namespace {

/* It changes only if a snapshot can no longer be read by adding to it, which breaks old recordings. */
constexpr int kSnapshotVersion = 1;

double within(double value, double min, double max)
{
	return value > min ? std::min(value, max) : min;
}

} /* namespace */

Controller::Controller(Tuning tuning, Platform platform, const SensorMode &mode)
	: tuning_(std::move(tuning)), platform_(std::move(platform)), configuration_{ Sensor(mode.size), platform_.isp }
{
	if (platform_.lens)
		af_.emplace(tuning_.af, *platform_.lens);

	configure(mode);
}

void Controller::configure(const SensorMode &mode)
{
	configuration_.sensor = Sensor(mode, platform_.sensor.gain, platform_.sensor.traits);

	forEachAlgorithm([&](auto &algorithm) {
		if constexpr (requires { algorithm.configure(configuration_); })
			algorithm.configure(configuration_);
	});

	deriveFromTuning();
	settings_ = defaultSettings();
}

void Controller::retune(Tuning tuning)
{
	/* The algorithms hold references to their sections, which stay valid. */
	tuning_ = std::move(tuning);

	forEachAlgorithm([](auto &algorithm) {
		if constexpr (requires { algorithm.retune(); })
			algorithm.retune();
	});

	deriveFromTuning();
	fitSettingsToTuning();
	retuned_ = true;
}

void Controller::start()
{
	history_.clear();
	startupFrames_ = 0;
	resumed_ = false;

	forEachAlgorithm([](auto &algorithm) {
		if constexpr (requires { algorithm.start(); })
			algorithm.start();
	});
}

void Controller::deriveFromTuning()
{
	meritMeter_.configure(configuration_, tuning_.af.weights);

	for (std::size_t mode = 0; mode < shadingGains_.size(); mode++)
		shadingGains_[mode] = lsc_.meanGain(agc_.weights(static_cast<MeteringMode>(mode)));
}

Settings Controller::defaultSettings() const
{
	Settings settings;
	settings.exposure.frameLimits = agc_.defaultFrameLimits();
	settings.exposure.flicker = tuning_.agc.flickerMode;
	settings.exposure.flickerPeriod = tuning_.agc.flickerPeriod;
	settings.tone.wdr = platform_.isp.hasColourBlocks ? tuning_.tone.mode : WdrMode::Off;
	settings.tone.maxBrightShare = tuning_.tone.maxBrightShare;

	return settings;
}

/* What the application never set follows the tuning's defaults, and so does what is no longer offered. */
void Controller::fitSettingsToTuning()
{
	const Settings defaults = defaultSettings();
	const GivenSettings &given = settings_.given;
	ExposureSettings &exposure = settings_.exposure;

	if (!given.flicker)
		exposure.flicker = defaults.exposure.flicker;
	if (!given.flickerPeriod)
		exposure.flickerPeriod = defaults.exposure.flickerPeriod;
	if (!given.shortestFrame)
		exposure.frameLimits.shortest =
			std::min(defaults.exposure.frameLimits.shortest, exposure.frameLimits.longest);
	if (!given.wdr || !platform_.isp.hasColourBlocks)
		settings_.tone.wdr = defaults.tone.wdr;
	if (!given.maxBrightShare)
		settings_.tone.maxBrightShare = defaults.tone.maxBrightShare;

	if (exposure.metering == MeteringMode::Custom && !tuning_.agc.metering.customPattern)
		exposure.metering = defaults.exposure.metering;
	if (exposure.constraint == ConstraintMode::Custom && !tuning_.agc.metering.customConstraint)
		exposure.constraint = defaults.exposure.constraint;
	if (exposure.route == ExposureMode::Custom && !tuning_.agc.routes.custom)
		exposure.route = defaults.exposure.route;
	if (!tuning_.awb.estimator.prior.range(settings_.colour.mode))
		settings_.colour.mode = defaults.colour.mode;
	if (!platform_.sensor.testPatterns.contains(settings_.picture.testPattern))
		settings_.picture.testPattern = 0;
}

void Controller::setOverride(const Override &decided)
{
	/* The built-in algorithm takes over with a scan of its own. */
	if (af_ && override_.focus && !decided.focus && settings_.focus.mode != AfMode::Manual)
		af_->resume({ override_.focus->dioptres });

	override_ = decided;
}

void Controller::serialize(Archive &archive, Restore scope)
{
	int version = kSnapshotVersion;
	bool paused = af_ && af_->paused();

	archive.integer(version, { kSnapshotVersion, kSnapshotVersion });
	archive.require(archive.hasMore());
	archive.section([&] {
		settings_.serialize(archive);
		archive.flag(paused);
	});

	if (scope == Restore::OnlySettings) {
		if (paused && !settings_.focus.pause)
			settings_.focus.pause = AfPause::Immediate;
		return;
	}

	archive.section([&] {
		archive.flag(coldStart_);
		archive.number(gain_, kGainRange);
		archive.number(contrast_, { 0, 1e12 });
	});

	forEachAlgorithm([&](auto &algorithm) {
		if constexpr (requires { algorithm.serialize(archive); })
			archive.section([&] { algorithm.serialize(archive); });
	});
}

std::string Controller::snapshot()
{
	Archive archive;
	serialize(archive, Restore::Everything);

	return archive.release();
}

int Controller::restore(std::string_view snapshot, Restore scope)
{
	const std::string before = this->snapshot();

	Archive archive(snapshot);
	serialize(archive, scope);

	if (archive.failed()) {
		Archive undo(before);
		serialize(undo, Restore::Everything);
		return -EINVAL;
	}

	fitSettingsToTuning();
	resumed_ = scope == Restore::Everything && !coldStart_;

	return 0;
}

void Controller::resume(const CoarseState &state)
{
	const Exposure exposure{ .time = Seconds(within(state.exposure.time.count(), 1e-6, 1e3)),
				 .analogueGain = within(state.exposure.analogueGain, 1, 1e4),
				 .ispGain = within(state.exposure.digitalGain(), 1, 1e3) };

	agc_.setExposure(exposure.total() / std::exp2(settings_.exposure.compensationStops),
			 within(state.drcGain, 1, 64));
	agc_.resume(exposure, within(state.hdrRatioStops, 0, 6), state.firstConvergence);
	awb_.setLight({ within(state.light.red, 0.02, 20), within(state.light.blue, 0.02, 20) });

	if (af_)
		af_->resume({ within(state.focus.dioptres, -5, 100), state.focus.state,
			      within(state.focus.peak, 0, 1e6), within(state.focus.floorRate, 0, 1e3) });

	gain_ = exposure.gain();
	coldStart_ = false;
}

} /* namespace acamera::core */
