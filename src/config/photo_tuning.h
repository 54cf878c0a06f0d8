/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Settings for stills by ISO, from the tuning file
 */

#pragma once

#include <cstddef>
#include <map>
#include <string>

#include "config/photo_settings.h"
#include "config/schema.h"

namespace acamera::photo {

class Tuning
{
public:
	static constexpr std::size_t kMaxIsoLevels = 10;

	Tuning();

	void defineSchema(config::Schema &schema);
	/** Straight from level to level in stops, and constant beyond the ends. */
	Settings at(double iso) const;

private:
	std::map<std::string, config::StopsCurve> curves_;
	Edges edges_ = NightSettings{}.edges;
};

} /* namespace acamera::photo */
