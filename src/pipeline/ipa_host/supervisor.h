/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Keep a camera supplied with an IPA, whatever becomes of each
 */

#pragma once

#include <list>

#include "pipeline/ipa_host/fallback_ipa.h"
#include "pipeline/ipa_host/ipa_instance.h"
#include "pipeline/ipa_host/ipa_link.h"
#include "pipeline/ipa_host/saved_state.h"

namespace libcamera::acamera {

class ControlSocket;
class Recorder;

/** The link to a sandboxed IPA. It replaces an IPA that fails, and lets acamera-ctl reach the one that runs. */
class Supervisor : public IpaLink
{
public:
	/** Takes the answer to one of acamera-ctl's commands. It is called once, perhaps before the command returns. */
	using Reply = std::function<void(const ipc::Answer &answer)>;

	Supervisor(std::string program, std::string module, const std::string &tuningFile, const std::string &model);
	~Supervisor() override;

	int init(const ipc::Init &camera, ipc::Ready *ready) override;
	int configure(const ipc::Configure &setup, Wait wait, ControlInfoMap *controls) override;
	int start(const ControlList &controls) override;
	void stop() override;

	void prepareFrame(uint32_t id, const ControlList &controls) override;
	void processStatistics(const ipc::Statistics &statistics) override;
	void fillMetadata(const ipc::FillMetadata &request) override;

	void acquire() override;
	void release() override;

	const std::string &model() const { return config_.init.model; }
	bool streaming() const { return streaming_; }

	const ipc::Overrides &overrides() const { return overrides_; }
	void setOverrides(const ipc::Overrides &overrides);
	/** Changes values of the tuning, all or none. */
	void editTuning(const std::vector<ipc::TuningEdit> &edits, const Reply &reply);
	/** Switches to another tuning file. If that fails, nothing changes. */
	void loadTuning(const std::string &file, const Reply &reply);
	/** Replaces the IPA with a new one, which resumes from its snapshot. */
	void restart(const Reply &reply);
	void query(const ipc::Query &question, const Reply &reply);

	Signal<> statisticsSent;
	/** The messages to and from each IPA, from its Init on. */
	Signal<const ipc::Message &> traffic;

private:
	bool running() const { return ipa_ && ipa_->alive(); }
	bool launching() const { return successor_ && successor_->busy(); }
	int waitForIpa(Wait wait);

	bool beginChange(const Reply &reply);
	void finishChange(const std::string &error);
	void changeTuning(IpaConfig config, bool reloadPlugins);

	void launch(IpaConfig config);
	void launchIfNone();
	void successorLoaded();
	void successorFailed(const IpaInstance::Failure &failure);
	void promoteSuccessor();
	void ipaLost();
	void ipaFailed(const IpaInstance::Failure &failure);
	void restartAfter(std::chrono::milliseconds delay);
	void scheduleRestart(const IpaInstance &failed, const IpaInstance::Failure &failure);

	void askToConfigure(const ipc::Message &configure);
	void askToPrepare();
	void prepareWithFallback();
	int handleFramePrepared(const ipc::Message &message, base::ErrorLog &log);
	int handleMetadataFilled(const ipc::Message &message, uint32_t requestSequence, base::ErrorLog &log);
	void fillWithFallback();

	std::shared_ptr<SharedQueues> queues_;
	IpaConfig config_;
	std::unique_ptr<IpaInstance> ipa_;
	/* An IPA that is loading, or that failed to. */
	std::unique_ptr<IpaInstance> successor_;
	/* Set while a command of acamera-ctl's is changing the tuning or the IPA. */
	Reply changeReply_;

	Timer restartTimer_;
	unsigned int launches_ = 0;
	unsigned int failures_ = 0;
	unsigned int framesSinceFailure_ = 0;
	/* The next IPA may go without something that the last one had: its plug-ins, or saved state. */
	bool retryMayHelp_ = false;

	SavedState savedState_;
	ipc::Overrides overrides_;
	/* The present IPA began from a snapshot. */
	bool resumed_ = false;
	unsigned int unansweredConfigures_ = 0;
	ControlInfoMap controlInfo_;

	/* Answers to an earlier stream's questions are dropped. */
	bool streaming_ = false;
	unsigned int stream_ = 0;
	std::optional<ipc::PrepareFrame> pendingFrame_;
	std::list<ipc::FillMetadata> pendingMetadata_;
	/* The first frame of this stream that the present IPA was asked to prepare. It knows none before it. */
	std::optional<uint32_t> firstOwnFrame_;
	FallbackIpa fallback_;
	Timer lateTimer_;
	bool late_ = false;

	std::unique_ptr<Recorder> recorder_;
	std::unique_ptr<ControlSocket> socket_;
};

} /* namespace libcamera::acamera */
