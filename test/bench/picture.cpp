/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The benchmark of demosaicing, shading and colour
 */

#include <algorithm>
#include <cmath>

#include "base/colour_difference.h"
#include "base/srgb.h"
#include "imageio/colorchecker.h"
#include "imageio/mosaic.h"
#include "support/client.h"
#include "world/scene.h"

#include "benchmark.h"
#include "probe.h"
#include "rendering.h"

namespace acamera::bench {

namespace {

/* Each is linear, and the picture's own samples, so that only the demosaic differs. */
double demosaicGain(const std::filesystem::path &file)
{
	const imageio::Picture photograph = imageio::read(file);
	const base::Size size = photograph.size;
	std::vector<uint16_t> samples;
	Rgb10Image truth(size);

	for (std::size_t i = 0; i < truth.words.size(); i++) {
		const imageio::Rgb &pixel = photograph.pixels[i];
		samples.push_back(std::lround(
			65520 * std::min(pixel[imageio::colourAt({}, i % size.width, i / size.width)], 1.0F)));
		for (const float value : pixel)
			truth.words[i] =
				truth.words[i] << 10 | std::lround(1023 * base::linearToSrgb(std::min(value, 1.0F)));
	}

	c55::IspSettings settings;
	settings.extension.defect.enabled = false;
	settings.gamma[0].enabled = true;
	for (unsigned int node = 0; node < c55::kGammaNodes; node++)
		settings.gamma[0].curve[node] =
			std::lround(4095 * base::linearToSrgb(node / (c55::kGammaNodes - 1.0F)));

	const auto quality = [&](softisp::DemosaicMethod method) {
		Rgb10Image image(size);
		softisp::Processor processor(2, method);

		process(processor, { samples.data(), size.width, size, 16 }, settings, { image.output() });
		return psnr(image, truth);
	};

	return quality(softisp::DemosaicMethod::EdgeDirected) - quality(softisp::DemosaicMethod::Bilinear);
}

rig::View settledView()
{
	rig::Client client;
	client.configure(libcamera::formats::XRGB8888, client.camera().id().find("imx219") == std::string::npos
							       ? libcamera::Size(1280, 720)
							       : libcamera::Size(1280, 960));

	return client.run({ .frames = 24, .views = true }).back().views[0];
}

/* The worst of any colour in any 12th of the width by 9th of the height, against the middle. */
const Probe kUnevenness("unevenness", [](const Probe::Row &) {
	const rig::View view = settledView();
	const rig::Colour middle = view.mean({ 0.45, 0.45, 0.1, 0.1 });
	double worst = 0.0;

	for (unsigned int row = 0; row < 9; row++) {
		for (unsigned int column = 0; column < 12; column++) {
			const rig::Colour part = view.mean({ column / 12.0, row / 9.0, 1 / 12.0, 1 / 9.0 });
			worst = std::max({ worst, std::abs(part.r / middle.r - 1), std::abs(part.g / middle.g - 1),
					   std::abs(part.b / middle.b - 1) });
		}
	}

	return std::vector<Probe::Row>{ { 100 * worst } };
});

/* With one factor for the exposure, since AE does not know what a chart reflects. */
const Probe kChartError("chart-error", [](const Probe::Row &) {
	const rig::View view = settledView();
	std::vector<rig::Colour> seen;
	double seenSum = 0.0;
	double trueSum = 0.0;

	for (unsigned int patch = 0; patch < imageio::kChartPatches; patch++) {
		const auto [r, g, b] = imageio::chartColour(patch);

		seenSum += seen.emplace_back(view.mean(rig::chartPatch(patch))).luminance();
		trueSum += base::luminance(r, g, b);
	}

	Probe::Row errors;
	for (unsigned int patch = 0; patch < imageio::kChartPatches; patch++) {
		const double scale = trueSum / seenSum;
		const rig::Colour &colour = seen[patch];

		errors.push_back(base::deltaE2000(base::toLab({ scale * colour.r, scale * colour.g, scale * colour.b }),
						  base::toLab(imageio::chartColour(patch))));
	}

	return std::vector<Probe::Row>{ { mean(errors) } };
});

Result measure(const Options &options)
{
	Result result{
		.unit = "mean delta E 2000 on the chart, under the worst light",
		.notes = "Simulated. The shipped tunings were calibrated on these simulated modules, whose colours "
			 "a matrix can match exactly. A real module leaves more error."
	};

	const std::vector<std::filesystem::path> photographs =
		options.data.empty() ? std::vector<std::filesystem::path>{ sim::kDemoPicture }
				     : picturesIn(options.data);
	for (const std::filesystem::path &file : photographs)
		result.add("demosaic_" + file.stem().string() + "_over_bilinear_db", demosaicGain(file));

	double worstShading = 0.0;
	for (const std::string &sensor : options.sensor.empty()
						 ? std::vector<std::string>{ "imx219", "imx415", "os04a10" }
						 : std::vector{ options.sensor }) {
		for (const std::string light : { "A", "F11", "D65" }) {
			const auto run = [&](const Probe &probe, const std::string &chart) {
				const std::string scene = std::string("{lux: 1000, chart: ")
								  .append(chart)
								  .append(", illuminant: ")
								  .append(light)
								  .append("}");
				return probe
					.run({ .sensor = sensor,
					       .scene = scene,
					       .tuning = rig::readAll(options.tuning) })
					.at(0)
					.at(0);
			};
			const std::string name = joinKey({ sensor, light });

			result.add(name + "_shading_percent", run(kUnevenness, "grey"));
			worstShading = std::max(worstShading, result.details.back().value);
			result.add(name + "_delta_e", run(kChartError, "colorchecker"));
			result.ours = std::max(result.ours, result.details.back().value);
		}
	}

	result.add("worst_shading_percent", worstShading);
	return result;
}

const Benchmark kPicture("picture", "demosaicing against bilinear, shading and colour; --data takes photographs",
			 measure);

} /* namespace */

} /* namespace acamera::bench */
