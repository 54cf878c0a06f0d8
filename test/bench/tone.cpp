/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * What wide dynamic range does to highlights and shadows
 */

#include <algorithm>
#include <cmath>
#include <iomanip>
#include <numeric>
#include <sstream>

#include "libcamera/internal/mapped_framebuffer.h"

#include "base/srgb.h"
#include "support/client.h"
#include "support/step_response.h"
#include "support/window_scene.h"

#include "benchmark.h"
#include "probe.h"

namespace acamera::bench {

namespace {

using namespace libcamera;

constexpr unsigned int kFrames = 70;
constexpr unsigned int kSteadyFrames = 25;
constexpr Size kSize{ 1280, 720 };
constexpr uint8_t kClippedCode = 254;

enum Column : uint8_t {
	ClippedPercent,
	DarkestFifth,
	MeanLuminance,
	FlickerPercent,
	ProfileStart, /* Then the luminance along a row through the window. */
};

Probe::Row measureFrame(const FrameBuffer &buffer, unsigned int stride)
{
	const MappedFrameBuffer memory(&buffer, MappedFrameBuffer::MapFlag::Read);

	std::array<float, 256> linear;
	for (unsigned int code = 0; code < linear.size(); code++)
		linear[code] = base::srgbToLinear(code / 255.0F);

	std::vector<double> luminances;
	double clipped = 0;

	for (unsigned int y = 0; y < kSize.height; y++) {
		for (unsigned int x = 0; x < kSize.width; x++) {
			const uint8_t *bgr = &memory.planes()[0][y * stride + 4 * x];

			clipped += *std::max_element(bgr, bgr + 3) >= kClippedCode;
			luminances.push_back(base::luminance(linear[bgr[2]], linear[bgr[1]], linear[bgr[0]]));
		}
	}

	Probe::Row row(ProfileStart + kSize.width);
	const rig::Area &window = rig::WindowScene::kWindow;
	const unsigned int top = (window.y + window.height / 3) * kSize.height;
	const unsigned int rows = window.height / 3 * kSize.height;

	for (unsigned int i = 0; i < rows * kSize.width; i++)
		row[ProfileStart + i % kSize.width] += luminances[top * kSize.width + i] / rows;

	row[ClippedPercent] = 100 * clipped / luminances.size();
	row[MeanLuminance] = mean(luminances);

	const auto fifth = luminances.begin() + luminances.size() / 5;
	std::nth_element(luminances.begin(), fifth, luminances.end());
	row[DarkestFifth] = mean({ luminances.begin(), fifth });

	return row;
}

/* The probe's rows. */
enum Mode : uint8_t {
	Off,
	Default,
};

const Probe kOffAndOn("off-and-on", [](const Probe::Row &) {
	rig::Client client;
	std::vector<Probe::Row> rows;

	for (const Mode mode : { Off, Default }) {
		client.configure(formats::XRGB8888, kSize);

		std::vector<double> steady;
		const auto setMode = [&](ControlList &controls) {
			if (mode == Off)
				controls.set(controls::WdrMode, controls::WdrOff);
		};
		const auto measure = [&](const rig::Shot &shot, const Request &request) {
			if (shot.request >= kFrames - kSteadyFrames)
				steady.push_back(shot.views[0].mean().luminance());
			if (shot.request == kFrames - 1)
				rows.push_back(
					measureFrame(*request.buffers().begin()->second, client.config().at(0).stride));
		};

		client.run({ .frames = kFrames, .atStart = setMode, .eachShot = measure, .views = true });
		rows.back()[FlickerPercent] = 100 * rig::peakToPeak(steady);
	}

	return rows;
});

/* How much the plain wall changes on its way to the window, leaving out the edge's own blur. */
double haloPercent(const Probe::Row &row)
{
	constexpr unsigned int kEdgePixels = 8;

	const auto profile = row.begin() + ProfileStart;
	const unsigned int from = rig::WindowScene::kWall.x * kSize.width;
	const unsigned int to = rig::WindowScene::kWindow.x * kSize.width - kEdgePixels;

	return 100 * rig::peakToPeak({ profile + from, profile + to });
}

Plot::Line profileOf(const std::string &label, const Probe::Row &row)
{
	Plot::Line line{ label };
	for (unsigned int x = 0; x < kSize.width; x += 4)
		line.points.push_back({ static_cast<double>(x), 255.0 * base::linearToSrgb(row[ProfileStart + x]) });

	return line;
}

struct NamedSimulation {
	std::string name;
	rig::Simulation simulation;
};

std::vector<NamedSimulation> scenesIn(const std::filesystem::path &folder, const rig::Simulation &base)
{
	if (folder.empty())
		return { { "window", rig::WindowScene::with(base) } };

	std::vector<NamedSimulation> scenes;
	for (const std::filesystem::path &file : picturesIn(folder)) {
		std::ostringstream text;
		text << "image: " << std::quoted(std::filesystem::absolute(file).string());
		scenes.push_back({ .name = file.stem(), .simulation = base });
		scenes.back().simulation.scene = text.str();
	}

	return scenes;
}

Result measure(const Options &options)
{
	Result result{ .unit = "% of pixels clipped; the peer is WdrOff",
		       .notes = "Simulated. The iridix figures are of acamera's own model of Iridix, and not of Arm's "
				"hardware." };
	std::vector<Plot> plots;

	for (const std::string level : { "linux-7.3", "extended" }) {
		const rig::Simulation base{ .sensor = "imx415",
					    .options = { "--driver", level },
					    .tuning = rig::readAll(options.tuning) };
		const std::string prefix = level == "extended" ? "iridix_" : "gamma_";
		std::array<std::vector<double>, 2> clipped;

		for (const auto &[name, simulation] : scenesIn(options.data, base)) {
			const std::vector<Probe::Row> rows = kOffAndOn.run(simulation);

			clipped[Off].push_back(rows[Off][ClippedPercent]);
			clipped[Default].push_back(rows[Default][ClippedPercent]);
			result.add(prefix + name + "_off_clipped_percent", rows[Off][ClippedPercent]);
			result.add(prefix + name + "_clipped_ratio",
				   rows[Default][ClippedPercent] / rows[Off][ClippedPercent]);
			result.add(prefix + name + "_darkest_fifth_ratio",
				   rows[Default][DarkestFifth] / rows[Off][DarkestFifth]);
			result.add(prefix + name + "_flicker_percent", rows[Default][FlickerPercent]);
		}

		const std::vector<Probe::Row> flat = kOffAndOn.run(base);
		result.add(prefix + "flat_difference_percent",
			   100 * std::abs(flat[Default][MeanLuminance] / flat[Off][MeanLuminance] - 1));

		/* With no noise or shading, all that is uneven on the wall is the halo. */
		const std::vector<Probe::Row> window =
			kOffAndOn.run(rig::WindowScene::with({ .options = base.options }));
		result.add(prefix + "halo_percent", haloPercent(window[Default]));
		plots.push_back({ "Cupboard, wall and window on " + level + " (simulated)",
				  "column",
				  "sRGB code",
				  { profileOf("default", window[Default]), profileOf("WdrOff", window[Off]) } });

		result.peer = mean(clipped[Off]);
		result.ours = mean(clipped[Default]);
	}

	writePlots(options.plot, plots);
	return result;
}

const Benchmark kTone("tone", "highlights, shadows, halos and flicker, against WdrOff; --data takes HDR pictures",
		      measure);

} /* namespace */

} /* namespace acamera::bench */
