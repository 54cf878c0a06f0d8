/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Still-picture algorithms
 */

#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "config/photo_settings.h"
#include "photo/frame.h"

/*
 * Each function throws std::invalid_argument, with the cause, for frames that fail
 * FrameView::check(), that differ in size or format, or that are too few or too many.
 * A result has its input's format, and does not depend on the number of threads, of
 * which 0 means one for each processor.
 */
namespace acamera::photo {

inline constexpr std::size_t kMaxFrames = 8;
inline constexpr std::size_t kMaxFaces = 10;

/** \brief What became of one input frame */
struct FrameReport {
	/** Where the reference's centre lies in this frame, relative to this frame's own centre. */
	double shiftXPixels = 0.0;
	double shiftYPixels = 0.0;
	double rotationDegrees = 0.0;
	double movedShare = 0.0; /* Of the picture, after alignment. */
	bool dropped = false; /* For too much motion. */
};

/** \brief The picture that several frames were merged into */
struct Merged {
	Frame frame;
	std::size_t reference = 0; /* The input whose view and moment the result shows. */
	Rectangle area; /* The part of it that the result covers. */
	std::vector<FrameReport> reports; /* In the order of the inputs. */
};

/**
 * \brief Fuse 2 to kMaxFrames exposures, in any order
 *
 * The reference is the frame of middle brightness. The \a faces are in its pixels, and must overlap it.
 */
Merged fuseHdr(std::span<const FrameView> frames, const HdrSettings &settings = {},
	       std::span<const Rectangle> faces = {}, unsigned int threads = 0);

/** \brief Merge 2 to kMaxFrames frames of like exposure onto the first, for less noise */
Merged mergeNight(std::span<const FrameView> frames, const NightSettings &settings = {}, unsigned int threads = 0);

/** \brief Remove the noise that is measured in one frame */
Frame denoise(const FrameView &frame, const DenoiseSettings &settings = {}, unsigned int threads = 0);

/**
 * \brief Restore detail to a denoised frame
 *
 * Given \a undenoised, the same raw frame developed with denoising off, this gives back
 * a share of what denoising removed. Without, it strengthens the detail that is left.
 */
Frame enhance(const FrameView &frame, const EnhanceSettings &settings = {},
	      const std::optional<FrameView> &undenoised = std::nullopt, unsigned int threads = 0);

} /* namespace acamera::photo */
