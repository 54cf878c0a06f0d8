/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Running acamera-still, and looking at what it made
 */

#pragma once

#include <cmath>

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "imageio/mosaic.h"
#include "imageio/photograph.h"
#include "support/simulation.h"

namespace acamera::test {

using imageio::Photograph;

class Program : public testing::Test
{
protected:
	std::filesystem::path at(const std::string &name) const { return folder_.path() / name; }

	/* A line of shell, in the test's folder. */
	rig::Outcome shell(const std::string &line) const
	{
		return rig::runProgram({ "sh", "-c", "cd \"$0\" && " + line, folder_.path() },
				       { { "LIBCAMERA_LOG_LEVELS", "ERROR" } });
	}

	void succeed(const std::string &arguments) const
	{
		const rig::Outcome outcome = shell("acamera-still " + arguments);
		EXPECT_EQ(outcome.status, 0) << outcome.errors;
	}

	Photograph load(const std::string &name) const { return imageio::readPhotograph(at(name)); }

	imageio::Mosaic loadRaw(const std::string &name) const { return imageio::readMosaic(at(name)); }

	rig::TemporaryFolder folder_;
};

/* The root mean square, in codes. */
inline double difference(const Photograph &a, const Photograph &b)
{
	if (a.size != b.size)
		return HUGE_VAL;

	double squares = 0.0;
	for (std::size_t i = 0; i < a.samples().size(); i++)
		squares += std::pow(a.samples()[i] - b.samples()[i], 2);

	return std::sqrt(squares / a.samples().size());
}

/* The same between neighbours in a row, which noise and sharpening both raise. */
inline double roughness(const Photograph &photograph)
{
	double squares = 0.0;
	for (std::size_t i = 1; i < photograph.pixels.size(); i++)
		squares += std::pow(photograph.pixels[i][1] - photograph.pixels[i - 1][1], 2);

	return std::sqrt(squares / photograph.pixels.size());
}

/* `x` and `y` are shares of the picture. */
inline imageio::Rgb8 pixelAt(const Photograph &photograph, double x, double y)
{
	return photograph.row(static_cast<unsigned int>(
		y * photograph.size.height))[static_cast<unsigned int>(x * photograph.size.width)];
}

} /* namespace acamera::test */
