/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The algorithms' status and statistics, as lines of JSON
 */

#include "ipa/status_json.h"

#include "config/outline.h"

namespace libcamera::ipa::acamera {

namespace {

class JsonLine
{
public:
	void number(const char *key, std::optional<double> value) { add(key, text(value.value_or(NAN))); }
	void flag(const char *key, bool value) { add(key, value ? "true" : "false"); }

	template<typename Enum> void word(const char *key, Enum value, std::initializer_list<const char *> names)
	{
		add(key, config::quotedText(names.begin()[static_cast<std::size_t>(value)]));
	}

	template<typename Item> void list(const char *key, const std::vector<Item> &items)
	{
		std::string all;
		for (const Item &item : items)
			all.append(all.empty() ? "" : ", ").append(text(item));
		add(key, "[" + all + "]");
	}

	std::string finish() const { return "{" + members_ + "}\n"; }

private:
	static std::string text(double value) { return std::isfinite(value) ? config::numberText(value) : "null"; }
	static std::string text(const std::string &value) { return config::quotedText(value); }

	void add(const char *key, const std::string &value)
	{
		members_.append(members_.empty() ? "\"" : ", \"").append(key).append("\": ").append(value);
	}

	std::string members_;
};

} /* namespace */

std::string statusJson(const FrameReport &report, const Overrides &overrides)
{
	const Exposure &exposure = report.frame.exposure;
	const ExposureStatus &status = report.exposure;
	const Chroma gains = report.frame.gains.overGreen();

	JsonLine line;
	line.number("frame", report.frame.sequence);
	line.word("ae_state", status.state, { "idle", "searching", "converged" });
	line.number("exposure_us", exposure.time.count() * 1e6);
	line.number("analogue_gain", exposure.analogueGain);
	line.number("sensor_digital_gain", exposure.sensorDigitalGain);
	line.number("isp_gain", exposure.ispGain);
	line.flag("high_conversion_gain", exposure.highConversion);
	line.number("iso", status.iso);
	line.number("calibrated_iso", status.calibratedIso);
	line.flag("at_maximum", status.atMaximum);
	line.number("error_stops", status.errorStops);
	line.number("mean_luma", status.meanLuma);
	line.number("fps", 1 / exposure.frameDuration.count());
	line.number("dynamic_range_stops", status.dynamicRangeStops);
	line.number("target_scale", status.targetScale);
	line.word("route", status.route, { "normal", "short", "long", "custom" });
	line.number("hdr_ratio", std::exp2(report.plan.exposure.ratioStops));
	line.number("first_convergence_s", status.firstConvergence.value_or(Seconds(NAN)).count());
	line.number("lux", status.lux);
	line.number("flicker_us", report.flickerDetected.count() * 1e6);
	line.number("wdr_lift", report.plan.tone.lift);
	line.number("wdr_strength", report.plan.tone.curve.strength);
	line.word("awb_state", report.plan.whiteBalance.state, { "inactive", "searching", "converged" });
	line.number("red_gain", gains.red);
	line.number("blue_gain", gains.blue);
	line.number("kelvin", report.plan.whiteBalance.kelvin);
	line.word("af_state", report.plan.focus.state, { "idle", "scanning", "focused", "failed" });
	line.number("lens_dioptres", report.lensDioptres);
	line.number("contrast", report.contrast);
	line.flag("frozen", overrides.frozen);
	line.list("bypassed", overrides.bypassed);

	return line.finish();
}

std::string statisticsJson(const Sighting &sighting)
{
	const Observation seen(sighting);

	std::vector<double> fiveBin;
	for (const c55::FiveBinZone &zone : sighting.statistics.fiveBin) {
		for (const uint16_t share : zone.shares)
			fiveBin.push_back(1.0 * share / c55::FiveBinZone::kWhole);
	}

	JsonLine line;
	line.number("frame", sighting.histogramFrame.sequence);
	line.number("zone_frame", sighting.zoneFrame.sequence);
	line.number("columns", c55::kZonesPerSide);
	line.number("rows", c55::kZonesPerSide);
	line.list("histogram", seen.histogram);
	line.list("iridix_histogram", seen.iridixHistogram);
	line.list("five_bin", fiveBin);
	line.list("luma_mean", seen.lumaMean);
	line.list("luma_variance", seen.lumaVariance);
	line.list("counted_share", seen.countedShare);
	line.list("red", seen.red);
	line.list("blue", seen.blue);
	line.list("contrast", seen.contrast);

	return line.finish();
}

} /* namespace libcamera::ipa::acamera */
