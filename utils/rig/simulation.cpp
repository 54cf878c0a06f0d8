/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Run a program under acamera-sim
 */

#include "rig/simulation.h"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <cstring>
#include <fcntl.h>
#include <fstream>
#include <spawn.h>
#include <sstream>
#include <sys/wait.h>
#include <system_error>
#include <unistd.h>

namespace acamera::rig {

namespace {

constexpr char kTruthVariable[] = "ACAMERA_RIG_TRUTH";

} /* namespace */

std::string readAll(const std::filesystem::path &file)
{
	std::ostringstream contents;
	contents << std::ifstream(file).rdbuf();

	return contents.str();
}

TemporaryFolder::TemporaryFolder()
{
	std::string name = std::filesystem::temp_directory_path() / "acamera-XXXXXX";
	if (!mkdtemp(name.data()))
		throw std::system_error(errno, std::generic_category(), name);

	path_ = name;
}

TemporaryFolder::~TemporaryFolder()
{
	std::error_code ignored;
	std::filesystem::remove_all(path_, ignored);
}

std::filesystem::path TemporaryFolder::write(const std::string &name, const std::string &contents) const
{
	std::ofstream(path_ / name, std::ios::binary) << contents;

	return path_ / name;
}

Outcome runProgram(const std::vector<std::string> &command, const Environment &extra)
{
	const TemporaryFolder folder;
	const std::filesystem::path output = folder.path() / "output";
	const std::filesystem::path errors = folder.path() / "errors";

	std::vector<std::string> words{ "env" };
	for (const auto &[name, value] : extra)
		words.push_back(std::string(name).append("=").append(value));
	words.insert(words.end(), command.begin(), command.end());

	std::vector<char *> arguments(words.size() + 1);
	std::transform(words.begin(), words.end(), arguments.begin(), [](std::string &word) { return word.data(); });

	posix_spawn_file_actions_t actions;
	posix_spawn_file_actions_init(&actions);
	posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
	posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, output.c_str(), O_WRONLY | O_CREAT, 0600);
	posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, errors.c_str(), O_WRONLY | O_CREAT, 0600);

	pid_t child;
	const int failure = posix_spawnp(&child, arguments[0], &actions, nullptr, arguments.data(), environ);
	posix_spawn_file_actions_destroy(&actions);
	if (failure)
		return { -1, {}, command[0] + ": " + strerror(failure) };

	int status = 0;
	while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
	}

	return { WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status), readAll(output), readAll(errors) };
}

Outcome Simulation::run(const std::vector<std::string> &command) const
{
	const TemporaryFolder folder;
	const std::string truth = folder.path() / "truth.jsonl";

	Environment variables{ { kTruthVariable, truth },
			       { "LIBCAMERA_PIPELINES_MATCH_LIST", peer ? "mali-c55" : "acamera" } };
	if (!getenv("LIBCAMERA_LOG_LEVELS"))
		variables["LIBCAMERA_LOG_LEVELS"] = "WARN";
	if (!tuning.empty())
		variables[peer ? "LIBCAMERA_MALI_C55_TUNING_FILE" : "LIBCAMERA_ACAMERA_TUNING_FILE"] =
			folder.write("tuning.yaml", tuning);
	if (!sensorFile.empty())
		variables["ACAMERA_SENSOR_PATH"] = folder.write(sensor + ".yaml", sensorFile).parent_path();

	for (const auto &[name, contents] : files)
		folder.write(name, contents);

	std::vector<std::string> words{ "acamera-sim", "--sensor", sensor, "--truth", truth };
	if (!scene.empty())
		words.insert(words.end(), { "--scene", folder.write("scene.yaml", scene) });
	if (std::find(options.begin(), options.end(), "--clock") == options.end())
		words.insert(words.end(), { "--clock", "fast" });
	words.insert(words.end(), options.begin(), options.end());
	words.emplace_back("--");
	words.insert(words.end(), command.begin(), command.end());

	for (const auto &[name, value] : environment)
		variables[name] = value;

	return runProgram(words, variables);
}

bool insideSimulation()
{
	return getenv(kTruthVariable);
}

double Truth::Frame::operator[](std::string_view key) const
{
	const config::Node *value = node.find(key);
	if (!value)
		return NAN;

	return value->boolean() ? *value->boolean() : value->number().value_or(NAN);
}

std::vector<double> Truth::Frame::list(std::string_view key) const
{
	std::vector<double> values;

	if (const config::Node *list = node.find(key)) {
		for (const config::Node &item : list->children)
			values.push_back(item.number().value_or(NAN));
	}

	return values;
}

double Truth::Frame::exposureUs() const
{
	return (*this)["exposure_us"] * (*this)["analogue_gain"] * (*this)["digital_gain"];
}

Truth Truth::load()
{
	Truth truth;
	std::ifstream file(insideSimulation() ? getenv(kTruthVariable) : "");

	for (std::string line, error; std::getline(file, line);) {
		if (std::optional<config::Document> document = config::Document::parse(line, "truth", error))
			truth.frames_.push_back({ std::move(document->root) });
	}

	return truth;
}

const Truth::Frame *Truth::at(int64_t timestampNs) const
{
	const auto found = std::find_if(frames_.begin(), frames_.end(), [&](const Frame &frame) {
		return std::abs(frame["timestamp_ns"] - timestampNs) < 1e6;
	});

	return found == frames_.end() ? nullptr : &*found;
}

} /* namespace acamera::rig */
