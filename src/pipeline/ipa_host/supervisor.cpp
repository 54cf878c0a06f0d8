/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Keep a camera supplied with an IPA, whatever becomes of each
 */

#include "pipeline/ipa_host/supervisor.h"

#include <utility>

#include "pipeline/ipa_host/checks.h"
#include "pipeline/ipa_host/control_socket.h"
#include "pipeline/ipa_host/recorder.h"

/*
 * An IPA loads once, and is then never trusted with another file. So a crash and a change
 * of tuning are dealt with alike: a successor loads beside the stream, is given the
 * application's controls and where the algorithms had got to, and takes over. Frames that
 * no living IPA planned are the fallback IPA's.
 */

namespace libcamera::acamera {

namespace {

using namespace std::chrono_literals;

/* After this, frames stop waiting for their metadata. */
constexpr std::chrono::milliseconds kLateAfter = 100ms;

constexpr std::chrono::milliseconds kFirstBackOff = 100ms;
constexpr std::chrono::milliseconds kLongestBackOff = 30s;
constexpr unsigned int kPlansToProveSound = 150;
constexpr unsigned int kMaxFailuresWithNoPlan = 3;

} /* namespace */

Supervisor::Supervisor(std::string program, std::string module, const std::string &tuningFile, const std::string &model)
	: recipe_{ std::move(program), std::move(module), {}, FileBroker(tuningFile, model) },
	  recorder_(Recorder::fromEnvironment(model))
{
	if (recorder_)
		traffic.connect(recorder_.get(), &Recorder::add);

	restartTimer_.timeout.connect(this, [this] {
		if (!running() && !successorReply_)
			launchSuccessor(recipe_);
	});
	lateTimer_.timeout.connect(this, [this] {
		late_ = true;
		describeOurselves(false);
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

void Supervisor::launchSuccessor(IpaRecipe recipe)
{
	restartTimer_.stop();

	successor_ = std::make_unique<IpaInstance>(std::move(recipe));
	successor_->ready.connect(this, &Supervisor::successorReady);
	successor_->failed.connect(this, &Supervisor::successorFailed);
	successor_->launch();
}

void Supervisor::replace(IpaRecipe recipe, Reply reply)
{
	if (successorReply_)
		return reply({ "another change is under way", true });

	recipe.init.plugins = true;
	successorReply_ = std::move(reply);
	launchSuccessor(std::move(recipe));
}

void Supervisor::successorReady()
{
	/* A change must not break a plug-in, but one that was broken already does not stand in its way. */
	const ipc::Ready &readiness = *successor_->readiness();
	const bool breaksPlugin = successorReply_ && readiness.error.empty() && ipa_ &&
				  readiness.pluginErrors != ipa_->readiness()->pluginErrors;
	const std::string error = breaksPlugin ? ipc::printable(readiness.pluginErrors) : readiness.error;
	const std::optional<Reply> reply = std::exchange(successorReply_, std::nullopt);

	successor_->failed.disconnect(this);
	if (error.empty())
		promoteSuccessor();
	else if (!reply)
		LOG(Acamera, Error) << error;
	else if (!running())
		restartTimer_.start(0ms);

	if (reply)
		(*reply)({ error, !error.empty() });
}

void Supervisor::successorFailed()
{
	const std::optional<Reply> reply = std::exchange(successorReply_, std::nullopt);

	if (!reply)
		return scheduleRestart(*successor_);
	if (!running())
		restartTimer_.start(0ms);

	(*reply)({ "the IPA failed with it: " + successor_->failure()->cause, true });
}

void Supervisor::promoteSuccessor()
{
	ipa_ = std::move(successor_);
	recipe_ = ipa_->recipe();
	ipa_->failed.connect(this, &Supervisor::ipaFailed);
	ipa_->traffic.connect(this, [this](const ipc::Message &message) { traffic.emit(message); });

	for (const ipc::Message &message : ipa_->takePrologue())
		traffic.emit(message);

	ipaHasHistory_ = false;
	ipa_->tell(pack(overrides_));
	if (setup_)
		askToConfigure();
	if (!streaming_)
		return;

	tellToStart(history_.lists(), handover_);
	if (pendingPlan_)
		askForPlan();
	describeOurselves(true);
}

void Supervisor::ipaFailed()
{
	scheduleRestart(*ipa_);
	describeOurselves(true);
}

void Supervisor::scheduleRestart(const IpaInstance &failedOne)
{
	const auto &[cause, ownFault] = *failedOne.failure();
	const bool blamePlugins = ownFault && failedOne.hasLibraries();

	failures_ = (std::exchange(plansSinceFailure_, 0) >= kPlansToProveSound ? 0 : failures_) + 1;
	const auto delay = failures_ == 1 || blamePlugins
				   ? 0ms
				   : std::min(kFirstBackOff * (1 << std::min(failures_ - 2, 16U)), kLongestBackOff);

	LOG(Acamera, Error) << "The IPA of " << recipe_.init.model << " has failed: " << cause << ". Another starts "
			    << (delay.count() ? "in " + std::to_string(delay.count()) + " ms" : "now")
			    << (blamePlugins ? ", with the built-in algorithms in place of the plug-ins" : "");

	recipe_.init.plugins &= !blamePlugins;
	restartTimer_.start(delay);

	if (!pendingPlan_)
		return;

	if (const std::optional<ipc::FramePrepared> plan = fallback_.repeat(pendingPlan_->id)) {
		pendingPlan_.reset();
		framePrepared.emit(*plan);
	} else if (failures_ >= kMaxFailuresWithNoPlan) {
		pendingPlan_.reset();
		gaveUp.emit();
	}
}

/* For a caller that cannot go on without one. The second attempt is the one without plug-ins. */
bool Supervisor::ensureRunning()
{
	if (successorReply_)
		successor_->settle();

	for (unsigned int attempt = 0; attempt < 2 && !(ipa_ && ipa_->settle()); attempt++) {
		const bool hadPlugins = recipe_.init.plugins;

		launchSuccessor(recipe_);
		if (successor_)
			successor_->settle();
		if (successor_ && recipe_.init.plugins == hadPlugins)
			break;
	}

	restartTimer_.stop();
	return ipa_ && ipa_->settle();
}

std::optional<ipc::Ready> Supervisor::init(const ipc::Init &camera)
{
	recipe_.init = camera;

	return ensureRunning() ? ipa_->readiness() : std::nullopt;
}

void Supervisor::askToConfigure()
{
	ipa_->ask(pack(*setup_), ipc::MessageKind::Configured, [this](const ipc::Message &message) -> std::string {
		const std::optional<ipc::Configured> configured = ipc::unpack<ipc::Configured>(message);
		if (!configured)
			return "a malformed message";

		controlInfo_ = configured->controls;
		return checkControls(controlInfo_);
	});
}

std::optional<ControlInfoMap> Supervisor::configure(const ipc::Configure &setup)
{
	setup_ = setup;
	history_.clear();
	if (running())
		askToConfigure();

	return ensureRunning() ? std::optional(controlInfo_) : std::nullopt;
}

void Supervisor::tellToStart(const std::vector<ControlList> &controls, const ipc::Handover &handover)
{
	ipa_->tell(pack(ipc::Start{ controls, handover }));
	ipaHasHistory_ = true;
	firstOwnPlan_.reset();
	late_ = false;
}

int Supervisor::start(const ControlList &controls)
{
	if (!ensureRunning())
		return -EIO;

	std::vector<ControlList> lists = ipaHasHistory_ ? std::vector<ControlList>() : history_.lists();
	lists.push_back(controls);
	tellToStart(lists, ipaHasHistory_ ? ipc::Handover() : handover_);

	history_.add(controls);
	streaming_ = true;
	return 0;
}

void Supervisor::stop()
{
	streaming_ = false;
	stream_++;
	pendingPlan_.reset();
	pendingFrames_.clear();
	fallback_.clear();
	lateTimer_.stop();
}

void Supervisor::prepareFrame(uint32_t id, const ControlList &controls)
{
	history_.add(controls);

	if (const std::optional<ipc::FramePrepared> plan = running() ? std::nullopt : fallback_.repeat(id))
		return framePrepared.emit(*plan);

	pendingPlan_ = { id, controls };
	if (running())
		askForPlan();
}

void Supervisor::askForPlan()
{
	firstOwnPlan_ = firstOwnPlan_.value_or(pendingPlan_->id);

	ipa_->ask(pack(*pendingPlan_), ipc::MessageKind::FramePrepared,
		  [this, stream = stream_](const ipc::Message &message) {
			  return stream == stream_ ? takePlan(message) : "";
		  });
}

std::string Supervisor::takePlan(const ipc::Message &message)
{
	const std::optional<ipc::FramePrepared> plan = ipc::unpack<ipc::FramePrepared>(message);
	if (!plan || plan->id != pendingPlan_->id)
		return "a malformed plan";
	if (std::string fault = checkPlan(*plan, recipe_.init.hardware, setup_->mode); !fault.empty())
		return fault;

	pendingPlan_.reset();
	plansSinceFailure_++;
	late_ = false;
	handover_ = plan->handover;
	fallback_.remember(*plan);

	framePrepared.emit(*plan);
	return {};
}

void Supervisor::processStatistics(const ipc::Statistics &statistics)
{
	/* It can judge only frames whose plans it knows. */
	if (!running() || !firstOwnPlan_ || statistics.beforeLast.contextId < *firstOwnPlan_)
		return;

	ipa_->tell(pack(statistics));
	statisticsSent.emit();
}

void Supervisor::fillMetadata(const ipc::FillMetadata &request)
{
	if (!running() || !firstOwnPlan_ || request.frame.contextId < *firstOwnPlan_ ||
	    (late_ && fallback_.knows(request.frame)))
		return metadataFilled.emit(fallback_.describe(request));

	if (pendingFrames_.empty())
		lateTimer_.start(kLateAfter);
	pendingFrames_.push_back(request);

	ipa_->ask(pack(request), ipc::MessageKind::MetadataFilled,
		  [this, stream = stream_, sequence = request.requestSequence](const ipc::Message &message) {
			  return stream == stream_ ? takeDescription(message, sequence) : "";
		  });
}

std::string Supervisor::takeDescription(const ipc::Message &message, uint32_t requestSequence)
{
	const std::optional<ipc::MetadataFilled> described = ipc::unpack<ipc::MetadataFilled>(message);
	if (!described || described->requestSequence != requestSequence)
		return "a malformed description";
	if (std::string fault = checkMetadata(described->metadata); !fault.empty())
		return fault;

	const bool wanted = pendingFrames_.remove_if(
		[=](const ipc::FillMetadata &frame) { return frame.requestSequence == requestSequence; });

	late_ = false;
	if (pendingFrames_.empty())
		lateTimer_.stop();
	if (wanted)
		metadataFilled.emit(*described);

	return {};
}

/* Each signal may bring another request, or stop the stream. */
void Supervisor::describeOurselves(bool evenIfUnknown)
{
	for (std::size_t left = pendingFrames_.size(); left && !pendingFrames_.empty(); left--) {
		if (!evenIfUnknown && !fallback_.knows(pendingFrames_.front().frame))
			return;

		const ipc::MetadataFilled described = fallback_.describe(pendingFrames_.front());
		pendingFrames_.pop_front();
		metadataFilled.emit(described);
	}
}

void Supervisor::setOverrides(const ipc::Overrides &overrides)
{
	overrides_ = overrides;
	if (running())
		ipa_->tell(pack(overrides_));
}

void Supervisor::query(const ipc::Query &question, const Reply &reply)
{
	if (!running())
		return reply({ "the IPA has failed, and another has yet to start", true });

	/* A question that is dropped with its IPA must still be answered. */
	const std::shared_ptr<Reply> once(new Reply(reply), [](Reply *unanswered) {
		if (*unanswered)
			(*unanswered)({ "the IPA was replaced before it had answered", true });
		delete unanswered;
	});

	ipa_->ask(pack(question), ipc::MessageKind::Answer, [once](const ipc::Message &message) -> std::string {
		const std::optional<ipc::Answer> answer = ipc::unpack<ipc::Answer>(message);
		if (!answer)
			return "a malformed message";

		std::exchange(*once, nullptr)({ ipc::printable(answer->text), answer->failed });
		return {};
	});
}

} /* namespace libcamera::acamera */
