/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The benchmark of denoising
 */

#include <cmath>

#include "benchmark.h"
#include "offline_pipeline.h"
#include "rendering.h"

namespace acamera::bench {

namespace {

constexpr double kGain = 16;
constexpr unsigned int kFrames = 24;

/* Each adds a block to the one before. */
enum Chain : uint8_t {
	NoDenoising,
	WithSinter,
	WithTemper,
	WithCnr,
};

constexpr std::array kChains{ "none", "sinter", "sinter_temper", "sinter_temper_cnr" };

struct Renderings {
	Rgb10Image clean;
	std::vector<Rgb10Image> noisy; /* By kChains. */
};

Renderings render(OfflinePipeline::Setup setup, Plot *plot = nullptr)
{
	OfflinePipeline noisy(setup);
	setup.noisy = false;
	OfflinePipeline clean(setup);

	clean.controls().picture.noiseReduction = core::NoiseReduction::Off;
	const c55::IspSettings plain = clean.prepare();
	const c55::IspSettings full = noisy.prepare();

	const base::Size size = clean.expose(0).size;
	Renderings images{ Rgb10Image(size), std::vector(kChains.size(), Rgb10Image(size)) };
	std::vector<std::unique_ptr<softisp::Processor>> processors;

	for (std::size_t chain = 0; chain <= kChains.size(); chain++)
		processors.push_back(std::make_unique<softisp::Processor>(2));

	for (unsigned int frame = 0; frame < kFrames; frame++) {
		const bool scored = plot || frame + 1 == kFrames;
		if (scored)
			process(*processors.back(), clean.expose(frame), plain, { images.clean.output() });

		const softisp::RawView raw = noisy.expose(frame);
		for (std::size_t chain = scored ? NoDenoising : WithTemper; chain < kChains.size(); chain++) {
			c55::IspSettings settings = full;
			settings.extension.sinter.enabled &= chain >= WithSinter;
			settings.extension.temper.enabled &= chain >= WithTemper;
			settings.extension.cnr.enabled &= chain >= WithCnr;
			process(*processors[chain], raw, settings, { images.noisy[chain].output() });

			if (plot)
				plot->lines[chain].points.push_back(
					{ 1.0 * frame, psnr(images.clean, images.noisy[chain]) });
		}
	}

	return images;
}

double meanError(const Rgb10Image &a, const Rgb10Image &b, const base::Rectangle &area)
{
	double sum = 0.0;
	for (int y = area.y; y < area.bottom(); y++) {
		for (int x = area.x; x < area.right(); x++)
			sum += a.at(x, y, 1) - b.at(x, y, 1);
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

	const Renderings images = render({ .scene = scene, .tuning = options.tuning, .gain = kGain });
	const auto [width, height] = images.clean.size;
	const base::Rectangle behind{ static_cast<int>((end - 4 * kStep) * width), static_cast<int>(height / 4),
				      static_cast<unsigned int>(4 * kStep * width) - 6, height / 2 };

	result.add("trail_of_" + name + "_card_codes",
		   255 * std::abs(meanError(images.noisy[WithTemper], images.noisy[WithSinter], behind)));
	result.add("behind_" + name + "_card_over_sinter_db",
		   psnr(images.clean, images.noisy[WithTemper], behind) -
			   psnr(images.clean, images.noisy[WithSinter], behind));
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

		const Renderings images = render(
			{ .sensor = sensor, .scene = subjects().back().scene, .tuning = options.tuning, .gain = kGain },
			options.plot.empty() ? nullptr : &plot);

		result.peer = psnr(images.clean, images.noisy.front());
		result.ours = psnr(images.clean, images.noisy.back());
		result.add(sensor + "_none_db", *result.peer);
		for (std::size_t chain = WithSinter; chain < kChains.size(); chain++)
			result.add(sensor + "_" + kChains[chain] + "_gain_db",
				   psnr(images.clean, images.noisy[chain]) - *result.peer);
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
