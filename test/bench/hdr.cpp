/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The speed, quality and ghosts of HDR fusion
 */

#include <algorithm>
#include <cmath>

#include "base/srgb.h"
#include "photo/photo.h"

#include "mef_ssim.h"
#include "opencv_peer.h"
#include "stills.h"

namespace acamera::bench {

namespace {

using namespace handheld;

using Bracket = std::array<Shot, 3>;

constexpr double kFullWellElectrons = 10000;
constexpr int kGhostCodes = 20;
constexpr int kClippedCode = 250;

/* The middle frame puts the scene's geometric mean at mid-grey. */
void meter(imageio::Picture &scene)
{
	double sum = 0.0;
	for (const imageio::Rgb &pixel : scene.pixels)
		sum += std::log(base::luminance(pixel[0], pixel[1], pixel[2]) + 1e-4);

	const float gain = 0.18 / std::exp(sum / scene.pixels.size());
	for (imageio::Rgb &pixel : scene.pixels)
		pixel = { pixel[0] * gain, pixel[1] * gain, pixel[2] * gain };
}

Bracket bracketOf(int width, int height, double stops)
{
	Bracket shots;
	for (unsigned int i = 0; i < shots.size(); i++)
		shots[i] = { .width = width,
			     .height = height,
			     .stops = (i - 1.0) * stops,
			     .fullWellElectrons = kFullWellElectrons,
			     .seed = i + 1 };

	return shots;
}

Bracket shaken(Bracket shots)
{
	shots[0].shiftX = 9.3;
	shots[0].shiftY = -5.6;
	shots[0].rollDegrees = 0.3;
	shots[2].shiftX = -12.5;
	shots[2].shiftY = 7.2;
	shots[2].rollDegrees = -0.2;

	return shots;
}

struct Captured {
	Captured(const imageio::Picture &scene, const Bracket &shots)
	{
		for (const Shot &shot : shots) {
			codes.push_back(shoot(scene, shot));
			frames.push_back(toFrame(codes.back()));
		}
	}

	Codes fused() const { return toCodes(photo::fuseHdr(viewsOf(frames)).frame); }

	std::vector<Codes> codes;
	std::vector<photo::Frame> frames;
};

/* The share of the pixels that the object crosses which differ visibly from when it stands still. */
double ghostPercent(const Codes &moving, const Codes &still, const Bracket &shots,
		    const Codes *unlessClippedIn = nullptr)
{
	double ghosts = 0.0, count = 0.0;

	for (const Shot &shot : shots) {
		const photo::Rectangle &area = shot.object->area;

		for (unsigned int i = 0; i < area.width * area.height; i++) {
			const std::size_t at =
				3 * (std::size_t(area.y + i / area.width) * moving.width + area.x + i % area.width);
			const auto differs = [&](int c) {
				return std::abs(moving.rgb[at + c] - still.rgb[at + c]) > kGhostCodes;
			};

			if (unlessClippedIn &&
			    *std::max_element(&unlessClippedIn->rgb[at], &unlessClippedIn->rgb[at] + 3) >= kClippedCode)
				continue;

			ghosts += differs(0) || differs(1) || differs(2);
			count++;
		}
	}

	return 100 * ghosts / count;
}

void measureGhosts(const Options &options, const NamedScene &scene, const Bracket &bracket, const PhotoPeer *peer,
		   Result &result)
{
	const int side = bracket[0].height / 6;
	Bracket moving = bracket, standing = bracket;

	for (int i = 0; i < 3; i++)
		moving[i].object = { { bracket[0].width / 2 + (3 * i - 4) * side / 2, (2 + i) * side,
				       static_cast<unsigned int>(side), static_cast<unsigned int>(side) },
				     { 0.3f, 0.08f, 0.05f } };
	for (Shot &shot : standing)
		shot.object = moving[1].object;

	const Captured still(scene.picture, standing);
	const Codes ours = Captured(scene.picture, shaken(moving)).fused();
	const Codes expected = still.fused();
	result.add(scene.name + "_ghost_percent", ghostPercent(ours, expected, moving));
	result.add(scene.name + "_unclipped_ghost_percent", ghostPercent(ours, expected, moving, &still.codes[1]));
	savePicture(options, scene.name + "-moving", ours);

	if (peer)
		result.add(scene.name + "_peer_ghost_percent",
			   ghostPercent(peer->mertens(Captured(scene.picture, moving).codes, 0),
					peer->mertens(still.codes, 0), moving));
}

void measureQuality(const Options &options, const std::vector<NamedScene> &scenes, const PhotoPeer *peer,
		    Result &result)
{
	std::vector<double> ours, theirs;

	for (const NamedScene &scene : scenes) {
		/* Wide enough for the moving object's path. */
		const int width = std::max(scene.picture.size.width & ~1U, 256U);
		const int height = std::clamp<int>(scene.picture.size.height & ~1U, 128, width * 7 / 10 * 2);

		for (const int stops : { 2, 3 }) {
			const std::string name = scene.name + "_" + std::to_string(stops) + "_stops";
			const Captured captured(scene.picture, bracketOf(width, height, stops));
			const Codes fused = captured.fused();

			result.add(name + "_mef_ssim", ours.emplace_back(mefSsim(captured.codes, fused)));
			savePicture(options, name, fused);
			if (!peer)
				continue;

			const Codes peers[] = { peer->mertens(captured.codes, 0), peer->mertens(captured.codes, 1) };
			result.add(name + "_peer_mef_ssim",
				   theirs.emplace_back(std::max(mefSsim(captured.codes, peers[0]),
								mefSsim(captured.codes, peers[1]))));
			savePicture(options, name + "-peer", peers[1]);
		}

		const Bracket bracket = bracketOf(width, height, 2);
		result.add(scene.name + "_shaken_mef_ssim", mefSsim(Captured(scene.picture, bracket).codes,
								    Captured(scene.picture, shaken(bracket)).fused()));
		measureGhosts(options, scene, bracket, peer, result);
	}

	result.add("mean_mef_ssim", mean(ours));
	result.add("peer_mean_mef_ssim", peer ? mean(theirs) : NAN);
}

Cost costOfFusing(const std::vector<photo::Frame> &frames, int runs)
{
	Cost cost = Cost::of(runs, [&] { photo::fuseHdr(viewsOf(frames)); });
	cost.peakMegabytes += megabytesOf(frames);

	return cost;
}

Result measure(const Options &options)
{
	const PhotoPeer *peer = PhotoPeer::find();
	Result result{
		.unit = "s for three 12-megapixel frames; the peer is MergeMertens, which does not align",
		.notes = "The brackets are simulated from still pictures, with shake but no parallax or motion blur."
	};

	std::vector<NamedScene> scenes;
	if (options.data.empty())
		scenes.push_back({ "leaves", deadLeaves(1280, 720, 1, 8) });
	else
		scenes = readScenes(options.data);

	for (NamedScene &scene : scenes)
		meter(scene.picture);
	measureQuality(options, scenes, peer, result);

	const Captured large(scenes[0].picture, shaken(bracketOf(4000, 3000, 2)));
	const Cost ours = costOfFusing(large.frames, 5);
	ours.addTo(result, "12mp");
	result.ours = ours.wallSeconds;
	costOfFusing(tiled(large.frames, 7680, 4320), 2).addTo(result, "7680x4320");

	if (peer) {
		const Cost theirs = Cost::of(2, [&] { peer->mertens(large.codes, 0); });
		theirs.addTo(result, "peer_12mp");
		result.peer = theirs.wallSeconds;
		result.add("wall_speed_ratio", theirs.wallSeconds / ours.wallSeconds);
		result.add("cpu_speed_ratio", theirs.cpuSeconds / ours.cpuSeconds);
	}

	return result;
}

const Benchmark kHdr(
	"hdr", "fusion of a bracket, against OpenCV; --data takes HDR pictures, and --plot keeps the results as PNG",
	measure);

} /* namespace */

} /* namespace acamera::bench */
