/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * From one camera's captures to files
 */

#pragma once

#include <string>

#include "still/calibration.h"
#include "still/camera/sequencer.h"

namespace acamera::still {

/** \brief Turns captured frames into picture files. It never changes, so any thread may use it. */
class PostProcessor
{
public:
	PostProcessor(const CaptureConfig &config, unsigned int camera, const std::string &model);

	/** \brief Write the picture and any DNG, and report them. \a shot counts from 0. */
	void save(const Capture &capture, unsigned int shot) const;
	/** \brief Replace the preview file. \a frame has the preview in place of its still. */
	void savePreview(const Frame &frame) const;

private:
	std::string cameraSuffix() const;
	Output outputFor(unsigned int shot, std::optional<unsigned int> step) const;
	imageio::Photograph finish(const Frame &frame, const Capture &capture, unsigned int shot,
				   std::vector<fs::path> &dngs) const;
	static std::string asText(const fs::path &file, base::Size size, const Capture &capture,
				  const std::vector<fs::path> &dngs);
	std::string asJson(const fs::path &file, base::Size size, const Capture &capture,
			   const std::vector<fs::path> &dngs) const;

	const CaptureConfig &config_;
	unsigned int camera_;
	std::string model_;
	Calibration calibration_;
};

} /* namespace acamera::still */
