/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Detect the flicker of mains lighting
 */

#include "ipa/core/agc/flicker.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "ipa/core/common/log.h"

/*
 * A rolling shutter exposes each row at its own time, so a flickering lamp lays
 * bands over the picture. Given each frame's start and exposure time, the change in
 * those bands from one frame to the next can be predicted for 100 and for 120 Hz,
 * all but the lamp's depth and phase. These two are fitted to the changes seen in the
 * rows of zones. Nothing else in a scene keeps time with that prediction.
 *
 * At 30 fps the bands of 120 Hz stand still, and look like part of the scene. They
 * do move when the exposure time changes. So for a few frames, whenever the scene is
 * new, every other frame gets less time and more gain.
 */

namespace acamera::core {

namespace {

LogCategory logFlicker("AcameraFlicker");

constexpr std::array<double, 2> kFlickerHertz{ 100, 120 };

/* Frames further apart in exposure clip differently, which would pass for a change. */
constexpr double kMaxExposureRatio = 1.15;

constexpr double kMemory = 0.85;
constexpr double kMinTellingFrames = 3.0;
/* The change, for a lamp that goes fully dark, below which a pair of frames tells nothing. */
constexpr double kMinTellingChange = 0.008;
constexpr double kMinDepth = 0.08;
constexpr double kMaxDepth = 2.0;
constexpr double kMinExplainedShare = 0.7;

constexpr unsigned int kMaxProbes = 40;
constexpr unsigned int kMinFramesBetweenProbes = 30;
constexpr double kNewSceneChange = 0.015;

double dot(const std::vector<double> &a, const std::vector<double> &b)
{
	return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

/* A change of the whole picture is more likely the scene's, or an error of the gain law. */
void removeMean(std::vector<double> &values)
{
	const double mean = std::accumulate(values.begin(), values.end(), 0.0) / values.size();
	for (double &value : values)
		value -= mean;
}

bool similarExposure(const Frame &a, const Frame &b)
{
	const double ratio = a.exposure.total() / b.exposure.total();

	return std::max(ratio, 1 / ratio) < kMaxExposureRatio;
}

} /* namespace */

void FlickerDetector::Fit::add(const Profile &cosine, const Profile &sine, const Profile &seen)
{
	const double predicted = dot(cosine, cosine) + dot(sine, sine);
	const bool telling = predicted > kMinTellingChange * kMinTellingChange * seen.size();

	cosCos = kMemory * cosCos + dot(cosine, cosine);
	cosSin = kMemory * cosSin + dot(cosine, sine);
	sinSin = kMemory * sinSin + dot(sine, sine);
	cosSeen = kMemory * cosSeen + dot(cosine, seen);
	sinSeen = kMemory * sinSeen + dot(sine, seen);
	seenSeen = kMemory * seenSeen + dot(seen, seen);
	rows = kMemory * rows + (seen.size() - 1);
	tellingFrames = kMemory * tellingFrames + telling;

	/* When the rows span little of a period, one of the two parts is hardly seen. */
	const double damping = 0.01 * (cosCos + sinSin) + 1e-12;
	const double determinant = (cosCos + damping) * (sinSin + damping) - cosSin * cosSin;
	const double cosinePart = ((sinSin + damping) * cosSeen - cosSin * sinSeen) / determinant;
	const double sinePart = ((cosCos + damping) * sinSeen - cosSin * cosSeen) / determinant;

	depth = std::hypot(cosinePart, sinePart);
	explained = cosinePart * cosSeen + sinePart * sinSeen;
	depthError =
		std::sqrt(std::max(seenSeen - explained, 0.0) / rows * (cosCos + sinSin + 2 * damping) / determinant);
}

bool FlickerDetector::Fit::present() const
{
	return tellingFrames > kMinTellingFrames && depth > kMinDepth && depth < kMaxDepth &&
	       explained > kMinExplainedShare * seenSeen;
}

bool FlickerDetector::Fit::absent() const
{
	return tellingFrames > kMinTellingFrames && depth + 2 * depthError < kMinDepth * 0.75;
}

void FlickerDetector::configure(const Configuration &configuration)
{
	const Geometry &geometry = configuration.sensor.geometry();
	const StatisticsLayout &layout = configuration.isp.statistics;
	const Size window = layout.focusWindow.value_or(Size{ geometry.ispWidth, geometry.size.height });

	grid_ = layout.focusGrid;
	zoneTime_ = configuration.sensor.lineTime() * window.height / std::max(grid_.height, 1U);
	columns_ = std::min(geometry.size.width * grid_.width / window.width, grid_.width);
	rows_ = std::min(geometry.size.height * grid_.height / window.height, grid_.height);
	probedScene_.clear();
	previous_.reset();
}

void FlickerDetector::start()
{
	previous_.reset();
	fits_ = {};
	probesLeft_ = 0;
	framesSinceProbe_ = kMinFramesBetweenProbes;
}

/* The median along each row, which something that moves through a few zones does not upset. */
std::optional<FlickerDetector::Profile> FlickerDetector::changeBetween(const std::vector<double> &before,
								       const std::vector<double> &after) const
{
	Profile profile;
	std::vector<double> changes;

	for (unsigned int row = 0; row < rows_; row++) {
		changes.clear();
		for (unsigned int zone = row * columns_; zone < (row + 1) * columns_; zone++) {
			if (!std::isnan(after[zone] - before[zone]))
				changes.push_back(after[zone] - before[zone]);
		}

		const auto median = changes.begin() + changes.size() / 2;
		std::nth_element(changes.begin(), median, changes.end());
		profile.push_back(changes.empty() ? 0.0 : *median);
	}

	if (profile.size() < 4)
		return std::nullopt;

	removeMean(profile);
	return profile;
}

void FlickerDetector::fit(Fit &fit, double hertz, const Frame &before, const Frame &after, const Profile &seen) const
{
	Profile cosine(rows_);
	Profile sine(rows_);

	for (const auto &[frame, sign] : { std::pair(&after, 1), std::pair(&before, -1) }) {
		const double halfAngle = std::numbers::pi * hertz * frame->exposure.time.count();
		const double amplitude = sign * std::sin(halfAngle) / halfAngle;

		for (unsigned int row = 0; row < rows_; row++) {
			const Seconds end = frame->start + (row + 0.5) * zoneTime_;
			const double phase = 2 * std::numbers::pi * std::fmod(hertz * end.count(), 1.0) - halfAngle;

			cosine[row] += amplitude * std::cos(phase);
			sine[row] += amplitude * std::sin(phase);
		}
	}

	removeMean(cosine);
	removeMean(sine);
	fit.add(cosine, sine, seen);
}

void FlickerDetector::conclude()
{
	const Seconds before = period_;
	double maxExplained = 0.0;
	bool allAbsent = true;

	for (std::size_t mains = 0; mains < fits_.size(); mains++) {
		const Seconds period(1 / kFlickerHertz[mains]);
		const bool absent = fits_[mains][0].absent() && fits_[mains][1].absent();

		allAbsent &= absent;
		if (absent && period_ == period)
			period_ = {};

		for (const Fit &fit : fits_[mains]) {
			if (fit.present() && fit.explained > maxExplained) {
				maxExplained = fit.explained;
				period_ = period;
			}
		}
	}

	if (period_ != before && period_ > Seconds::zero())
		CORE_LOG(logFlicker) << "The rows' brightness keeps time with " << 1 / period_.count() << " Hz";
	else if (period_ != before)
		CORE_LOG(logFlicker) << "The flicker has gone";

	if (allAbsent || period_ > Seconds::zero())
		probesLeft_ = 0;
}

/* Probing would bring back the bands of a lamp that is being cancelled. */
void FlickerDetector::watchForNewScene(const std::vector<double> &zones)
{
	if (period_ > Seconds::zero() || probesLeft_ || framesSinceProbe_ < kMinFramesBetweenProbes)
		return;

	if (!probedScene_.empty()) {
		const std::optional<Profile> change = changeBetween(probedScene_, zones);
		if (!change || dot(*change, *change) < kNewSceneChange * kNewSceneChange * change->size())
			return;
	}

	probedScene_ = zones;
	probesLeft_ = kMaxProbes;
	CORE_LOG(logFlicker) << "The scene is new, so the exposure time alternates to show up standing bands";
}

void FlickerDetector::process(const Statistics &statistics, const ZoneOrigin &origin, bool steady)
{
	const std::span zones(statistics.focus);
	if (zones.size() != zoneCount(grid_))
		return;

	Sample now{ {}, origin };
	for (unsigned int row = 0; row < rows_; row++) {
		for (const FocusZone &zone : zones.subspan(std::size_t{ row } * grid_.width, columns_))
			now.zones.push_back(zone.intensity > 0 ? std::log(zone.intensity) / 2 : NAN);
	}

	const bool comparable = previous_ && similarExposure(origin.likely, previous_->origin.likely) &&
				similarExposure(origin.possible, previous_->origin.possible);

	if (const auto seen = comparable ? changeBetween(previous_->zones, now.zones) : std::nullopt) {
		for (std::size_t mains = 0; mains < fits_.size(); mains++) {
			fit(fits_[mains][0], kFlickerHertz[mains], previous_->origin.likely, origin.likely, *seen);
			fit(fits_[mains][1], kFlickerHertz[mains], previous_->origin.possible, origin.possible, *seen);
		}

		conclude();
		if (steady)
			watchForNewScene(now.zones);
	}

	previous_ = std::move(now);
}

bool FlickerDetector::prepare()
{
	if (!probesLeft_) {
		framesSinceProbe_ = std::min(framesSinceProbe_ + 1, kMinFramesBetweenProbes);
		return false;
	}

	framesSinceProbe_ = 0;
	return --probesLeft_ % 2;
}

void FlickerDetector::serialize(Archive &archive)
{
	auto hertz = static_cast<int>(period_ > Seconds::zero() ? std::lround(1 / period_.count()) : 0);

	archive.integer(hertz, { 0, kFlickerHertz.back() });
	archive.require(!hertz || std::ranges::count(kFlickerHertz, hertz));
	period_ = Seconds(hertz ? 1.0 / hertz : 0.0);
}

} /* namespace acamera::core */
