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
#include "ipa/sensor_fit.h"
#include "ipa/status_json.h"
#include "ipa/tuning_edits.h"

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
	       handleAs<Query>(message);
}

config::FoundFile IPAAcamera::find(Kind kind, const std::string &name)
{
	channel_->send(pack(FileWanted{ static_cast<uint8_t>(kind), name }));

	std::optional<FileContents> file = unpack<FileContents>(channel_->receive().value_or(Message()));
	if (!file)
		return { {}, {}, name + ": the handler did not send it" };

	return { std::move(file->path), std::move(file->bytes), std::move(file->error) };
}

void IPAAcamera::handle(const Init &init)
{
	std::string error;
	std::optional<SensorHelper> helper = SensorHelper::find(init.model, *this, error);
	std::optional<Tuning> tuning = helper ? Tuning::load(*this, error, helper->traits) : std::nullopt;
	if (tuning)
		tuning = applyEdits(*tuning, init.edits, error);
	if (!tuning)
		return channel_->send(pack(Ready{ error }));

	const Hardware &hardware = init.hardware;
	const SensorTiming timing = fitToDriver(*helper, init.model, hardware, init.knownTiming);

	Platform platform{ driverOf(hardware), std::move(*helper), std::nullopt };
	if (hardware.hasLens)
		platform.lens = { hardware.minFocusCode, hardware.maxFocusCode };

	controller_ = std::make_unique<Controller>(std::move(*tuning), std::move(platform), init.mode);
	if (init.plugins)
		plugins_.emplace(*controller_, init.model, static_cast<config::FileSource &>(*this));

	channel_->send(pack(
		Ready{ {}, timing, controls_.emplace(*controller_).info(), plugins_ ? plugins_->loadErrors() : "" }));
}

void IPAAcamera::handle(const Configure &setup)
{
	controller_->configure(
		setup.mode, { static_cast<c55::YuvStandard>(setup.yuvFr), static_cast<c55::YuvStandard>(setup.yuvDs) });
	channel_->send(pack(Configured{ controls_.emplace(*controller_).info() }));
}

void IPAAcamera::handle(const Start &start)
{
	isp_.reset();
	lastMeasured_.reset();

	for (const ControlList &controls : start.controls)
		controls_->apply(controls, controller_->settings());

	controller_->start();
	if (start.handover.valid)
		controller_->takeOver(start.handover);
}

void IPAAcamera::handle(const PrepareFrame &request)
{
	const Seconds began = threadTime();
	controls_->apply(request.controls, controller_->settings());
	if (plugins_)
		plugins_->noteControls(controller_->settings());

	c55::IspSettings isp;
	const Plan &plan = controller_->plan(request.id, isp);
	const c55::Driver &driver = controller_->platform().driver;

	FramePrepared message;
	message.id = request.id;
	message.startup = plan.startup;
	message.sensor = controller_->sensor().encode(plan.exposure.exposure, plan.sensorBalance);
	message.sensor.testPatternCode = plan.testPatternCode;
	message.focusCode = plan.focus.code;
	message.handover = controller_->handOver();
	message.metadata = controls_->metadata(
		controller_->describe({ 0, 0, message.sensor, request.id, { { 0, plan.focus.code } } }));

	std::string &params = message.params;
	params.resize(c55::paramsBufferSize(driver.level));
	params.resize(c55::writeParams(isp, isp_ ? &*isp_ : nullptr, driver,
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
	const bool fresh = controller_->process(c55::decodeStatistics(bytes), statistics.last, statistics.beforeLast);
	if (fresh && plugins_ && !controller_->overrides().frozen)
		plugins_->process(*controller_);

	lastMeasured_ = statistics.last;
	algorithmTime_ += threadTime() - began;
}

void IPAAcamera::handle(const FillMetadata &request)
{
	const Seconds began = threadTime();
	const FrameReport report = controller_->describe(request.frame);
	const MetadataFilled described{ request.requestSequence, report.plan.startup, controls_->metadata(report) };
	algorithmTime_ += threadTime() - began;

	channel_->send(pack(described));
	if (wanted(logCategoryIPAAcamera()))
		LOG(IPAAcamera, Debug) << statusJson(report, controller_->overrides());
}

void IPAAcamera::handle(const Overrides &overrides)
{
	controller_->overrides() = overrides;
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
		answer.text = statusJson(controller_->describe(*lastMeasured_), controller_->overrides());
	} else if (query.subject == "stats" && controller_->sighting()) {
		answer.text = statisticsJson(*controller_->sighting());
	}

	channel_->send(pack(answer));
}

} /* namespace ipa::acamera */

} /* namespace libcamera */
