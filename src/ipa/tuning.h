/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The tuning file
 */

#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "config/file_search.h"
#include "config/photo_tuning.h"
#include "ipa/algorithms/af.h"
#include "ipa/algorithms/agc.h"
#include "ipa/algorithms/awb.h"
#include "ipa/algorithms/colour_correction.h"
#include "ipa/algorithms/denoise.h"
#include "ipa/algorithms/gamma.h"
#include "ipa/algorithms/iridix.h"
#include "ipa/algorithms/raw_levels.h"
#include "ipa/algorithms/shading.h"
#include "ipa/algorithms/sharpening.h"

namespace libcamera::ipa::acamera {

struct PluginTuning {
	struct Plugin {
		void defineSchema(config::Schema &schema);

		std::string library;
		std::string options;
	};

	void defineSchema(config::Schema &schema);

	std::array<std::optional<Plugin>, 3> algorithms; /* AE, AWB and AF. */
};

struct Tuning {
	/* On failure `error` names the file, the line, the key and the cause. */
	static std::optional<Tuning> load(const std::filesystem::path &file, std::string &error);
	/* `sensor` gives a few defaults. */
	static std::optional<Tuning> load(config::FileSource &files, std::string &error, const sensors::Traits &sensor);
	/* The file, and as many of those that it extends as can be found. */
	static std::vector<std::filesystem::path> filesOf(const std::filesystem::path &file);
	static std::optional<std::filesystem::path> findInstalled(const std::string &name);

	void defineSchema(config::Schema &schema);
	/* A file that stands alone, with only what differs from the defaults. */
	std::string toYaml(const std::string &comment) const;

	int version = 1;
	std::string extends; /* Empty once loaded. */
	BlackLevelTuning blackLevel;
	LuxTuning lux;
	AgcTuning agc;
	AwbTuning awb;
	AfTuning af;
	ShadingTuning shading;
	ColourTuning colour;
	ToneTuning tone;
	IridixTuning iridix;
	GammaTuning gamma;
	DenoiseTuning denoise;
	DemosaicTuning demosaic;
	SharpenTuning sharpen;
	PluginTuning plugins;
	::acamera::photo::Tuning stills;
};

} /* namespace libcamera::ipa::acamera */
