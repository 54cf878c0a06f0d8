/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Make a tuning from the shots of one sensor
 */

#include "tune/calibration/calibrator.h"

#include <iomanip>
#include <map>
#include <numeric>

#include "tune/error.h"

namespace acamera::tune::calibration {

namespace {

using Subject = Labels::Subject;

constexpr double kSixteenBits = 1 << 16;
constexpr double kMinFlatSignal = 0.02;
constexpr std::size_t kMaxShadingLights = 8;

/* Shots with no light in their name share one if their whites are this close, in log colour. */
constexpr double kSameLight = 0.06;

struct Light {
	core::Chroma white() const { return colour ? colour->white : (shading ? shading->white : roughWhite); }

	std::string name;
	double kelvin = 0.0;
	bool offLocus = false;
	core::Chroma roughWhite;

	Shots flats{};
	Shots charts{};
	std::optional<ShadingFit> shading{};
	std::optional<ColourFit> colour{};
	std::optional<double> luxSeconds{};
};

class Calibrator
{
public:
	Calibrator(const CalibrationOptions &options, core::Tuning &tuning, std::ostream &report)
		: options_(options), tuning_(tuning), report_(report)
	{
	}

	void run(const std::vector<Shot> &shots)
	{
		measureBlack(shots);

		Shots usable;
		for (const Shot &shot : shots)
			usable.push_back({ &shot, blackOf(shot) });
		fitNoise(usable);

		/* Named lights come first, for the others to join. */
		std::ranges::stable_sort(usable, {},
					 [](const ShotAndBlack &shot) { return !shot.shot->labels.kelvin; });
		for (const ShotAndBlack &shot : usable) {
			if (shot.shot->labels.subject != Subject::Dark)
				assignLight(shot);
		}

		std::ranges::stable_sort(lights_, {}, &Light::kelvin);
		for (Light &light : lights_)
			fitShading(light);
		for (Light &light : lights_)
			fitColour(light);

		storeShading();
		storeLocus();
		storeColour();
	}

private:
	std::ostream &line(int decimals) { return report_ << std::fixed << std::setprecision(decimals); }
	void warn(const std::string &text) { report_ << "warning: " << text << '\n'; }

	void measureBlack(const std::vector<Shot> &shots)
	{
		std::map<double, std::vector<const Shot *>> darks;
		for (const Shot &shot : shots) {
			if (shot.labels.subject == Subject::Dark && !options_.blackLevel)
				darks[shot.gain()].push_back(&shot);
		}

		if (!darks.empty())
			black_.emplace();

		for (const auto &[gain, frames] : darks) {
			line(2) << "black level at gain " << gain << ", in codes of "
				<< std::lround(std::log2(frames[0]->codes)) << " bits:";

			for (std::size_t channel = 0; channel < black_->levels.size(); channel++) {
				std::vector<double> levels;
				for (const Shot *frame : frames) {
					for (const Shot::Cell &cell : frame->cells)
						levels.push_back(cell.mean[channel]);
				}

				/* The middle half leaves out hot pixels and leaks of light. */
				std::ranges::sort(levels);
				const std::ptrdiff_t quarter = std::ssize(levels) / 4;
				const double level =
					std::accumulate(levels.begin() + quarter, levels.begin() + 3 * quarter, 0.0) /
					(2 * quarter);

				if (gain == darks.begin()->first)
					black_->levels[channel].points.clear();
				black_->levels[channel].points.push_back({ gain, level * kSixteenBits });
				report_ << ' ' << level * frames[0]->codes;
			}
			report_ << '\n';
		}

		if (options_.blackLevel)
			black_.emplace().levels.fill(*options_.blackLevel / shots.front().codes * kSixteenBits);
		if (black_)
			tuning_.blackLevel = *black_;
		else
			warn("there is no dark frame, so the black level is left to the sensor file");
	}

	Levels blackOf(const Shot &shot)
	{
		if (!black_ && shot.statedBlack)
			return *shot.statedBlack;
		if (!black_ && !shot.chart)
			throw Error(shot.title,
				    "its black level is not known; add a dark frame, or give --black-level");

		if (!black_) {
			const Levels guess = blackFromChart(shot);
			line(1) << shot.title << ": its greys point to a black of " << guess[0] * shot.codes
				<< ", flare included\n";
			return guess;
		}

		Levels levels;
		for (std::size_t channel = 0; channel < levels.size(); channel++)
			levels[channel] = black_->levels[channel](shot.gain()) / kSixteenBits;

		return levels;
	}

	void fitNoise(const Shots &shots)
	{
		const NoiseFit fit(shots, options_.binning * options_.binning);

		tuning_.denoise.noise = fit.noise;
		line(0) << "noise: " << fit.noise.fullScaleElectrons << " electrons at full scale; read noise ";
		line(1) << fit.noise.readElectrons << "; the fit is within " << 100 * fit.error << " % on average\n";
		if (!fit.readToldFromConverter)
			warn("all shots have one gain, so noise at high gain will be overestimated; add a dark frame "
			     "at a high gain");
	}

	static core::Chroma roughWhite(const ShotAndBlack &shot)
	{
		constexpr unsigned int kMidGreyPatch = 21;
		constexpr unsigned int kMiddleCell = Shot::kRows / 2 * Shot::kColumns + Shot::kColumns / 2;

		const Rgb colour = aboveBlack(shot.shot->chart ? (*shot.shot->chart)[kMidGreyPatch].levels
							       : shot.shot->cells[kMiddleCell].mean,
					      shot.black);
		if (std::ranges::min(colour) <= 0 || (!shot.shot->chart && colour[1] < kMinFlatSignal))
			throw Error(shot.shot->title, "it is too dark to use; expose it more");

		return { colour[0] / colour[1], colour[2] / colour[1] };
	}

	void assignLight(const ShotAndBlack &shot)
	{
		const Labels &labels = shot.shot->labels;
		if (!shot.shot->chart && std::ranges::any_of(shot.shot->cells, &Shot::Cell::clipped))
			throw Error(shot.shot->title, "this flat field is clipped; expose it less");

		const core::Chroma white = roughWhite(shot);
		auto light = std::ranges::find_if(lights_, [&](const Light &known) {
			return labels.kelvin ? std::abs(known.kelvin / *labels.kelvin - 1) < 0.005 &&
						       known.offLocus == labels.offLocus
					     : core::distance(known.roughWhite, white) < kSameLight;
		});

		if (light == lights_.end()) {
			const double kelvin = labels.kelvin.value_or(
				std::round(tuning_.awb.estimator.prior.curve().locate(white).kelvin));
			if (!labels.kelvin)
				warn(shot.shot->title +
				     " names no light, such as 5000K or D65, so it is guessed to be " +
				     std::to_string(std::lround(kelvin)) + " K");

			light = lights_.insert(
				lights_.end(),
				{ labels.kelvin ? labels.light : "about " + std::to_string(std::lround(kelvin)) + " K",
				  kelvin, labels.offLocus, white });
		}

		(shot.shot->chart ? light->charts : light->flats).push_back(shot);
	}

	void fitShading(Light &light)
	{
		if (light.flats.empty())
			return;

		const ShadingFit &fit = light.shading.emplace(light.flats);
		line(2) << "shading under " << light.name << ": gains up to " << std::ranges::max(fit.gains[1])
			<< "; flat within ";
		line(1) << 100 * fit.worstError << " % afterwards\n";
	}

	const ShadingFit *shadingFor(const Light &light) const
	{
		const Light &nearest = *std::ranges::min_element(lights_, {}, [&](const Light &other) {
			return other.shading ? std::abs(core::mired(other.kelvin) - core::mired(light.kelvin)) +
						       1000 * (other.offLocus != light.offLocus)
					     : HUGE_VAL;
		});

		return nearest.shading ? &*nearest.shading : nullptr;
	}

	/* Of several shots under one light, the one that fits best is kept. */
	void fitColour(Light &light)
	{
		for (const ShotAndBlack &chart : light.charts) {
			const ColourFit fit(chart, shadingFor(light));
			const Labels &labels = chart.shot->labels;

			line(2) << "colour under " << light.name << ", from " << chart.shot->title
				<< ": delta E 2000 is " << fit.meanError << " on average and " << fit.worstError
				<< " at worst, over " << fit.patches << " patches\n";

			if (!light.colour || fit.meanError < light.colour->meanError)
				light.colour = fit;
			if (labels.lux && labels.seconds)
				light.luxSeconds =
					*labels.lux * *labels.seconds * chart.shot->gain() * 0.18 / fit.greyCardLevel;
		}
	}

	/* Those on the locus that have it; with none, those off it must serve. */
	template<typename Has> std::vector<const Light *> mainLights(const Has &has) const
	{
		std::vector<const Light *> found;
		for (const bool offLocus : { false, true }) {
			for (const Light &light : lights_) {
				if (has(light) && light.offLocus == offLocus &&
				    (found.empty() || light.kelvin > found.back()->kelvin))
					found.push_back(&light);
			}
			if (!found.empty())
				break;
		}

		return found;
	}

	void storeShading()
	{
		const std::vector<const Light *> main =
			mainLights([](const Light &light) { return light.shading.has_value(); });
		if (main.empty())
			return warn("there is no flat field, so shading is not calibrated");

		core::ShadingTuning &shading = tuning_.shading;
		shading.columns = shading.rows = ShadingFit::kSide;
		shading.radial.reset();
		shading.lights.clear();

		for (const Light *light : main)
			shading.lights.push_back({ light->kelvin, {}, light->shading->gains });
		for (const Light &light : lights_) {
			if (light.shading && light.offLocus && !std::ranges::count(main, &light))
				shading.lights.push_back({ light.kelvin,
							   { light.white().red, light.white().blue },
							   light.shading->gains });
		}

		if (shading.lights.size() > kMaxShadingLights)
			throw Error("there are flat fields under " + std::to_string(shading.lights.size()) +
				    " lights, and a tuning holds " + std::to_string(kMaxShadingLights));
	}

	void storeLocus()
	{
		const std::vector<const Light *> main = mainLights([](const Light &) { return true; });
		if (main.empty())
			return warn("there is neither a chart nor a flat field, so white balance is not calibrated");

		core::LightPriorTuning &prior = tuning_.awb.estimator.prior;
		const core::Locus typical = prior.curve();

		tuning_.awb.estimator.model.reset();
		prior.mesh.reset();
		prior.locus.clear();
		prior.extraLights.clear();

		for (const Light &light : lights_) {
			const core::Chroma white = light.white();
			line(4) << "white under " << light.name << ": red " << white.red << ", blue " << white.blue
				<< '\n';

			if (!std::ranges::count(main, &light))
				prior.extraLights.push_back({ white });
			else if (prior.locus.empty() || white.blue / white.red > 1.001 * prior.locus.back().white.blue /
											 prior.locus.back().white.red)
				prior.locus.push_back({ light.kelvin, white });
			else
				warn(light.name + " is no bluer than a warmer light, and is left out of the locus; is "
						  "it named right?");
		}

		if (prior.locus.size() > 1)
			return;

		warn("one light gives no locus, so a typical one is drawn through it");
		const core::LocusPoint known = prior.locus.front();
		const core::Chroma usual = typical.white({ known.kelvin, 0 });

		prior.locus.clear();
		for (const double kelvin : { 2850, 4000, 5000, 6500 }) {
			const core::Chroma colour = typical.white({ kelvin, 0 });
			prior.locus.push_back({ kelvin,
						{ colour.red * known.white.red / usual.red,
						  colour.blue * known.white.blue / usual.blue } });
		}
	}

	void storeColour()
	{
		const std::vector<const Light *> charted =
			mainLights([](const Light &light) { return light.colour.has_value(); });
		if (charted.empty())
			return warn("no ColorChecker was found, so colour and lux are not calibrated");

		tuning_.colour.lights.clear();
		for (const Light *light : charted)
			tuning_.colour.lights.push_back(
				{ light->kelvin, { light->colour->matrix.begin(), light->colour->matrix.end() } });

		const std::vector<const Light *> metered =
			mainLights([](const Light &light) { return light.luxSeconds.has_value(); });
		if (metered.empty())
			return warn("no chart has both a lux in its name and a known exposure time, so lux is not "
				    "calibrated");

		tuning_.lux.greyLuxSeconds.points.clear();
		for (const Light *light : metered) {
			tuning_.lux.greyLuxSeconds.points.push_back({ light->kelvin, *light->luxSeconds });
			line(2) << "lux under " << light->name << ": a grey card reads 18 % after "
				<< *light->luxSeconds << " lux seconds\n";
		}
	}

	const CalibrationOptions &options_;
	core::Tuning &tuning_;
	std::ostream &report_;

	std::optional<core::BlackLevelTuning> black_;
	std::vector<Light> lights_;
};

} /* namespace */

void calibrate(const std::vector<Shot> &shots, const CalibrationOptions &options, core::Tuning &tuning,
	       std::ostream &report)
{
	Calibrator(options, tuning, report).run(shots);
}

} /* namespace acamera::tune::calibration */
