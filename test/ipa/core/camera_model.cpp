/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * A camera that is only arithmetic, for testing the core alone
 */

#include "camera_model.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace acamera::test {

using namespace core;

namespace {

constexpr Seconds kReadOut{ 720 * 20e-6 };
constexpr double kCodesPerDioptre = 100;
constexpr double kFullScaleElectrons = 5000;

/* Each zone holds so many shades of its surface. */
constexpr unsigned int kShades = 4;

/* From 0 to 1, and the same on every machine. */
double scatter(unsigned int index, double step)
{
	return std::fmod(0.3 + index * step, 1.0);
}

std::vector<double> binEdges(Grid grid)
{
	std::vector<double> edges;
	for (unsigned int bin = 1; bin < grid.zoneBins; bin++)
		edges.push_back(0.75 * std::exp2(-10.0 * (grid.zoneBins - bin) / grid.zoneBins));

	return edges;
}

bool covers(const std::optional<Scene::Card> &card, double x, double y)
{
	return card && x >= card->left && x < card->left + card->width && y >= card->top &&
	       y < card->top + card->height;
}

/* Every third patch is grey. */
ChannelGains reflectanceAt(const Scene &scene, double x, double y)
{
	if (covers(scene.card, x, y))
		return scene.card->reflectance;
	if (!scene.colourful)
		return { 0.18, 0.18, 0.18 };

	const auto patch = static_cast<unsigned int>(8 * x) + 8 * static_cast<unsigned int>(7 * y);
	const double green = 0.04 * std::exp2(3.5 * scatter(patch, std::numbers::phi));
	const auto tint = [&](double step) { return patch % 3 ? std::exp(scatter(patch, step) - 0.5) : 1.0; };

	return { green * tint(std::numbers::sqrt2), green, green * tint(std::numbers::sqrt3) };
}

/* A lamp that swings by 30 %, averaged over the exposure of one row. */
double lampAt(const Scene &scene, const Capture &capture, double y)
{
	if (!scene.flickerHertz)
		return 1.0;

	const double omega = 2 * std::numbers::pi * scene.flickerHertz;
	const double end = omega * (capture.start + y * kReadOut).count();
	const double span = omega * capture.exposure.time.count();

	return 1 + 0.3 * (std::cos(end - span) - std::cos(end)) / span;
}

} /* namespace */

std::ostream &operator<<(std::ostream &out, const Grid &grid)
{
	return out << grid.side << "x" << grid.side << "_" << grid.bins << "bins";
}

SensorMode testMode()
{
	return {
		.size = { 1280, 720 },
		.activeArea = { 1280, 720 },
		.analogCrop = { 0, 0, 1280, 720 },
		.ispWidth = 1280,
		.pixelRate = 100'000'000,
		.lineLength = 2000,
		.minVblank = 280,
		.maxVblank = 500'000,
		.minExposureLines = 2,
		.exposureMarginLines = 8,
		.maxGainCode = 100,
		.unityDigitalGainCode = 256,
		.maxDigitalGainCode = 4095,
	};
}

double testGain(int32_t code)
{
	return std::pow(10.0, code * 0.3 / 20);
}

Platform testPlatform(Grid grid)
{
	const Size zones{ grid.side, grid.side };

	Platform platform{ { .statistics = { zones, binEdges(grid), zones, zones },
			     .digitalGain = { 1.0 / 256, 31 },
			     .hasToneMapping = true,
			     .hasDenoising = true,
			     .hasSharpening = true } };

	platform.sensor.gain = testGain;
	platform.sensor.testPatterns = { { 2, 1 } };
	platform.lens = { 0, 1200 };

	return platform;
}

Configuration testConfiguration(Grid grid)
{
	return { Sensor(testMode(), testGain), testPlatform(grid).isp };
}

Chroma usualWhite(double kelvin, double shift)
{
	return LightPriorTuning{}.curve().white({ kelvin, shift });
}

Tuning testTuning()
{
	Tuning tuning;
	tuning.af.lens.map = { { 0, 0 }, { 10, 10 * kCodesPerDioptre } };
	for (const double kelvin : { 2850, 4000, 5000, 6500 })
		tuning.awb.estimator.prior.locus.push_back({ kelvin, usualWhite(kelvin) });

	return tuning;
}

Histogram histogramOf(const std::vector<double> &radiances, Seconds exposure)
{
	Histogram histogram(Grid().bins);
	for (double radiance : radiances)
		histogram[std::min(radiance * exposure.count() * histogram.size(), histogram.size() - 1.0)] += 1000;

	return histogram;
}

std::vector<double> spreadScene(double mean, double stops)
{
	std::vector<double> radiances(2000);
	double sum = 0.0;

	for (std::size_t i = 0; i < radiances.size(); i++)
		sum += radiances[i] = std::exp2(stops * i / radiances.size());
	for (double &radiance : radiances)
		radiance *= mean * radiances.size() / sum;

	return radiances;
}

Statistics measure(Grid grid, const Scene &scene, const Capture &capture, const ZoneWeights &weights,
		   std::mt19937 &random)
{
	const unsigned int side = grid.side;
	const std::vector<double> edges = binEdges(grid);
	const double pixels = 1280.0 * 720 / (side * side);
	std::normal_distribution<double> gauss;

	Statistics statistics;
	statistics.histogram.resize(grid.bins);
	statistics.zoneBins.resize(std::size_t{ side } * side * grid.zoneBins);

	for (unsigned int zone = 0; zone < side * side; zone++) {
		const unsigned int row = zone / side;
		const double x = (zone % side + 0.5) / side;
		const double y = (row + 0.5) / side;

		const ChannelGains surface = reflectanceAt(scene, x, y) * scene.light;
		const double exposed = scene.radiance * lampAt(scene, capture, y) * capture.exposure.total().count();
		const double black = capture.blackError * capture.exposure.digitalGain();
		const ChannelGains &gains = capture.gains;

		ColourZone colour{ { 0, 0 } };
		double squares = 0.0;

		for (unsigned int shade = 0; shade < kShades; shade++) {
			const double lit = exposed * (0.8 + 0.4 * scatter(zone * kShades + shade, std::numbers::phi));
			const auto raw = [&](double reflectance) {
				return std::clamp(reflectance * lit + black, 0.0, 1.0);
			};
			const double red = raw(surface.red) * gains.red;
			const double green = raw(surface.green) * gains.green;
			const double blue = raw(surface.blue) * gains.blue;

			for (const double level : { red, green, green, blue }) {
				statistics.histogram[std::min(level * grid.bins, grid.bins - 1.0)] +=
					16 * weights.weights[zone];
				if (grid.zoneBins)
					statistics.zoneBins[zone * grid.zoneBins +
							    (std::ranges::upper_bound(edges, level) - edges.begin())] +=
						0.25 / kShades;
			}

			squares += (std::pow(raw(surface.red), 2) + 2 * std::pow(raw(surface.green), 2) +
				    std::pow(raw(surface.blue), 2)) /
				   (4 * kShades);
			if (std::min({ red, green, blue }) > 0.01 && std::max({ red, green, blue }) < 0.975)
				colour = { { colour.colour.red + red / green, colour.colour.blue + blue / green },
					   colour.share + 1 };
		}

		/* The variance of photon noise, over the level squared. */
		const double noise =
			capture.exposure.gain() / (kFullScaleElectrons * std::max(std::sqrt(squares), 1e-4));
		const auto wobble = [&](double deviation) { return 1 + gauss(random) * deviation / std::sqrt(pixels); };

		const double counted = std::max(colour.share, 1.0);
		statistics.colour.push_back({ { colour.colour.red / counted * wobble(3 * std::sqrt(noise)),
						colour.colour.blue / counted * wobble(3 * std::sqrt(noise)) },
					      colour.share / kShades });

		const double subject =
			covers(scene.card, x, y) ? scene.card->dioptres.value_or(scene.dioptres) : scene.dioptres;
		const double sharpness =
			scene.contrast * std::pow(1 + std::pow((capture.dioptres - subject) / 1.2, 2), -1.5);
		const double intensity = pixels * squares * wobble(2 * std::sqrt(noise));
		statistics.focus.push_back({ intensity, intensity * (sharpness + noise * wobble(2)) });
	}

	return statistics;
}

Exposure FaultySensor::expose(const Exposure &asked)
{
	asked_.push_back(asked);
	const auto earlier = [&](std::size_t frames) {
		return asked_[asked_.size() - 1 - std::min(frames, asked_.size() - 1)];
	};

	Exposure actual = asked;
	actual.time = earlier(faults_.lateTime).time;
	actual.analogueGain = std::pow(earlier(faults_.lateGain).analogueGain, faults_.gainPower);

	return actual;
}

Stream::Stream(const Setup &setup)
	: setup_(setup), controller_(std::make_unique<Controller>(setup.tuning, testPlatform(setup.grid), testMode()))
{
	restartStream();
}

void Stream::restartStream()
{
	prepared_.clear();
	sequence_ = 0;
	controller_->start();
}

int Stream::replaceController(std::string_view snapshot)
{
	controller_ = std::make_unique<Controller>(controller_->tuning(), controller_->platform(), testMode());
	restartStream();

	return controller_->restore(snapshot);
}

Stream::Shot Stream::expose()
{
	while (prepared_.size() < setup_.lead)
		prepared_.push_back(controller_->prepare(nextId_++));

	const FrameContext context = prepared_.front();
	prepared_.pop_front();

	const auto timestamp = std::chrono::duration_cast<std::chrono::nanoseconds>(now_);
	FrameRecord record{ sequence_++,
			    timestamp,
			    controller_->sensor().encode(context.agc.exposure),
			    context.id,
			    { { {}, context.af.code } } };
	record.sensor.testPatternCode = context.testPatternCode;

	const Capture truth{ now_, context.agc.exposure, context.gains(), context.af.code / kCodesPerDioptre };
	now_ += truth.exposure.frameDuration;

	const Statistics fresh =
		measure(setup_.grid, scene, truth, controller_->agc().weights(context.agc.metering), random_);
	Statistics delivered = setup_.lateZones && record.sequence ? previousStatistics_ : fresh;
	delivered.histogram = delivered.outputHistogram = fresh.histogram;

	controller_->process(delivered, record, record.sequence ? previousRecord_ : record);
	previousRecord_ = record;
	previousStatistics_ = fresh;

	return { context, truth, controller_->report(record).exposure };
}

std::vector<Stream::Shot> Stream::run(unsigned int frames)
{
	std::vector<Shot> shots(frames);
	std::ranges::generate(shots, [&] { return expose(); });

	return shots;
}

bool isSound(const Controller &controller, const FrameContext &frame)
{
	const SensorMode mode = testMode();
	const SensorCodes codes = controller.sensor().encode(frame.agc.exposure);
	const FrameReport report = controller.report({ .sensor = codes, .contextId = frame.id });
	const auto finite = [](double value) { return std::isfinite(static_cast<float>(value)); };

	const bool sensorTakesIt = codes.exposureLines >= mode.minExposureLines &&
				   codes.exposureLines + mode.exposureMarginLines <= 720 + codes.vblankLines &&
				   codes.vblankLines >= mode.minVblank && codes.vblankLines <= mode.maxVblank &&
				   codes.digitalGainCode <= mode.maxDigitalGainCode && frame.af.code >= 0 &&
				   frame.af.code <= 1200;
	const std::array numbers{ frame.agc.exposure.ispGain,
				  frame.gains().red / frame.gains().green,
				  frame.gains().blue / frame.gains().green,
				  frame.awb.kelvin,
				  frame.tone.curve(0.1),
				  report.exposure.errorStops,
				  report.exposure.lux.value_or(0) };

	return sensorTakesIt && frame.agc.exposure.ispGain >= 1 && std::ranges::all_of(numbers, finite) &&
	       std::ranges::all_of(frame.matrix, finite) && std::ranges::all_of(*frame.gamma.table, finite);
}

} /* namespace acamera::test */
