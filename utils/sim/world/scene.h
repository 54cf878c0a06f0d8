/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * What stands before the camera, frame by frame
 */

#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>

#include "world/backdrop.h"
#include "world/card.h"
#include "world/fault.h"
#include "world/spectrum.h"
#include "world/timeline.h"

namespace acamera::sim {

inline constexpr char kDemoPicture[] = "/usr/share/libjxl-testdata/jxl/flower/flower.png";

/* Distances are kept as their inverse, in which infinity is a number and blur is linear. */
struct SceneState {
	std::shared_ptr<const Backdrop> backdrop;
	std::optional<Card> card;
	double lux = 400;
	Illuminant illuminant;
	double dioptres = 1;
	double flickerHz = 0;
	double flickerDepth = 0.3;
};

struct Scene {
	/* A picture or a YAML file. Both throw a base::Error that names the file and the cause. */
	static Scene load(const std::filesystem::path &file, base::Size activeArea);
	/* The ColorChecker, and a note on standard error, if the photograph is not installed. */
	static Scene demo(const std::filesystem::path &photograph, base::Size activeArea);

	explicit Scene(const SceneState &initial = {});

	SceneState at(uint64_t frame) const;

	Timeline<std::shared_ptr<const Backdrop>> backdrop;
	Timeline<std::optional<Card>> card;
	Timeline<double> lux;
	Timeline<Illuminant> illuminant;
	Timeline<double> dioptres;
	Timeline<double> flickerHz;
	Timeline<double> flickerDepth;
	std::vector<Fault> faults;
};

} /* namespace acamera::sim */
