/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The gain and speed of multi-frame and single-frame denoising
 */

#include <algorithm>
#include <cmath>

#include "photo/photo.h"

#include "opencv_peer.h"
#include "stills.h"

namespace acamera::bench {

namespace {

using namespace handheld;

constexpr char kPhotograph[] = "/usr/share/libjxl-testdata/jxl/flower/flower.png";

struct Light {
	const char *name;
	double noiseCodes = 0.0;
	double fullWellElectrons = 0.0;
};

constexpr Light kLights[] = {
	{ .name = "white_8", .noiseCodes = 8 },
	{ .name = "white_20", .noiseCodes = 20 },
	{ .name = "sensor_150e", .fullWellElectrons = 150 },
};

/* The first frame is the truth's view. The object moves by half its width from frame to frame. */
Shot shotOf(const Shot &clean, const Light &light, int index)
{
	struct Shake {
		double x;
		double y;
		double rollDegrees;
	};
	constexpr Shake kShakes[] = { { 0, 0, 0 }, { 15.6, -7.3, 0.2 }, { -9.5, 12.25, -0.3 }, { 4.0, -16.0, 0.1 } };

	Shot shot = clean;
	shot.shiftX = kShakes[index].x;
	shot.shiftY = kShakes[index].y;
	shot.rollDegrees = kShakes[index].rollDegrees;
	shot.noiseCodes = light.noiseCodes;
	shot.fullWellElectrons = light.fullWellElectrons;
	shot.seed = index + 1;
	if (shot.object)
		shot.object->area.x += index * static_cast<int>(shot.object->area.width) / 2;

	return shot;
}

std::vector<photo::Frame> burstOf(const imageio::Picture &scene, const Shot &clean, const Light &light)
{
	std::vector<photo::Frame> frames(4);
	for (int i = 0; i < 4; i++)
		frames[i] = toFrame(shoot(scene, shotOf(clean, light, i)));

	return frames;
}

void measureMerge(const Options &options, const std::string &name, const std::vector<photo::Frame> &frames,
		  const photo::Frame &truth, const photo::Rectangle &area, Result &result)
{
	const auto score = [&](const photo::Frame &frame) {
		return psnr(frame.view().cropped(area), truth.view().cropped(area));
	};
	const photo::Frame temporal = photo::mergeNight(viewsOf(frames), { .spatial = { 0, 0, 0, 0 } }).frame;
	const photo::Frame both = photo::mergeNight(viewsOf(frames)).frame;

	result.add(name + "_temporal_gain_db", score(temporal) - score(frames[0]));
	result.add(name + "_with_spatial_gain_db", score(both) - score(frames[0]));
	savePicture(options, name + "-merged", toCodes(both));
}

/* A sixteenth of the picture, from all over it. */
Codes samplerOf(const Codes &codes)
{
	Codes sampler{ codes.width / 16 * 4, codes.height / 16 * 4, {} };
	const auto source = [](int position, int size) {
		return position / (size / 4) * size + size * 3 / 8 + position % (size / 4);
	};

	for (int y = 0; y < sampler.height; y++) {
		for (int x = 0; x < sampler.width; x++) {
			const uint8_t *pixel =
				&codes.rgb[3 * (source(y, sampler.height) * codes.width + source(x, sampler.width))];
			sampler.rgb.insert(sampler.rgb.end(), pixel, pixel + 3);
		}
	}

	return sampler;
}

/* Climbs to the peer's best two strengths, knowing the truth. */
std::array<float, 2> bestStrengths(const PhotoPeer &peer, const Codes &noisy, const Codes &truth)
{
	const float deviation = 255 * std::pow(10, -psnr(noisy, truth) / 20);
	const auto score = [&](std::array<float, 2> strengths) {
		return psnr(peer.nonLocalMeans(noisy, strengths[0], strengths[1]), truth);
	};

	std::array<float, 2> best{ deviation / 2, deviation * 0.7f };
	double bestScore = score(best);

	for (const float step : { 1.3f, 1 / 1.3f, 1.1f, 1 / 1.1f }) {
		for (const int which : { 0, 1 }) {
			for (std::array<float, 2> next = best;;) {
				next[which] *= step;
				const double nextScore = score(next);
				if (!(nextScore > bestScore + 0.002))
					break;

				best = next;
				bestScore = nextScore;
			}
		}
	}

	return best;
}

struct Costs {
	std::vector<Cost> ours;
	std::vector<Cost> peer;
};

/* Scored in RGB, so the loss from halving chroma counts against us alone. */
void measureSingle(const Options &options, const std::string &name, const Codes &noisy, const Codes &truth,
		   const PhotoPeer *peer, Costs &costs, Result &result)
{
	const photo::Frame frame = toFrame(noisy);
	photo::Frame ours;
	costs.ours.push_back(Cost::of(3, [&] { ours = photo::denoise(frame.view()); }));

	result.add(name + "_noisy_psnr_db", psnr(noisy, truth));
	result.add(name + "_single_psnr_db", psnr(toCodes(ours), truth));
	savePicture(options, name + "-noisy", noisy);
	savePicture(options, name + "-single", toCodes(ours));
	if (!peer)
		return;

	const std::array<float, 2> strengths = bestStrengths(*peer, samplerOf(noisy), samplerOf(truth));
	Codes theirs;
	costs.peer.push_back(Cost::of(1, [&] { theirs = peer->nonLocalMeans(noisy, strengths[0], strengths[1]); }));

	result.add(name + "_peer_psnr_db", psnr(theirs, truth));
	savePicture(options, name + "-peer", theirs);
}

Cost fastest(const std::vector<Cost> &costs)
{
	Cost best = costs[0];
	for (const Cost &cost : costs) {
		best.wallSeconds = std::min(best.wallSeconds, cost.wallSeconds);
		best.cpuSeconds = std::min(best.cpuSeconds, cost.cpuSeconds);
	}

	return best;
}

void measureSizes(const std::vector<photo::Frame> &burst, Result &result)
{
	for (const int times : { 1, 4 }) {
		const std::vector<photo::Frame> frames = tiled(burst, 1920 * times, 1080 * times);
		const std::string size = std::to_string(frames[0].width()) + "x" + std::to_string(frames[0].height());

		Cost::of(2, [&] { photo::mergeNight(viewsOf(frames)); }).addTo(result, "merge_" + size);
		Cost::of(2, [&] { photo::enhance(frames[0].view()); }).addTo(result, "enhance_" + size);
		if (times > 1)
			Cost::of(2, [&] { photo::denoise(frames[0].view()); }).addTo(result, "single_" + size);
	}
}

std::vector<NamedScene> scenesFor(const Options &options)
{
	if (!options.data.empty())
		return readScenes(options.data);
	if (std::filesystem::exists(kPhotograph))
		return { { "flower", imageio::read(kPhotograph) } };

	return { { "leaves", deadLeaves(1920, 1080, 1) } };
}

Result measure(const Options &options)
{
	const PhotoPeer *peer = PhotoPeer::find();
	Result result{
		.unit = "s to denoise one 1080p frame; the peer is fastNlMeansDenoisingColored",
		.notes = "The bursts are simulated from still pictures, with shake but no parallax or motion blur."
	};

	const Shot clean{ 1920, 1080 };
	Shot crossed = clean;
	crossed.object = { { 700, 440, 200, 200 }, { 0.25f, 0.15f, 0.1f } };
	const photo::Rectangle path{ 680, 420, 540, 240 };

	Costs costs;
	std::vector<photo::Frame> burst;

	for (const NamedScene &scene : scenesFor(options)) {
		const Codes truth = shoot(scene.picture, clean);
		const photo::Frame crossedTruth = toFrame(shoot(scene.picture, crossed));

		for (const Light &light : kLights) {
			const std::string name = scene.name + "_" + light.name;

			burst = burstOf(scene.picture, clean, light);
			measureMerge(options, name, burst, toFrame(truth),
				     { 0, 0, static_cast<unsigned int>(clean.width),
				       static_cast<unsigned int>(clean.height) },
				     result);
			measureMerge(options, name + "_moving", burstOf(scene.picture, crossed, light), crossedTruth,
				     path, result);
			measureSingle(options, name, shoot(scene.picture, shotOf(clean, light, 0)), truth, peer, costs,
				      result);
		}
	}

	measureSizes(burst, result);

	const Cost ours = fastest(costs.ours);
	ours.addTo(result, "single_1920x1080");
	result.ours = ours.wallSeconds;

	if (peer) {
		const Cost theirs = fastest(costs.peer);
		theirs.addTo(result, "peer_1920x1080");
		result.peer = theirs.wallSeconds;
		result.add("wall_speed_ratio", theirs.wallSeconds / ours.wallSeconds);
		result.add("cpu_speed_ratio", theirs.cpuSeconds / ours.cpuSeconds);
	}

	return result;
}

const Benchmark kNight(
	"night", "denoising of stills, against OpenCV; --data takes photographs, and --plot keeps the results as PNG",
	measure);

} /* namespace */

} /* namespace acamera::bench */
