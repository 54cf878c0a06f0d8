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
	schema.integer({ "step_lines", "The exposure in lines must be a multiple of this." }, stepLines, { 1, 16 });
	schema.integer({ "margin_lines",
			 "How many lines shorter than the frame an exposure must be, if more than the driver says." },
		       marginLines, { 0, 256 });
	schema.number({ "offset_lines", "The number of lines that the sensor adds to every exposure." }, offsetLines,
		      { -0.99, 64 });
	schema.number({ "line_time_factor", "The true line time over the one that the driver's pixel rate gives." },
		      lineTimeFactor, { 0.1, 10 });
	schema.microseconds(
		{ "initial_us",
		  "The exposure (microseconds x gain) at a cold start, unless the tuning gives one. 0 means 20000." },
		initial, { 0, 1e8 });
}

void ConversionGain::defineSchema(config::Schema &schema)
{
	schema.text({ "control", "The name of the driver's own control, which is 1 for high and 0 for low.",
		      Key::Required },
		    control);
	schema.number({ "ratio", "The high gain over the low.", Key::Required }, ratio, { 1.01, 64 });
	schema.number({ "high_from_gain",
			"The analogue gain, including `ratio`, from which the high conversion gain is used." },
		      highFromGain, { 1, 1e4 });
	schema.number({ "low_below_gain",
			"The gain below which it switches back to low. A gain below `ratio` is always low." },
		      lowBelowGain, { 1, 1e4 });
	schema.integer({ "delay", "Frames until a change acts." }, delay, kDelayFrames);

	schema.require(lowBelowGain <= highFromGain, "low_below_gain", "must not be more than high_from_gain");
}

void SensorBalance::defineSchema(config::Schema &schema)
{
	schema.integer(
		{ "unity_code", "The value of the red and blue balance controls for a gain of 1.", Key::Required },
		unityCode, { 16, 65536 });
	schema.number({ "max_gain", "The highest balance gain that the sensor applies. The ISP supplies the rest." },
		      maxGain, { 1, 16 });
	schema.integer({ "delay", "Frames until a change acts." }, delay, kDelayFrames);
}

void TemperatureScale::defineSchema(config::Schema &schema)
{
	schema.text({ "control", "The name of the driver's own control.", Key::Required }, control);
	schema.number({ "celsius_per_code", "The degrees Celsius for each step of the control." }, celsiusPerCode,
		      { -100, 100 });
	schema.number({ "celsius_at_zero", "The temperature, in degrees Celsius, at which the control reads 0." },
		      celsiusAtZero, { -1000, 1000 });
}

void Traits::defineSchema(config::Schema &schema)
{
	schema.integer({ "max_gain_code", "The highest analogue gain code to use, if it is less than the driver's." },
		       maxGainCode, { 0, INT32_MAX });
	schema.integer(
		{ "gain_code_step", "The step between the gain codes that have an effect, counting from the lowest." },
		gainCodeStep, { 1, 4096 });
	schema.integer({ "digital_gain_unity_code", "The digital gain's code for 1; 0 takes the driver's default." },
		       unityDigitalCode, { 0, 1 << 24 });
	schema.member({ "exposure", "How an exposure in lines becomes an exposure time." }, exposure);
	schema.numbers({ "gears_fps",
			 "The frame rates through which AE steps down in dim light, unless the tuning gives them." },
		       frameRateSteps, { 0.01, 1000 });
	schema.member({ "conversion_gain", "For a sensor that can switch between a low and a high conversion gain." },
		      conversionGain);
	schema.member({ "white_balance", "If given, the sensor applies white balance, and so raw frames have it too." },
		      whiteBalance);
	schema.member({ "temperature", "If given, SensorTemperature is reported. It is read once a second." },
		      temperature);
}

} /* namespace acamera::sensors */
