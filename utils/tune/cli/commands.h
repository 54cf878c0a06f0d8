/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The subcommands of acamera-tune
 */

#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "tune/calibration/options.h"
#include "tune/vendor/import_options.h"

/* Only main.cpp knows the command line, because CLI11 is slow to compile. A command that fails throws. */
namespace acamera::tune {

struct ImportArguments : vendor::ImportOptions {
	std::vector<std::string> files;
	std::string output;
	std::string base;
	std::string mode;
};

/** \brief Convert a vendor's tables into one tuning file for each mode */
void runImport(const ImportArguments &options);

struct CalibrateArguments : calibration::CalibrationOptions {
	std::string folder;
	std::string output;
	std::string base;
};

/** \brief Make a tuning file from raw shots */
void runCalibrate(const CalibrateArguments &options);

struct TrainAwbArguments {
	std::string folder;
	std::string output;
	std::string base;
};

/** \brief Learn a white-balance model, and write a tuning file with it */
void runTrainAwb(const TrainAwbArguments &options);

struct ProbeSensorArguments {
	unsigned int camera = 1;
	std::string output;
};

/** \brief Measure a sensor, and throw if it disagrees with its helper */
void runProbeSensor(const ProbeSensorArguments &options);

/**
 * \brief Check tuning files and sensor files, and print a verdict on each
 * \return Whether all are valid
 */
bool runCheck(const std::vector<std::string> &files);

enum class SchemaOutput : uint8_t {
	Tuning,
	Sensor,
	Reference,
};

/** \brief Print the JSON Schema of one kind of file, or the reference page of both */
void runSchema(SchemaOutput output);

/** \brief Plot a tuning file on an HTML page */
void runShow(const std::string &file, const std::string &output);

} /* namespace acamera::tune */
