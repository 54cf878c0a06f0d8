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

namespace config = ::acamera::config;

namespace {

static_assert(static_cast<int>(core::AfState::Idle) == ACAMERA_FOCUS_IDLE);
static_assert(static_cast<int>(core::AfState::Scanning) == ACAMERA_FOCUS_SCANNING);
static_assert(static_cast<int>(core::AfState::Focused) == ACAMERA_FOCUS_FOCUSED);
static_assert(static_cast<int>(core::AfState::Failed) == ACAMERA_FOCUS_FAILED);

constexpr std::array kAlgorithmNames{ "AE", "AWB", "AF" };

/* A library that has been asked for. */
struct Library {
	config::File file;
	::acamera::base::ErrorLog log;
};

/* Neither the descriptor nor the library is ever closed, so each has a path of its own. */
int load(Library &library, acamera_algorithm algorithm, const acamera_plugin *&plugin)
{
	auto &[file, log] = library;
	if (log.error())
		return log.error();

	const int memory = memfd_create("plugin", MFD_CLOEXEC);
	if (memory < 0 || write(memory, file.bytes.data(), file.bytes.size()) != std::ssize(file.bytes) ||
	    lseek(memory, 0, SEEK_SET))
		return log.fail(-EIO, strerror(errno));

	void *handle = dlopen(("/proc/self/fd/" + std::to_string(memory)).c_str(), RTLD_NOW | RTLD_LOCAL);
	const auto get =
		reinterpret_cast<decltype(&acamera_plugin_get)>(handle ? dlsym(handle, "acamera_plugin_get") : nullptr);
	if (!get)
		return log.fail(-ENOEXEC, dlerror());

	plugin = get(algorithm);
	if (!plugin)
		return log.fail(-ENOENT, "it has no such algorithm");
	if (plugin->version < 1 || plugin->version > ACAMERA_PLUGIN_VERSION)
		return log.fail(-ENOTSUP, "it is of version " + std::to_string(plugin->version) +
						  ", and this IPA knows up to " +
						  std::to_string(ACAMERA_PLUGIN_VERSION));

	return plugin->process ? 0 : log.fail(-EINVAL, "it has no process function");
}

acamera_frame toPlugin(const core::Frame &frame, double dioptres)
{
	const core::Chroma gains = frame.gains.overGreen();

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

Plugins::Plugins(const core::Controller &controller, const std::string &model, config::FileSource &files)
{
	const auto &wanted = controller.tuning().plugins.algorithms;
	const core::DioptreRange limits = controller.lens() ? controller.lens()->limits() : core::DioptreRange{ 0, 0 };

	/* All are fetched before any runs, since one could otherwise answer for the IPA. */
	std::array<Library, 3> libraries;
	for (std::size_t i = 0; i < slots_.size(); i++) {
		auto &[file, log] = libraries[i];
		if (wanted[i] && files.load(config::FileSource::Kind::Library, wanted[i]->library, file, log))
			log.fail(-ENOENT, "there is no such library beside the tuning file, or on ACAMERA_PLUGIN_PATH");
	}

	for (std::size_t i = 0; i < slots_.size(); i++) {
		if (!wanted[i])
			continue;

		Slot &slot = slots_[i];
		slot.name = std::string(kAlgorithmNames[i]) + " plug-in " + wanted[i]->library;

		::acamera::base::ErrorLog &log = libraries[i].log;
		const acamera_plugin *plugin = nullptr;
		const bool loaded = !load(libraries[i], static_cast<acamera_algorithm>(i), plugin);
		const acamera_setup setup{ ACAMERA_PLUGIN_VERSION, model.c_str(), wanted[i]->options.c_str(),
					   limits.far, limits.near };

		if (const int status = loaded && plugin->init ? plugin->init(&setup, &slot.state) : 0)
			log.fail(-EINVAL, "its init returned " + std::to_string(status));

		if (!log.error()) {
			slot.plugin = plugin;
		} else {
			LOG(IPAAcamera, Error) << "The " << slot.name
					       << " is not used, and the built-in algorithm is: " << log.message();
			loadErrors_.append(loadErrors_.empty() ? "" : "; ")
				.append(slot.name)
				.append(": ")
				.append(log.message());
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

void Plugins::noteControls(const core::Settings &settings)
{
	triggered_ |= settings.focus.trigger == core::AfTrigger::Start;
}

void Plugins::process(const Measurement &measurement, core::Controller &controller)
{
	if (std::ranges::none_of(slots_, &Slot::plugin))
		return;

	const core::StatisticsLayout &layout = controller.platform().isp.statistics;
	const core::StatisticsOrigin &origin = measurement.origin;
	const StatisticsSummary seen(measurement, layout);
	const acamera_frame frame = toPlugin(origin.histogramFrame, origin.histogramDioptres);
	const acamera_frame zoneFrame = toPlugin(origin.zoneFrame, origin.zoneDioptres);

	const acamera_statistics statistics{ &frame,
					     static_cast<uint32_t>(seen.histogram.size()),
					     seen.histogram.data(),
					     &zoneFrame,
					     layout.colourGrid.width,
					     layout.colourGrid.height,
					     seen.lumaMean.data(),
					     seen.lumaVariance.data(),
					     seen.countedShare.data(),
					     seen.red.data(),
					     seen.blue.data(),
					     seen.contrast.data(),
					     controller.settings().focus.mode == core::AfMode::Continuous,
					     std::exchange(triggered_, false) };

	for (std::size_t i = 0; i < slots_.size(); i++) {
		Slot &slot = slots_[i];
		if (!slot.plugin)
			continue;

		if (!slot.result)
			slot.result = { origin.histogramFrame.exposure.total().count() * 1e6, frame.red_gain,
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

	core::Override decided;
	if (const std::optional<acamera_result> &result = slots_[ACAMERA_AE].result)
		decided.exposure = core::Seconds(result->exposure_us / 1e6);
	if (const std::optional<acamera_result> &result = slots_[ACAMERA_AWB].result)
		decided.white = core::Chroma{ result->red_gain, result->blue_gain }.inverse();
	if (const std::optional<acamera_result> &result = slots_[ACAMERA_AF].result)
		decided.focus = { result->lens_dioptres, static_cast<core::AfState>(result->focus_state) };

	controller.setOverride(decided);
}

} /* namespace ipa::acamera */

} /* namespace libcamera */
