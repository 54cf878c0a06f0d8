/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * High dynamic range from a bracket
 */

#include <numeric>
#include <stdexcept>
#include <string>

#include "photo/align.h"
#include "photo/deghost.h"
#include "photo/fusion.h"
#include "photo/photo.h"
#include "photo/warp.h"

namespace acamera::photo {

namespace {

std::vector<Rectangle> facesWithin(std::span<const Rectangle> faces, const FrameView &frame)
{
	if (faces.size() > kMaxFaces)
		throw std::invalid_argument("there can be at most " + std::to_string(kMaxFaces) + " faces, not " +
					    std::to_string(faces.size()));

	std::vector<Rectangle> within;

	for (const Rectangle &face : faces) {
		const int left = std::max(face.x, 0);
		const int top = std::max(face.y, 0);
		const int right = std::clamp<int64_t>(int64_t{ face.x } + face.width, 0, frame.width);
		const int bottom = std::clamp<int64_t>(int64_t{ face.y } + face.height, 0, frame.height);

		if (right <= left || bottom <= top)
			throw std::invalid_argument("face " + std::to_string(within.size() + 1) +
						    " is empty or outside the picture");
		within.push_back({ left, top, static_cast<unsigned int>(right - left),
				   static_cast<unsigned int>(bottom - top) });
	}

	return within;
}

/* Of two in the middle, the darker: what it lacks in shadows is noisy, not lost. */
std::size_t middleExposure(std::span<const FrameView> frames)
{
	std::vector<std::pair<uint64_t, std::size_t>> sums;

	for (const FrameView &frame : frames) {
		uint64_t sum = 0;
		for (int y = 0; y < frame.height; y += 8)
			sum = std::accumulate(frame.luma + y * frame.lumaStride,
					      frame.luma + y * frame.lumaStride + frame.width, sum);
		sums.emplace_back(sum, sums.size());
	}

	std::sort(sums.begin(), sums.end());
	return sums[(sums.size() - 1) / 2].second;
}

/* Those that are kept, as the reference would have seen them. Fills in the reports. */
std::vector<Planar> registerFrames(Workers &workers, std::span<const FrameView> frames, const HdrSettings &settings,
				   Merged &merged)
{
	Planar reference = split(workers, frames[merged.reference]);
	const Aligner aligner(workers, reference[Luma]);
	const Deghoster deghoster(workers, reference, settings.ghostTolerance);
	std::vector<Planar> kept;

	for (std::size_t i = 0; i < frames.size(); i++) {
		if (i == merged.reference)
			continue;

		Planar planes = split(workers, frames[i]);
		const Motion motion = aligner.find(planes[Luma]);
		planes = warp(workers, planes, motion);

		FrameReport &report = merged.reports[i] = motion.report();
		report.movedShare =
			deghoster.repair(planes, unseenCells(workers, motion, frames[i].width, frames[i].height));
		report.dropped = report.movedShare > settings.maxMotion;
		if (!report.dropped)
			kept.push_back(std::move(planes));
	}

	kept.push_back(std::move(reference));
	return kept;
}

} /* namespace */

Merged fuseHdr(std::span<const FrameView> frames, const HdrSettings &settings, std::span<const Rectangle> faces,
	       unsigned int threads)
{
	checkAlike(frames);

	const std::vector<Rectangle> areas = facesWithin(faces, frames[0]);
	Workers workers(threads);
	Merged merged{ {}, middleExposure(frames), frames[0].whole(), std::vector<FrameReport>(frames.size()) };

	const Planar fused = fuse(workers, registerFrames(workers, frames, settings, merged), settings, areas);
	merged.frame = join(workers, fused, frames[0].format);

	return merged;
}

} /* namespace acamera::photo */
