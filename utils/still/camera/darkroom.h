/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * From one camera's captures to files
 */

#pragma once

#include <string>

#include "still/calibration.h"
#include "still/camera/shooter.h"

namespace acamera::still {

/* It never changes, so any thread may use it. */
class Darkroom
{
public:
	Darkroom(const Order &order, unsigned int camera, const std::string &model);

	/* Writes the picture and any DNG, and reports them. `shot` counts from 0. */
	void print(const Capture &capture, unsigned int shot) const;
	/* `frame` has the preview in place of its still. */
	void show(const Frame &frame) const;

private:
	std::string cameraSuffix() const;
	Output outputFor(unsigned int shot, std::optional<unsigned int> step) const;
	imageio::Photograph finish(const Frame &frame, const Capture &capture, unsigned int shot,
				   std::vector<fs::path> &dngs) const;
	static std::string asText(const fs::path &file, base::Size size, const Capture &capture,
				  const std::vector<fs::path> &dngs);
	std::string asJson(const fs::path &file, base::Size size, const Capture &capture,
			   const std::vector<fs::path> &dngs) const;

	const Order &order_;
	unsigned int camera_;
	std::string model_;
	Calibration calibration_;
};

} /* namespace acamera::still */
