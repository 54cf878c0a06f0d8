/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Keep a camera supplied with an IPA, whatever becomes of each
 */

#include "pipeline/ipa_host/supervisor.h"

#include <utility>

#include <libcamera/base/event_dispatcher.h>

#include "pipeline/ipa_host/checks.h"
#include "pipeline/ipa_host/control_socket.h"
#include "pipeline/ipa_host/recorder.h"

/*
 * With the settings of each frame the IPA sends a snapshot of its state. When it fails, the fallback IPA repeats the
 * last settings while a successor loads beside the stream. The successor is given the snapshot and the controls that
 * have come since, and takes over.
 *
 * A change of tuning is made in the running IPA. Only a change of plug-ins needs a successor, because a process loads
 * libraries once, before it has been given the camera.
 */

namespace libcamera::acamera {

namespace {

using namespace std::chrono_literals;

/* After this, frames stop waiting for their metadata. */
constexpr std::chrono::milliseconds kLateAfter = 100ms;

constexpr std::chrono::milliseconds kFirstBackOff = 100ms;
constexpr std::chrono::milliseconds kMaxBackOff = 30s;
constexpr unsigned int kFramesToProveSound = 150;
constexpr unsigned int kMaxFailuresBeforeFirstFrame = 3;

/* Makes a nested event loop look at its condition again, even if that changed just before the loop's poll(). */
void wakeEventLoop()
{
	Thread::current()->eventDispatcher()->interrupt();
}

} /* namespace */

Supervisor::Supervisor(std::string program, std::string module, const std::string &tuningFile, const std::string &model)
	: queues_(SharedQueues::get()), config_{ std::move(program),
						 std::move(module),
						 {},
						 FileBroker(tuningFile, model) },
	  recorder_(Recorder::fromEnvironment(model))
{
	if (recorder_)
		traffic.connect(recorder_.get(), &Recorder::add);

	restartTimer_.timeout.connect(this, &Supervisor::launchIfNone);
	lateTimer_.timeout.connect(this, [this] {
		late_ = true;
		fillWithFallback();
	});
}

Supervisor::~Supervisor() = default;

void Supervisor::acquire()
{
	socket_ = ControlSocket::fromEnvironment(*this);
}

void Supervisor::release()
{
	socket_.reset();
}

int Supervisor::init(const ipc::Init &camera, ipc::Ready *ready)
{
	config_.init = camera;

	/* A hotplugged device is matched from within a notifier, and before the first match no camera streams. */
	if (const int ret = waitForIpa(Wait::Block))
		return ret;

	*ready = ipa_->ready();
	return 0;
}

int Supervisor::configure(const ipc::Configure &setup, Wait wait, ControlInfoMap *controls)
{
	savedState_.configure(setup);
	if (running())
		askToConfigure(pack(setup));

	if (const int ret = waitForIpa(wait))
		return ret;

	*controls = controlInfo_;
	return 0;
}

/* Until an IPA runs and has the configuration. One that is started meanwhile gets no back-off. */
int Supervisor::waitForIpa(Wait wait)
{
	const unsigned int launchesBefore = launches_;

	while (!running() || unansweredConfigures_) {
		IpaInstance *busy = ipa_ && ipa_->busy() ? ipa_.get() : (launching() ? successor_.get() : nullptr);

		if (busy && wait == Wait::Block)
			busy->block();
		else if (busy)
			Thread::current()->eventDispatcher()->processEvents();
		else if (launches_ == launchesBefore || retryMayHelp_)
			launch(config_);
		else
			break;
	}

	/* This wait may have been nested in another camera's, and have taken the event that ends that one. */
	wakeEventLoop();
	restartTimer_.stop();
	return running() ? 0 : -EIO;
}

int Supervisor::start(const ControlList &controls)
{
	savedState_.addControls(controls);
	if (running())
		ipa_->tell(pack(ipc::Start{ { controls } }));

	streaming_ = true;
	firstOwnFrame_.reset();
	late_ = false;
	return 0;
}

void Supervisor::stop()
{
	/* The answer, with the snapshot that would cover these controls, is going to be dropped. */
	if (pendingFrame_)
		savedState_.addControls(pendingFrame_->controls);

	streaming_ = false;
	stream_++;
	pendingFrame_.reset();
	pendingMetadata_.clear();
	fallback_.clear();
	lateTimer_.stop();
}

void Supervisor::launch(IpaConfig config)
{
	restartTimer_.stop();
	launches_++;
	retryMayHelp_ = false;

	successor_ = std::make_unique<IpaInstance>(std::move(config), *queues_);
	successor_->loaded.connect(this, &Supervisor::successorLoaded);
	successor_->failed.connect(this, &Supervisor::successorFailed);
}

/* An IPA that is busy and not running has yet to report its failure, which decides how the next is started. */
void Supervisor::launchIfNone()
{
	if (!running() && !launching() && !(ipa_ && ipa_->busy()))
		launch(config_);
}

void Supervisor::successorLoaded()
{
	/* A change must not break a plug-in, but one that was broken already does not stand in its way. */
	const ipc::Ready &ready = successor_->ready();
	const bool breaksPlugin =
		changeReply_ && ready.error.empty() && ipa_ && ready.pluginErrors != ipa_->ready().pluginErrors;
	const std::string error = breaksPlugin ? ready.pluginErrors : ready.error;

	if (error.empty()) {
		promoteSuccessor();
		return finishChange({});
	}

	successor_->stop();

	if (changeReply_)
		finishChange(error);
	else if (ipa_)
		scheduleRestart(*successor_, { .cause = error });
	else
		LOG(Acamera, Error) << error;
}

void Supervisor::successorFailed(const IpaInstance::Failure &failure)
{
	if (changeReply_)
		finishChange("the IPA failed with it: " + failure.cause);
	else
		scheduleRestart(*successor_, failure);

	wakeEventLoop();
}

void Supervisor::promoteSuccessor()
{
	ipa_ = std::move(successor_);
	config_ = ipa_->config();

	ipa_->failed.disconnect(this);
	ipa_->failed.connect(this, &Supervisor::ipaFailed);
	ipa_->lost.connect(this, &Supervisor::ipaLost);
	ipa_->traffic.connect(this, [this](const ipc::Message &message) { traffic.emit(message); });

	for (const ipc::Message &message : ipa_->takePrologue())
		traffic.emit(message);

	resumed_ = savedState_.setup().has_value();
	unansweredConfigures_ = 0;
	firstOwnFrame_.reset();
	late_ = false;

	ipa_->tell(pack(overrides_));
	for (const ipc::Message &message : savedState_.resumeMessages()) {
		if (message.kind == ipc::MessageKind::Configure)
			askToConfigure(message);
		else
			ipa_->tell(message);
	}

	if (pendingFrame_)
		askToPrepare();
	fillWithFallback();
}

void Supervisor::ipaLost()
{
	prepareWithFallback();
	fillWithFallback();
}

void Supervisor::ipaFailed(const IpaInstance::Failure &failure)
{
	scheduleRestart(*ipa_, failure);

	/* A change that has no successor was being made in this IPA. */
	if (!launching())
		finishChange("the IPA failed with it: " + failure.cause);

	wakeEventLoop();
}

void Supervisor::restartAfter(std::chrono::milliseconds delay)
{
	/* libcamera lists a running timer twice if it is restarted with an earlier deadline. */
	restartTimer_.stop();
	restartTimer_.start(delay);
}

void Supervisor::scheduleRestart(const IpaInstance &failed, const IpaInstance::Failure &failure)
{
	const unsigned int frames = std::exchange(framesSinceFailure_, 0);
	const bool wasSound = frames >= kFramesToProveSound;
	const bool blamePlugins = failure.ownFault && failed.hasLibraries();
	const bool blameState = failure.ownFault && !blamePlugins && !wasSound && &failed == ipa_.get() && resumed_;

	failures_ = wasSound ? 1 : failures_ + 1;
	const auto delay = failures_ == 1 || blamePlugins
				   ? 0ms
				   : std::min(kFirstBackOff * (1 << std::min(failures_ - 2, 16U)), kMaxBackOff);

	LOG(Acamera, Error) << "The IPA of " << model() << " has failed: " << failure.cause << ". Another starts "
			    << (delay.count() ? "in " + std::to_string(delay.count()) + " ms" : "now")
			    << (blamePlugins ? ", with the built-in algorithms in place of the plug-ins" : "");

	retryMayHelp_ = (blamePlugins && config_.init.plugins) || (blameState && savedState_.resumedIpaFailed(frames));
	config_.init.plugins &= !blamePlugins;
	restartAfter(delay);

	/* A frame is still pending only if the fallback has nothing to repeat. */
	if (pendingFrame_ && failures_ >= kMaxFailuresBeforeFirstFrame && !retryMayHelp_) {
		savedState_.addControls(std::exchange(pendingFrame_, std::nullopt)->controls);
		gaveUp.emit();
	} else if (pendingFrame_) {
		restartAfter(std::min(delay, kFirstBackOff));
	}
}

void Supervisor::askToConfigure(const ipc::Message &configure)
{
	unansweredConfigures_++;

	ipa_->ask(configure, ipc::MessageKind::Configured, [this](const ipc::Message &message, base::ErrorLog &log) {
		const std::optional<ipc::Configured> configured = ipc::unpack<ipc::Configured>(message);
		if (!configured)
			return log.fail(-EBADMSG, "a malformed message");
		if (const int ret = checkControls(configured->controls, log))
			return ret;

		controlInfo_ = configured->controls;
		unansweredConfigures_--;
		return 0;
	});
}

void Supervisor::prepareFrame(uint32_t id, const ControlList &controls)
{
	pendingFrame_ = { id, controls };

	if (running())
		return askToPrepare();

	prepareWithFallback();

	/* A stream cannot begin without an IPA, so it does not wait for the back-off. */
	if (pendingFrame_)
		restartAfter(0ms);
}

void Supervisor::askToPrepare()
{
	firstOwnFrame_ = firstOwnFrame_.value_or(pendingFrame_->id);

	ipa_->ask(pack(*pendingFrame_), ipc::MessageKind::FramePrepared,
		  [this, stream = stream_](const ipc::Message &message, base::ErrorLog &log) {
			  return stream == stream_ ? handleFramePrepared(message, log) : 0;
		  });
}

void Supervisor::prepareWithFallback()
{
	const std::optional<ipc::FramePrepared> frame =
		pendingFrame_ ? fallback_.repeat(pendingFrame_->id) : std::nullopt;
	if (!frame)
		return;

	savedState_.addControls(pendingFrame_->controls);
	pendingFrame_.reset();
	framePrepared.emit(*frame);
}

int Supervisor::handleFramePrepared(const ipc::Message &message, base::ErrorLog &log)
{
	const std::optional<ipc::FramePrepared> frame = ipc::unpack<ipc::FramePrepared>(message);
	if (!frame || frame->id != pendingFrame_->id)
		return log.fail(-EBADMSG, "malformed settings for a frame");
	if (const int ret = checkFrame(*frame, config_.init.hardware, savedState_.setup()->mode, log))
		return ret;

	if (++framesSinceFailure_ == kFramesToProveSound)
		savedState_.clearFailures();

	savedState_.setSnapshot(frame->snapshot);
	fallback_.remember(*frame);
	pendingFrame_.reset();
	late_ = false;

	framePrepared.emit(*frame);
	return 0;
}

void Supervisor::processStatistics(const ipc::Statistics &statistics)
{
	if (!running() || !firstOwnFrame_ || statistics.beforeLast.contextId < *firstOwnFrame_)
		return;

	ipa_->tell(pack(statistics));
	statisticsSent.emit();
}

void Supervisor::fillMetadata(const ipc::FillMetadata &request)
{
	if (!running() || !firstOwnFrame_ || request.frame.contextId < *firstOwnFrame_ ||
	    (late_ && fallback_.knows(request.frame)))
		return metadataFilled.emit(fallback_.fillMetadata(request));

	if (pendingMetadata_.empty())
		lateTimer_.start(kLateAfter);
	pendingMetadata_.push_back(request);

	ipa_->ask(pack(request), ipc::MessageKind::MetadataFilled,
		  [this, stream = stream_, sequence = request.requestSequence](const ipc::Message &message,
									       base::ErrorLog &log) {
			  return stream == stream_ ? handleMetadataFilled(message, sequence, log) : 0;
		  });
}

int Supervisor::handleMetadataFilled(const ipc::Message &message, uint32_t requestSequence, base::ErrorLog &log)
{
	const std::optional<ipc::MetadataFilled> filled = ipc::unpack<ipc::MetadataFilled>(message);
	if (!filled || filled->requestSequence != requestSequence)
		return log.fail(-EBADMSG, "malformed metadata");
	if (const int ret = checkMetadata(filled->metadata, log))
		return ret;

	const bool wanted = pendingMetadata_.remove_if(
		[=](const ipc::FillMetadata &request) { return request.requestSequence == requestSequence; });

	late_ = false;
	if (pendingMetadata_.empty())
		lateTimer_.stop();
	if (wanted)
		metadataFilled.emit(*filled);

	return 0;
}

/* Each signal may bring another request, or stop the stream. */
void Supervisor::fillWithFallback()
{
	for (std::size_t left = pendingMetadata_.size(); left && !pendingMetadata_.empty(); left--) {
		/* An IPA that is only late is still the better source for a frame that did not go as prepared. */
		if (late_ && running() && !fallback_.knows(pendingMetadata_.front().frame))
			return;

		const ipc::MetadataFilled filled = fallback_.fillMetadata(pendingMetadata_.front());
		pendingMetadata_.pop_front();
		metadataFilled.emit(filled);
	}
}

void Supervisor::setOverrides(const ipc::Overrides &overrides)
{
	overrides_ = overrides;
	if (running())
		ipa_->tell(pack(overrides_));
}

bool Supervisor::beginChange(const Reply &reply)
{
	if (changeReply_) {
		reply({ .text = "another change is under way", .failed = true });
		return false;
	}

	changeReply_ = reply;
	return true;
}

void Supervisor::finishChange(const std::string &error)
{
	if (!changeReply_)
		return;

	if (!running() && !restartTimer_.isRunning())
		restartAfter(0ms);

	std::exchange(changeReply_, nullptr)({ .text = error, .failed = !error.empty() });
}

void Supervisor::editTuning(const std::vector<ipc::TuningEdit> &edits, const Reply &reply)
{
	if (!beginChange(reply))
		return;

	IpaConfig config = config_;
	bool touchesPlugins = false;
	base::ErrorLog log;

	for (const ipc::TuningEdit &edit : edits) {
		if (config.addEdit(edit, log))
			return finishChange(log.message());

		touchesPlugins |= edit.key.starts_with("Plugins");
	}

	changeTuning(std::move(config), touchesPlugins);
}

void Supervisor::loadTuning(const std::string &file, const Reply &reply)
{
	if (!beginChange(reply))
		return;

	IpaConfig config = config_;
	config.files = config.files.withTuning(file);
	config.init.edits.clear();

	/* An IPA that has run a plug-in is given no more tuning files. */
	changeTuning(std::move(config), ipa_->hasLibraries());
}

void Supervisor::changeTuning(IpaConfig config, bool reloadPlugins)
{
	/* Plug-ins that were left out after a failure get another chance, from the files as they are now. */
	if (reloadPlugins || !config.init.plugins || !running()) {
		config.init.plugins = true;
		config.files.forgetLibraries();
		return launch(std::move(config));
	}

	ipa_->retune(config, [this, config](const ipc::Retuned &answer) {
		if (answer.error.empty() && answer.needsRestart)
			return changeTuning(config, true);

		config_ = ipa_->config();
		finishChange(answer.error);
	});
}

void Supervisor::restart(const Reply &reply)
{
	if (beginChange(reply))
		launch(config_);
}

void Supervisor::query(const ipc::Query &question, const Reply &reply)
{
	if (!running())
		return reply({ .text = "the IPA has failed, and another has yet to start", .failed = true });

	/* A question that is dropped with its IPA must still be answered. */
	const std::shared_ptr<Reply> once(new Reply(reply), [](Reply *unanswered) {
		if (*unanswered)
			(*unanswered)({ .text = "the IPA was replaced before it had answered", .failed = true });
		delete unanswered;
	});

	ipa_->ask(pack(question), ipc::MessageKind::Answer, [once](const ipc::Message &message, base::ErrorLog &log) {
		const std::optional<ipc::Answer> answer = ipc::unpack<ipc::Answer>(message);
		if (!answer)
			return log.fail(-EBADMSG, "a malformed message");

		std::exchange(*once, nullptr)({ .text = ipc::printable(answer->text), .failed = answer->failed });
		return 0;
	});
}

} /* namespace libcamera::acamera */
