/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * An example of an algorithm: measuring veiling glare
 */

#include "flare.h"

#include "ipa/core/agc/scene_histogram.h"
#include "ipa/core/common/log.h"

/*
 * Most scenes hold something black, so the light in the darkest pixels is taken for stray
 * light. It is kept as a radiance, which does not change when AE changes the exposure.
 */

namespace acamera::core {

namespace {

LogCategory logFlare("AcameraFlare");

} /* namespace */

void FlareTuning::defineSchema(config::Schema &schema)
{
	schema.number({ "dark_percent", "The share of the pixels that would be black." }, darkPercent, { 0, 10 });
	schema.number({ "speed", "The share of a change that each frame follows." }, speed, { 0.01, 1 });
}

double Flare::prepare(const Exposure &exposure) const
{
	return radiance_ * exposure.total().count();
}

void Flare::process(const Statistics &statistics, const Frame &frame)
{
	const auto scene = SceneHistogram::measure(statistics.histogram, frame.exposure.total());
	if (!scene)
		return;

	const double darkest = scene->highlight(1 - tuning_.darkPercent / 100);
	radiance_ = std::lerp(radiance_, darkest, tuning_.speed);

	CORE_LOG(logFlare) << "Frame " << frame.sequence << ": the darkest pixels have a radiance of " << darkest;
}

void Flare::serialize(Archive &archive)
{
	archive.number(radiance_, { 0, 1e6 });
}

} /* namespace acamera::core */
