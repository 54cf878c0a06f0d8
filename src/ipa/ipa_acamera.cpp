/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The IPA: it answers the handler's messages
 */

#include "ipa/ipa_acamera.h"

#include <ctime>
#include <utility>

#include <libcamera/base/log.h>

#include "c55/params_writer.h"
#include "ipa/c55/measurements.h"
#include "ipa/conversions.h"
#include "ipa/sensor_fit.h"
#include "ipa/status_json.h"
#include "ipa/tuning_edits.h"

namespace libcamera {

LOG_DEFINE_CATEGORY(IPAAcamera)
LOG_DEFINE_CATEGORY(IPAAcameraCost)

namespace ipa::acamera {

namespace {

using core::Seconds;

Seconds threadTime()
{
	timespec time;
	clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);

	return std::chrono::seconds(time.tv_sec) + std::chrono::nanoseconds(time.tv_nsec);
}

/* LOG() works out its arguments even when it drops them. */
bool wanted(const LogCategory &category)
{
	return category.severity() <= LogDebug;
}

} /* namespace */

int IPAAcamera::serve(UniqueFD socket)
{
	channel_.emplace(std::move(socket));

	while (const std::optional<Message> message = channel_->receive()) {
		if (!dispatch(*message)) {
			LOG(IPAAcamera, Error)
				<< "Cannot make sense of a message of kind " << static_cast<int>(message->kind);
			return EXIT_FAILURE;
		}
	}

	return EXIT_SUCCESS;
}

template<typename Contents> bool IPAAcamera::handleAs(const Message &message)
{
	const std::optional<Contents> contents = unpack<Contents>(message);
	if (contents)
		handle(*contents);

	return contents.has_value();
}

bool IPAAcamera::dispatch(const Message &message)
{
	if (!controller_)
		return handleAs<Init>(message);

	return handleAs<Statistics>(message) || handleAs<PrepareFrame>(message) || handleAs<FillMetadata>(message) ||
	       handleAs<Configure>(message) || handleAs<Start>(message) || handleAs<Overrides>(message) ||
	       handleAs<Query>(message) || handleAs<Retune>(message);
}

int IPAAcamera::load(Kind kind, const std::string &name, config::File &file, base::ErrorLog &log)
{
	channel_->send(pack(FileWanted{ static_cast<uint8_t>(kind), name }));

	std::optional<FileContents> contents = unpack<FileContents>(channel_->receive().value_or(Message()));
	if (!contents)
		return log.fail(-EPROTO, name + ": the handler did not send it");
	if (!contents->error.empty())
		return log.fail(-EIO, std::move(contents->error));
	if (contents->path.empty())
		return -ENOENT;

	file = { std::move(contents->path), std::move(contents->bytes) };
	return 0;
}

int IPAAcamera::loadTuning(const ::acamera::sensors::Traits &sensor, const std::vector<TuningEdit> &edits,
			   core::Tuning &tuning, base::ErrorLog &log)
{
	const int ret = tuning.load(*this, sensor, log);

	return ret ? ret : applyEdits(edits, tuning, log);
}

/* Both depend on the mode and on the tuning. */
void IPAAcamera::adaptToController()
{
	controls_.emplace(*controller_);
	adaptor_.emplace(*controller_, driver_, yuv_);
}

void IPAAcamera::applyControls(const ControlList &controls)
{
	controls_->apply(controls, controller_->settings());
	if (plugins_)
		plugins_->noteControls(controller_->settings());
}

void IPAAcamera::handle(const Init &init)
{
	const Hardware &hardware = init.hardware;
	driver_ = driverOf(hardware);

	base::ErrorLog log;
	core::Platform platform{ c55::ispInfo(driver_) };
	core::Tuning tuning;
	if (platform.sensor.load(init.model, *this, log) || loadTuning(platform.sensor.traits, init.edits, tuning, log))
		return channel_->send(pack(Ready{ log.message() }));

	const SensorTiming timing = fitToDriver(platform.sensor, init.model, hardware, init.knownTiming);
	if (hardware.hasLens)
		platform.lens = { hardware.minFocusCode, hardware.maxFocusCode };

	controller_ = std::make_unique<core::Controller>(std::move(tuning), std::move(platform), toCore(init.mode));
	adaptToController();
	if (init.plugins)
		plugins_.emplace(*controller_, init.model, static_cast<config::FileSource &>(*this));

	channel_->send(pack(Ready{ {}, timing, controls_->info(), plugins_ ? plugins_->loadErrors() : "" }));
}

void IPAAcamera::handle(const Configure &setup)
{
	yuv_ = { static_cast<c55::YuvStandard>(setup.yuvFr), static_cast<c55::YuvStandard>(setup.yuvDs) };
	controller_->configure(toCore(setup.mode));
	adaptToController();

	channel_->send(pack(Configured{ controls_->info() }));
}

void IPAAcamera::handle(const Retune &retune)
{
	base::ErrorLog log;
	core::Tuning tuning;
	if (loadTuning(controller_->platform().sensor.traits, retune.edits, tuning, log))
		return channel_->send(pack(Retuned{ log.message() }));

	/* Libraries are loaded only before any outside code has run. */
	if (tuning.plugins.algorithms != controller_->tuning().plugins.algorithms)
		return channel_->send(pack(Retuned{ .error = {}, .needsRestart = true }));

	controller_->retune(std::move(tuning));
	adaptToController();

	channel_->send(pack(Retuned{}));
}

void IPAAcamera::handle(const Start &start)
{
	using Restore = core::Controller::Restore;

	isp_.reset();
	measurement_.reset();
	lastMeasured_.reset();
	controller_->start();

	const Restore scope = start.onlyControlsOfSnapshot ? Restore::OnlySettings : Restore::Everything;
	if (!start.snapshot.empty() && controller_->restore(start.snapshot, scope))
		LOG(IPAAcamera, Warning) << "The last IPA's snapshot is not valid, so this one starts afresh";

	/* A recording from before snapshots has lists that stand for the controls in force, and not for requests. */
	for (const ControlList &controls : start.controls) {
		applyControls(controls);
		if (!start.format1State.valid)
			controller_->queueRequest();
	}

	if (start.format1State.valid)
		controller_->resume(toCore(start.format1State));
}

void IPAAcamera::handle(const PrepareFrame &request)
{
	const Seconds began = threadTime();
	applyControls(request.controls);

	const core::FrameContext &frame = controller_->prepare(request.id);
	const c55::IspSettings isp = adaptor_->settings(frame);

	core::FrameRecord expected{
		.sensor = controller_->sensor().encode(frame.agc.exposure, frame.sensorBalance),
		.contextId = request.id,
		.lensMoves = { { {}, frame.af.code } },
	};
	expected.sensor.testPatternCode = frame.testPatternCode;

	FramePrepared message;
	message.id = request.id;
	message.startup = frame.startup;
	message.sensor = toMessage(expected.sensor);
	message.focusCode = frame.af.code;
	message.metadata = controls_->metadata(controller_->report(expected));
	message.snapshot = controller_->snapshot();

	std::string &params = message.params;
	params.resize(c55::paramsBufferSize(driver_.level));
	params.resize(c55::writeParams(isp, isp_ ? &*isp_ : nullptr, driver_,
				       { reinterpret_cast<uint8_t *>(params.data()), params.size() }));
	isp_ = isp;

	const Seconds cost = std::exchange(algorithmTime_, {}) + threadTime() - began;
	channel_->send(pack(message));
	if (wanted(logCategoryIPAAcameraCost()))
		LOG(IPAAcameraCost, Debug) << "CPU time in ms: " << cost.count() * 1e3;
}

void IPAAcamera::handle(const Statistics &statistics)
{
	if (statistics.bytes.size() != c55::kStatisticsBufferSize)
		return;

	const std::span<const uint8_t, c55::kStatisticsBufferSize> bytes(
		reinterpret_cast<const uint8_t *>(statistics.bytes.data()), statistics.bytes.size());

	const Seconds began = threadTime();
	const core::Geometry &geometry = controller_->sensor().geometry();
	c55::convertStatistics(c55::decodeStatistics(bytes), 1.0 * geometry.ispWidth * geometry.size.height, incoming_);
	lastMeasured_ = toCore(statistics.last);

	if (const auto origin = controller_->process(incoming_, *lastMeasured_, toCore(statistics.beforeLast))) {
		/* The two buffers take turns, so that neither is allocated again. */
		Measurement &measurement = measurement_ ? *measurement_ : measurement_.emplace();
		std::swap(measurement.statistics, incoming_);
		measurement.origin = *origin;

		if (plugins_ && !overrides_.frozen)
			plugins_->process(measurement, *controller_);
	}

	algorithmTime_ += threadTime() - began;
}

void IPAAcamera::handle(const FillMetadata &request)
{
	const Seconds began = threadTime();
	const core::FrameReport report = controller_->report(toCore(request.frame));
	const MetadataFilled filled{ request.requestSequence, report.context.startup, controls_->metadata(report) };
	algorithmTime_ += threadTime() - began;

	channel_->send(pack(filled));
	if (wanted(logCategoryIPAAcamera()))
		LOG(IPAAcamera, Debug) << statusJson(report, overrides_);
}

void IPAAcamera::handle(const Overrides &overrides)
{
	overrides_ = overrides;
	controller_->setTuningAids(toCore(overrides));
}

/* Status and statistics are empty until there are any. */
void IPAAcamera::handle(const Query &query)
{
	Answer answer;

	if (query.subject == "save") {
		answer.text = controller_->tuning().toYaml(query.argument);
	} else if (query.subject == "get") {
		answer.text = listValues(controller_->tuning(), query.argument);
		if (answer.text.empty())
			answer = { query.argument + ": there is no such key; get with no key lists them all", true };
	} else if (query.subject == "status" && lastMeasured_) {
		answer.text = statusJson(controller_->report(*lastMeasured_), overrides_);
	} else if (query.subject == "stats" && measurement_) {
		answer.text = statisticsJson(*measurement_, controller_->platform().isp.statistics);
	}

	channel_->send(pack(answer));
}

} /* namespace ipa::acamera */

} /* namespace libcamera */
