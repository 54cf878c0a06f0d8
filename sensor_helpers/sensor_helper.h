/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * What is known of a sensor model beyond what its driver tells
 */

#pragma once

#include <array>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "config/file_search.h"

#include "sensor_traits.h"

namespace acamera::sensors {

struct GainLaw {
	enum class Kind : uint8_t {
		Linear,
		Decibel,
		Table,
	};

	void defineSchema(config::Schema &schema);
	double gain(int32_t code) const;

	Kind kind = Kind::Linear;
	std::vector<double> coefficients{ 1, 0, 0, 256 };
	double decibelsPerCode = 0.3;
	config::Curve table = 1.0;
};

/* A value written during frame N first acts on frame N + delay. */
struct Delays {
	void defineSchema(config::Schema &schema);

	int exposure = 2;
	int gain = 1;
	int blanking = 2;
};

/* A sensor file. What it leaves out comes from libcamera. */
struct SensorFile {
	void defineSchema(config::Schema &schema);

	int version = 1;
	std::optional<GainLaw> gain;
	int blackLevel = -1;
	std::optional<Delays> delays;
	int badFirstFrames = 0;
	/* The driver's menu entry for each TestPatternMode after Off; 0 for none. */
	std::array<int, 4> testPatterns{};
	Traits traits;
};

/** \brief What is known of a sensor model, from its sensor file and from libcamera */
struct SensorHelper {
	/**
	 * \brief Look a model up. An unknown one is no failure.
	 * \return 0, or a negative errno if its sensor file is faulty, in which case nothing has changed
	 */
	[[nodiscard]] int load(const std::string &model, config::FileSource &files, base::ErrorLog &log);
	[[nodiscard]] int load(const std::string &model, base::ErrorLog &log);

	std::function<double(int32_t code)> gain; /* Empty if the law is unknown. */
	double blackLevel = 4096; /* Of 16 bits. */
	std::optional<Delays> delays;
	unsigned int badFirstFrames = 0;
	std::map<int32_t, int32_t> testPatterns; /* From TestPatternMode, less Off, to the menu entry. */
	Traits traits;

	/* As it was read, if there is one. */
	std::filesystem::path path;
	SensorFile file;
};

} /* namespace acamera::sensors */
