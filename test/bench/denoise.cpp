/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The benchmark of denoising
 */

#include <cmath>

#include "benchmark.h"
#include "studio.h"

namespace acamera::bench {

namespace {

constexpr double kGain = 16;
constexpr unsigned int kFrames = 24;

/* Each adds a block to the one before. */
constexpr std::array kChains{ "none", "sinter", "sinter_temper", "sinter_temper_cnr" };

struct Prints {
	Print clean;
	std::vector<Print> noisy; /* By kChains. */
};

Prints shoot(Studio::Setup setup, Plot *plot = nullptr)
{
	Studio noisy(setup);
	setup.noisy = false;
	Studio clean(setup);

	clean.controls().picture.noiseReduction = core::NoiseReduction::Off;
	const c55::IspSettings plain = clean.plan();
	const c55::IspSettings full = noisy.plan();

	const softisp::Size size = clean.expose(0).size;
	Prints prints{ Print(size), std::vector(kChains.size(), Print(size)) };
	std::vector<std::unique_ptr<softisp::Processor>> processors;
	c55::Statistics statistics;

	for (std::size_t chain = 0; chain <= kChains.size(); chain++)
		processors.push_back(std::make_unique<softisp::Processor>(2));

	for (unsigned int frame = 0; frame < kFrames; frame++) {
		const bool scored = plot || frame + 1 == kFrames;
		if (scored)
			processors.back()->process(clean.expose(frame), plain, { prints.clean.output() }, statistics);

		const softisp::RawView raw = noisy.expose(frame);
		for (std::size_t chain = scored ? 0 : 2; chain < kChains.size(); chain++) {
			c55::IspSettings settings = full;
			settings.extension.sinter.enabled &= chain > 0;
			settings.extension.temper.enabled &= chain > 1;
			settings.extension.cnr.enabled &= chain > 2;
			processors[chain]->process(raw, settings, { prints.noisy[chain].output() }, statistics);

			if (plot)
				plot->lines[chain].points.push_back(
					{ 1.0 * frame, psnr(prints.clean, prints.noisy[chain]) });
		}
	}

	return prints;
}

double meanError(const Print &a, const Print &b, const softisp::Rectangle &area)
{
	double sum = 0.0;
	for (unsigned int y = area.y; y < area.y + area.height; y++) {
		for (unsigned int x = area.x; x < area.x + area.width; x++)
			sum += a.at(y * a.size.width + x, 1) - b.at(y * a.size.width + x, 1);
	}

	return sum / (area.width * area.height);
}

/* A card crosses a grey wall. The score is of the wall that it uncovered in the last four frames. */
void measureTrail(const std::string &name, double reflectance, const Options &options, Result &result)
{
	constexpr double kStep = 0.005;

	const auto card = [&](double left) {
		const std::string level = std::to_string(reflectance);
		return "card: {colour: [" + level + ", " + level + ", " + level + "], rect: [" + std::to_string(left) +
		       ", 0.2, 0.2, 0.6]}";
	};
	const double end = 0.3 + kStep * (kFrames - 1);
	const std::string scene = "chart: grey\n" + card(0.3) +
				  "\nevents: [{frame: 0, ramp: " + std::to_string(kFrames - 1) + ", " + card(end) +
				  "}]";

	const Prints prints = shoot({ .scene = scene, .tuning = options.tuning, .gain = kGain });
	const auto [width, height] = prints.clean.size;
	const softisp::Rectangle behind{ static_cast<int>((end - 4 * kStep) * width), static_cast<int>(height / 4),
					 static_cast<unsigned int>(4 * kStep * width) - 6, height / 2 };

	result.add("trail_of_" + name + "_card_codes",
		   255 * std::abs(meanError(prints.noisy[2], prints.noisy[1], behind)));
	result.add("behind_" + name + "_card_over_sinter_db",
		   psnr(prints.clean, prints.noisy[2], behind) - psnr(prints.clean, prints.noisy[1], behind));
}

Result measure(const Options &options)
{
	Result result{
		.unit = "dB of PSNR at 16x gain; the peer is no denoising",
		.notes = "Simulated. These are the gains of acamera's own model of Sinter, Temper and CNR, and not "
			 "of Arm's hardware, whose methods are not published."
	};
	std::vector<Plot> plots;

	for (const std::string sensor : { "imx219", "imx415" }) {
		Plot &plot = plots.emplace_back(Plot{ sensor + " at 16x gain (simulated)", "frame", "PSNR (dB)" });
		for (const char *chain : kChains)
			plot.lines.push_back({ chain });

		const Prints prints =
			shoot({ .sensor = sensor, .scene = usualSubject(), .tuning = options.tuning, .gain = kGain },
			      options.plot.empty() ? nullptr : &plot);

		result.peer = psnr(prints.clean, prints.noisy.front());
		result.ours = psnr(prints.clean, prints.noisy.back());
		result.add(sensor + "_none_db", *result.peer);
		for (std::size_t chain = 1; chain < kChains.size(); chain++)
			result.add(sensor + "_" + kChains[chain] + "_gain_db",
				   psnr(prints.clean, prints.noisy[chain]) - *result.peer);
	}

	measureTrail("white", 0.8, options, result);
	measureTrail("faint", 0.22, options, result);
	writePlots(options.plot, plots);

	return result;
}

const Benchmark kDenoise("denoise", "what our model of Sinter, Temper and CNR gains, and a moving object's trail",
			 measure);

} /* namespace */

} /* namespace acamera::bench */
