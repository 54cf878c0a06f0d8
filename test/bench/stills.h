/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * What the benchmarks of stills share
 */

#pragma once

#include <functional>

#include "support/handheld.h"

#include "benchmark.h"

namespace acamera::bench {

struct Cost {
	/* The least of so many runs. */
	static Cost of(int runs, const std::function<void()> &work);
	void addTo(Result &result, const std::string &name) const;

	double wallSeconds;
	double cpuSeconds;
	double peakMegabytes; /* Beyond what the process held before. */
};

struct NamedScene {
	std::string name;
	imageio::Picture picture;
};

/* The pictures in a folder, by name. */
std::vector<NamedScene> readScenes(const std::filesystem::path &folder);

/* Each frame repeated to fill a larger size. */
std::vector<photo::Frame> tiled(const std::vector<photo::Frame> &frames, int width, int height);
double megabytesOf(const std::vector<photo::Frame> &frames);

/* With --plot, writes NAME.png beside that file. */
void savePicture(const Options &options, const std::string &name, const handheld::Codes &codes);

} /* namespace acamera::bench */
