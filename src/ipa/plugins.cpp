/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Outside algorithms
 */

#include "ipa/plugins.h"

#include <cstring>
#include <dlfcn.h>
#include <sys/mman.h>
#include <unistd.h>
#include <utility>

#include <libcamera/base/log.h>

namespace libcamera {

LOG_DECLARE_CATEGORY(IPAAcamera)

namespace ipa::acamera {

namespace {

constexpr std::array kAlgorithmNames{ "AE", "AWB", "AF" };

/* Neither the descriptor nor the library is ever closed, so each has a path of its own. */
const acamera_plugin *load(const config::FoundFile &file, acamera_algorithm algorithm, std::string &cause)
{
	if (file.path.empty()) {
		cause = file.error.empty()
				? "there is no such library beside the tuning file, or on ACAMERA_PLUGIN_PATH"
				: file.error;
		return nullptr;
	}

	const int memory = memfd_create("plugin", MFD_CLOEXEC);
	if (memory < 0 || write(memory, file.bytes.data(), file.bytes.size()) != std::ssize(file.bytes) ||
	    lseek(memory, 0, SEEK_SET)) {
		cause = strerror(errno);
		return nullptr;
	}

	void *library = dlopen(("/proc/self/fd/" + std::to_string(memory)).c_str(), RTLD_NOW | RTLD_LOCAL);
	const auto get = reinterpret_cast<decltype(&acamera_plugin_get)>(library ? dlsym(library, "acamera_plugin_get")
										 : nullptr);
	if (!get) {
		cause = dlerror();
		return nullptr;
	}

	const acamera_plugin *plugin = get(algorithm);
	if (!plugin)
		cause = "it has no such algorithm";
	else if (plugin->version < 1 || plugin->version > ACAMERA_PLUGIN_VERSION)
		cause = "it is of version " + std::to_string(plugin->version) + ", and this IPA knows up to " +
			std::to_string(ACAMERA_PLUGIN_VERSION);
	else if (!plugin->process)
		cause = "it has no process function";

	return cause.empty() ? plugin : nullptr;
}

acamera_frame describe(const Frame &frame, double dioptres)
{
	const Chroma gains = frame.gains.overGreen();

	return { frame.sequence,
		 frame.exposure.time.count() * 1e6,
		 frame.exposure.analogueGain,
		 frame.exposure.digitalGain(),
		 gains.red,
		 gains.blue,
		 dioptres };
}

bool usable(const acamera_result &result, std::size_t algorithm)
{
	const auto positive = [](double value) { return std::isnormal(value) && value > 0; };

	if (algorithm == ACAMERA_AF)
		return std::isfinite(result.lens_dioptres) && result.focus_state <= ACAMERA_FOCUS_FAILED;

	return algorithm == ACAMERA_AE ? positive(result.exposure_us)
				       : positive(result.red_gain) && positive(result.blue_gain);
}

} /* namespace */

Plugins::Plugins(const Controller &controller, const std::string &model, config::FileSource &files)
{
	const auto &wanted = controller.tuning().plugins.algorithms;
	const DioptreRange stops = controller.lens() ? controller.lens()->stops() : DioptreRange{ 0, 0 };

	/* All are fetched before any runs, since one could otherwise answer for the IPA. */
	std::array<config::FoundFile, 3> libraries;
	for (std::size_t i = 0; i < slots_.size(); i++) {
		if (wanted[i])
			libraries[i] = files.find(config::FileSource::Kind::Library, wanted[i]->library);
	}

	for (std::size_t i = 0; i < slots_.size(); i++) {
		if (!wanted[i])
			continue;

		Slot &slot = slots_[i];
		slot.name = std::string(kAlgorithmNames[i]) + " plug-in " + wanted[i]->library;

		std::string cause;
		const acamera_plugin *plugin = load(libraries[i], static_cast<acamera_algorithm>(i), cause);
		const acamera_setup setup{ ACAMERA_PLUGIN_VERSION, model.c_str(), wanted[i]->options.c_str(), stops.far,
					   stops.near };

		if (const int status = plugin && plugin->init ? plugin->init(&setup, &slot.state) : 0)
			cause = "its init returned " + std::to_string(status);

		if (cause.empty()) {
			slot.plugin = plugin;
		} else {
			LOG(IPAAcamera, Error)
				<< "The " << slot.name << " is not used, and the built-in algorithm is: " << cause;
			loadErrors_.append(loadErrors_.empty() ? "" : "; ")
				.append(slot.name)
				.append(": ")
				.append(cause);
		}
	}
}

Plugins::~Plugins()
{
	for (Slot &slot : slots_)
		retire(slot);
}

void Plugins::retire(Slot &slot)
{
	if (slot.plugin && slot.plugin->deinit)
		slot.plugin->deinit(slot.state);

	slot = {};
}

void Plugins::noteControls(const Settings &settings)
{
	triggered_ |= settings.focus.trigger == AfTrigger::Start;
}

void Plugins::process(Controller &controller)
{
	if (std::ranges::none_of(slots_, &Slot::plugin))
		return;

	const Sighting &sighting = *controller.sighting();
	const Observation seen(sighting);
	const acamera_frame frame = describe(sighting.histogramFrame, sighting.histogramDioptres);
	const acamera_frame zoneFrame = describe(sighting.zoneFrame, sighting.zoneDioptres);

	const acamera_statistics statistics{ &frame,
					     c55::kHistogramBins,
					     seen.histogram.data(),
					     &zoneFrame,
					     c55::kZonesPerSide,
					     c55::kZonesPerSide,
					     seen.lumaMean.data(),
					     seen.lumaVariance.data(),
					     seen.countedShare.data(),
					     seen.red.data(),
					     seen.blue.data(),
					     seen.contrast.data(),
					     controller.settings().focus.mode == AfMode::Continuous,
					     std::exchange(triggered_, false) };

	for (std::size_t i = 0; i < slots_.size(); i++) {
		Slot &slot = slots_[i];
		if (!slot.plugin)
			continue;

		if (!slot.result)
			slot.result = { sighting.histogramFrame.exposure.total().count() * 1e6, frame.red_gain,
					frame.blue_gain, frame.lens_dioptres, ACAMERA_FOCUS_IDLE };

		const int status = slot.plugin->process(slot.state, &statistics, &*slot.result);
		if (status || !usable(*slot.result, i)) {
			LOG(IPAAcamera, Error) << "The " << slot.name
					       << (status ? " returned " + std::to_string(status)
							  : " gave a result that makes no sense")
					       << ", so the built-in algorithm takes over";
			retire(slot);
		}
	}

	Steering steering;
	if (const std::optional<acamera_result> &result = slots_[ACAMERA_AE].result)
		steering.exposure = Seconds(result->exposure_us / 1e6);
	if (const std::optional<acamera_result> &result = slots_[ACAMERA_AWB].result)
		steering.white = Chroma{ result->red_gain, result->blue_gain }.inverse();
	if (const std::optional<acamera_result> &result = slots_[ACAMERA_AF].result)
		steering.focus = { result->lens_dioptres, static_cast<AfState>(result->focus_state) };

	controller.steer(steering);
}

} /* namespace ipa::acamera */

} /* namespace libcamera */
