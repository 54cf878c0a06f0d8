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
#include "ipa/core/af/af.h"
#include "ipa/core/agc/agc.h"
#include "ipa/core/awb/awb.h"
#include "ipa/core/colour/black_level.h"
#include "ipa/core/colour/ccm.h"
#include "ipa/core/detail/denoise.h"
#include "ipa/core/detail/sharpen.h"
#include "ipa/core/lsc/lsc.h"
#include "ipa/core/tone/gamma.h"
#include "ipa/core/tone/iridix.h"

namespace acamera::core {

struct PluginTuning {
	struct Plugin {
		void defineSchema(config::Schema &schema);
		bool operator==(const Plugin &) const = default;

		std::string library;
		std::string options;
	};

	void defineSchema(config::Schema &schema);

	std::array<std::optional<Plugin>, 3> algorithms; /* AE, AWB and AF. */
};

/** \brief A tuning file: a section for each algorithm */
struct Tuning {
	/**
	 * \brief Read a file, and those that it extends
	 * \param sensor Gives a few defaults
	 * \param log Gets, for the user, the file, the line, the key and the cause
	 * \return 0, or a negative errno, in which case nothing has changed
	 */
	[[nodiscard]] int load(config::FileSource &files, const sensors::Traits &sensor, base::ErrorLog &log);
	[[nodiscard]] int load(const std::filesystem::path &file, base::ErrorLog &log);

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
	photo::Tuning stills;
};

} /* namespace acamera::core */
