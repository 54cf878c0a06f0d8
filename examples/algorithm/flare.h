/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * An example of an algorithm: measuring veiling glare
 */

#pragma once

#include "ipa/core/common/archive.h"
#include "ipa/core/common/statistics.h"

namespace acamera::core {

struct FlareTuning {
	void defineSchema(config::Schema &schema);

	double darkPercent = 0.5;
	double speed = 0.2;
};

/** \brief Estimates the stray light that lifts the blacks */
class Flare
{
public:
	explicit Flare(const FlareTuning &tuning) : tuning_(tuning) {}

	/** \return The level, from 0 to 1, that stray light will add to a frame with this exposure */
	double prepare(const Exposure &exposure) const;
	void process(const Statistics &statistics, const Frame &frame);
	void serialize(Archive &archive);

private:
	const FlareTuning &tuning_;
	double radiance_ = 0.0;
};

} /* namespace acamera::core */
