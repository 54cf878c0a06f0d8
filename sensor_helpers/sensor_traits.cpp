/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * What a sensor does that its driver does not tell
 */

#include "sensor_traits.h"

namespace acamera::sensors {

using config::Key;

void ExposureLaw::defineSchema(config::Schema &schema)
{
	schema.integer({ "min_lines", "The shortest exposure, if it is more than the driver's." }, minLines,
		       { 1, 256 });
	schema.integer({ "step_lines", "Only multiples of this act." }, stepLines, { 1, 16 });
	schema.integer(
		{ "margin_lines", "How far the longest falls short of the frame, if it is more than the driver's." },
		marginLines, { 0, 256 });
	schema.number({ "offset_lines", "What the sensor adds to every exposure." }, offsetLines, { -0.99, 64 });
	schema.number({ "line_time_factor", "The true line time over the one that the driver's pixel rate gives." },
		      lineTimeFactor, { 0.1, 10 });
	schema.microseconds({ "initial_us", "Time times gain for a cold start, unless the tuning says; 0 is 20000." },
			    initial, { 0, 1e8 });
}

void ConversionGain::defineSchema(config::Schema &schema)
{
	schema.text({ "control", "The name of the driver's own control, which is 1 for high and 0 for low.",
		      Key::Required },
		    control);
	schema.number({ "ratio", "The high gain over the low.", Key::Required }, ratio, { 1.01, 64 });
	schema.number({ "high_from_gain", "The analogue gain, ratio included, from which it is high." }, highFromGain,
		      { 1, 1e4 });
	schema.number({ "low_below_gain", "And below which it goes back. Neither acts below the ratio." }, lowBelowGain,
		      { 1, 1e4 });
	schema.integer({ "delay", "Frames until a change acts." }, delay, kDelayFrames);

	schema.require(lowBelowGain <= highFromGain, "low_below_gain", "must not be more than high_from_gain");
}

void SensorBalance::defineSchema(config::Schema &schema)
{
	schema.integer(
		{ "unity_code", "The value of the red and blue balance controls for a gain of 1.", Key::Required },
		unityCode, { 16, 65536 });
	schema.number({ "max_gain", "The ISP supplies the rest." }, maxGain, { 1, 16 });
	schema.integer({ "delay", "Frames until a change acts." }, delay, kDelayFrames);
}

void TemperatureScale::defineSchema(config::Schema &schema)
{
	schema.text({ "control", "The name of the driver's own control.", Key::Required }, control);
	schema.number({ "celsius_per_code", "Its step." }, celsiusPerCode, { -100, 100 });
	schema.number({ "celsius_at_zero", "What 0 stands for." }, celsiusAtZero, { -1000, 1000 });
}

void Traits::defineSchema(config::Schema &schema)
{
	schema.integer({ "max_gain_code", "The highest analogue gain code to use, if it is less than the driver's." },
		       maxGainCode, { 0, INT32_MAX });
	schema.integer({ "gain_code_step", "Only every so many codes, from the least, act." }, gainCodeStep,
		       { 1, 4096 });
	schema.integer({ "digital_gain_unity_code", "The digital gain's code for 1; 0 takes the driver's default." },
		       unityDigitalCode, { 0, 1 << 24 });
	schema.member({ "exposure", "How lines become a time." }, exposure);
	schema.numbers({ "gears_fps", "The rates of slow shutter, unless the tuning says." }, gearsFps, { 0.01, 1000 });
	schema.member({ "conversion_gain", "For a sensor with two." }, conversionGain);
	schema.member({ "white_balance", "If given, the sensor applies white balance, and so raw frames have it too." },
		      whiteBalance);
	schema.member({ "temperature", "If given, SensorTemperature is reported. It is read once a second." },
		      temperature);
}

} /* namespace acamera::sensors */
