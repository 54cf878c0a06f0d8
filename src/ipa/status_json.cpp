/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The algorithms' status and statistics, as lines of JSON
 */

#include "ipa/status_json.h"

#include "base/json.h"

namespace libcamera::ipa::acamera {

namespace {

using ::acamera::base::JsonWriter;

template<typename Enum> const char *nameOf(Enum value, std::initializer_list<const char *> names)
{
	return names.begin()[static_cast<std::size_t>(value)];
}

} /* namespace */

std::string statusJson(const core::FrameReport &report, const Overrides &overrides)
{
	const core::Exposure &exposure = report.frame.exposure;
	const core::ExposureStatus &status = report.exposure;
	const core::Chroma gains = report.frame.gains.overGreen();

	JsonWriter json;
	json.beginObject();
	json.member("frame", report.frame.sequence);
	json.member("ae_state", nameOf(status.state, { "idle", "searching", "converged" }));
	json.member("exposure_us", exposure.time.count() * 1e6);
	json.member("analogue_gain", exposure.analogueGain);
	json.member("sensor_digital_gain", exposure.sensorDigitalGain);
	json.member("isp_gain", exposure.ispGain);
	json.member("high_conversion_gain", exposure.highConversion);
	json.member("iso", status.iso);
	json.member("calibrated_iso", status.calibratedIso);
	json.member("at_maximum", status.atMaximum);
	json.member("error_stops", status.errorStops);
	json.member("mean_luma", status.meanLuma);
	json.member("fps", 1 / exposure.frameDuration.count());
	json.member("dynamic_range_stops", status.dynamicRangeStops);
	json.member("target_scale", status.targetScale);
	json.member("route", nameOf(status.route, { "normal", "short", "long", "custom" }));
	json.member("hdr_ratio", std::exp2(report.context.agc.ratioStops));
	json.member("first_convergence_s", status.firstConvergence.value_or(core::Seconds(NAN)).count());
	json.member("lux", status.lux);
	json.member("flicker_us", report.flickerDetected.count() * 1e6);
	json.member("wdr_lift", report.context.tone.drcGain);
	json.member("wdr_strength", report.context.tone.curve.strength);
	json.member("awb_state", nameOf(report.context.awb.state, { "inactive", "searching", "converged" }));
	json.member("red_gain", gains.red);
	json.member("blue_gain", gains.blue);
	json.member("kelvin", report.context.awb.kelvin);
	json.member("af_state", nameOf(report.context.af.state, { "idle", "scanning", "focused", "failed" }));
	json.member("lens_dioptres", report.lensDioptres);
	json.member("contrast", report.contrast);
	json.member("frozen", overrides.frozen);
	json.member("bypassed", overrides.bypassed);

	return json.endObject().text() + "\n";
}

std::string statisticsJson(const Measurement &measurement, const core::StatisticsLayout &layout)
{
	const StatisticsSummary seen(measurement, layout);

	JsonWriter json;
	json.beginObject();
	json.member("frame", measurement.origin.histogramFrame.sequence);
	json.member("zone_frame", measurement.origin.zoneFrame.sequence);
	json.member("columns", layout.colourGrid.width);
	json.member("rows", layout.colourGrid.height);
	json.member("histogram", seen.histogram);
	json.member("iridix_histogram", seen.iridixHistogram);
	json.member("five_bin", measurement.statistics.zoneBins);
	json.member("luma_mean", seen.lumaMean);
	json.member("luma_variance", seen.lumaVariance);
	json.member("counted_share", seen.countedShare);
	json.member("red", seen.red);
	json.member("blue", seen.blue);
	json.member("contrast", seen.contrast);

	return json.endObject().text() + "\n";
}

} /* namespace libcamera::ipa::acamera */
