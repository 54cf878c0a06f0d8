/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The IPA as the pipeline handler sees it
 */

#include "ipa/ipa_acamera.h"

#include <ctime>
#include <utility>

#include <libcamera/base/log.h>

#include "abi/params_writer.h"
#include "ipa/sensor_fit.h"

namespace libcamera {

LOG_DEFINE_CATEGORY(IPAAcamera)
LOG_DEFINE_CATEGORY(IPAAcameraCost)

namespace ipa::acamera {

namespace {

Seconds threadTime()
{
	timespec time;
	clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);

	return std::chrono::seconds(time.tv_sec) + std::chrono::nanoseconds(time.tv_nsec);
}

std::ostream &operator<<(std::ostream &out, const FrameReport &report)
{
	const Exposure &exposure = report.frame.exposure;
	const ExposureStatus &status = report.exposure;

	out << "Frame " << report.frame.sequence << ": " << exposure.time.count() * 1e6 << " us, gains "
	    << exposure.analogueGain << " x " << exposure.sensorDigitalGain << " x " << exposure.ispGain
	    << (status.atMaximum ? " (the most)" : "") << ", ISO " << status.iso << " (calibrated "
	    << status.calibratedIso << "), " << 1 / exposure.frameDuration.count() << " fps, route "
	    << static_cast<int>(status.route) << ", error " << status.errorStops << " stops, luma " << status.meanLuma
	    << ", range " << status.dynamicRangeStops << " stops, target scale " << status.targetScale;
	if (status.firstConvergence)
		out << ", converged after " << status.firstConvergence->count() << " s";

	return out;
}

} /* namespace */

int32_t IPAAcamera::init(const IPASettings &settings, const Hardware &hardware, const SensorMode &mode,
			 const SensorTiming &knownTiming, std::string *error, SensorTiming *timing,
			 ControlInfoMap *controlInfo)
{
	if (settings.configurationFile.empty()) {
		*error = "Found neither " + settings.sensorModel +
			 ".yaml nor uncalibrated.yaml; check LIBCAMERA_IPA_CONFIG_PATH";
		return -ENOENT;
	}

	std::optional<SensorHelper> helper = SensorHelper::find(settings.sensorModel, *error);
	std::optional<Tuning> tuning = helper ? Tuning::load(settings.configurationFile, *error, helper->traits) : std::nullopt;
	if (!tuning)
		return -EINVAL;

	*timing = fitToDriver(*helper, settings.sensorModel, hardware, knownTiming);

	Platform platform{ { static_cast<abi::DriverLevel>(hardware.driverLevel), hardware.fitted }, std::move(*helper), std::nullopt };
	platform.driver.blocks = hardware.extensionBlocks;
	platform.driver.firstType = hardware.firstExtensionType;
	if (hardware.hasLens)
		platform.lens = { hardware.minFocusCode, hardware.maxFocusCode };

	controller_ = std::make_unique<Controller>(std::move(*tuning), std::move(platform), mode);
	*controlInfo = controls_.emplace(*controller_).info();

	return 0;
}

int32_t IPAAcamera::configure(const StreamSetup &setup, ControlInfoMap *controlInfo)
{
	controller_->configure(setup.mode, { static_cast<abi::YuvStandard>(setup.yuvFr), static_cast<abi::YuvStandard>(setup.yuvDs) });
	*controlInfo = controls_.emplace(*controller_).info();

	return 0;
}

int32_t IPAAcamera::start(const ControlList &controls)
{
	isp_.reset();
	controls_->apply(controls, controller_->settings());
	controller_->start();

	return 0;
}

void IPAAcamera::planFrame(uint32_t id, const ControlList &controls)
{
	const Seconds began = threadTime();
	controls_->apply(controls, controller_->settings());

	abi::IspSettings isp;
	const Plan &plan = controller_->plan(id, isp);
	const abi::Driver &driver = controller_->platform().driver;

	FramePlan message;
	message.id = id;
	message.startup = plan.startup;
	message.sensor = controller_->sensor().encode(plan.exposure.exposure, plan.sensorBalance);
	message.sensor.testPatternCode = plan.testPatternCode;
	message.focusCode = plan.focus.code;

	std::string &params = message.params;
	params.resize(abi::paramsBufferSize(driver.level));
	params.resize(abi::writeParams(isp, isp_ ? &*isp_ : nullptr, driver,
				       { reinterpret_cast<uint8_t *>(params.data()), params.size() }));
	isp_ = isp;

	const Seconds cost = std::exchange(algorithmTime_, {}) + threadTime() - began;
	framePlanned.emit(message);
	LOG(IPAAcameraCost, Debug) << "CPU time in ms: " << cost.count() * 1e3;
}

void IPAAcamera::processStatistics(const std::string &statistics, const FrameRecord &last,
				   const FrameRecord &beforeLast)
{
	if (statistics.size() != abi::kStatisticsBufferSize)
		return;

	const std::span<const uint8_t, abi::kStatisticsBufferSize> bytes(
		reinterpret_cast<const uint8_t *>(statistics.data()), statistics.size());

	const Seconds began = threadTime();
	controller_->process(abi::decodeStatistics(bytes), last, beforeLast);
	algorithmTime_ += threadTime() - began;
}

void IPAAcamera::describeFrame(uint32_t requestSequence, const FrameRecord &frame)
{
	const Seconds began = threadTime();
	const FrameReport report = controller_->describe(frame);
	const ControlList metadata = controls_->metadata(report);
	algorithmTime_ += threadTime() - began;

	LOG(IPAAcamera, Debug) << report;
	frameDescribed.emit(requestSequence, report.plan.startup, metadata);
}

} /* namespace ipa::acamera */

} /* namespace libcamera */
